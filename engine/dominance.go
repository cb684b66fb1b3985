package engine

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/internal/order"
)

// NonDominated returns the points that no other dominates, in order and each
// once. They all have the same number of objectives, and none is NaN.
func NonDominated(points [][]float64) [][]float64 {
	if len(points) == 0 {
		return nil
	}
	set := newPointSet(len(points), len(points[0]))
	set.update(points)
	var front [][]float64
	for i := range kernel.Members(set.best) {
		front = append(front, points[i])
	}
	return front
}

// pointSet follows a population from one generation to the next. Its sets have
// a bit for each point.
type pointSet struct {
	size, objectives int
	// The points, one after another and in tiles.
	flat, tiles []float64
	// best is the non-dominated points, the first alone of equal ones.
	best []uint64
	// changed is the points that the last update changed.
	changed []uint64
}

func newPointSet(size, objectives int) *pointSet {
	words := (size + kernel.Tile - 1) / kernel.Tile
	s := &pointSet{
		size: size, objectives: objectives,
		flat: make([]float64, size*objectives), tiles: kernel.Aligned(words * kernel.Tile * objectives),
		best: make([]uint64, words), changed: make([]uint64, words),
	}
	for i := range s.flat {
		s.flat[i] = math.NaN()
	}
	return s
}

// update takes in the points as they are now, and reports whether any changed.
func (s *pointSet) update(points [][]float64) (changed bool) {
	clear(s.changed)
	for i, point := range points {
		stored, tile := s.point(i), s.tile(i/kernel.Tile)
		if len(point) != len(stored) {
			panic("engine: points differ in their number of objectives")
		}
		for k, value := range point {
			if value != stored[k] {
				stored[k], tile[k*kernel.Tile+i%kernel.Tile] = value, value
				s.changed[i/64] |= 1 << (i % 64)
				changed = true
			}
		}
	}
	if changed {
		s.findBest()
	}
	return changed
}

func (s *pointSet) point(i int) []float64 { return s.flat[i*s.objectives:][:s.objectives] }
func (s *pointSet) tile(w int) []float64  { return s.tiles[w*kernel.Tile*s.objectives:] }

func (s *pointSet) findBest() {
	// Up to this size, comparing whole tiles at once is quicker than sorting.
	const mostToStrike = 256
	if s.size > mostToStrike && (s.objectives == 2 || s.objectives == 3) {
		s.sweepForBest()
	} else {
		s.strikeForBest()
	}
}

// sweepForBest takes n log n steps. In order of their objectives, points come after all
// that dominate them, so a point is best unless an earlier one is no worse in the other objectives.
func (s *pointSet) sweepForBest() {
	clear(s.best)
	var places []int32
	if s.objectives == 3 {
		places = s.placesBySecond()
	}
	least := slices.Repeat(prefixMinima{math.NaN()}, max(1, len(places)))
	sorted := s.sortedBy(0)
	order.BreakTies(sorted, func(a, b int) int { return slices.Compare(s.point(a), s.point(b)) })
	for _, entry := range sorted {
		i, place := entry.At, 0
		if places != nil {
			place = int(places[i])
		}
		if least.lower(place, s.point(i)[s.objectives-1]) {
			s.best[i/64] |= 1 << (i % 64)
		}
	}
}

func (s *pointSet) sortedBy(objective int) []order.Entry {
	values := make([]float64, s.size)
	for i := range values {
		values[i] = s.point(i)[objective]
	}
	return new(order.Sorter).Ascending(nil, values)
}

// placesBySecond numbers the points by their second objective. Equal values share a place.
func (s *pointSet) placesBySecond() []int32 {
	places, sorted, place := make([]int32, s.size), s.sortedBy(1), 0
	for i, entry := range sorted {
		if entry.Value != sorted[place].Value {
			place = i
		}
		places[entry.At] = int32(place)
	}
	return places
}

// prefixMinima is a Fenwick tree of the least value put at or before each place. NaN stands for none.
type prefixMinima []float64

// lower puts a value at a place and returns true, unless one at or before that place is as low.
func (p prefixMinima) lower(place int, value float64) bool {
	for i := place; i >= 0; i = i&(i+1) - 1 {
		if p[i] <= value {
			return false
		}
	}
	for i := place; i < len(p) && !(p[i] <= value); i |= i + 1 {
		p[i] = value
	}
	return true
}

// strikeForBest lets each point that is still standing strike out those that are
// nowhere better. Of equal points the first strikes first.
func (s *pointSet) strikeForBest() {
	for w := range s.best {
		s.best[w] = math.MaxUint64
	}
	s.best[len(s.best)-1] >>= 64*len(s.best) - s.size
	for i := range s.size {
		own := uint64(1) << (i % 64)
		if s.best[i/64]&own == 0 {
			continue
		}
		for w := range s.best {
			s.best[w] &^= kernel.Covered(s.tile(w), s.point(i))
		}
		s.best[i/64] |= own
	}
}
