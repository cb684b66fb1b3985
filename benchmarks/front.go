package benchmarks

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

func newPoints(count, objectives int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*objectives), objectives))
}

// curveFront samples a one-dimensional front at even steps of t from 0 to 1.
func curveFront(objectives int, at func(f []float64, t float64)) [][]float64 {
	return sampledCurve(frontPoints, objectives, at)
}

func sampledCurve(steps, objectives int, at func(f []float64, t float64)) [][]float64 {
	front := newPoints(steps, objectives)
	for i, f := range front {
		at(f, float64(i)/float64(steps-1))
	}
	return front
}

// edgeSlack keeps the points of a lattice that only rounding puts outside a patch.
const edgeSlack = 1e-9

// latticeWithZeros is simplexFront, without its zeros raised.
func latticeWithZeros(objectives int) [][]float64 {
	const raised = 1e-6
	points := simplexFront(objectives)
	for _, w := range points {
		for k := range w {
			if w[k] <= raised {
				w[k] = 0
			}
		}
	}
	return points
}

// cubePoints covers the unit cube, from its least corner to its greatest. Above
// three dimensions a grid would have too few steps, and the points are random.
func cubePoints(dimensions int) [][]float64 {
	if dimensions > 3 {
		points, random := newPoints(frontPoints, dimensions), engine.NewRandom(1)
		for k := range dimensions {
			for _, point := range points[1:] {
				point[k] = random.Float64()
			}
			points[frontPoints-1][k] = 1
		}
		return points
	}
	side := 1
	for power(side+1, dimensions) <= frontPoints {
		side++
	}
	return gridPoints(dimensions, side)
}

// gridPoints has side even steps from 0 to 1 in each dimension.
func gridPoints(dimensions, side int) [][]float64 {
	points := newPoints(power(side, dimensions), dimensions)
	for i, point := range points {
		for k := range point {
			point[k] = float64(i/power(side, k)%side) / float64(side-1)
		}
	}
	return points
}

func power(base, exponent int) int {
	result := 1
	for range exponent {
		result *= base
	}
	return result
}

// sift keeps the non-dominated ones of two-objective points, by rising f₁.
func sift(points [][]float64) [][]float64 {
	slices.SortFunc(points, slices.Compare)
	front := points[:1]
	for _, f := range points[1:] {
		if f[1] < front[len(front)-1][1] {
			front = append(front, f)
		}
	}
	return front
}
