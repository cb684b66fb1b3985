package engine

import (
	"fmt"
	"math"
)

// Problem is a box-constrained problem whose objectives are all minimised.
// One run uses a Problem from one goroutine, so it may keep scratch space.
type Problem interface {
	// Shape gives the problem's size and bounds.
	Shape() Shape
	// Evaluate writes the objectives of x into f. It must not change or keep
	// either slice, and the same x must always give the same f.
	Evaluate(x, f []float64) error
}

// ConstrainedProblem is a Problem with inequality constraints. A solution is
// feasible where every constraint's value is at most 0.
type ConstrainedProblem interface {
	Problem
	// Constraints is their number. If it is 0, a run calls only Evaluate.
	Constraints() int
	// EvaluateConstrained is Evaluate that also writes the constraints' values into g.
	EvaluateConstrained(x, f, g []float64) error
}

// BatchProblem is a Problem that is quicker given several solutions at once.
// Single solutions still go to Evaluate or EvaluateConstrained.
type BatchProblem interface {
	Problem
	// EvaluateBatch evaluates each row of x into the same row of f and g, and sets
	// errs[i] if row i fails. The rows of g are empty without constraints. After a
	// Fatal error, it may leave the remaining rows alone.
	EvaluateBatch(x, f, g [][]float64, errs []error)
}

// Shape is the size of a Problem.
type Shape struct {
	Objectives int
	// Lower and Upper have an entry per variable. A variable whose bounds are
	// equal keeps that value.
	Lower, Upper []float64
}

// Box returns a Shape whose variables all have the same bounds.
func Box(objectives, dimension int, lower, upper float64) Shape {
	shape := Shape{objectives, make([]float64, dimension), make([]float64, dimension)}
	for i := range dimension {
		shape.Lower[i], shape.Upper[i] = lower, upper
	}
	return shape
}

// maxBound keeps differences and sums of variables finite.
const maxBound = 1e150

// Validate reports the first thing that makes the shape unusable.
func (s Shape) Validate() error {
	if s.Objectives < 2 {
		return fmt.Errorf("a problem needs at least 2 objectives, got %d", s.Objectives)
	}
	if len(s.Lower) == 0 || len(s.Lower) != len(s.Upper) {
		return fmt.Errorf("a problem needs both bounds for each of at least 1 variable, got %d lower and %d upper",
			len(s.Lower), len(s.Upper))
	}
	for i, lower := range s.Lower {
		upper := s.Upper[i]
		if !(math.Abs(lower) <= maxBound && math.Abs(upper) <= maxBound && lower <= upper) {
			return fmt.Errorf("variable %d: bounds must be in order and within ±%g, got [%g, %g]", i+1, maxBound, lower, upper)
		}
	}
	return nil
}
