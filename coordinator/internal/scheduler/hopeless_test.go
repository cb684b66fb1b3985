package scheduler

import (
	"maps"
	"slices"
	"testing"
	"time"
)

// playVariants has one worker fail the runs of some cells, and counts the tries of each cell.
func (s *script) playVariants(bad ...string) map[string]int {
	tries := map[string]int{}
	for rounds := 0; !s.Over(); rounds++ {
		if rounds > 1000 {
			s.t.Fatalf("the sweep does not end: %+v", s.Sweep("s"))
		}
		if len(s.held["w"]) == 0 {
			s.pass(time.Second)
			continue
		}
		l := s.held["w"][0]
		if tries[l.Cell]++; slices.Contains(bad, l.Cell) {
			s.fail("w", l, "a bug")
		} else {
			s.finish("w", l, 10)
		}
	}
	return tries
}

func variantsScript(t *testing.T) *script {
	var cells []CellSpec
	for i, key := range []string{"a1", "a2", "b1", "b2"} {
		c := ownCell(key)
		c.Variant, c.Cost = key[:1], float64(4-i)
		cells = append(cells, c)
	}
	s := newScript(t, "s", 30, cells...)
	s.TrustFailures()
	s.join("w", 1, own)
	return s
}

func TestAVariantThatOnlyFailsEndsEarlyUntilARetry(t *testing.T) {
	s := variantsScript(t)
	tries := s.playVariants("a1", "a2", "b1")
	if want := map[string]int{"a1": HopelessAfter, "a2": HopelessAfter, "b1": 30, "b2": 30}; !maps.Equal(tries, want) || s.Sweep("s").Failed != 90 {
		t.Errorf("tries %v, want %v; status %+v", tries, want, s.Sweep("s"))
	}
	s.RetryFailed("s")
	if s.playVariants(); s.Sweep("s").Stored != 120 {
		t.Errorf("after a retry: %+v", s.Sweep("s"))
	}
}

func TestACellGoesOnForASweepInWhichItsVariantWorks(t *testing.T) {
	s := variantsScript(t)
	shared, other := ownCell("a1"), ownCell("a3")
	shared.Variant, other.Variant = "a", "a"
	s.Submit(SweepSpec{Name: "other", Runs: 20, Cells: []CellSpec{shared, other}})
	if tries := s.playVariants("a1", "a2"); tries["a1"] != 20 || tries["a2"] != HopelessAfter {
		t.Errorf("tries %v", tries)
	}
}
