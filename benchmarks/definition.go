// Package benchmarks holds the standard test problems with their reference
// fronts, and the Catalog of everything that a sweep can name.
package benchmarks

import (
	"fmt"

	"github.com/paretogrid/paretogrid/engine"
)

// frontPoints is the size that built-in reference fronts aim at.
const frontPoints = 10_000

// Size is a problem's number of objectives and of variables.
type Size struct {
	Objectives, Dimension int
}

// Definition is a family of problems, one for each valid Size.
type Definition struct {
	Name, Summary string
	// Title is the name as papers write it, such as "C1-DTLZ1", Family that of its suite, and
	// Citation its paper. All may be empty. Reports show a problem of your own under its Name.
	Title, Family, Citation string
	// Version is empty for built-in problems. Change that of your own problem
	// whenever its values change, so that old runs are not taken for new ones.
	Version string
	// Objectives is the customary number of objectives. It is the only valid
	// one unless Scalable is set.
	Objectives int
	Scalable   bool
	// Dimension returns the customary number of variables.
	Dimension func(objectives int) int
	// Check refuses a number of variables, naming the nearest valid one. Nil
	// accepts any.
	Check func(Size) error
	// New makes a problem of a valid size, for one run.
	New func(Size) engine.Problem
	// Front returns the reference front. Nil means that none is known.
	Front func(objectives int) [][]float64
	// SizedFront takes the place of Front where the front also depends on the
	// number of variables. ReferenceFront chooses between the two.
	SizedFront func(Size) [][]float64
	// Constraints returns the number of constraints, and New then makes an
	// engine.ConstrainedProblem with as many. Nil means none.
	Constraints func(objectives int) int
	// ObjectiveNames label the axes of figures. Leave it empty, or name each objective.
	ObjectiveNames []string
	// Maximise is empty, or says for each objective whether more is better. Evaluate
	// and the front keep such an objective's own sign, and sweeps negate it.
	Maximise []bool

	parameters []parameter
}

// ReferenceFront returns the front for a valid size, or nil if none is known.
func (d Definition) ReferenceFront(size Size) [][]float64 {
	switch {
	case d.SizedFront != nil:
		return d.SizedFront(size)
	case d.Front != nil:
		return d.Front(size.Objectives)
	}
	return nil
}

// Validate reports why the problem does not come in this size.
func (d Definition) Validate(size Size) error {
	switch {
	case !d.Scalable && size.Objectives != d.Objectives:
		return fmt.Errorf("%s has %d objectives, got %d", d.Name, d.Objectives, size.Objectives)
	case size.Objectives < 2:
		return fmt.Errorf("%s needs at least 2 objectives, got %d", d.Name, size.Objectives)
	}
	if d.Check != nil {
		if err := d.Check(size); err != nil {
			return fmt.Errorf("%s with %d objectives %w", d.Name, size.Objectives, err)
		}
	}
	if size.Dimension < 1 {
		return fmt.Errorf("%s needs at least 1 variable, got %d", d.Name, size.Dimension)
	}
	return nil
}

// Problem returns the problem of this size, or the error of Validate.
func (d Definition) Problem(size Size) (engine.Problem, error) {
	if err := d.Validate(size); err != nil {
		return nil, err
	}
	return d.New(size), nil
}

func needVariables(size Size, least int) error {
	if size.Dimension < least {
		return fmt.Errorf("needs at least %d variables, got %d", least, size.Dimension)
	}
	return nil
}

func atLeast(variables int) func(Size) error {
	return func(size Size) error { return needVariables(size, variables) }
}

func exactly(variables int) func(Size) error {
	return func(size Size) error {
		if size.Dimension != variables {
			return fmt.Errorf("has exactly %d variables, got %d", variables, size.Dimension)
		}
		return nil
	}
}
