// Package runner is the one code path from a cell and a seed to a result, for
// workers and for replays.
package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// External opens a declared problem for one run, which then calls release once.
type External func(ctx context.Context, instance *v1.Instance) (problem engine.Problem, release func(), err error)

// Options are what a Runner can do beyond its catalog.
type Options struct {
	// External is nil if declared problems cannot be run.
	External External
	// ExternalAlgorithm is nil if outside programs' algorithms cannot be run.
	ExternalAlgorithm ExternalAlgorithm
	// Rejected, if set, is told of each error that onFailure: reject passes over. Runs call it side by side.
	Rejected func(instance *v1.Instance, err error)
	// Final, if set, is shown each search as it ends, and must not keep it.
	Final func(engine.Search)
}

// Runner runs cells. It is safe for concurrent use, and no run affects another.
type Runner struct {
	catalog    *benchmarks.Catalog
	options    Options
	fronts     frontCache
	optimizers spares[engine.Optimizer]
	hosts      spares[engine.Host]
	// controls are the guards'.
	controls sync.Map
}

// New returns a Runner of the catalog's problems, operators and algorithms.
func New(catalog *benchmarks.Catalog, options Options) *Runner {
	return &Runner{catalog: catalog, options: options}
}

// Outcome is the end of a run. It is the caller's to keep.
type Outcome struct {
	// Values has an entry per indicator.
	Values []float64
	// Objectives has a row per feasible member of the population, so perhaps none.
	Objectives [][]float64
	// Rejected is how many evaluations failed and counted as the worst solution.
	Rejected uint64
	// Saved is the time that earlier tries spent on the evaluations that this one took from their record.
	Saved time.Duration
	Times *v1.Times
	// Attachments are by kind, such as cell.FinalMembers.
	Attachments map[string][]byte
}

// Run runs a cell to its end. It calls scored, unless that is nil,
// with each scored generation, the last included; values is valid during the call.
// It returns the error of ctx or of scored as it is. Any other is the run's failure.
func (r *Runner) Run(ctx context.Context, work *v1.Cell, seed uint64,
	scored func(evaluations uint64, values []float64) error,
) (Outcome, error) {
	return r.RunRecorded(ctx, work, seed, playback{}, scored)
}

// RunRecorded is Run for a run that catches up from earlier tries, and keeps a record for later ones.
func (r *Runner) RunRecorded(ctx context.Context, work *v1.Cell, seed uint64, recorder Recorder,
	scored func(evaluations uint64, values []float64) error,
) (outcome Outcome, err error) {
	defer recoverInto(&err)
	indicators, err := r.newIndicators(work)
	if err != nil {
		return Outcome{}, err
	}
	ctx, warnings := cell.WithWarnings(ctx)
	var fresh freshness
	trace := newTracer(work, scored)
	path := newPath(work)
	var objectives [][]float64
	clock := &stopwatch{}
	problem, release, err := r.problem(ctx, work.GetInstance(), clock)
	if err != nil {
		return Outcome{}, unlessCancelled(ctx, err)
	}
	defer release()
	problem, recorded := withRecord(problem, work, recorder, clock)
	err = r.search(ctx, work, seed, problem, clock, func(search engine.Search) error {
		recorder.Progress(search.Evaluations())
		path.add(search)
		if cell.Algorithm(work).Own() && fresh.stale(search, int(work.GetInstance().GetPopulation())) {
			cell.Warn(ctx, staleWarning)
		}
		last := search.Done()
		if last {
			if err := recorded.settle(); err != nil {
				return unlessCancelled(ctx, err)
			}
		}
		if !trace.due(search) && !last {
			return nil
		}
		if size, most := len(search.Members()), cell.MaxMembers(work); size > most {
			return fmt.Errorf("algorithm %s has a population of %d; the limit is %d", work.GetAlgorithm(), size, most)
		}
		started := time.Now()
		objectives = FeasibleObjectives(objectives[:0], search)
		values, err := indicators.score(objectives)
		if count(&clock.scoring, started); err != nil {
			return err
		}
		if last {
			if !cell.Problem(work.GetInstance()).Own() {
				clock.estimateCalls(problem, search)
			}
			outcome = Outcome{
				Values: slices.Clone(values), Objectives: cloneRows(objectives), Rejected: uint64(search.Rejected()),
				Saved: clock.recalled, Times: clock.times(), Attachments: attachmentsOf(work, search, recorded, warnings),
			}
			path.attachTo(outcome.Attachments)
			if r.options.Final != nil {
				r.options.Final(search)
			}
		}
		return trace.add(search, values)
	})
	if err != nil {
		return Outcome{}, err
	}
	indicators.release()
	return outcome, nil
}

