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
	// From the step badFrom on, it fails every fallible run.
	badFrom int
	// rejects is set if it then rejects every design, and so fails a run only once that has taken its time.
	rejects bool
	// failed has the tokens of the leases that it failed, which may be closed with nothing stored.
	failed map[uint64]bool
}

func (w *world) hire(offersAll bool) *simWorker {
	w.hired++
	worker := &simWorker{world: w, WorkerSpec: WorkerSpec{ID: fmt.Sprint("worker", w.hired), Slots: 1 + w.random.IntN(3)}}
	worker.Name, worker.badFrom, worker.failed = worker.ID, maxSteps, map[uint64]bool{}
	if w.allBad || !offersAll && w.badOdds > 0 && w.random.IntN(w.badOdds) == 0 {
		worker.badFrom = w.random.IntN(2) * w.random.IntN(stormSteps)
		worker.rejects = w.hired%2 == 0
	}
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
		s.heard()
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
	s.send(func(scheduler *Scheduler) {
		scheduler.Heartbeat(s.world.now(), s.ID, held)
		s.heard()
	})
	for _, j := range s.jobs {
		if j.done && s.world.step%8 == 0 {
			s.report(j)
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
		case s.world.cells[j.Cell].Fallible && s.world.step >= s.badFrom && (!s.rejects || j.stepsLeft == 0):
			s.world.seen["bad worker's failure"]++
			if s.rejects {
				s.world.seen["all rejected"]++
			}
			j.done, s.failed[j.Token] = true, true
			s.report(j)
		case j.stepsLeft > 0:
			j.stepsLeft--
			busy++
		default:
			j.done, s.failed[j.Token] = true, s.world.cells[j.Cell].broken(j.Run)
			s.report(j)
		}
	}
	return true
}

func (s *simWorker) report(j *simJob) {
	w := s.world
	s.send(func(scheduler *Scheduler) {
		if !s.failed[j.Token] {
			w.checkBars(scheduler.Received(w.now(), s.ID, j.Lease, 0.01+float64(w.cells[j.Cell].steps)*simStep.Seconds()))
			w.commit(s.ID, j.Lease, false)
		} else if verdict, final := scheduler.ReceivedFailure(w.now(), s.ID, j.Lease, "failed"); final {
			w.giveUp(s.ID, j.Lease, verdict)
		}
	})
}

func (s *simWorker) heard() {
	if s.badFrom == maxSteps && len(s.Offers) > 0 {
		s.world.healthy[s] = s.world.now()
	}
}

// hasHealthyWorker reports whether the scheduler has heard, within a lease time, a
// worker that is still there and fails no good run. It may be cut off or frozen now.
func (w *world) hasHealthyWorker() bool {
	return slices.ContainsFunc(w.workers, func(s *simWorker) bool {
		heard, known := w.healthy[s]
		return known && w.now().Sub(heard) <= simLeaseTime
	})
}

func (w *world) giveUp(worker string, l Lease, verdict Lost) {
	switch {
	case verdict.Worker == "":
		w.seen["not tried"]++
		for id := range w.stored {
			if id.Cell == l.Cell && id.Run <= l.Run {
				w.fatalf("%v was not tried, though %v is stored", l.RunID, id)
			}
		}
	case verdict.Message == "":
		w.seen["delivery limit"]++
		if len(w.holders[l.RunID]) < DeliveryLimit {
			w.fatalf("%v was given up after %d workers", l.RunID, len(w.holders[l.RunID]))
		}
	default:
		w.seen["verdict"]++
		if !w.cells[l.Cell].broken(l.Run) && w.hasHealthyWorker() {
			w.fatalf("the good run %v failed, though there is a healthy worker", l.RunID)
		}
	}
	w.commit(worker, l, true)
}

func (w *world) checkBars(bars []Bar) {
	for _, bar := range bars {
		w.seen["bar"]++
		if slices.ContainsFunc(w.workers, func(s *simWorker) bool { return s.Name == bar.Worker && s.badFrom > w.step }) {
			w.fatalf("the healthy %s is barred", bar.Worker)
		}
	}
}
