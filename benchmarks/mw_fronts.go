package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// Each front starts from that of the problem without its constraints, as in
// PlatEMO. Unlike PlatEMO's, they keep no infeasible and no dominated point.

func graphOf(end float64, curve func(float64) float64) [][]float64 {
	return curveFront(2, func(f []float64, t float64) { onCurve(f, float64(end*t), curve, 1) })
}

func line(slope float64) [][]float64 {
	return graphOf(1, func(u float64) float64 { return 1 - float64(slope*u) })
}

func quarterCircle(radius float64) [][]float64 {
	return curveFront(2, func(f []float64, t float64) {
		length := math.Sqrt(square(t) + square(1-t))
		f[0], f[1] = radius*t/length, radius*(1-t)/length
	})
}

func mw1Front(int) [][]float64 { return limits(mw1Limits).feasible(1).filter(line(0.85)) }
func mw2Front(int) [][]float64 { return line(1) }
func mw3Front(int) [][]float64 { return sift(limits(mw3Limits).heeding(2, 2).push(line(1))) }

func mw4Front(objectives int) [][]float64 {
	return limits(mw4Limits).feasible(1).filter(simplexFront(objectives))
}

// mw5Front has the points of the unit circle at which the last two constraints meet.
// It leaves out two tiny optimal arcs, at the ends.
func mw5Front(int) [][]float64 {
	var front [][]float64
	for n := range 8 {
		sin, cos := numeric.SinCosPi(numeric.Pow(float64(n)*math.Pi/6, 1./3) / (2 * math.Pi))
		front = append(front, []float64{sin, cos}, []float64{cos, sin})
	}
	return sift(front)
}

func mw6Front(int) [][]float64 { return limits(mw6Limits).feasible(1).filter(quarterCircle(1.1)) }
func mw7Front(int) [][]float64 { return sift(limits(mw7Limits).heeding(2, 2).push(quarterCircle(1))) }

func mw8Front(objectives int) [][]float64 {
	return limits(mw8Limits).feasible(1).filter(sphereFront(objectives))
}

func mw9Front(int) [][]float64 { return sift(limits(mw9Limits).feasible(1).push(graphOf(1, mw9Curve))) }

func mw10Front(int) [][]float64 {
	return sift(limits(mw10Limits).feasible(3).pushWithin(1.3, graphOf(1, concaveCurve)))
}

func mw11Front(int) [][]float64 {
	isolated := []float64{1, 1}
	return sift(append(limits(mw11Limits).feasible(4).pushWithin(2.2, quarterCircle(math.Sqrt2)), isolated))
}

func mw12Front(int) [][]float64 {
	// Near f₁ = 0 the feasible band is thinner than a step, and a few points are pushed through it.
	points, first, both := mw12Pushed(), limits(mw12Limits).heeding(1, 2), limits(mw12Limits).feasible(2)
	for _, f := range points {
		if !both(f) {
			first.pullBack(f)
		}
	}
	return sift(points)
}

func mw12Pushed() [][]float64 { return limits(mw12Limits).heeding(1, 2).push(graphOf(1, mw12Curve)) }

func mw13Front(int) [][]float64 {
	return sift(limits(mw13Limits).heeding(1, 2).push(graphOf(1.5, mw13Curve)))
}

// mw14Front keeps each position to the two stretches where the height is less than anywhere before.
func mw14Front(objectives int) [][]float64 {
	const length, firstEnd, gap = 0.9, 0.731, 0.6
	positions := mw14Positions(objectives - 1)
	front := newPoints(len(positions), objectives)
	for i, position := range positions {
		f := front[i]
		for k, share := range position {
			if f[k] = float64(length * share); f[k] > firstEnd {
				f[k] += gap
			}
		}
		f[objectives-1] = mw14Height(f[:objectives-1])
	}
	return front
}

// mw14Positions is PlatEMO's grid, the coarsest with at least frontPoints, while that is small enough.
func mw14Positions(dimensions int) [][]float64 {
	const mostOnGrid = 9
	if dimensions > mostOnGrid {
		return cubePoints(dimensions)
	}
	side := 2
	for power(side, dimensions) < frontPoints {
		side++
	}
	return gridPoints(dimensions, side)
}
