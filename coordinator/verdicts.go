package coordinator

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// revision is what checks have concluded, on its way to the store.
type revision struct {
	removed, added []*v1.Finding
	// stopped names the sweeps to cancel.
	stopped []string
}

// note keeps a finding on an audit's program, in place of any of its kind and detail.
func (r *revision) note(a *audit, kind, detail, warning string) {
	f := &v1.Finding{Subject: a.offer, Kind: kind, Detail: detail, UnixSeconds: time.Now().Unix(), Warning: warning}
	a.findings = append(slices.DeleteFunc(a.findings, func(old *v1.Finding) bool { return old.GetKind() == kind && old.GetDetail() == detail }), f)
	r.added = append(r.added, f)
}

func (r *revision) withdraw(a *audit, kind string) {
	a.findings = slices.DeleteFunc(a.findings, func(f *v1.Finding) bool {
		if f.GetKind() == kind {
			r.removed = append(r.removed, f)
		}
		return f.GetKind() == kind
	})
}

// conclude takes in a worker's results, if there are any, and stops the sweeps whose programs have
// changed. What follows is stored before any worker or client can learn of it.
func (c *coordinator) conclude(s *session, results []*v1.CheckResult) error {
	c.concluding.Lock()
	defer c.concluding.Unlock()
	var r revision
	c.update(func(now time.Time) {
		for _, result := range results {
			if done := s.check; done != nil && done.token == result.GetToken() && len(result.GetDetail()) <= transport.MaxFailureBytes {
				s.check, done.result = nil, result
				c.judge(now, s, done, &r)
			}
		}
		c.review(now)
		for _, p := range c.plans {
			if c.settleAudits(now, p, &r); p.audited {
				p.audits = nil
			}
		}
		c.storingFindings = len(r.removed)+len(r.added) > 0
	})
	if len(r.removed)+len(r.added) == 0 {
		return nil
	}
	defer c.update(func(time.Time) { c.storingFindings, c.reviewDue = false, true })
	_, err := c.store.Revise(r.removed, r.added)
	for _, name := range r.stopped {
		if err == nil {
			err = c.store.Cancel(name)
		}
	}
	if err != nil && !c.pauseIfFull(err) {
		return c.fail(err)
	}
	return nil
}

func (c *coordinator) judge(now time.Time, s *session, done *check, r *revision) {
	a, p := done.audit, done.plan
	e, list := a.examinee(s.ID), a.listFor(done.fingerprint)
	switch outcome := done.result.GetOutcome(); {
	case outcome == v1.CheckOutcome_CHECK_OUTCOME_UNREPEATABLE:
		r.note(a, foundUnrepeatable, done.fingerprint, done.unrepeatable())
		c.doubt(p, done.unrepeatable())
		*list = checklist{}
	case outcome == v1.CheckOutcome_CHECK_OUTCOME_CHANGED && p.acceptEdits && !done.sample.fresh:
		r.note(a, foundAccepted, done.fingerprint, done.accepted())
		a.sampled = false
		a.startOver()
	case outcome == v1.CheckOutcome_CHECK_OUTCOME_CHANGED || outcome == v1.CheckOutcome_CHECK_OUTCOME_FAILED:
		if e.trouble, e.troubleAt = done, now; !e.changed() {
			c.doubt(p, done.failed())
		}
	default:
		before := len(list.open)
		e.closed = done.closing
		e.repeated, list.open = true, slices.DeleteFunc(list.open, func(other *sample) bool { return other == done.sample })
		if before == 1 && len(list.open) == 0 && done.fingerprint != "" {
			for _, theirs := range list.vouched {
				r.note(a, foundSame, theirs+" "+done.fingerprint, "")
			}
		}
	}
}

