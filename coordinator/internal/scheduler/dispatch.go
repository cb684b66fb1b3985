package scheduler

import (
	"cmp"
	"slices"
	"time"
)

const (
	// horizon is how much work a slot is given ahead, so that it does not wait
	// for a reply between short runs. Longer runs go out one at a time.
	horizon = 500 * time.Millisecond
	// A slot is given at most maxBatch runs, and fewer where all slots together
	// would hold more than maxLeases, which bounds the results in flight.
	maxBatch  = 256
	maxLeases = 4096
	// MaxHeldPerSlot bounds the leases that a worker may claim, finished ones included.
	MaxHeldPerSlot = 64 * maxBatch
)

// weight is the expected time of one of the cell's runs, at most the horizon.
func (c *cellState) weight() time.Duration {
	seconds, known := c.estimate()
	if !known || seconds >= horizon.Seconds() {
		return horizon
	}
	return max(time.Microsecond, time.Duration(seconds*float64(time.Second)))
}

func (l *lease) overdue(now time.Time) bool {
	seconds, known := l.attempt.cell.estimate()
	return known && now.Sub(l.waitedSince()).Seconds() > 2*(seconds+horizon.Seconds())
}

func (s *Scheduler) markDue(w *worker) {
	if !w.due {
		w.due = true
		s.due = append(s.due, w)
	}
}

func (s *Scheduler) tellClosed(w *worker, token uint64) {
	w.orders.Closed = append(w.orders.Closed, token)
	s.markDue(w)
}

// Dispatch leases runs to workers with room, and returns all that workers must be
// told. Call it after any other call that changes something.
func (s *Scheduler) Dispatch(now time.Time) []Orders {
	if s.allDue {
		for _, w := range s.joined {
			s.markDue(w)
		}
	}
	ready := slices.DeleteFunc(slices.Clone(s.due), func(w *worker) bool { return !s.responsive(now, w) })
	if w := s.drainingWorker(now); w != nil && len(w.leases) > 0 {
		ready = slices.DeleteFunc(ready, func(other *worker) bool { return other == w })
	}
	// Every idle slot is filled before any gets work ahead.
	for _, w := range ready {
		s.fillSlots(now, w)
	}
	ahead := s.workAhead()
	for _, w := range ready {
		s.fillQueue(now, w, ahead)
	}
	var all []Orders
	for _, w := range s.due {
		if w.connected && len(w.orders.Grants)+len(w.orders.Closed) > 0 {
			all = append(all, Orders{w.ID, w.orders.Grants, w.orders.Closed})
		}
		w.orders, w.due = Orders{}, false
	}
	s.due, s.allDue = nil, false
	return all
}

func (s *Scheduler) responsive(now time.Time, w *worker) bool {
	return w.connected && now.Sub(w.heard) <= s.leaseTime/2
}

// drainingWorker returns a worker that gets no new runs until it is idle, so that
// an isolated run can have it. On a busy cluster no worker would ever be idle otherwise.
func (s *Scheduler) drainingWorker(now time.Time) *worker {
	if len(s.isolated) == 0 {
		return nil
	}
	for _, w := range s.joined {
		if s.responsive(now, w) && s.isolated[0].suits(now, w) {
			return w
		}
	}
	return nil
}

func (a *attempt) suits(now time.Time, w *worker) bool {
	return w.mayTake(now, a.cell.group) && a.worthTrying(w)
}

func (s *Scheduler) grant(now time.Time, w *worker, a *attempt, charged *sweep) {
	if st := w.standings[a.cell.group]; st.barred() {
		st.nextProbe = now.Add(probeLeases * s.leaseTime)
	}
	token := s.nextToken
	s.nextToken++
	s.granted++
	s.attach(now, w, a, charged, token)
	w.leases[token].number = s.granted
	w.orders.Grants = append(w.orders.Grants, Lease{token, a.id})
}

func (s *Scheduler) fillSlots(now time.Time, w *worker) {
	if len(w.leases) == 0 {
		for _, a := range s.isolated {
			if charged := a.cell.wantedBy(a.id.Run); charged != nil && a.suits(now, w) {
				s.grant(now, w, a, charged)
				break
			}
		}
	}
	for !w.alone && len(w.leases) < w.Slots {
		if next := s.next(now, w); next.cell != nil {
			s.grant(now, w, s.attemptFor(next.cell, next.run), next.sweep)
		} else if !s.retryWhenIdle(now, w) && !s.copyStraggler(now, w) {
			return
		}
	}
}

