// Package runner is the one code path from a cell and a seed to a result, for
// workers and for replays.
package runner

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// External opens a declared problem for one run, which then calls release once.
type External func(ctx context.Context, instance *v1.Instance) (problem engine.Problem, release func(), err error)

// Options are what a Runner can do beyond its catalog.
type Options struct {
	// External is nil if declared problems cannot be run.
	External External
	// Rejected, if set, is told of each error that onFailure: reject passes over. Runs call it side by side.
	Rejected func(instance *v1.Instance, err error)
}

// Runner runs cells. It is safe for concurrent use, and no run affects another.
type Runner struct {
	catalog  *benchmarks.Catalog
	external External
	rejected func(instance *v1.Instance, err error)
	fronts   frontCache
	spares   spareOptimizers
}

// New returns a Runner of the catalog's problems and operators.
func New(catalog *benchmarks.Catalog, options Options) *Runner {
	return &Runner{catalog: catalog, external: options.External, rejected: options.Rejected}
}

// Outcome is the end of a run. It is the caller's to keep.
type Outcome struct {
	// Values has an entry per indicator.
	Values []float64
	// Objectives has a row per feasible member of the population, so perhaps none.
	Objectives [][]float64
	// Rejected is how many evaluations failed and counted as the worst solution.
	Rejected uint64
}

// Run runs a cell to the end of its budget. It calls scored, unless that is nil,
// with each scored generation, the last included; values is valid during the call.
// It returns the error of ctx or of scored as it is. Any other is the run's failure.
func (r *Runner) Run(ctx context.Context, cell *v1.Cell, seed uint64,
	scored func(evaluations uint64, values []float64) error,
) (outcome Outcome, err error) {
	defer recoverInto(&err)
	indicators, err := r.newIndicators(cell)
	if err != nil {
		return Outcome{}, err
	}
	every := int(cell.GetScoring().GetEvery())
	var objectives [][]float64
	err = r.search(ctx, cell, seed, func(optimizer *engine.Optimizer) error {
		generation, last := optimizer.Generation(), optimizer.Done()
		due := scored != nil && every > 0 && (generation == 1 || generation%every == 0)
		if !due && !last {
			return nil
		}
		objectives = FeasibleObjectives(objectives[:0], optimizer)
		values, err := indicators.score(objectives)
		if err != nil {
			return err
		}
		if last {
			outcome = Outcome{Values: slices.Clone(values), Objectives: cloneRows(objectives), Rejected: uint64(optimizer.Rejected())}
		}
		if scored == nil {
			return nil
		}
		return scored(uint64(optimizer.Evaluations()), values)
	})
	if err != nil {
		return Outcome{}, err
	}
	indicators.release()
	return outcome, nil
}

var errEnough = errors.New("the replay has seen enough")

// Replay repeats the search of Run without scoring it. It calls each after every
// generation, until that returns false or the budget is spent. The optimizer must
// not be kept.
func (r *Runner) Replay(ctx context.Context, cell *v1.Cell, seed uint64, each func(*engine.Optimizer) (more bool)) (err error) {
	defer recoverInto(&err)
	err = r.search(ctx, cell, seed, func(optimizer *engine.Optimizer) error {
		if !each(optimizer) {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (r *Runner) search(ctx context.Context, cell *v1.Cell, seed uint64, each func(*engine.Optimizer) error) error {
	config, err := r.config(cell, seed)
	if err != nil {
		return err
	}
	problem, release, err := r.problem(ctx, cell.GetInstance())
	if err != nil {
		return unlessCancelled(ctx, err)
	}
	defer release()
	optimizer := r.spares.take()
	if err := optimizer.Reset(problem, config); err != nil {
		return err
	}
	for !optimizer.Done() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := optimizer.Step(); err != nil {
			return unlessCancelled(ctx, withAdvice(err))
		}
		if err := each(optimizer); err != nil {
			return err
		}
	}
	// A run that stops early drops its optimizer, which may be halfway through a step.
	r.spares.put(optimizer)
	return nil
}

// unlessCancelled keeps what cancelling does to a problem from passing for a failure.
func unlessCancelled(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func cloneRows(rows [][]float64) [][]float64 {
	flat, clone := slices.Concat(rows...), make([][]float64, len(rows))
	for i, row := range rows {
		clone[i], flat = flat[:len(row):len(row)], flat[len(row):]
	}
	return clone
}

// recoverInto turns a panic in a user's code into the failure of one run.
func recoverInto(err *error) {
	value := recover()
	if value == nil {
		return
	}
	var callers [10]uintptr
	var stack strings.Builder
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			fmt.Fprintf(&stack, "\n  %s (%s:%d)", frame.Function, frame.File, frame.Line)
		}
	}
	*err = fmt.Errorf("panic: %v%s", value, &stack)
}
