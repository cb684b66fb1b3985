package scheduler

import (
	"slices"
	"time"
)

const (
	// witnessLimit is how many workers must fail a run, and then finish others,
	// for it to fail without being tried on the rest.
	witnessLimit = 3
	// spareDisputes is how many runs of a group, beyond one for each slot, may
	// wait for another try before workers that keep failing get no new ones.
	spareDisputes = 16
)

// failure is one worker's failure of a run.
type failure struct {
	standing *standing
	// after is the number of the last lease granted before it.
	after uint64
}

// confirmed reports whether the worker has finished a run that it was given after this failure.
func (f failure) confirmed() bool { return f.standing.provenBy > f.after }

// dispute is the failures of a run that may yet prove to be its workers' fault.
type dispute struct {
	failures []failure
	failedBy map[*worker]bool
	// The message is from a worker that has finished such runs, if there is one:
	// what a broken worker says would hide the cause.
	speaker *standing
	message string
}

func (d *dispute) disputed() bool { return len(d.failures) > 0 }

func (d *dispute) count(test func(failure) bool) (n int) {
	for _, f := range d.failures {
		if test(f) {
			n++
		}
	}
	return n
}

// TrustFailures makes every failure final, for a coordinator that will never have a second worker.
func (s *Scheduler) TrustFailures() { s.trustFailures = true }

// ReceivedFailure notes that a worker has failed a run, which frees its slot. If
// the failure is final, the caller must store the verdict and then call Failed.
// If not, the lease is closed and the run waits for another worker.
func (s *Scheduler) ReceivedFailure(now time.Time, workerID string, named Lease, message string) (verdict Lost, final bool) {
	c, w := s.cells[named.Cell], s.workers[workerID]
	if w == nil || c == nil || c.settled(named.Run) || c.wantedBy(named.Run) == nil {
		s.acknowledge(workerID, named)
		return Lost{}, false
	}
	w.heard = now
	if l := w.leaseOf(named); l != nil {
		// Failing takes time too, which counts towards the sweep's share.
		l.sweep.used += now.Sub(l.granted).Seconds()
		s.detach(l)
	}
	a := s.attemptFor(c, named.Run)
	a.addFailure(now, w, s.granted, message)
	if final = !a.storing && (s.trustFailures || !c.fallible || s.ownFault(now, a)); final {
		a.storing = true
	} else {
		s.tellClosed(w, named.Token)
		s.allDue = true
	}
	s.review(a)
	return a.verdict(), final
}

func (a *attempt) addFailure(now time.Time, w *worker, after uint64, message string) {
	if a.failedBy[w] {
		return
	}
	g := a.cell.group
	if !a.disputed() {
		a.failedBy, g.disputes = map[*worker]bool{}, append(g.disputes, a)
	}
	if g.troubledSince.IsZero() {
		g.troubledSince = now
	}
	st := w.standingIn(g)
	if st.streakByCell == nil {
		st.streakByCell = map[*cellState]int{}
	}
	st.streak++
	st.streakByCell[a.cell]++
	st.lastMessage = message
	a.failures, a.failedBy[w] = append(a.failures, failure{st, after}), true
	if a.speaker == nil || !a.speaker.proven && (st.proven || !st.barred()) {
		a.speaker, a.message = st, message
	}
}

func (a *attempt) verdict() Lost { return Lost{a.id, a.speaker.worker.Name, a.message} }

// worthTrying reports whether giving w the run could show anything new.
func (a *attempt) worthTrying(w *worker) bool {
	if !a.disputed() {
		return true
	}
	st := w.standings[a.cell.group]
	return !a.failedBy[w] && (st == nil || st.streakByCell[a.cell] < cellTries)
}

// ownFault reports whether a disputed run has failed for good.
func (s *Scheduler) ownFault(now time.Time, a *attempt) bool {
	confirmed := a.count(failure.confirmed)
	if confirmed >= witnessLimit {
		return true
	}
	if len(a.leases) > 0 {
		return false
	}
	g, judged := a.cell.group, false
	for _, w := range s.joined {
		if s.counts(now, w, g) {
			if a.worthTrying(w) {
				return false
			}
			judged = true
		}
	}
	// Workers that start together do not connect together, and the broken one may be first.
	waited := !g.troubledSince.IsZero() && now.Sub(g.troubledSince) >= s.leaseTime
	return judged && (confirmed > 0 || waited)
}

// counts reports whether a worker has a say on the group's failures. One that is out
// of touch keeps it for a lease time, as does one that did such work and was preempted.
func (s *Scheduler) counts(now time.Time, w *worker, g *group) bool {
	st := w.standings[g]
	return now.Sub(w.heard) <= s.leaseTime && w.offers(g) && !w.withholds(g) && !st.barred() && (!w.left || st != nil && st.proven)
}

// judge returns the disputed runs that have now failed for good.
func (s *Scheduler) judge(now time.Time, g *group) (verdicts []Lost) {
	if len(g.disputes) > 0 && g.troubledSince.IsZero() {
		g.troubledSince = now
	}
	for _, a := range slices.Clone(g.disputes) {
		if !a.storing && !a.cell.settled(a.id.Run) && s.ownFault(now, a) {
			a.storing = true
			s.review(a)
			verdicts = append(verdicts, a.verdict())
		}
	}
	return verdicts
}

// retryFor returns a disputed run of the sweep for w, or nil. Unless the slot would
// be idle, a run has one try at a time, and none while enough workers that have done
// such work are about to confirm it. Idle slots double the tries with each round, so
// that a run that fails everywhere does not visit a large cluster one worker at a time.
func (q *queue) retryFor(w *worker, of *sweep, idle bool) *attempt {
	proven := func(f failure) bool { return f.standing.proven }
	for _, a := range q.group.disputes {
		if a.storing || a.mustRunAlone() || !a.worthTrying(w) || a.id.Run > of.runs || !a.cell.isIn(of) || a.cell.settled(a.id.Run) {
			continue
		}
		if len(a.leases) == 0 && (idle || a.count(proven) < witnessLimit) {
			return a
		}
		held := slices.ContainsFunc(a.leases, func(l *lease) bool { return l.worker == w })
		if idle && !held && len(a.lostWith) == 0 && len(a.leases) < len(a.failures) {
			return a
		}
	}
	return nil
}

// swamped reports whether w should fail no new runs of the group until others have caught up.
func (s *Scheduler) swamped(w *worker, g *group) bool {
	return len(g.disputes) >= s.slots+spareDisputes && w.standings[g].failing() && !s.trustFailures
}
