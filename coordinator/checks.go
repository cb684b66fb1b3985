package coordinator

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// checkBytes is about the most of each of a run's attachments that a check carries.
const checkBytes = 512 << 10

// examinee is how one worker stands in an audit.
type examinee struct {
	// repeated is set once it has repeated a run, and contributed once a run of its own is stored.
	repeated, contributed bool
	// closed is set once it has repeated a run after the sweep's last.
	closed bool
	// trouble, unless nil, is its last check, which failed or gave other values at troubleAt.
	trouble   *check
	troubleAt time.Time
}

// check is a sample that one worker has been asked to repeat.
type check struct {
	token               uint64
	plan                *plan
	audit               *audit
	sample              *sample
	worker, fingerprint string
	sent, closing       bool
	result              *v1.CheckResult
}

func (e *examinee) changed() bool {
	return e.trouble != nil && e.trouble.result.GetOutcome() == v1.CheckOutcome_CHECK_OUTCOME_CHANGED
}

func (a *audit) examinee(workerID string) *examinee {
	if a.workers[workerID] == nil {
		a.workers[workerID] = &examinee{}
	}
	return a.workers[workerID]
}

// review hands out checks, and keeps each worker from the programs that it has yet to be cleared for. It is called with mu.
func (c *coordinator) review(now time.Time) {
	c.reviewDue, c.checking = false, false
	withheld := map[*session][]string{}
	for _, p := range c.plans {
		if p.checking = false; len(p.audits) == 0 || p.audited {
			continue
		}
		s := c.scheduler.Sweep(p.sweep.GetName())
		open := s.Stored+s.Failed < s.Total
		for _, a := range p.audits {
			if !s.Cancelled && (open || !a.settled || a.hasContributor()) {
				p.checking = c.reviewAudit(now, p, a, open, withheld) || p.checking
			}
		}
		c.checking = c.checking || p.checking
		p.audited = s.Cancelled || !open && !p.checking && !slices.ContainsFunc(p.audits, func(a *audit) bool { return !a.settled })
	}
	for _, s := range c.sessions {
		c.scheduler.Withhold(s.ID, withheld[s])
	}
}

func (a *audit) hasContributor() bool {
	for _, e := range a.workers {
		if e.contributed {
			return true
		}
	}
	return false
}

// unnotedDissenter returns a worker that has made runs and contradicts another run, if reports do not yet say so.
func (a *audit) unnotedDissenter() *examinee {
	for _, e := range a.workers {
		if e.contributed && e.changed() && a.finding(foundDisagreeing, "") == nil {
			return e
		}
	}
	return nil
}

// reviewAudit reports whether the sweep must wait for the audit.
func (c *coordinator) reviewAudit(now time.Time, p *plan, a *audit, open bool, withheld map[*session][]string) (waits bool) {
	var failing []*session
	anyCleared, anyPending := false, false
	for _, s := range c.sessions {
		program, described := s.programs[a.offer]
		if !described || !s.checks {
			continue
		}
		e, list := a.examinee(s.ID), a.listFor(program.Fingerprint())
		// A program that failed may have its licence back.
		if e.trouble != nil && !e.changed() && now.Sub(e.troubleAt) > scheduler.HeartbeatsPerLease*c.heartbeat {
			e.trouble = nil
		}
		var next *sample
		closing := false
		switch {
		case e.changed():
			withheld[s], waits = append(withheld[s], a.offer), waits || !a.settled
		case e.trouble != nil:
			failing = append(failing, s)
		case len(list.open) > 0:
			next, waits = list.open[list.sent%len(list.open)], waits || !a.settled || e.contributed
		case list.each != nil && !e.repeated && (open || e.contributed):
			next, waits = list.each, waits || e.contributed
		case list.each != nil && e.contributed && !e.closed && !open:
			// Its data may have changed while it ran.
			next, closing, waits = list.each, true, true
		default:
			anyCleared, a.settled = true, true
			waits = waits || list.each != nil && e.contributed && !e.closed
		}
		if next == nil {
			continue
		}
		if anyPending, withheld[s] = true, append(withheld[s], a.offer); s.check == nil {
			s.check = &check{token: rand.Uint64(), plan: p, audit: a, sample: next, closing: closing, worker: s.Name, fingerprint: program.Fingerprint()}
			list.sent++
			s.wakeSender()
		}
	}
	// With no better worker, the runs are tried, and fail with the program's own words.
	for _, s := range failing {
		if anyCleared || anyPending {
			withheld[s] = append(withheld[s], a.offer)
		}
	}
	a.undecided = anyPending
	// What reports must say, or no longer say, is stored before the sweep ends.
	return waits || a.unnotedDissenter() != nil || a.settled && a.finding(foundStopped, "") != nil
}

