package engine

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// decompositionSize is all that a decomposition depends on.
type decompositionSize struct {
	objectives, population, neighbours int
	unitWeights                        bool
}

// decomposition is the subproblems' weights and neighbourhoods. It never changes.
type decomposition struct {
	decompositionSize
	everyone       group
	neighbourhoods []group
}

// group is some subproblems, and how to scalarize a point for all of them at once.
type group struct {
	members []int32
	weights kernel.Blocks
	// places gives each member's position among the weights.
	places []int32
}

// maxPackedWeights bounds the memory spent on giving each neighbourhood its own
// copy of its weights. Past it, a point is scalarized for the whole population.
const maxPackedWeights = 1 << 21

func newDecomposition(size decompositionSize) *decomposition {
	weights := Weights(size.objectives, size.population)
	indices := make([]int32, size.population)
	for i := range indices {
		indices[i] = int32(i)
	}
	neighbours := NearestWeights(weights, size.neighbours)
	if size.unitWeights {
		for _, w := range weights {
			normalize(w)
		}
	}
	pack := func(members []int32) group {
		packed := kernel.Blocks(kernel.Aligned(kernel.InBlocks(len(members)) * size.objectives))
		for place, j := range members {
			packed.Set(place, weights[j])
		}
		return group{members, packed, indices[:len(members)]}
	}
	d := &decomposition{size, pack(indices), make([]group, size.population)}
	for i, members := range neighbours {
		if size.population*size.neighbours*size.objectives <= maxPackedWeights {
			d.neighbourhoods[i] = pack(members)
		} else {
			d.neighbourhoods[i] = group{members, d.everyone.weights, members}
		}
	}
	return d
}

func normalize(w []float64) {
	squares := 0.0
	for _, v := range w {
		squares += float64(v * v)
	}
	for k := range w {
		w[k] /= math.Sqrt(squares)
	}
}

// NearestWeights lists each weight's n nearest, nearest first, as MOEA/D's neighbourhoods.
// No weight may be longer than 1. Equal distances go by index; their squares are
// compared to 12 decimals so that rounding splits no tie.
func NearestWeights(weights [][]float64, n int) [][]int32 {
	nearest, keys := make([][]int32, len(weights)), make([]uint64, len(weights))
	for i, from := range weights {
		for j, to := range weights {
			squares := 0.0
			for k, v := range from {
				squares += float64((v - to[k]) * (v - to[k]))
			}
			keys[j] = uint64(int64(float64(squares*0x1p40)+0.5))*maxPopulation + uint64(j)
		}
		moveSmallestFirst(keys, n)
		slices.Sort(keys[:n])
		nearest[i] = make([]int32, n)
		for place, key := range keys[:n] {
			nearest[i][place] = int32(key % maxPopulation)
		}
	}
	return nearest
}
