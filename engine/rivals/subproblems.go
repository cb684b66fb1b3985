package rivals

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// subproblems is what the forms of MOEA/D-DE in PPS and LERD share. Member i belongs to weight i.
type subproblems struct {
	weights [][]float64
	ideal   idealPoint
	// Each of these lists is shuffled as it is used.
	neighbourhoods [][]int32
	everyone       []int32
}

// usualNeighbours is ⌈N/10⌉, but at least the two that mating needs.
func usualNeighbours(population int) int { return max(2, (population+9)/10) }

// link gives each subproblem the n nearest of some points, which stand for the weights.
func (s *subproblems) link(points [][]float64, n int) {
	s.neighbourhoods, s.everyone = engine.NearestWeights(points, n), resized(s.everyone, len(points))
	for i, near := range s.neighbourhoods {
		// Where an objective's range is negligible, other points can tie with a subproblem's own.
		if s.everyone[i] = int32(i); !slices.Contains(near, int32(i)) {
			near[n-1] = int32(i)
		}
	}
}

// mates returns the neighbourhood of i with some probability, or else everyone. The first two are drawn at random.
func (s *subproblems) mates(random *engine.Random, i int, nearby float64) []int32 {
	mates := s.everyone
	if random.Float64() < nearby {
		mates = s.neighbourhoods[i]
	}
	drawSome(random, mates, 2)
	return mates
}
