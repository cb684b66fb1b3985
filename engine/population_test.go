package engine

import (
	"slices"
	"testing"
)

// offerTo offers a point to three subproblems, whose weights lean to the second
// objective, to neither and to the first. It returns which took it.
func offerTo(change func(*Settings), members [3][2]float64, offered [2]float64, seed uint64) (took []int) {
	settings := plainSettings()
	settings.Neighbours = new(3)
	change(&settings)
	var p population
	p.reset(settings, 3, solutionSize{dimension: 1, objectives: 2})
	newSolution := func(f [2]float64) *Solution {
		s := p.pool.take()
		copy(s.f, f[:])
		return s
	}
	for j, f := range members {
		p.assign(j, newSolution(f))
		p.lowerIdeal(f[:])
	}
	p.rescalarize()
	s := newSolution(offered)
	p.offer(s, &p.everyone, NewRandom(seed))
	for j, member := range p.members {
		if member == s {
			took = append(took, j)
		}
	}
	return took
}

func TestOffers(t *testing.T) {
	spread := [3][2]float64{{0, 4}, {2, 2}, {4, 0}}
	platemo := func(s *Settings) { s.Scalarizer = PBIPlatEMO }
	for name, c := range map[string]struct {
		change  func(*Settings)
		members [3][2]float64
		offered [2]float64
		want    []int
	}{
		"better for one":           {unchanged, spread, [2]float64{1.5, 1.5}, []int{1}},
		"equal replaces":           {unchanged, spread, [2]float64{0, 4}, []int{0}},
		"worse":                    {unchanged, spread, [2]float64{3, 3}, nil},
		"a new ideal point":        {unchanged, spread, [2]float64{-1, -1}, []int{0, 1, 2}},
		"PlatEMO drops that":       {platemo, spread, [2]float64{-1, -1}, nil},
		"PlatEMO otherwise":        {platemo, spread, [2]float64{1.5, 1.5}, []int{1}},
		"PlatEMO's stays on ideal": {platemo, [3][2]float64{{0, 0}, {2, 2}, {4, 0}}, [2]float64{0.1, 0.1}, []int{1, 2}},
		// The third member's value was 0 before the ideal point moved, and is 25 after.
		"values follow the ideal": {unchanged, [3][2]float64{{9, 9}, {9, 9}, {1, 1}}, [2]float64{3, -4}, []int{0, 1, 2}},
		"Tchebycheff":             {func(s *Settings) { s.Scalarizer = Tchebycheff }, spread, [2]float64{9, 0}, []int{0}},
	} {
		if got := offerTo(c.change, c.members, c.offered, 1); !slices.Equal(got, c.want) {
			t.Errorf("%s: taken by %v, want %v", name, got, c.want)
		}
	}
}

func TestReplacementLimitPicksAtRandom(t *testing.T) {
	var counts [3]int
	for seed := range uint64(900) {
		took := offerTo(func(s *Settings) { s.ReplacementLimit = 2 }, [3][2]float64{{0, 4}, {2, 2}, {4, 0}}, [2]float64{-1, -1}, seed)
		if len(took) != 2 {
			t.Fatalf("taken by %v", took)
		}
		counts[took[0]]++
		counts[took[1]]++
	}
	if slices.Min(counts[:]) < 540 {
		t.Errorf("replaced %v times, want about 600 each", counts)
	}
}
