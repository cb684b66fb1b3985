package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/points"
)

// steadyFronts keeps points in non-dominated fronts as they come and go one at a
// time. A point counts as dominated by an equal one that came before it.
type steadyFronts struct {
	table points.Table
	// negated has the same points with the other sign, so that AtMost finds those at least as large.
	negated points.Table
	fronts  []bitSet
	// The rest is scratch space.
	better, moving, pushed, worse, compared bitSet
}

func newSteadyFronts(places, objectives int) *steadyFronts {
	set := func() bitSet { return newBitSet(places) }
	s := &steadyFronts{better: set(), moving: set(), pushed: set(), worse: set(), compared: set()}
	s.table.Reset(places, objectives, math.Inf(1))
	s.negated.Reset(places, objectives, math.Inf(1))
	return s
}

// insert puts a point in the first front that does not dominate it. The members
// there that it dominates move back a front, where they do the same.
func (s *steadyFronts) insert(place int, f []float64) {
	s.table.Set(place, f)
	for k, value := range f {
		s.negated.Objective(k)[place] = -value
	}
	s.nowhereAbove(s.better, &s.table, place, len(f))
	rank := 0
	for rank < len(s.fronts) && s.fronts[rank].meets(s.better) {
		rank++
	}
	clear(s.moving)
	s.moving.add(place)
	for ; s.moving.count() > 0; rank++ {
		clear(s.pushed)
		if rank == len(s.fronts) {
			s.addFront()
		} else {
			for mover := range s.moving.places {
				s.nowhereAbove(s.worse, &s.negated, mover, len(f))
				for w, word := range s.fronts[rank] {
					s.pushed[w] |= word & s.worse[w]
				}
			}
		}
		for w, word := range s.fronts[rank] {
			s.fronts[rank][w] = word&^s.pushed[w] | s.moving[w]
		}
		s.moving, s.pushed = s.pushed, s.moving
	}
}

// nowhereAbove finds the places of a table that are at most one of them in every objective.
func (s *steadyFronts) nowhereAbove(dst bitSet, table *points.Table, place, objectives int) {
	table.Objective(0).AtMost(dst, table.Objective(0)[place])
	for k := 1; k < objectives; k++ {
		table.Objective(k).AtMost(s.compared, table.Objective(k)[place])
		for w, word := range s.compared {
			dst[w] &= word
		}
	}
}

// addFront reuses a front that has been emptied, if there is one.
func (s *steadyFronts) addFront() {
	if n := len(s.fronts); n < cap(s.fronts) && s.fronts[:n+1][n] != nil {
		s.fronts = s.fronts[:n+1]
	} else {
		s.fronts = append(s.fronts, make(bitSet, len(s.moving)))
	}
}

func (s *steadyFronts) worst() bitSet { return s.fronts[len(s.fronts)-1] }

// removeFromWorst changes no other point's front, since one in the worst dominates none.
func (s *steadyFronts) removeFromWorst(place int) {
	if s.worst().remove(place); s.worst().count() == 0 {
		s.fronts = s.fronts[:len(s.fronts)-1]
	}
}
