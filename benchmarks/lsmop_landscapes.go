package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// landscape prepares a single-objective function for some subcomponents of one length.
// The result sums it over those of a group, whose values it may overwrite.
type landscape func(length, subcomponents int) func(group []float64) float64

func overSubcomponents(length int, function func([]float64) float64) func([]float64) float64 {
	return func(group []float64) float64 {
		var sum float64
		for ; len(group) > 0; group = group[length:] {
			sum += function(group[:length])
		}
		return sum
	}
}

func sphereLandscape(_, _ int) func([]float64) float64 {
	return func(group []float64) float64 { return numeric.SumSquares(group, 0) }
}

func rastriginLandscape(_, _ int) func([]float64) float64 {
	return func(group []float64) float64 {
		return numeric.SumSquares(group, 0) + float64(10*numeric.SumVersines(group, 0, 1))
	}
}

func schwefelLandscape(length, _ int) func([]float64) float64 {
	return overSubcomponents(length, numeric.MaxAbs)
}

func rosenbrockLandscape(length, _ int) func([]float64) float64 {
	return overSubcomponents(length, numeric.SumRosenbrock)
}

func ackleyLandscape(length, _ int) func([]float64) float64 {
	return overSubcomponents(length, func(x []float64) float64 {
		radius := math.Sqrt(numeric.SumSquares(x, 0) / float64(length))
		waves := numeric.SumVersines(x, 0, 1) / float64(length)
		return float64(20*(1-numeric.Exp(float64(-0.2*radius)))) + float64(math.E*(1-numeric.Exp(-waves)))
	})
}

func griewankLandscape(length, subcomponents int) func([]float64) float64 {
	slowing := make([]float64, length)
	for i := range slowing {
		slowing[i] = 1 / math.Sqrt(float64(i+1))
	}
	slowing = slices.Repeat(slowing, subcomponents)
	products := overSubcomponents(length, numeric.Product)
	return func(group []float64) float64 {
		bowl := numeric.SumSquares(group, 0) / 4000
		numeric.MulAdd(group, group, slowing, 0)
		numeric.Cosines(group, group, 1/(2*math.Pi))
		return bowl + (float64(subcomponents) - products(group))
	}
}
