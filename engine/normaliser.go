package engine

import (
	"math"
	"slices"
)

// normaliser gives MOEA/D objectives in units of their range, which is from the
// ideal point to the worst feasible member. Every step is a product or a quotient,
// so multiplying an objective by a power of two changes no bit of a run.
type normaliser struct {
	// factors is one over each range. It is 0 until the objective has had a range.
	factors []float64
	// first is each objective's first range above 0.
	first []float64
	// worst is the greatest value of each objective among the offers since the last fit.
	worst []float64
	// ranges, point and ideal are scratch space.
	ranges, point, ideal []float64
}

// A range that shrinks makes its objective count for more, which shrinks it further.
// These two keep a population from gathering at one value of an objective for good.
const (
	// mostWidening is how far the last generation's offers may widen a range. They
	// may be far out, as where a design nearly fails.
	mostWidening = 4
	// leastShrinkage bounds how much more one range may have shrunk than another.
	leastShrinkage = 1.0 / 1024
)

func newNormaliser(objectives int) *normaliser {
	zeros := func() []float64 { return make([]float64, objectives) }
	return &normaliser{zeros(), zeros(), slices.Repeat([]float64{math.Inf(-1)}, objectives), zeros(), zeros(), zeros()}
}

// observe takes in a feasible offer.
func (n *normaliser) observe(f []float64) {
	for k, value := range f {
		n.worst[k] = max(n.worst[k], value)
	}
}

// fit measures the ranges anew.
func (n *normaliser) fit(members []*Solution, ideal []float64) {
	clear(n.ranges)
	for _, s := range members {
		if s.Feasible() {
			for k, value := range s.f {
				n.ranges[k] = max(n.ranges[k], value-ideal[k])
			}
		}
	}
	for k, width := range n.ranges {
		n.ranges[k], n.worst[k] = max(width, min(n.worst[k]-ideal[k], mostWidening*width)), math.Inf(-1)
	}
	widest := 0.0
	for k, width := range n.ranges {
		if n.first[k] == 0 {
			n.first[k] = width
		}
		if width > 0 {
			widest = max(widest, width/n.first[k])
		}
	}
	for k, width := range n.ranges {
		if factor := 1 / max(width, n.first[k]*widest*leastShrinkage); factor > 0 && factor <= math.MaxFloat64 {
			n.factors[k] = factor
		}
	}
}

// scale writes f in units of the ranges into dst, and returns dst.
func (n *normaliser) scale(dst, f []float64) []float64 {
	for k, factor := range n.factors {
		dst[k] = f[k] * factor
	}
	return dst
}