func (s *Scheduler) fillQueue(now time.Time, w *worker, ahead time.Duration) {
	limit := w.Slots * min(max(maxLeases/s.slots, 2), maxBatch)
	for !w.alone && len(w.leases) < limit && w.held < time.Duration(w.Slots)*ahead {
		next := s.next(now, w)
		if next.cell == nil || next.cell.weight() >= horizon || w.standings[next.cell.group].failing() {
			return
		}
		s.grant(now, w, s.attemptFor(next.cell, next.run), next.sweep)
	}
}

// workAhead shortens the horizon as the work runs out, so that no worker is left
// with a queue while others are idle.
func (s *Scheduler) workAhead() time.Duration {
	if len(s.joined) < 2 || s.slots == 0 {
		return horizon
	}
	var seconds float64
	for _, w := range s.active {
		for _, q := range w.queues {
			if rate := q.group.timing; rate.amount > 0 {
				seconds += q.openCost * rate.seconds / rate.amount
			}
		}
	}
	share := min(seconds/float64(2*s.slots), horizon.Seconds())
	return time.Duration(share * float64(time.Second))
}

// choice is a run to grant, and the sweep to charge. Its cell is nil if there is none.
type choice struct {
	sweep *sweep
	cell  *cellState
	run   int
}

// next picks a run of the sweep with the fewest busy slots; on a tie, of the one
// that has been served least.
func (s *Scheduler) next(now time.Time, w *worker) (best choice) {
	for _, candidate := range s.active {
		if chosen := best.sweep; chosen != nil && cmp.Or(cmp.Compare(candidate.held, chosen.held), cmp.Compare(candidate.used, chosen.used)) >= 0 {
			continue
		}
		if found := s.nextOf(now, w, candidate); found.cell != nil {
			best = found
		}
	}
	return best
}

// nextOf picks a run that failed elsewhere, or else one of the costliest cell that the worker can run.
func (s *Scheduler) nextOf(now time.Time, w *worker, of *sweep) (best choice) {
	for _, q := range of.queues {
		if !w.mayTake(now, q.group) {
			continue
		}
		// A barred worker needs a run that it can finish, and a disputed one may be bad.
		if a := q.retryFor(w, of, false); a != nil && !w.standings[q.group].barred() {
			return choice{of, a.cell, a.id.Run}
		}
		if c, run := s.firstFree(q, of); c != nil && !s.swamped(w, q.group) && (best.cell == nil || c.cost > best.cell.cost) {
			best = choice{of, c, run}
		}
	}
	return best
}

// firstFree returns a queue's first waiting run that is not under way in another cell of its search.
func (s *Scheduler) firstFree(q *queue, of *sweep) (*cellState, int) {
	if q.head(of.runs) == nil {
		return nil, 0
	}
	for _, c := range q.cells[q.cursor:] {
		for run := c.taken.FirstMissing(); run <= of.runs && !c.rests(of); run = c.taken.MissingFrom(run + 1) {
			if !s.underWayInTwin(c, run) {
				return c, run
			}
		}
	}
	return nil, 0
}

func (s *Scheduler) underWayInTwin(c *cellState, run int) bool {
	return slices.ContainsFunc(s.searches[c.search], func(twin *cellState) bool {
		a := s.attempts[RunID{twin.key, run}]
		return twin != c && a != nil && twin.taken.Has(run)
	})
}

// retryWhenIdle gives an idle slot a disputed run, if there is one.
func (s *Scheduler) retryWhenIdle(now time.Time, w *worker) bool {
	for _, of := range s.active {
		for _, q := range of.queues {
			if a := q.retryFor(w, of, true); a != nil && w.mayTake(now, q.group) {
				s.grant(now, w, a, of)
				return true
			}
		}
	}
	return false
}

// copyStraggler gives an idle slot a second copy of an overdue run, if there is
// one. A run that may have killed a worker is never copied.
func (s *Scheduler) copyStraggler(now time.Time, w *worker) bool {
	for i, l := range s.stragglers {
		a := l.attempt
		onlyCopy := len(a.leases) == 1 && a.leases[0] == l
		awaited := !a.storing && !a.cell.settled(a.id.Run)
		if onlyCopy && awaited && len(a.lostWith) == 0 && l.worker != w && l.worker.connected && a.suits(now, w) {
			s.stragglers = slices.Delete(s.stragglers, i, i+1)
			s.grant(now, w, a, l.sweep)
			return true
		}
	}
	return false
}