// settleAudits stops a sweep whose stored runs some worker has contradicted and none has confirmed.
func (c *coordinator) settleAudits(now time.Time, p *plan, r *revision) {
	for _, a := range p.audits {
		if a.settled {
			r.withdraw(a, foundStopped)
		}
		// Its runs may reach the store before its answer, or after.
		if e := a.unnotedDissenter(); e != nil {
			r.note(a, foundDisagreeing, "", e.trouble.disagreeing())
		}
		for _, e := range a.workers {
			switch {
			case !e.changed():
			case a.settled && e.contributed:
				c.doubt(p, e.trouble.disagreeing())
			case a.settled:
				c.doubt(p, e.trouble.keptAway())
			// On a cluster, the first worker to answer may be the odd one.
			case !a.undecided && p.stopped == "" && (!c.standing || now.Sub(e.troubleAt) >= c.heartbeat):
				p.stopped = e.trouble.stop()
				c.logger.Warn("sweep stopped", "sweep", p.sweep.GetName(), "reason", p.stopped)
				r.note(a, foundStopped, "", e.trouble.outdated())
				r.stopped = append(r.stopped, p.sweep.GetName())
				c.scheduler.Cancel(p.sweep.GetName())
			}
		}
	}
}

// doubt has a sweep's status say something, once.
func (c *coordinator) doubt(p *plan, text string) {
	const most = 20
	if len(p.doubts) < most && !slices.Contains(p.doubts, text) {
		p.doubts = append(p.doubts, text)
		c.logger.Warn(text, "sweep", p.sweep.GetName())
	}
}

func (k *check) program() string {
	name, flag := programName(k.audit.offer)
	return "the " + flag + " " + name
}

func (k *check) evidence() string {
	return fmt.Sprintf("in run %d of %q on %s, %s", k.sample.Run, k.sample.planned.variant().GetName(), k.sample.planned.instance().GetProblem(), progress.Gist(k.result.GetDetail()))
}

func (k *check) stop() string {
	name, _ := programName(k.audit.offer)
	third := "a new version, in the sweep and in the program, makes new runs and keeps the stored ones"
	if strings.Contains(k.audit.offer, "@"+cell.NoVersion) {
		third = "its code is unchanged, so if a data file or a package is what changed, putting that back finds the stored runs"
	}
	return fmt.Sprintf("%s no longer gives what its stored runs have: %s. To go on:\n  --redo %s removes its runs and makes them again\n"+
		"  --accept-edits keeps them, and reports say so\n  %s", k.program(), k.evidence(), name, third)
}

func (k *check) outdated() string {
	name, _ := programName(k.audit.offer)
	return fmt.Sprintf("These runs are not what %s now gives; --redo %s makes them again.", k.program(), name)
}

func (k *check) accepted() string {
	name, _ := programName(k.audit.offer)
	return fmt.Sprintf("Some runs are from before %s changed, and were kept with --accept-edits; --redo %s makes them again.", k.program(), name)
}

func (k *check) unrepeatable() string {
	if k.audit.ofProblem {
		return fmt.Sprintf("Repeating an evaluation of %s gives other values, so it is noisy. Runs are scored on their luckiest draws, which can reverse a verdict; "+
			"average several draws in each evaluation, or seed the noise from the variables.", k.program())
	}
	return fmt.Sprintf("Repeating a run of %s gives another search, so its runs cannot be replayed or made again. "+
		"Draw every random number from the run's seed, and keep nothing from run to run.", k.program())
}

func (k *check) failed() string {
	return fmt.Sprintf("on the worker %s, %s fails at what it has done before: %s", k.worker, k.program(), progress.Gist(k.result.GetDetail()))
}

func (k *check) keptAway() string {
	return fmt.Sprintf("on the worker %s, %s gives other values than on the rest, so it is kept from those runs: %s", k.worker, k.program(), k.evidence())
}

func (k *check) disagreeing() string {
	name, _ := programName(k.audit.offer)
	return fmt.Sprintf("Not all runs of %s come from the same code and data: the worker %s made some, and does not repeat another. "+
		"Once that is mended, --redo %s makes them again.", k.program(), k.worker, name)
}