// attachmentsOf returns what is kept beside a finished search.
func attachmentsOf(work *v1.Cell, search engine.Search, recorded *recordedProblem, warnings *cell.RunWarnings) map[string][]byte {
	members := search.Members()
	size := len(members) * cell.MemberBytes(work.GetInstance())
	limit := cell.MaxAttachmentBytes(work, cell.FinalMembers)
	if limit == 0 {
		return nil
	}
	attachments := map[string][]byte{cell.EvaluatedVariables: recorded.variables, cell.Warnings: warnings.Attachment()}
	if g := recorded.guard; g != nil && g.crashes > 0 {
		attachments[cell.Crashes] = packed.AppendValues(nil, float64(g.crashes))
	}
	if host, hosted := search.(*engine.Host); hosted && cell.MaxAttachmentBytes(work, cell.Log) > 0 {
		attachments[cell.Log] = cell.PackLog(host.Logs())
	}
	if size <= limit {
		rows := make([]byte, 0, size)
		for _, member := range members {
			rows = cell.Member{X: member.X(), F: member.F(), G: member.G()}.AppendTo(rows)
		}
		attachments[cell.FinalMembers] = rows
	}
	return attachments
}

var errEnough = errors.New("the replay has seen enough")

// Replay repeats the search of Run without scoring it. It calls each after every
// generation, until that returns false or the run is over. The search must
// not be kept.
func (r *Runner) Replay(ctx context.Context, work *v1.Cell, seed uint64, each func(engine.Search) (more bool)) error {
	return r.ReplayRecorded(ctx, work, seed, nil, each)
}

// ReplayRecorded is Replay with the values of a record. Unless that is empty or
// has been cut at its limit, it needs no outside problem's program.
func (r *Runner) ReplayRecorded(ctx context.Context, work *v1.Cell, seed uint64, record []byte, each func(engine.Search) (more bool)) (err error) {
	defer recoverInto(&err)
	instance, clock := work.GetInstance(), &stopwatch{}
	problem, release := engine.Problem(absentProblem{instance}), func() {}
	if NeedsProblem(instance, record) {
		if problem, release, err = r.problem(ctx, instance, clock); err != nil {
			return unlessCancelled(ctx, err)
		}
	}
	defer release()
	problem, _ = withRecord(problem, work, playback{bytes.NewReader(record)}, clock)
	err = r.search(ctx, work, seed, problem, clock, func(search engine.Search) error {
		if !each(search) {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (r *Runner) search(ctx context.Context, work *v1.Cell, seed uint64, problem engine.Problem, clock *stopwatch, each func(engine.Search) error) error {
	search, end, err := r.startSearch(ctx, work, seed, problem)
	if err != nil {
		return unlessCancelled(ctx, err)
	}
	whole := false
	defer func() { end(whole) }()
	for !search.Done() {
		if err := ctx.Err(); err != nil {
			return err
		}
		started := time.Now()
		err := search.Step()
		if count(&clock.steps, started); err != nil {
			return unlessCancelled(ctx, withAdvice(err))
		}
		if err := each(search); err != nil {
			return err
		}
	}
	whole = true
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
