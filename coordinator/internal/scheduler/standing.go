package scheduler

import (
	"slices"
	"time"
)

const (
	// strikeLimit is how many runs a worker may fail that others then finish,
	// with no success of its own, before it is barred from that work.
	strikeLimit = 3
	// A barred worker is given one run in every probeLeases lease times, to show
	// that it is mended. The bar lapses barLeases after the last strike, so that a
	// sweep ends even if the healthy workers never come back.
	probeLeases = 10
	barLeases   = 120
	// cellTries is how many runs of one cell a worker may fail, with no success
	// in between, before the cell's other failed runs no longer wait for it.
	cellTries = 8
)

// standing is how one worker has fared with the runs of one group.
type standing struct {
	worker *worker
	// proven is set once it has finished a run. provenBy is the highest number
	// among the leases that it finished.
	proven   bool
	provenBy uint64

	// The rest starts afresh with each success. streak counts failures, and
	// strikes those of them that another worker went on to finish.
	streak, strikes   int
	streakByCell      map[*cellState]int
	lastMessage       string
	struck, nextProbe time.Time
}

func (w *worker) standingIn(g *group) *standing {
	st := w.standings[g]
	if st == nil {
		st = &standing{worker: w}
		w.standings[g] = st
	}
	return st
}

// The methods that only read also take nil, for a worker that has had no such run.

func (st *standing) barred() bool { return st != nil && st.strikes >= strikeLimit }

func (st *standing) failing() bool { return st != nil && st.streak >= strikeLimit }

// mayTake reports whether the worker can be given any run of the group now.
func (w *worker) mayTake(now time.Time, g *group) bool {
	st := w.standings[g]
	return w.offers(g) && !w.withholds(g) && (!st.barred() || !now.Before(st.nextProbe))
}

// Bar names a worker that is kept from some work.
type Bar struct {
	Worker string
	// Needs is the work, and Message the worker's last failure in it.
	Needs   []string
	Message string
}

func (st *standing) describe(g *group) Bar { return Bar{st.worker.Name, g.needs, st.lastMessage} }

// credit notes a success of w, whose lease may be nil.
func (g *group) credit(w *worker, l *lease) {
	st := w.standingIn(g)
	*st = standing{worker: w, proven: true, provenBy: st.provenBy}
	if l != nil {
		st.provenBy = max(st.provenBy, l.number)
	}
	g.barred = slices.DeleteFunc(g.barred, func(other *standing) bool { return other == st })
	g.troubledSince = time.Time{}
}

// strike counts a finished run against the workers that failed it, and returns those that it bars.
func (s *Scheduler) strike(now time.Time, a *attempt) (bars []Bar) {
	g := a.cell.group
	for _, f := range a.failures {
		st := f.standing
		if st.streak == 0 || f.confirmed() {
			continue
		}
		st.strikes++
		st.struck = now
		if st.strikes == strikeLimit {
			st.nextProbe = now.Add(probeLeases * s.leaseTime)
			g.barred = append(g.barred, st)
			bars = append(bars, st.describe(g))
		}
	}
	return bars
}

// liftBars forgets the bars that have lapsed, and those of workers that are gone.
func (s *Scheduler) liftBars(now time.Time, g *group) {
	g.barred = slices.DeleteFunc(g.barred, func(st *standing) bool {
		if now.Sub(st.struck) > barLeases*s.leaseTime {
			st.strikes = 0
		}
		return !st.barred() || s.workers[st.worker.ID] != st.worker
	})
}

// startAfresh gives every worker a new chance at a sweep's work, since whoever
// submits or retries it may have mended something.
func (s *Scheduler) startAfresh(submitted *sweep) {
	for _, q := range submitted.queues {
		q.group.troubledSince = time.Time{}
		for _, w := range s.joined {
			if st := w.standings[q.group]; st != nil {
				st.streakByCell, st.nextProbe = nil, time.Time{}
			}
		}
	}
}
