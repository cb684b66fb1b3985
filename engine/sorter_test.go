package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

func outranks(a, b *Solution) bool {
	if !a.Feasible() || !b.Feasible() {
		return a.violation < b.violation
	}
	return dominatesByDefinition(a.f, b.f)
}

func dominatesByDefinition(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return !slices.Equal(a, b)
}

func naiveFronts(solutions []*Solution, enough int) (fronts [][]int) {
	left := slices.Clone(solutions)
	for ranked := 0; ranked < enough; {
		var front []int
		for i, s := range left {
			if s != nil && !slices.ContainsFunc(left, func(other *Solution) bool { return other != nil && outranks(other, s) }) {
				front = append(front, i)
			}
		}
		for _, i := range front {
			left[i] = nil
		}
		fronts, ranked = append(fronts, front), ranked+len(front)
	}
	return fronts
}

func TestSortEqualsANaiveOne(t *testing.T) {
	random, sorter := NewRandom(1), new(Sorter)
	for trial := range 120 {
		n, objectives := []int{1, 2, 7, 63, 64, 65, 130, 520}[trial%8], 2+random.IntN(4)
		distinct := []int{1, 2, 5, 30, 1 << 30}[random.IntN(5)]
		solutions := make([]*Solution, n)
		for i := range solutions {
			s := &Solution{f: make([]float64, objectives), violation: float64(trial % 3 / 2 * random.IntN(4))}
			for k := range s.f {
				s.f[k] = float64(random.IntN(distinct)-1) * float64(2*random.IntN(2)-1) // Zero has both signs.
			}
			if solutions[i] = s; s.violation == 3 {
				s.f, s.violation = slices.Repeat([]float64{math.Inf(1)}, objectives), math.Inf(1)
			}
		}
		enough, watched := 1+random.IntN(n), random.IntN(n)
		want := naiveFronts(solutions, enough)
		var dominators []int
		for j, s := range solutions {
			if dominatesByDefinition(s.f, solutions[watched].f) {
				dominators = append(dominators, j)
			}
		}
		simd.Each(func(level simd.Level) {
			if got := sorter.Sort(solutions, enough); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("trial %d on %v: got %v, want %v", trial, level, got, want)
			}
			if got := slices.Collect(sorter.Dominators(watched)); !slices.Equal(got, dominators) || slices.ContainsFunc(sorter.Crowding(), math.IsNaN) {
				t.Fatalf("trial %d on %v: dominators %v, want %v; crowding %v", trial, level, got, dominators, sorter.Crowding())
			}
		})
	}
}

func TestCrowdingIsWithinEachFrontAndGuardsZeroRanges(t *testing.T) {
	var solutions []*Solution
	for _, f := range [][]float64{{0, 4, 1}, {1, 2, 1}, {3, 1, 1}, {4, 0, 1}, {5, 5, 5}, {5, 5, 5}, {5, 5, 5}, {6, 6, 6}} {
		solutions = append(solutions, &Solution{f: f})
	}
	var sorter Sorter
	sorter.Sort(solutions, 5)
	if got := fmt.Sprint(sorter.Crowding()); got != "[+Inf 1.5 1.25 +Inf +Inf 0 +Inf 0]" {
		t.Errorf("got %s", got)
	}
}
