package benchmarks

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// formulas writes the objectives f and the constraint values g of the variables x.
type formulas func(f, g, x []float64)

// problem is an engine.ConstrainedProblem only if there are constraints.
func (evaluate formulas) problem(shape engine.Shape, constraints int) engine.Problem {
	p := formulated{shape, evaluate, make([]float64, constraints)}
	if constraints == 0 {
		return &p
	}
	return &formulatedWithLimits{p}
}

type formulated struct {
	shape    engine.Shape
	evaluate formulas
	// unasked takes the constraint values when only objectives are wanted.
	unasked []float64
}

func (p *formulated) Shape() engine.Shape {
	return engine.Shape{Objectives: p.shape.Objectives, Lower: slices.Clone(p.shape.Lower), Upper: slices.Clone(p.shape.Upper)}
}

func (p *formulated) Evaluate(x, f []float64) error {
	p.evaluate(f, p.unasked, x)
	return nil
}

type formulatedWithLimits struct{ formulated }

func (p *formulatedWithLimits) Constraints() int { return len(p.unasked) }

func (p *formulatedWithLimits) EvaluateConstrained(x, f, g []float64) error {
	p.evaluate(f, g, x)
	return nil
}

// inUnitBox defines a problem of LIR-CMOP or DAS-CMOP, which has 30 variables by custom.
func (evaluate formulas) inUnitBox(name, summary string, objectives, leastVariables, constraints int, front func() [][]float64) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: objectives,
		Dimension: always(30), Check: atLeast(leastVariables), Constraints: always(constraints),
		Front: func(int) [][]float64 { return front() },
		New: func(size Size) engine.Problem {
			return evaluate.problem(engine.Box(objectives, size.Dimension, 0, 1), constraints)
		},
	}
}
