package coordinator

import (
	"cmp"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// An outside program is checked, not trusted: workers repeat a little of its stored runs.
// This file chooses what they repeat, checks.go has them do it, and verdicts.go draws the conclusions.

// The kinds of finding on a program. Their detail is its fingerprint at the time, which may be empty.
const (
	// foundSame has as its detail also the fingerprint whose runs were repeated, first.
	foundSame         = "same"
	foundAccepted     = "accepted"
	foundUnrepeatable = "unrepeatable"
	foundStopped      = "stopped"
	foundDisagreeing  = "disagreeing"
)

// audit is the checking of one program for one submission of a sweep. It is guarded by the coordinator's mu.
type audit struct {
	offer     string
	ofProblem bool
	samples   []sample
	findings  []*v1.Finding
	// callsProgram is set if the sweep has runs that the program must be called for.
	callsProgram bool
	// settled is set once some worker has shown that the stored runs are its program's, or that they cannot be repeated.
	settled bool
	// undecided is set while some worker has a check to answer.
	undecided bool
	// sampled is set once a run of this submission is among the samples, or none is needed.
	sampled bool

	// lists has what is left to repeat, by the workers' fingerprints, and workers is by their ids.
	lists   map[string]*checklist
	workers map[string]*examinee
}

// sample is a stored run, with a cell of the sweep that has its search.
type sample struct {
	store.Sample
	planned *plannedCell
	// fresh is set if the present submission made it, and whole if all of its search is to be repeated.
	fresh, whole bool
}

// checklist is what to repeat of the stored runs for the workers that have one fingerprint.
type checklist struct {
	// open has those that one of the workers must repeat, and sent counts how often one was handed out.
	open []*sample
	sent int
	// each, unless nil, is repeated by every worker before it evaluates anything new, and after its last run.
	each *sample
	// vouched has the other fingerprints whose runs have been repeated.
	vouched []string
}

// auditsOf returns an audit for each outside program of a sweep.
func (c *coordinator) auditsOf(p *plan, histories map[string]*store.History) (audits []*audit, err error) {
	byOffer := map[string]*audit{}
	of := func(part cell.Part, ofProblem bool) *audit {
		if part.Origin == cell.Outside && byOffer[part.Offer()] == nil {
			byOffer[part.Offer()] = &audit{offer: part.Offer(), ofProblem: ofProblem, lists: map[string]*checklist{}, workers: map[string]*examinee{}}
			audits = append(audits, byOffer[part.Offer()])
		}
		return byOffer[part.Offer()]
	}
	var problems, algorithms []*audit
	for _, instance := range p.sweep.GetInstances() {
		problems = append(problems, of(cell.Problem(instance), true))
	}
	for _, variant := range p.sweep.GetVariants() {
		algorithms = append(algorithms, of(cell.MethodOf(c.catalog, variant).Traits().Part, false))
	}
	if len(audits) == 0 {
		return nil, nil
	}
	stored, err := c.store.Samples(p.sweep.GetName())
	findings, findingsErr := c.store.Findings(p.sweep)
	for _, planned := range p.cells {
		search := cmp.Or(stored[sweep.SearchKey(p.sweep, planned.ref)], &store.SearchSamples{})
		history := cmp.Or(histories[planned.ref.GetKey()], &store.History{})
		for _, a := range []*audit{problems[planned.ref.GetInstance()], algorithms[planned.ref.GetVariant()]} {
			if a != nil {
				a.addCell(planned, search, history)
			}
		}
	}
	for _, a := range audits {
		a.findings = slices.DeleteFunc(slices.Clone(findings), func(f *v1.Finding) bool { return f.GetSubject() != a.offer })
		a.sampled = len(a.samples) > 0 && !slices.ContainsFunc(a.findings, func(f *v1.Finding) bool { return f.GetKind() == foundAccepted })
	}
	return audits, cmp.Or(err, findingsErr)
}

func (a *audit) addCell(planned *plannedCell, search *store.SearchSamples, history *store.History) {
	for run := history.Stored.FirstMissing(); run <= int(planned.sweep.GetRuns()) && !a.callsProgram; run = history.Stored.MissingFrom(run + 1) {
		a.callsProgram = !a.ofProblem || !search.Recorded.Has(run)
	}
	for _, stored := range search.Samples {
		if a.ofProblem && stored.Recorded || !a.ofProblem && stored.Finished > 0 {
			a.samples = append(a.samples, sample{Sample: stored, planned: planned})
		}
	}
}

func (a *audit) finding(kind, detail string) *v1.Finding {
	for _, f := range a.findings {
		if f.GetKind() == kind && f.GetDetail() == detail {
			return f
		}
	}
	return nil
}

func (a *audit) listFor(fingerprint string) *checklist {
	if a.lists[fingerprint] == nil {
		a.lists[fingerprint] = a.choose(fingerprint)
	}
	return a.lists[fingerprint]
}

// choose takes one evaluation of a problem for each other code that has made its runs, and
// the start of one run of each of an algorithm's cells that other code has made.
func (a *audit) choose(fingerprint string) *checklist {
	list := &checklist{}
	if fingerprint != "" && a.finding(foundUnrepeatable, fingerprint) != nil {
		return list
	}
	accepted := a.finding(foundAccepted, fingerprint)
	var latest *sample
	for _, s := range a.samples {
		if accepted != nil && !s.fresh && s.Finished <= accepted.GetUnixSeconds() {
			continue
		}
		if latest == nil || s.Finished > latest.Finished {
			latest = &s
		}
		theirs := s.Fingerprints[a.offer]
		known := fingerprint != "" && (theirs == fingerprint || a.finding(foundSame, theirs+" "+fingerprint) != nil)
		first := !slices.Contains(list.vouched, theirs)
		if known || s.Finished == 0 || a.ofProblem && !first {
			continue
		}
		// An edit may show only late in a run, and it is known that there was one.
		s.whole = first && theirs != "" && fingerprint != ""
		if list.open = append(list.open, &s); first {
			list.vouched = append(list.vouched, theirs)
		}
	}
	// Only a check can lift the finding that runs are outdated.
	if (a.callsProgram || a.finding(foundStopped, "") != nil) && latest != nil {
		// A fingerprint cannot see a program's data files, nor its machine.
		if len(list.open) == 0 {
			list.open = []*sample{latest}
		}
		if a.ofProblem && a.callsProgram {
			list.each = latest
		}
	}
	return list
}

// addFresh makes a run that has just been stored the sample, if the audit still wants one.
func (a *audit) addFresh(planned *plannedCell, run *store.Run) {
	if a.sampled || a.ofProblem && run.Record.Len() == 0 {
		return
	}
	s := sample{Sample: store.Sample{Cell: run.Cell, Run: run.Run, Finished: run.Finished.Unix(), Fingerprints: map[string]string{}}, planned: planned, fresh: true}
	for _, program := range run.Programs {
		s.Fingerprints[program.Offer()] = program.Fingerprint()
	}
	a.samples, a.sampled, a.settled = append(a.samples, s), true, false
	a.startOver()
}

// startOver has what to repeat chosen anew.
func (a *audit) startOver() {
	clear(a.lists)
	for _, e := range a.workers {
		e.repeated = false
	}
}
