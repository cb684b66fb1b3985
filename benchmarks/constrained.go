package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// limits writes the constraint values g of the objectives f. Constraints
// that need the variables too are written as formulas.
type limits func(g, f []float64)

// limited is a problem with constraints.
type limited struct {
	engine.Problem
	count  int
	limits limits
}

func (p *limited) Constraints() int { return p.count }

func (p *limited) EvaluateConstrained(x, f, g []float64) error {
	err := p.Evaluate(x, f)
	p.limits(g, f)
	return err
}

// subjectTo adds constraints to a definition.
func (d Definition) subjectTo(count func(objectives int) int, l limits) Definition {
	unconstrained := d.New
	d.Constraints = count
	d.New = func(size Size) engine.Problem { return &limited{unconstrained(size), count(size.Objectives), l} }
	return d
}

func always(count int) func(objectives int) int { return func(int) int { return count } }

// region tells whether a point satisfies some constraints.
type region func(f []float64) bool

// feasible is the region of all of count constraints.
func (l limits) feasible(count int) region {
	g := make([]float64, count)
	return func(f []float64) bool {
		l(g, f)
		return slices.Max(g) <= 0
	}
}

// heeding is the region of one of count constraints, numbered from 1.
func (l limits) heeding(constraint, count int) region {
	g := make([]float64, count)
	return func(f []float64) bool {
		l(g, f)
		return g[constraint-1] <= 0
	}
}

// filter keeps the points that are inside.
func (inside region) filter(points [][]float64) [][]float64 {
	return slices.DeleteFunc(points, func(f []float64) bool { return !inside(f) })
}

// pushStep is PlatEMO's.
const pushStep = 1.001

// push moves two-objective points away from the origin, in steps, until they are inside.
func (inside region) push(points [][]float64) [][]float64 {
	return inside.pushWithin(math.Inf(1), points)
}

// pushWithin is push, but drops a point once one of its objectives passes the limit.
func (inside region) pushWithin(limit float64, points [][]float64) [][]float64 {
	return slices.DeleteFunc(points, func(f []float64) bool {
		for !inside(f) {
			f[0], f[1] = float64(f[0]*pushStep), float64(f[1]*pushStep)
			if max(f[0], f[1]) > limit {
				return true
			}
		}
		return false
	})
}

// pullBack moves a point that push has carried into the region onto its boundary.
func (inside region) pullBack(f []float64) {
	outer, inner := [2]float64(f), [2]float64{f[0] / pushStep, f[1] / pushStep}
	for range 60 {
		middle := [2]float64{(inner[0] + outer[0]) / 2, (inner[1] + outer[1]) / 2}
		if inside(middle[:]) {
			outer = middle
		} else {
			inner = middle
		}
	}
	copy(f, outer[:])
}