// noteStored tells the audits of a run that has been added to the store. It is called with mu.
func (c *coordinator) noteStored(d *delivery) {
	if len(d.run.Programs) == 0 {
		return
	}
	for _, p := range c.plans {
		planned := p.byKey[d.lease.Cell]
		for _, a := range p.audits {
			if planned == nil || !slices.ContainsFunc(d.run.Programs, func(program store.Program) bool { return program.Offer() == a.offer }) {
				continue
			}
			e := a.examinee(d.workerID())
			c.reviewDue = c.reviewDue || !a.sampled || !e.contributed || a.ofProblem
			e.contributed = true
			a.addFresh(planned, &d.run)
		}
	}
}

// takeCheck returns a session's check, read from the store, if it has one that is not sent yet.
func (c *coordinator) takeCheck(ctx context.Context, s *session) (*v1.Check, error) {
	c.mu.Lock()
	next := s.check
	if next == nil || next.sent {
		c.mu.Unlock()
		return nil, nil
	}
	next.sent = true
	c.mu.Unlock()
	from := next.sample
	message := &v1.Check{
		Token: next.token, Cell: from.planned.work(), Seed: sweep.Seed(from.planned.ref, from.Run), OfProblem: next.audit.ofProblem, Whole: from.whole,
	}
	if err := c.readSample(ctx, from, message); err != nil && !errors.Is(err, errEnough) {
		// The run may have been removed since. The worker then finds nothing to compare.
		c.logger.Warn("a stored run could not be read for a check", "reason", err)
	}
	return message, ctx.Err()
}

var errEnough = errors.New("enough has been read")

func (c *coordinator) readSample(ctx context.Context, from *sample, into *v1.Check) error {
	gather := func(data *[]byte) func([]byte) error {
		return func(part []byte) error {
			if *data = append(*data, part...); len(*data) >= checkBytes {
				return errEnough
			}
			return nil
		}
	}
	if from.Finished == 0 {
		return c.store.EachCheckpointPart(from.Cell, from.Run, gather(&into.Record))
	}
	reader, err := store.OpenReaderContext(ctx, c.store.Path())
	if err != nil {
		return err
	}
	defer reader.Close()
	return reader.EachRun(from.Cell, from.Run, from.Run, func(run store.Stored) (failure error) {
		kinds := map[string]*[]byte{cell.Record: &into.Record, cell.Path: &into.Path}
		if into.OfProblem {
			kinds = map[string]*[]byte{cell.Record: &into.Record, cell.EvaluatedVariables: &into.Variables}
		}
		for kind, data := range kinds {
			if err := reader.EachAttachmentPart(run, kind, gather(data)); !errors.Is(err, errEnough) {
				failure = cmp.Or(failure, err)
			}
		}
		if failure != nil || into.OfProblem || len(into.Path) > 0 || from.Cell != into.Cell.GetKey() {
			return failure
		}
		return reader.EachPart(run, func(trace, _ []byte, _ bool) error {
			into.Trace = &v1.Trace{}
			packed.ExtendTrace(into.Trace, trace, len(run.Values))
			return errEnough
		})
	})
}
