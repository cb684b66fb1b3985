package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/points"
)

// spread grows a chosen set of vectors by angle, as VaEA and AR-MOEA do. Angles are held as squared chords.
type spread struct {
	chosen []bool
	// open lists the unchosen in order. For each, gaps has its least angle to a chosen vector, and nearest that vector.
	open    []int
	gaps    []float64
	nearest []int

	units matrix
	table points.Table
	row   points.Row
}

// reset takes vectors with no negative entry, and chooses none.
func (s *spread) reset(vectors [][]float64) {
	n, objectives := len(vectors), len(vectors[0])
	s.chosen, s.open, s.nearest = zeroed(s.chosen, n), firstPositions(n), resized(s.nearest, n)
	s.gaps, s.row = resized(s.gaps, n), s.row.Filled(n, 0)
	s.units.resize(n, objectives+1)
	s.table.Reset(n, objectives+1, math.Inf(1))
	for i, vector := range vectors {
		// The zero vector has an axis of its own, at a right angle to every other.
		unit := s.units.row(i)
		unit[objectives] = float64(bit(toUnit(unit[:objectives], vector) == 0))
		s.table.Set(i, unit)
		s.gaps[i] = math.Inf(1)
	}
}

func (s *spread) count() int { return len(s.chosen) - len(s.open) }

// choose does nothing for a vector that is already chosen.
func (s *spread) choose(i int) {
	place, open := slices.BinarySearch(s.open, i)
	if !open {
		return
	}
	s.chosen[i], s.open = true, slices.Delete(s.open, place, place+1)
	s.table.SquaredDistances(s.row, s.units.row(i))
	for _, j := range s.open {
		if gap := s.row[j]; gap <= s.gaps[j] && (gap < s.gaps[j] || i < s.nearest[j]) {
			s.gaps[j], s.nearest[j] = gap, i
		}
	}
}

// release makes a chosen vector a candidate again.
func (s *spread) release(i int) {
	place, _ := slices.BinarySearch(s.open, i)
	s.chosen[i], s.open, s.nearest[i] = false, slices.Insert(s.open, place, i), i
	for _, j := range s.open {
		if s.nearest[j] != i {
			continue
		}
		s.table.SquaredDistances(s.row, s.units.row(j))
		for _, unchosen := range s.open {
			s.row[unchosen] = math.Inf(1)
		}
		s.nearest[j] = s.row.LeastAt()
		s.gaps[j] = s.row[s.nearest[j]]
	}
}

// farthest is the candidate whose least angle to the chosen is the largest, and closest the one with the smallest.
func (s *spread) farthest() int { return s.mostBy(1) }
func (s *spread) closest() int  { return s.mostBy(-1) }

func (s *spread) mostBy(sign float64) (best int) {
	most := math.Inf(-1)
	for _, j := range s.open {
		if gap := sign * s.gaps[j]; gap > most {
			best, most = j, gap
		}
	}
	return best
}

// growTo chooses the farthest again and again, until n are chosen or none is left.
func (s *spread) growTo(n int) {
	for s.count() < n && len(s.open) > 0 {
		s.choose(s.farthest())
	}
}
