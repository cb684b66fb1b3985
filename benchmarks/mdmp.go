package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// distanceProblems lists the two multi-objective distance minimisation problems
// of Chen, Pang and Ishibuchi.
func distanceProblems() []Definition {
	plane := mdmp{corners: [4][2]float64{{2, 6}, {6, 2}, {2, 2}, {6, 6}}, lower: 1, upper: 1001}
	space := mdmp{corners: [4][2]float64{{1, 1}, {5, 1}, {1, 5}, {5, 5}}, lower: 0, upper: 100}
	return []Definition{
		plane.define("mdmp-2d", "distances to four points in a corner of the plane", 2, exactly(2)),
		space.define("mdmp", "distances to four points in a corner of a large space", 100, atLeast(2)),
	}
}

// mdmp is the distances to the corners of a square in the plane of the first two
// variables. The square is the Pareto set.
type mdmp struct {
	corners      [4][2]float64
	lower, upper float64
	dimension    int
}

func (p mdmp) define(name, summary string, dimension int, check func(Size) error) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: len(p.corners), Check: check, Front: p.front,
		Dimension: func(int) int { return dimension },
		New:       func(size Size) engine.Problem { return &mdmp{p.corners, p.lower, p.upper, size.Dimension} },
	}
}

func (p *mdmp) Shape() engine.Shape {
	return engine.Box(len(p.corners), p.dimension, p.lower, p.upper)
}

func (p *mdmp) Evaluate(x, f []float64) error {
	p.distances(f, x[0], x[1], numeric.SumSquares(x[2:], 0))
	return nil
}

func (p *mdmp) distances(f []float64, x, y, squaredHeight float64) {
	for k := range p.corners {
		dx, dy := x-p.corners[k][0], y-p.corners[k][1]
		f[k] = math.Sqrt(float64(dx*dx) + float64(dy*dy) + squaredHeight)
	}
}

// front is the image of a 100 × 100 grid over the square, edges included.
func (p *mdmp) front(objectives int) [][]float64 {
	const steps, side = 100, 4
	least := min(p.corners[0][0], p.corners[0][1])
	along := func(step int) float64 { return least + float64(side*step)/(steps-1) }
	front, flat := make([][]float64, steps*steps), make([]float64, steps*steps*objectives)
	for i := range front {
		front[i] = flat[i*objectives : (i+1)*objectives : (i+1)*objectives]
		p.distances(front[i], along(i/steps), along(i%steps), 0)
	}
	return front
}
