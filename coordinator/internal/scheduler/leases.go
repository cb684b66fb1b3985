package scheduler

import (
	"slices"
	"time"
)

// attempt is a run that is leased, on its way to the store, disputed, or was lost with a worker.
type attempt struct {
	id     RunID
	cell   *cellState
	leases []*lease
	// lostWith has the workers that fell silent while they held it.
	lostWith []string
	storing  bool
	isolated bool
	// furthest is the greatest share of its evaluations that a lease has reported.
	furthest float64
	dispute
}

func (a *attempt) mustRunAlone() bool { return len(a.lostWith) >= sharedDeliveries }

type lease struct {
	token uint64
	// number orders the leases that this scheduler granted. It is zero for one that it adopted.
	number  uint64
	attempt *attempt
	worker  *worker
	// sweep is charged for the lease.
	sweep             *sweep
	weight            time.Duration
	granted, deadline time.Time
	alone             bool
	advance           advance
}

func (s *Scheduler) attemptFor(c *cellState, run int) *attempt {
	id := RunID{c.key, run}
	a := s.attempts[id]
	if a == nil {
		a = &attempt{id: id, cell: c}
		s.attempts[id] = a
	}
	return a
}

func (s *Scheduler) attach(now time.Time, w *worker, a *attempt, charged *sweep, token uint64) {
	l := &lease{
		token: token, attempt: a, worker: w, sweep: charged, weight: a.cell.weight(),
		granted: now, deadline: now.Add(s.leaseTime), alone: a.mustRunAlone(),
	}
	a.leases = append(a.leases, l)
	w.leases[token] = l
	w.held += l.weight
	w.alone = w.alone || l.alone
	charged.held += l.weight
	s.review(a)
}

func (s *Scheduler) detach(l *lease) {
	a, w := l.attempt, l.worker
	a.leases = slices.DeleteFunc(a.leases, func(other *lease) bool { return other == l })
	delete(w.leases, l.token)
	w.held -= l.weight
	w.alone = w.alone && !l.alone
	l.sweep.held -= l.weight
	s.markDue(w)
}

func (s *Scheduler) release(l *lease) {
	s.detach(l)
	s.review(l.attempt)
}

// expire blames a run for its worker's silence, and reports whether it has now failed.
func (s *Scheduler) expire(l *lease) (lost bool) {
	a, w := l.attempt, l.worker
	s.detach(l)
	w.doubted = true
	if !slices.Contains(a.lostWith, w.ID) {
		a.lostWith = append(a.lostWith, w.ID)
	}
	s.blamed[a] = struct{}{}
	lost = len(a.lostWith) >= DeliveryLimit && len(a.leases) == 0 && !a.storing && !a.cell.settled(a.id.Run)
	a.storing = a.storing || lost
	s.review(a)
	return lost
}

// review follows any change to an attempt. It marks the run as taken, forgets it
// if it is stored or has failed, or puts it back in the queue.
func (s *Scheduler) review(a *attempt) {
	busy := len(a.leases) > 0 || a.storing
	settled := a.cell.settled(a.id.Run)
	s.setIsolated(a, !busy && !settled && a.mustRunAlone())
	switch {
	case busy || a.isolated:
		a.cell.taken.Add(a.id.Run)
	case settled:
		s.end(a)
	case a.disputed():
		a.cell.taken.Add(a.id.Run)
		s.allDue = true
	default:
		a.cell.requeue(a.id.Run)
		s.allDue = true
		if len(a.lostWith) == 0 {
			s.end(a)
		}
	}
}

func (s *Scheduler) setIsolated(a *attempt, isolated bool) {
	switch {
	case isolated && !a.isolated:
		s.isolated = append(s.isolated, a)
		s.allDue = true
	case !isolated && a.isolated:
		s.isolated = slices.DeleteFunc(s.isolated, func(other *attempt) bool { return other == a })
	}
	a.isolated = isolated
}

// end closes an attempt's leases and forgets it.
func (s *Scheduler) end(a *attempt) {
	for _, l := range slices.Clone(a.leases) {
		s.detach(l)
		s.tellClosed(l.worker, l.token)
	}
	s.setIsolated(a, false)
	if g := a.cell.group; a.disputed() {
		g.disputes = slices.DeleteFunc(g.disputes, func(other *attempt) bool { return other == a })
	}
	delete(s.blamed, a)
	delete(s.attempts, a.id)
	s.allDue = s.allDue || len(s.searches[a.cell.search]) > 1
}

// Received notes that a result is on its way to the store, which frees its slot.
// The caller must then call Stored. It returns the workers that this result bars.
func (s *Scheduler) Received(now time.Time, workerID string, named Lease, seconds float64) (bars []Bar) {
	c := s.cells[named.Cell]
	if c == nil {
		return nil
	}
	if seconds > 0 {
		c.measure(seconds)
	}
	if w := s.workers[workerID]; w != nil {
		w.heard = now
		w.finished++
		l := w.leaseOf(named)
		if l != nil {
			l.sweep.used += seconds
			s.detach(l)
		}
		c.group.credit(w, l)
	}
	a := s.attemptFor(c, named.Run)
	if !a.storing {
		bars = s.strike(now, a)
	}
	a.storing = true
	s.review(a)
	return bars
}

// Stored notes that a run is in the store, and acknowledges it to its worker.
func (s *Scheduler) Stored(workerID string, named Lease) {
	if c := s.cells[named.Cell]; c != nil && !c.stored.Has(named.Run) {
		if c.failed.Has(named.Run) {
			c.failed.Remove(named.Run)
			c.count(named.Run, 0, -1)
		}
		c.stored.Add(named.Run)
		// The variant's other cells may have rested until now.
		s.allDue = s.allDue || slices.ContainsFunc(c.places, func(p place) bool { return p.column != nil && !p.column.works })
		c.count(named.Run, 1, 0)
	}
	s.settle(workerID, named)
}

// Failed is Stored for a failure. A run that Tick gave up has no worker.
func (s *Scheduler) Failed(workerID string, named Lease) {
	if c := s.cells[named.Cell]; c != nil && !c.settled(named.Run) {
		c.failed.Add(named.Run)
		c.count(named.Run, 0, 1)
	}
	s.settle(workerID, named)
}

func (s *Scheduler) settle(workerID string, named Lease) {
	if c := s.cells[named.Cell]; c != nil {
		c.taken.Add(named.Run)
	}
	if a := s.attempts[named.RunID]; a != nil {
		s.end(a)
	}
	s.acknowledge(workerID, named)
	s.active = slices.DeleteFunc(s.active, (*sweep).over)
}

func (s *Scheduler) acknowledge(workerID string, named Lease) {
	if w := s.workers[workerID]; w != nil {
		if l := w.leaseOf(named); l != nil {
			s.release(l)
		}
		s.tellClosed(w, named.Token)
	}
}
