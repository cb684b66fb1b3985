package scheduler

import (
	"maps"
	"slices"
	"time"
)

// WorkerSpec describes a worker process.
type WorkerSpec struct {
	// ID stays the same when the process reconnects. Name is for people.
	ID, Name string
	Slots    int
	// Offers has all that it can meet of the cells' needs.
	Offers []string
}

type worker struct {
	WorkerSpec
	offered   map[string]bool
	withheld  []string
	connected bool
	// left is set once it has said goodbye.
	left      bool
	standings map[*group]*standing
	heard     time.Time
	leases    map[uint64]*lease
	// held is the weight of its leases.
	held time.Duration
	// alone is set while it holds a run that must not share a worker.
	alone bool
	// doubted is set if runs may have been blamed for its silence.
	doubted  bool
	finished int

	orders Orders
	due    bool
}

func (w *worker) offers(g *group) bool {
	for _, need := range g.needs {
		if !w.offered[need] {
			return false
		}
	}
	return true
}

// leaseOf returns the live lease that a worker names, or nil.
func (w *worker) leaseOf(named Lease) *lease {
	if l := w.leases[named.Token]; l != nil && l.attempt.id == named.RunID {
		return l
	}
	return nil
}

func (w *worker) leasesInOrder() []*lease {
	leases := make([]*lease, 0, len(w.leases))
	for _, token := range slices.Sorted(maps.Keys(w.leases)) {
		leases = append(leases, w.leases[token])
	}
	return leases
}

// Join notes that a worker has connected, or reconnected, with these leases.
func (s *Scheduler) Join(now time.Time, spec WorkerSpec, held []Lease) {
	w := s.workers[spec.ID]
	if w == nil {
		w = &worker{WorkerSpec: spec, offered: map[string]bool{}, leases: map[uint64]*lease{}, standings: map[*group]*standing{}}
		for _, offer := range spec.Offers {
			w.offered[offer] = true
		}
		s.workers[spec.ID] = w
		s.joined = append(s.joined, w)
	}
	s.setConnected(w, true)
	w.doubted, w.left = true, false
	// Grants that it does not name were lost with the last connection.
	named := map[uint64]bool{}
	for _, l := range held {
		named[l.Token] = true
	}
	for _, l := range w.leasesInOrder() {
		if !named[l.token] {
			s.release(l)
		}
	}
	s.Heartbeat(now, spec.ID, held)
}

func (s *Scheduler) setConnected(w *worker, connected bool) {
	switch {
	case connected && !w.connected:
		s.slots += w.Slots
	case !connected && w.connected:
		s.slots -= w.Slots
	}
	w.connected = connected
}

// Heartbeat renews the leases that a worker names. An unknown one, as after a
// restart, is adopted if its run is still wanted, and closed if not.
func (s *Scheduler) Heartbeat(now time.Time, workerID string, held []Lease) {
	w := s.workers[workerID]
	if w == nil || !w.connected {
		return
	}
	w.heard = now
	for _, named := range held {
		if l := w.leases[named.Token]; l != nil {
			l.deadline = now.Add(s.leaseTime)
		} else {
			s.adopt(now, w, named)
		}
	}
	if w.doubted {
		s.forgive(w)
	}
	s.markDue(w)
}

func (s *Scheduler) adopt(now time.Time, w *worker, named Lease) {
	c := s.cells[named.Cell]
	if c == nil || c.stored.Has(named.Run) || c.wantedBy(named.Run) == nil || !w.offers(c.group) {
		s.tellClosed(w, named.Token)
		return
	}
	// If its result is on the way to the store, closing would acknowledge it too soon.
	if a := s.attemptFor(c, named.Run); !a.storing && !a.failedBy[w] && len(w.leases) < w.Slots*MaxHeldPerSlot {
		s.attach(now, w, a, c.wantedBy(named.Run), named.Token)
	} else {
		s.review(a)
	}
}

// forgive takes back the blame that runs got for a worker's silence, once it is heard again.
func (s *Scheduler) forgive(w *worker) {
	w.doubted = false
	for a := range s.blamed {
		if slices.Contains(a.lostWith, w.ID) {
			a.lostWith = slices.DeleteFunc(a.lostWith, func(id string) bool { return id == w.ID })
			s.review(a)
		}
	}
}

// Disconnect notes a broken connection. The worker keeps its leases for about a
// heartbeat, in which to come back.
func (s *Scheduler) Disconnect(now time.Time, workerID string) {
	w := s.workers[workerID]
	if w == nil {
		return
	}
	s.setConnected(w, false)
	grace := now.Add(s.leaseTime / HeartbeatsPerLease)
	for _, l := range w.leases {
		if l.deadline.After(grace) {
			l.deadline = grace
		}
	}
}

// Leave takes back all that a stopping worker holds, and blames no run.
func (s *Scheduler) Leave(workerID string) {
	w := s.workers[workerID]
	if w == nil {
		return
	}
	s.setConnected(w, false)
	w.left = true
	for _, l := range w.leasesInOrder() {
		s.release(l)
	}
	s.forgive(w)
}

// Lost is a run that is given up.
type Lost struct {
	RunID
	// Worker is the name of one that failed it with Message. If Message is empty, the
	// run has reached the delivery limit, and Worker was the last one to take it. If both are
	// empty, its variant has only failed, and it was not tried.
	Worker, Message string
}

// Tick expires leases, ends disputes and looks for stragglers; call it about once a
// heartbeat or more. The caller must store each lost run as a failure, and then call Failed.
func (s *Scheduler) Tick(now time.Time) []Lost {
	var lost []Lost
	s.stragglers = nil
	for _, w := range s.joined {
		for _, l := range w.leasesInOrder() {
			switch {
			case now.After(l.deadline):
				if s.expire(l) {
					lost = append(lost, Lost{RunID: l.attempt.id, Worker: w.Name})
				}
			case l.overdue(now):
				s.stragglers = append(s.stragglers, l)
			}
		}
	}
	s.joined = slices.DeleteFunc(s.joined, func(w *worker) bool {
		gone := !w.connected && len(w.leases) == 0 && now.Sub(w.heard) > s.leaseTime
		if gone {
			delete(s.workers, w.ID)
		}
		return gone
	})
	for _, name := range slices.Sorted(maps.Keys(s.groups)) {
		s.liftBars(now, s.groups[name])
		lost = append(lost, s.judge(now, s.groups[name])...)
	}
	s.allDue = true
	return append(lost, s.endHopeless()...)
}
