package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks/internal/designs"
	"github.com/paretogrid/paretogrid/engine"
)

// The real-world problems are those of Tanabe and Ishibuchi (2020), as their Python code of May 2021
// has them. Its slips are kept where they only make a model another function, since published results
// rest on them; docs/problems.md lists them.

// model is an engineering design problem. Its CRE form is the model as it stands.
// Its RE form has no constraints, and their total violation as a last objective.
type model struct {
	// re and cre are the names of its forms. Some have no CRE form.
	re, cre, summary string
	objectives       []string
	constraints      int
	bounds           bounds
	evaluate         formulas
}

// bounds has each variable's least and greatest value.
type bounds [][2]float64

func models() []model {
	return []model{
		fourBarTruss(), concreteBeam(), pressureVessel(), hatchCover(), coilSpring(),
		twoBarTruss(), weldedBeam(), discBrake(), frontalCrash(), speedReducer(), gearTrain(), rocketInjector(),
		sideImpact(), cargoShip(), stormDrainage(),
	}
}

func reSuite() (problems []Definition) {
	for _, m := range models() {
		if m.constraints == 0 {
			problems = append(problems, m.define(m.re))
		} else {
			problems = append(problems, m.withViolation())
		}
	}
	return problems
}

func creSuite() (problems []Definition) {
	for _, m := range models() {
		if m.cre != "" {
			d := m.define(m.cre)
			d.Constraints = always(m.constraints)
			problems = append(problems, d)
		}
	}
	return problems
}

func (m model) define(name string) Definition {
	return m.form(name, m.objectives, func(shape engine.Shape) engine.Problem { return m.evaluate.problem(shape, m.constraints) })
}

func (m model) withViolation() Definition {
	last := len(m.objectives)
	return m.form(m.re, append(slices.Clip(m.objectives), "violation"), func(shape engine.Shape) engine.Problem {
		g := make([]float64, m.constraints)
		return formulas(func(f, _, x []float64) {
			m.evaluate(f[:last], g, x)
			f[last] = 0
			for _, value := range g {
				f[last] += max(value, 0)
			}
		}).problem(shape, 0)
	})
}

// form has as its front the objectives of the designs that benchmarks/cmd/fronts has found.
func (m model) form(name string, objectives []string, build func(engine.Shape) engine.Problem) Definition {
	return Definition{
		Name: name, Summary: m.summary, Objectives: len(objectives), ObjectiveNames: objectives,
		Dimension: always(len(m.bounds)), Check: exactly(len(m.bounds)),
		New: func(Size) engine.Problem { return build(m.bounds.shape(len(objectives))) },
		Front: func(int) [][]float64 {
			shape := m.bounds.shape(len(objectives))
			problem, best := build(shape), designs.Of(name, shape)
			front := newPoints(len(best), len(objectives))
			for i, x := range best {
				_ = problem.Evaluate(x, front[i]) // Formulas never fail.
			}
			return front
		},
	}
}

func (b bounds) shape(objectives int) engine.Shape {
	shape := engine.Shape{Objectives: objectives}
	for _, variable := range b {
		shape.Lower, shape.Upper = append(shape.Lower, variable[0]), append(shape.Upper, variable[1])
	}
	return shape
}

// nearest returns the first of the sizes that are closest to x.
func nearest(sizes []float64, x float64) float64 {
	best := sizes[0]
	for _, size := range sizes[1:] {
		if math.Abs(size-x) < math.Abs(best-x) {
			best = size
		}
	}
	return best
}

func cube(x float64) float64 { return float64(x * x * x) }
