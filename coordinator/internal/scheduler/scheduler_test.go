package scheduler

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

const testLeaseTime = 30 * time.Second

// script drives a scheduler by hand, with workers that get every message.
type script struct {
	*Scheduler
	t    *testing.T
	now  time.Time
	held map[string][]Lease
	// silent workers send no heartbeat.
	silent map[string]bool
	lost   []Lost
}

func newScript(t *testing.T, name string, runs int, cells ...CellSpec) *script {
	s := &script{Scheduler: New(testLeaseTime, 1), t: t, now: time.Unix(0, 0), held: map[string][]Lease{}, silent: map[string]bool{}}
	s.Submit(SweepSpec{Name: name, Runs: runs, Cells: cells})
	return s
}

func (s *script) dispatch() {
	for _, orders := range s.Dispatch(s.now) {
		held := slices.Concat(s.held[orders.Worker], orders.Grants)
		s.held[orders.Worker] = slices.DeleteFunc(held, func(l Lease) bool { return slices.Contains(orders.Closed, l.Token) })
	}
}

func (s *script) join(id string, slots int, offers ...string) {
	s.held[id] = slices.Clone(s.held[id]) // Being in the map, it sends heartbeats.
	s.Join(s.now, WorkerSpec{ID: id, Name: id, Slots: slots, Offers: offers}, s.held[id])
	s.dispatch()
}

func (s *script) finish(id string, l Lease, seconds float64) {
	s.Received(s.now, id, l, seconds)
	s.Stored(id, l)
	s.dispatch()
}

func (s *script) pass(duration time.Duration) {
	for range duration / time.Second {
		s.now = s.now.Add(time.Second)
		for id, held := range s.held {
			if !s.silent[id] {
				s.Heartbeat(s.now, id, held)
			}
		}
		for _, run := range s.Tick(s.now) {
			s.Failed("", Lease{RunID: run.RunID})
			s.lost = append(s.lost, run)
		}
		s.dispatch()
	}
}

func (s *script) kill(id string) {
	s.Disconnect(s.now, id)
	delete(s.held, id)
	s.pass(testLeaseTime/HeartbeatsPerLease + time.Second)
}

func (s *script) wantHeld(id string, want ...string) {
	s.t.Helper()
	var got []string
	for _, l := range s.held[id] {
		got = append(got, fmt.Sprint(l.Cell, l.Run))
	}
	if !slices.Equal(got, want) {
		s.t.Fatalf("%s holds %v, want %v", id, got, want)
	}
}

func TestLongRunsGoFirstAndOneAtATime(t *testing.T) {
	s := newScript(t, "s", 2, CellSpec{Key: "short", Cost: 1}, CellSpec{Key: "long", Cost: 10})
	s.join("w", 1)
	s.wantHeld("w", "long1")
	s.finish("w", s.held["w"][0], 60)
	s.wantHeld("w", "long2")
	if left := s.Sweep("s").SecondsLeft; left != 60+6+6 {
		t.Errorf("%g seconds left, want 72", left)
	}
}

func TestShortRunsGoOutInBatches(t *testing.T) {
	s := newScript(t, "s", 1000, CellSpec{Key: "c", Cost: 1})
	s.join("w", 2)
	s.finish("w", s.held["w"][0], 0.01)
	s.finish("w", s.held["w"][0], 0.01)
	if got, want := len(s.held["w"]), int(2*horizon/(10*time.Millisecond)); got != want {
		t.Errorf("the worker holds %d runs, want %d", got, want)
	}
}

func TestSweepsShareSlotsAndTime(t *testing.T) {
	s := newScript(t, "slow", 1000, CellSpec{Key: "slow", Cost: 100})
	s.Submit(SweepSpec{Name: "fast", Runs: 1000, Cells: []CellSpec{{Key: "fast", Cost: 1}}})
	s.join("many", 4)
	s.wantHeld("many", "slow1", "fast1", "slow2", "fast2")
	s.Leave("many")
	s.join("one", 1)
	seconds, used := map[string]float64{"slow": 100, "fast": 1}, map[string]float64{}
	for range 505 {
		l := s.held["one"][0]
		used[l.Cell] += seconds[l.Cell]
		s.finish("one", l, seconds[l.Cell])
	}
	if used["slow"] != 500 || used["fast"] != 500 {
		t.Errorf("seconds by sweep: %v, want 500 each", used)
	}
}

func TestRunsGoOnlyToWorkersThatOfferTheirParts(t *testing.T) {
	s := newScript(t, "s", 1, CellSpec{Key: "own", Cost: 2, Needs: []string{"beam@2", "op@1"}}, CellSpec{Key: "plain", Cost: 1})
	s.join("old", 4, "beam@1", "op@1")
	s.wantHeld("old", "plain1")
	if got := s.Sweep("s").Unoffered; len(got) != 1 || got[0].Runs != 1 || !slices.Equal(got[0].Needs, []string{"beam@2", "op@1"}) {
		t.Errorf("unoffered: %v", got)
	}
	s.join("new", 4, "op@1", "beam@2")
	s.wantHeld("new", "own1")
	if got := s.Sweep("s").Unoffered; got != nil {
		t.Errorf("unoffered: %v", got)
	}
}

