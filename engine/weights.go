package engine

import "math"

// leastWeight keeps every objective in every subproblem.
const leastWeight = 1e-6

// Weights returns the largest Das-Dennis lattice with at most atMost points, or
// nil if there is none. Where that lattice has no point inside the simplex, the
// largest inner lattice that still fits follows it. No entry is below 1e-6.
func Weights(objectives, atMost int) [][]float64 {
	outer, inner := latticeDivisions(objectives, atMost)
	weights := lattice(objectives, outer)
	for _, w := range lattice(objectives, inner) {
		for k := range w {
			w[k] = float64(w[k]/2) + 1/float64(2*objectives)
		}
		weights = append(weights, w)
	}
	for _, w := range weights {
		for k := range w {
			w[k] = max(w[k], leastWeight)
		}
	}
	return weights
}

// PopulationSizes returns the sizes of Weights nearest to a wanted size: the
// largest not above it, or 0 if there is none, and the smallest above it.
func PopulationSizes(objectives, wanted int) (atMost, above int) {
	if objectives < 2 {
		return 0, 0
	}
	outer, inner := latticeDivisions(objectives, wanted)
	outerSize := latticeSize(objectives, outer)
	above = latticeSize(objectives, outer+1)
	if outer > 0 && outer < objectives {
		above = min(above, outerSize+latticeSize(objectives, inner+1))
	}
	return outerSize + latticeSize(objectives, inner), above
}

func latticeDivisions(objectives, atMost int) (outer, inner int) {
	if objectives < 2 {
		return 0, 0
	}
	largest := func(room int) int {
		divisions := 0
		for latticeSize(objectives, divisions+1) <= min(room, math.MaxInt32-1) {
			divisions++
		}
		return divisions
	}
	outer = largest(atMost)
	if outer > 0 && outer < objectives {
		inner = largest(atMost - latticeSize(objectives, outer))
	}
	return outer, inner
}

// latticeSize is C(divisions+objectives−1, divisions), capped at MaxInt32. No
// divisions is no lattice.
func latticeSize(objectives, divisions int) int {
	if divisions == 0 {
		return 0
	}
	size := int64(1)
	few, many := int64(min(divisions, objectives-1)), int64(max(divisions, objectives-1))
	for k := int64(1); k <= few; k++ {
		size = size * (many + k) / k
		if size >= math.MaxInt32 {
			return math.MaxInt32
		}
	}
	return int(size)
}

// lattice lists the points of the unit simplex whose entries are multiples of
// 1/divisions, in ascending lexical order.
func lattice(objectives, divisions int) [][]float64 {
	if divisions == 0 {
		return nil
	}
	size := latticeSize(objectives, divisions)
	points, flat := make([][]float64, 0, size), make([]float64, 0, size*objectives)
	point := make([]float64, objectives)
	var fill func(k, left int)
	fill = func(k, left int) {
		if k == objectives-1 {
			point[k] = float64(left) / float64(divisions)
			flat = append(flat, point...)
			points = append(points, flat[len(flat)-objectives:len(flat):len(flat)])
			return
		}
		for share := 0; share <= left; share++ {
			point[k] = float64(share) / float64(divisions)
			fill(k+1, left-share)
		}
	}
	fill(0, divisions)
	return points
}
