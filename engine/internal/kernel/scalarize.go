package kernel

import "math"

// Block is the number of vectors that Blocks keeps side by side.
const Block = 8

// Blocks holds objective or weight vectors so that a register takes one
// objective of several: eight vectors at a time, a row for each objective.
type Blocks []float64

// InBlocks rounds a number of vectors up to whole blocks.
func InBlocks(vectors int) int { return (vectors + Block - 1) / Block * Block }

// Set stores the i-th vector.
func (b Blocks) Set(i int, vector []float64) {
	first := blockIndex(i, len(vector))
	for k, v := range vector {
		b[first+k*Block] = v
	}
}

func blockIndex(i, objectives int) int { return i/Block*Block*objectives + i%Block }

// Scalarizer computes PBI, whose weights have unit length, or Tchebycheff.
type Scalarizer struct {
	Tchebycheff bool
	Theta       float64
}

// OfOne sets values[i] to the value of the point f under weight i. There are
// whole blocks of values.
func (s Scalarizer) OfOne(values []float64, weights Blocks, f, ideal []float64) {
	if s.Tchebycheff {
		tchebycheffOfOne(values, weights, f, ideal)
	} else {
		pbiOfOne(values, weights, f, ideal, s.Theta)
	}
}

// OfEach sets values[i] to the value of point i under weight i.
func (s Scalarizer) OfEach(values []float64, weights, f Blocks, ideal []float64) {
	if s.Tchebycheff {
		tchebycheffOfEach(values, weights, f, ideal)
	} else {
		pbiOfEach(values, weights, f, ideal, s.Theta)
	}
}

func pbiOfOneGo(values, weights, f, ideal []float64, theta float64) {
	for i := range values {
		values[i] = pbi(weights[blockIndex(i, len(ideal)):], f, 1, ideal, theta)
	}
}

func pbiOfEachGo(values, weights, f, ideal []float64, theta float64) {
	for i := range values {
		first := blockIndex(i, len(ideal))
		values[i] = pbi(weights[first:], f[first:], Block, ideal, theta)
	}
}

// pbi takes d2 from the rejected vector itself, not from a cosine, so it is
// finite on the weight's ray and at the ideal point.
func pbi(weight, f []float64, stride int, ideal []float64, theta float64) float64 {
	along, squares := 0.0, 0.0
	for k, z := range ideal {
		along = math.FMA(f[k*stride]-z, weight[k*Block], along)
	}
	for k, z := range ideal {
		across := math.FMA(-along, weight[k*Block], f[k*stride]-z)
		squares = math.FMA(across, across, squares)
	}
	return math.FMA(theta, math.Sqrt(squares), along)
}

func tchebycheffOfOneGo(values, weights, f, ideal []float64) {
	for i := range values {
		values[i] = tchebycheff(weights[blockIndex(i, len(ideal)):], f, 1, ideal)
	}
}

func tchebycheffOfEachGo(values, weights, f, ideal []float64) {
	for i := range values {
		first := blockIndex(i, len(ideal))
		values[i] = tchebycheff(weights[first:], f[first:], Block, ideal)
	}
}

func tchebycheff(weight, f []float64, stride int, ideal []float64) float64 {
	worst := 0.0
	for k, z := range ideal {
		if value := (f[k*stride] - z) * weight[k*Block]; value > worst {
			worst = value
		}
	}
	return worst
}