func TestSilentWorkerLosesItsLeaseButNotItsResult(t *testing.T) {
	s := newScript(t, "s", 1, CellSpec{Key: "c", Cost: 1})
	s.join("slow", 1)
	s.join("other", 1)
	s.pass(10 * testLeaseTime)
	s.wantHeld("other")
	s.silent["slow"] = true
	s.pass(testLeaseTime + time.Second)
	s.wantHeld("other", "c1")
	late, second := s.held["slow"][0], s.held["other"][0]
	s.finish("slow", late, 1)
	s.wantHeld("other")
	s.finish("other", second, 1)
	if status := s.Sweep("s"); status.Stored != 1 || !s.Over() {
		t.Errorf("status %+v", status)
	}
}

func TestIdleSlotCopiesAStragglerOnce(t *testing.T) {
	s := newScript(t, "s", 2, CellSpec{Key: "c", Cost: 1})
	s.join("slow", 1)
	s.join("fast", 3)
	s.finish("fast", s.held["fast"][0], 10)
	s.pass(15 * time.Second)
	s.wantHeld("fast")
	s.pass(time.Minute)
	s.wantHeld("fast", "c1")
	s.finish("fast", s.held["fast"][0], 10)
	s.wantHeld("slow")
}

func TestRunThatKillsWorkersFailsAndTakesNoOtherWithIt(t *testing.T) {
	s := newScript(t, "s", 3, CellSpec{Key: "poison", Cost: 2}, CellSpec{Key: "sound", Cost: 1})
	deliveries := map[RunID]int{}
	for i := 0; !s.Over() && i < 100; i++ {
		id := fmt.Sprint("w", i)
		s.join(id, 8)
		for len(s.held[id]) > 0 && !slices.ContainsFunc(s.held[id], func(l Lease) bool { return l.Cell == "poison" }) {
			s.finish(id, s.held[id][0], 1)
		}
		for _, l := range s.held[id] {
			deliveries[l.RunID]++
		}
		s.kill(id)
	}
	if status := s.Sweep("s"); status.Stored != 3 || status.Failed != 3 {
		t.Fatalf("status %+v", status)
	}
	for _, run := range s.lost {
		if run.Cell != "poison" || deliveries[run.RunID] != DeliveryLimit {
			t.Errorf("%v failed after %d deliveries", run, deliveries[run.RunID])
		}
	}
}

func TestBusyWorkerRunsDryForAnIsolatedRun(t *testing.T) {
	s := newScript(t, "s", 100, CellSpec{Key: "c", Cost: 1})
	s.join("busy", 2)
	for i := range sharedDeliveries {
		s.join(fmt.Sprint(i), 1)
		s.kill(fmt.Sprint(i))
	}
	s.finish("busy", s.held["busy"][0], 5)
	s.finish("busy", s.held["busy"][0], 5)
	s.wantHeld("busy", "c3")
}

func TestPreemptionAndLostConnectionsBlameNoRun(t *testing.T) {
	s := newScript(t, "s", 1, CellSpec{Key: "c", Cost: 1})
	for i := range 4 * DeliveryLimit {
		id := fmt.Sprint("w", i)
		s.join(id, 1)
		s.wantHeld(id, "c1")
		if i%2 == 0 {
			s.kill(id)
			s.join(id, 1)
		}
		s.Leave(id)
	}
	if s.Over() || len(s.blamed) > 0 {
		t.Errorf("status %+v, with %d runs blamed", s.Sweep("s"), len(s.blamed))
	}
}

func TestRestartTakesUpWhatWorkersHold(t *testing.T) {
	s := newScript(t, "s", 3, CellSpec{Key: "c", Cost: 1})
	s.held["old"] = []Lease{{901, RunID{"c", 1}}, {902, RunID{"gone", 1}}, {903, RunID{"c", 4}}}
	s.join("old", 1)
	s.wantHeld("old", "c1")
	s.join("new", 4)
	s.wantHeld("new", "c2", "c3")
}

func TestCancelSparesRunsThatAnotherSweepHas(t *testing.T) {
	shared := CellSpec{Key: "c", Cost: 1}
	s := newScript(t, "large", 3, shared)
	s.Submit(SweepSpec{Name: "small", Runs: 1, Cells: []CellSpec{shared}})
	s.join("w", 4)
	s.Cancel("large")
	s.dispatch()
	s.wantHeld("w", "c1")
	s.finish("w", s.held["w"][0], 1)
	if !s.Over() || s.Sweep("large").Stored != 1 {
		t.Errorf("over: %t; %+v", s.Over(), s.Sweep("large"))
	}
}
