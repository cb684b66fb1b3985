package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// builtIn still has the problems whose names users have taken for their own.
var builtIn = sync.OnceValue(benchmarks.NewCatalog)

func (r *Runner) definition(instance *v1.Instance) (benchmarks.Definition, error) {
	definition, found := r.catalog.Problem(instance.GetProblem())
	if !cell.Problem(instance).Own() {
		if original, ok := builtIn().Problem(instance.GetProblem()); ok {
			definition, found = original, true
		}
	}
	if err := checkPart("problem", instance.GetProblem(), instance.GetVersion(), definition.Version, found); err != nil {
		return definition, err
	}
	definition, _, err := definition.With(int(instance.GetObjectives()), instance.GetParameters())
	if err != nil {
		return definition, err
	}
	return definition, definition.Validate(sizeOf(instance))
}

func sizeOf(instance *v1.Instance) benchmarks.Size {
	return benchmarks.Size{Objectives: int(instance.GetObjectives()), Dimension: int(instance.GetDimension())}
}

// problem returns the instance's problem with every objective minimised.
func (r *Runner) problem(ctx context.Context, instance *v1.Instance, clock *stopwatch) (problem engine.Problem, release func(), err error) {
	origin := cell.Problem(instance).Origin
	if origin == cell.Outside {
		if r.options.External == nil {
			return nil, nil, fmt.Errorf("problem %s is evaluated by an outside program, and none was given", instance.GetProblem())
		}
		return r.guarded(ctx, instance, func() (engine.Problem, func(), error) {
			problem, release, err := r.options.External(ctx, instance)
			if err != nil {
				return nil, nil, err
			}
			return r.adapt(ctx, problem, instance, clock), release, nil
		})
	}
	definition, err := r.definition(instance)
	if err != nil {
		return nil, nil, err
	}
	problem = definition.New(sizeOf(instance))
	if origin == cell.BuiltIn {
		return problem, func() {}, nil
	}
	if err := checkSize(problem, instance); err != nil {
		return nil, nil, err
	}
	return r.guarded(ctx, instance, func() (engine.Problem, func(), error) { return r.adapt(ctx, problem, instance, clock), func() {}, nil })
}

func checkSize(problem engine.Problem, instance *v1.Instance) error {
	if shape, size := problem.Shape(), sizeOf(instance); shape.Objectives != size.Objectives || len(shape.Lower) != size.Dimension {
		return fmt.Errorf("problem %s was asked for %d objectives and %d variables, but its Shape has %d and %d",
			instance.GetProblem(), size.Objectives, size.Dimension, shape.Objectives, len(shape.Lower))
	}
	if got, want := constraintsOf(problem), int(instance.GetConstraints()); got != want {
		return fmt.Errorf("problem %s has %d constraints as an engine.ConstrainedProblem, but its Definition's Constraints gives %d",
			instance.GetProblem(), got, want)
	}
	return nil
}

func constraintsOf(problem engine.Problem) int {
	if constrained, ok := problem.(engine.ConstrainedProblem); ok {
		return constrained.Constraints()
	}
	return 0
}

// ownProblem is a user's problem as a search sees it. It negates maximised
// objectives, and stops within a generation, which such a problem may make long.
type ownProblem struct {
	engine.Problem
	ctx      context.Context
	instance *v1.Instance
	rejected func(instance *v1.Instance, err error)
	clock    *stopwatch
}

func (r *Runner) adapt(ctx context.Context, problem engine.Problem, instance *v1.Instance, clock *stopwatch) engine.Problem {
	own := ownProblem{problem, ctx, instance, r.options.Rejected, clock}
	if batched, ok := problem.(engine.BatchProblem); ok {
		return &ownBatchProblem{own, batched}
	}
	return &own
}

func (p *ownProblem) Constraints() int { return constraintsOf(p.Problem) }

func (p *ownProblem) Evaluate(x, f []float64) error {
	if err := p.ctx.Err(); err != nil {
		return engine.Fatal(err)
	}
	defer count(&p.clock.calls, time.Now())
	return p.finish(f, p.Problem.Evaluate(x, f))
}

func (p *ownProblem) EvaluateConstrained(x, f, g []float64) error {
	if err := p.ctx.Err(); err != nil {
		return engine.Fatal(err)
	}
	defer count(&p.clock.calls, time.Now())
	return p.finish(f, p.Problem.(engine.ConstrainedProblem).EvaluateConstrained(x, f, g))
}

func (p *ownProblem) finish(f []float64, err error) error {
	sign.Flip(f, p.instance.GetMaximise())
	if err != nil && p.rejected != nil && p.instance.GetRejectFailures() && !engine.IsFatal(err) {
		p.rejected(p.instance, err)
	}
	return err
}

type ownBatchProblem struct {
	ownProblem
	batched engine.BatchProblem
}

func (p *ownBatchProblem) EvaluateBatch(x, f, g [][]float64, errs []error) {
	if errs[0] = engine.Fatal(p.ctx.Err()); errs[0] != nil {
		return
	}
	defer count(&p.clock.calls, time.Now())
	p.batched.EvaluateBatch(x, f, g, errs)
	for i := range errs {
		errs[i] = p.finish(f[i], errs[i])
	}
}

// rejectAdvice is in the message of each run that might have gone on with some key set to reject.
const rejectAdvice = "to count such designs as the worst and go on, give the problem %s: reject"

// withAdvice puts the advice ahead of a program's last words, where it is seen.
func withAdvice(err error) error {
	key := "onFailure"
	if errors.As(err, new(cell.Crash)) {
		key = "onCrash"
	} else if !errors.As(err, new(*engine.EvaluationError)) {
		return err
	}
	cause, _, _ := strings.Cut(err.Error(), "\n")
	return fmt.Errorf("%s\n%s%s", cause, fmt.Sprintf(rejectAdvice, key), err.Error()[len(cause):])
}

// FeasibleObjectives appends those of a search's feasible members to rows. They
// are what is scored and stored, and are valid until the next Step.
func FeasibleObjectives(rows [][]float64, search engine.Search) [][]float64 {
	for _, member := range search.Members() {
		if member.Feasible() {
			rows = append(rows, member.F())
		}
	}
	return rows
}
