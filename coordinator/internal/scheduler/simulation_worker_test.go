package scheduler

import (
	"fmt"
	"slices"
)

type simJob struct {
	Lease
	stepsLeft int
	done      bool
}

// simConnection drops the messages of earlier connections, as TCP does.
type simConnection struct{ scheduler *Scheduler }

type simWorker struct {
	WorkerSpec
	world       *world
	connection  *simConnection
	jobs        []*simJob
	frozenUntil int
}

func (w *world) hire(offersAll bool) *simWorker {
	w.hired++
	worker := &simWorker{world: w, WorkerSpec: WorkerSpec{ID: fmt.Sprint("worker", w.hired), Slots: 1 + w.random.IntN(3)}}
	if offersAll || w.random.IntN(2) == 0 {
		worker.Offers = []string{"own@1"}
	}
	return worker
}

func (s *simWorker) held() []Lease {
	var leases []Lease
	for _, j := range s.jobs {
		leases = append(leases, j.Lease)
	}
	return leases
}

// send carries a message either way, if the connection still stands by then.
func (s *simWorker) send(deliver func(*Scheduler)) {
	if connection := s.connection; connection != nil {
		s.world.send(func() {
			if s.connection == connection {
				deliver(connection.scheduler)
			}
		})
	}
}

func (s *simWorker) tell(orders Orders) {
	s.send(func(*Scheduler) {
		for _, l := range orders.Grants {
			if !slices.Contains(s.held(), l) {
				s.jobs = append(s.jobs, &simJob{Lease: l, stepsLeft: s.world.cells[l.Cell].steps})
			}
		}
		s.jobs = slices.DeleteFunc(s.jobs, func(j *simJob) bool { return slices.Contains(orders.Closed, j.Token) })
	})
}

// disconnect may go unnoticed by the coordinator, as when a host loses power.
func (s *simWorker) disconnect() {
	if s.connection != nil && !s.world.chance("unnoticed", 3) {
		s.world.scheduler.Disconnect(s.world.now(), s.ID)
	}
	s.connection = nil
}

// live is one step of a worker's life, and reports whether there will be another.
func (s *simWorker) live() bool {
	w := s.world
	switch {
	case w.step < s.frozenUntil:
		return true
	case w.chance("death", 60):
		s.disconnect()
		return false
	case s.connection != nil && w.chance("preemption", 60):
		w.scheduler.Leave(s.ID)
		s.connection = nil
		return false
	case w.chance("cut", 30):
		s.disconnect()
	case w.chance("freeze", 60):
		s.frozenUntil = w.step + w.random.IntN(30)
	case s.connection == nil && w.random.IntN(3) == 0:
		s.connection = &simConnection{w.scheduler}
		w.scheduler.Join(w.now(), s.WorkerSpec, s.held())
		w.dispatch()
	}
	if w.step%2 == 0 && (w.step < stormSteps || !w.scheduler.Over()) {
		s.beat()
	}
	return s.compute()
}

// beat also reports again what is not acknowledged, since a message may be lost
// here without its connection.
func (s *simWorker) beat() {
	held := s.held()
	s.send(func(scheduler *Scheduler) { scheduler.Heartbeat(s.world.now(), s.ID, held) })
	for _, j := range s.jobs {
		if j.done && s.world.step%8 == 0 {
			s.report(j.Lease)
		}
	}
}

func (s *simWorker) compute() (alive bool) {
	busy := 0
	for _, j := range s.jobs {
		switch {
		case j.done || busy == s.Slots:
		case j.Run == s.world.cells[j.Cell].poison:
			s.disconnect()
			return false
		case j.stepsLeft > 0:
			j.stepsLeft--
			busy++
		default:
			j.done = true
			s.report(j.Lease)
		}
	}
	return true
}

func (s *simWorker) report(l Lease) {
	c := s.world.cells[l.Cell]
	s.send(func(scheduler *Scheduler) {
		scheduler.Received(s.world.now(), s.ID, l, 0.01+float64(c.steps)*simStep.Seconds())
		s.world.commit(s.ID, l, l.Run == c.broken)
	})
}
