package scheduler

import (
	"math"
	"testing"
	"time"
)

func oneSlowRun(seconds float64) (*Scheduler, time.Time) {
	s := New(time.Hour, 1)
	s.Submit(SweepSpec{Name: "slow", Runs: 1, Cells: []CellSpec{{Key: "k", Cost: 7, Fallible: true, Seconds: seconds}}})
	return s, time.Unix(0, 0)
}

func TestTimeLeftGoesByEvaluationsBeforeAnyRunHasFinished(t *testing.T) {
	s, now := oneSlowRun(0)
	s.Join(now, WorkerSpec{ID: "a", Slots: 4}, nil)
	lease := s.Dispatch(now)[0].Grants[0]
	// It has caught up to the half at once.
	s.Progress(now, "a", lease, 0.5)
	s.Progress(now.Add(100*time.Second), "a", lease, 0.6)
	if status := s.Sweep("slow"); status.Partial != 0.6 || math.Abs(status.SecondsLeft-400) > 1e-6 {
		t.Errorf("got %+v", status)
	}
}

func TestARunThatMovesIsNotCopied(t *testing.T) {
	s, now := oneSlowRun(10)
	s.Join(now, WorkerSpec{ID: "a", Slots: 1}, nil)
	lease := s.Dispatch(now)[0].Grants[0]
	s.Join(now, WorkerSpec{ID: "b", Slots: 1}, nil)
	copied := func(after time.Duration) bool {
		s.Tick(now.Add(after))
		return len(s.Dispatch(now.Add(after))) > 0
	}
	s.Progress(now.Add(95*time.Second), "a", lease, 0.1)
	if copied(100*time.Second) || !copied(200*time.Second) {
		t.Error("a run is to be copied when it has stopped moving, and not before")
	}
}

func TestARunThatGetsFurtherOutlivesAnyNumberOfWorkers(t *testing.T) {
	for _, step := range []float64{0.01, 0} {
		s, now := oneSlowRun(0)
		var lost []Lost
		for i := 0; i < 3*DeliveryLimit && lost == nil; i++ {
			id := string(rune('a' + i))
			s.Join(now, WorkerSpec{ID: id, Slots: 1}, nil)
			s.Progress(now, id, s.Dispatch(now)[0].Grants[0], 0.1+step*float64(i))
			s.Disconnect(now, id)
			now = now.Add(time.Hour)
			lost = s.Tick(now)
		}
		if givenUp := lost != nil; givenUp != (step == 0) {
			t.Errorf("with %g more each time, lost is %v", step, lost)
		}
	}
}
