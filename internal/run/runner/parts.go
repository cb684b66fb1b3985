package runner

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Requirements lists, as NAME@VERSION, the parts of a cell that are not built
// in. Only a worker that offers them all can run it.
func Requirements(cell *v1.Cell) []string {
	var parts []string
	if instance := cell.GetInstance(); instance.GetVersion() != "" || instance.GetDeclaration() != nil {
		parts = append(parts, instance.GetProblem()+"@"+instance.GetVersion())
	}
	if version := cell.GetOperatorVersion(); version != "" {
		parts = append(parts, cell.GetSettings()["operator"]+"@"+version)
	}
	return parts
}

// Offers lists, as NAME@VERSION, the problems and operators added to a catalog.
func Offers(catalog *benchmarks.Catalog) []string {
	var parts []string
	for _, problem := range catalog.Problems() {
		if problem.Version != "" {
			parts = append(parts, problem.Name+"@"+problem.Version)
		}
	}
	for _, operator := range catalog.Operators() {
		parts = append(parts, operator.Name+"@"+operator.Version)
	}
	return parts
}

func (r *Runner) config(cell *v1.Cell, seed uint64) (engine.Config, error) {
	settings, err := engine.Variant("moead")
	if err != nil {
		return engine.Config{}, err
	}
	for _, name := range slices.Sorted(maps.Keys(cell.GetSettings())) {
		if err := settings.Set(name, cell.GetSettings()[name]); err != nil {
			return engine.Config{}, err
		}
	}
	config := engine.Config{
		Settings:    settings,
		Population:  int(cell.GetInstance().GetPopulation()),
		Evaluations: int(cell.GetInstance().GetEvaluations()),
		Seed:        seed,
	}
	if settings.Operator == engine.SBX || settings.Operator == engine.DE {
		return config, nil
	}
	operator, found := r.catalog.Operator(settings.Operator)
	if err := checkPart("operator", settings.Operator, cell.GetOperatorVersion(), operator.Version, found); err != nil {
		return engine.Config{}, err
	}
	config.Operator = operator.New()
	return config, nil
}

func (r *Runner) definition(instance *v1.Instance) (benchmarks.Definition, error) {
	definition, found := r.catalog.Problem(instance.GetProblem())
	if err := checkPart("problem", instance.GetProblem(), instance.GetVersion(), definition.Version, found); err != nil {
		return definition, err
	}
	return definition, definition.Validate(sizeOf(instance))
}

func sizeOf(instance *v1.Instance) benchmarks.Size {
	return benchmarks.Size{Objectives: int(instance.GetObjectives()), Dimension: int(instance.GetDimension())}
}

func checkPart(kind, name, wanted, present string, found bool) error {
	switch {
	case !found:
		return fmt.Errorf("this program has no %s %q", kind, name)
	case wanted != present:
		return fmt.Errorf("the sweep needs version %q of the %s %s, but this program has %q", wanted, kind, name, present)
	}
	return nil
}

func (r *Runner) problem(ctx context.Context, instance *v1.Instance) (problem engine.Problem, release func(), err error) {
	if instance.GetDeclaration() != nil {
		if r.external == nil {
			return nil, nil, fmt.Errorf("problem %s is evaluated by an outside program, and none was given", instance.GetProblem())
		}
		return r.external(ctx, instance)
	}
	definition, err := r.definition(instance)
	if err != nil {
		return nil, nil, err
	}
	size := sizeOf(instance)
	problem = definition.New(size)
	if definition.Version == "" {
		return problem, func() {}, nil
	}
	if shape := problem.Shape(); shape.Objectives != size.Objectives || len(shape.Lower) != size.Dimension {
		return nil, nil, fmt.Errorf("problem %s was asked for %d objectives and %d variables, but its Shape has %d and %d",
			definition.Name, size.Objectives, size.Dimension, shape.Objectives, len(shape.Lower))
	}
	return cancellable{problem, ctx}, func() {}, nil
}

// cancellable stops within a generation, which a user's problem may make long.
type cancellable struct {
	engine.Problem
	ctx context.Context
}

func (c cancellable) Evaluate(x, f []float64) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	return c.Problem.Evaluate(x, f)
}
