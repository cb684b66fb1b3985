package evaluator

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Open returns a declared problem for one run, which calls release once when it
// is over. Cancelling ctx ends an evaluation that is under way.
func (p *Pool) Open(ctx context.Context, instance *v1.Instance) (problem engine.Problem, release func(), err error) {
	program, err := p.wanted(problemKind, instance.GetProblem(), instance.GetVersion())
	if err != nil {
		return nil, nil, err
	}
	shape, err := declaredShape(instance)
	if err != nil {
		return nil, nil, fmt.Errorf("problem %s: %w", program.name, err)
	}
	var opened *session
	release, err = p.borrow(ctx, program, func(taken *process) error {
		opened = &session{
			process: taken, name: program.name, shape: shape,
			constraints: int(instance.GetConstraints()), outlivesFailures: instance.GetRejectFailures(),
		}
		return opened.open()
	})
	if err != nil {
		return nil, nil, err
	}
	return opened, release, nil
}

// crash marks the error of a program that has died or hung, where onCrash may reject the design.
func (p *process) crash(err error) error {
	if p.kind != problemKind {
		return err
	}
	return cell.Crash{Err: err}
}

func declaredShape(instance *v1.Instance) (engine.Shape, error) {
	dimension := int(instance.GetDimension())
	forEachVariable := func(bounds []float64) []float64 {
		if len(bounds) == 1 {
			return slices.Repeat(bounds, dimension)
		}
		return bounds
	}
	shape := engine.Shape{
		Objectives: int(instance.GetObjectives()),
		Lower:      forEachVariable(instance.GetDeclaration().GetLower()),
		Upper:      forEachVariable(instance.GetDeclaration().GetUpper()),
	}
	if len(shape.Lower) != dimension {
		return shape, fmt.Errorf("want bounds for %d variables, got %d", dimension, len(shape.Lower))
	}
	return shape, shape.Validate()
}
