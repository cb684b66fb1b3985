package scheduler

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

const own = "own@1"

func ownCell(key string) CellSpec {
	return CellSpec{Key: key, Cost: 1, Needs: []string{own}, Fallible: true}
}

func (s *script) fail(id string, l Lease, message string) {
	if verdict, final := s.ReceivedFailure(s.now, id, l, message); final {
		s.Failed(id, l)
		s.lost = append(s.lost, verdict)
	}
	s.dispatch()
}

// failAll has a worker fail what it is given until it is given no more, and returns how many that was.
func (s *script) failAll(id string) (failures int) {
	for ; len(s.held[id]) > 0; failures++ {
		s.fail(id, s.held[id][0], "no licence")
	}
	return failures
}

// barBad leaves the worker "bad" barred, and "good" with a run.
func barBad(t *testing.T) *script {
	s := newScript(t, "s", 100, ownCell("c"))
	s.join("bad", 1, own)
	if failures := s.failAll("bad"); failures > 1+spareDisputes {
		t.Fatalf("a worker that finishes nothing was given %d runs", failures)
	}
	s.pass(testLeaseTime - time.Second)
	s.join("good", 1, own)
	for range strikeLimit {
		s.failAll("bad")
		s.finish("good", s.held["good"][0], 1)
	}
	s.failAll("bad")
	if bars := s.Sweep("s").Bars; len(bars) != 1 || bars[0].Worker != "bad" || bars[0].Message != "no licence" {
		t.Fatalf("bars: %v", bars)
	}
	return s
}

func TestBadWorkerIsBarredUntilItFinishesAProbe(t *testing.T) {
	s := barBad(t)
	for range 30 {
		s.finish("good", s.held["good"][0], 1000)
		s.wantHeld("bad")
	}
	s.pass(probeLeases * testLeaseTime)
	if probes := s.failAll("bad"); probes != 1 {
		t.Fatalf("%d probes, want 1", probes)
	}
	s.pass(probeLeases * testLeaseTime)
	s.finish("bad", s.held["bad"][0], 1000)
	if status := s.Sweep("s"); status.Failed > 0 || status.Bars != nil || len(s.held["bad"]) != 1 {
		t.Errorf("status %+v; the mended worker holds %v", status, s.held["bad"])
	}
}

func TestBarredWorkerAloneFailsNothingUntilItsBarLapses(t *testing.T) {
	s := barBad(t)
	s.Leave("good")
	delete(s.held, "good")
	for range barLeases - 1 {
		s.pass(testLeaseTime)
		s.failAll("bad")
	}
	if len(s.lost) > 0 {
		t.Fatalf("%d runs failed", len(s.lost))
	}
	s.pass(2 * testLeaseTime)
	if s.failAll("bad"); !s.Over() {
		t.Errorf("status %+v", s.Sweep("s"))
	}
}

func TestBarLeavesOtherWorkAlone(t *testing.T) {
	s := barBad(t)
	s.Submit(SweepSpec{Name: "plain", Runs: 1, Cells: []CellSpec{{Key: "plain", Cost: 1}}})
	s.dispatch()
	s.wantHeld("bad", "plain1")
}

func TestBadRunFailsWithTheWordsOfAHealthyWorker(t *testing.T) {
	s := newScript(t, "s", 3, ownCell("c"))
	s.join("good", 1, own)
	s.finish("good", s.held["good"][0], 1)
	s.fail("good", s.held["good"][0], "no mesh")
	s.join("bad", 1, own)
	s.wantHeld("bad", "c2")
	s.failAll("bad")
	s.finish("good", s.held["good"][0], 1)
	s.pass(time.Second)
	if want := []Lost{{RunID{"c", 2}, "good", "no mesh"}}; !slices.Equal(s.lost, want) || !s.Over() {
		t.Errorf("failed: %v, want %v", s.lost, want)
	}
}

func TestBadRunVisitsFewWorkersOfABusyCluster(t *testing.T) {
	const workers = 50
	s, tries := newScript(t, "s", 1000, ownCell("c")), 0
	for i := range workers {
		s.join(fmt.Sprint(i), 1, own)
	}
	for round := 0; round < 10; round++ {
		for i := range workers {
			if id := fmt.Sprint(i); s.held[id][0].Run == 200 {
				tries++
				s.fail(id, s.held[id][0], "no mesh")
			} else {
				s.finish(id, s.held[id][0], 10)
			}
		}
		s.pass(time.Second)
	}
	if len(s.lost) != 1 || tries != witnessLimit {
		t.Errorf("failed: %v, after %d tries", s.lost, tries)
	}
}

func TestSweepThatFailsEverywhereEndsSoon(t *testing.T) {
	// Every try takes a lease time, so a round is as long as the wait for a better worker.
	for _, c := range []struct{ workers, runs, rounds int }{{1, 100, 102}, {10, 1000, 100 + cellTries + 4}, {200, 1, 10}, {200, 31, 2*cellTries + 10}} {
		s, rounds := newScript(t, "s", c.runs, ownCell("c")), 0
		for i := range c.workers {
			s.join(fmt.Sprint(i), 1, own)
		}
		for ; !s.Over() && rounds <= c.rounds; rounds++ {
			var busy []string
			for i := range c.workers {
				if id := fmt.Sprint(i); len(s.held[id]) > 0 {
					busy = append(busy, id)
				}
			}
			s.pass(testLeaseTime)
			for _, id := range busy {
				s.fail(id, s.held[id][0], "no licence")
			}
		}
		if !s.Over() || len(s.lost) != c.runs {
			t.Errorf("%+v: %d runs failed in %d rounds", c, len(s.lost), rounds)
		}
	}
}

func TestFailureIsFinalWhereNoOtherWorkerCouldDiffer(t *testing.T) {
	builtIn, alone := newScript(t, "s", 50, CellSpec{Key: "c", Cost: 1}), newScript(t, "s", 50, ownCell("c"))
	alone.TrustFailures()
	for _, s := range []*script{builtIn, alone} {
		s.join("w", 1, own)
		if tries := s.failAll("w"); tries != 50 || !s.Over() {
			t.Errorf("after %d tries: %+v", tries, s.Sweep("s"))
		}
	}
}
