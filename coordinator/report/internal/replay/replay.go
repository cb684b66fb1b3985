// Package replay repeats stored runs, to recover the populations that a store does not keep.
package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// ErrDiffers says that a replay did not end where the stored run did.
var ErrDiffers = errors.New("the replay's final objectives differ from the stored ones")

// Replayer repeats runs. It is safe for concurrent use.
type Replayer struct {
	Runner *runner.Runner
	// Offers lists, as NAME@VERSION, what Runner has that is not built in.
	Offers []string
}

// Start visits the generations of a run until each returns false. Nothing is
// compared with the stored result.
func (r Replayer) Start(ctx context.Context, runs *study.CellRuns, run study.Run, each func(engine.Search) (more bool)) error {
	origin, stored := runs.Origin(run.Number)
	if !stored {
		return badinput.Errorf("run %d comes from a CSV file, and only runs in a result folder can be replayed", run.Number)
	}
	if revision := origin.Sweep.GetEngineRevision(); revision != engine.Revision {
		return badinput.Errorf("the run was made by engine revision %d (paretogrid %s), and this is revision %d, which would not repeat it; "+
			"replay it with that release", revision, origin.Sweep.GetToolVersion(), engine.Revision)
	}
	work := sweep.Cell(origin.Sweep, origin.Ref)
	record, err := origin.Attachment(run.Number, cell.Record)
	if err != nil {
		return err
	}
	if err := r.checkOffered(work, runner.NeedsProblem(work.GetInstance(), record)); err != nil {
		return err
	}
	return r.Runner.ReplayRecorded(ctx, work, run.Seed, record, each)
}

// Whole visits every generation of a run. It checks the last against the stored
// result, bit for bit, before visiting it.
func (r Replayer) Whole(ctx context.Context, runs *study.CellRuns, run study.Run, each func(engine.Search) error) error {
	var failure error
	err := r.Start(ctx, runs, run, func(search engine.Search) bool {
		if search.Done() {
			failure = compare(runs, run, runner.FeasibleObjectives(nil, search))
		}
		if failure == nil {
			failure = each(search)
		}
		return failure == nil
	})
	return errors.Join(err, failure)
}

func compare(runs *study.CellRuns, run study.Run, replayed [][]float64) error {
	origin, _ := runs.Origin(run.Number)
	stored, err := origin.Objectives(run.Number)
	if err != nil {
		return err
	}
	switch variant := origin.Sweep.GetVariants()[origin.Ref.GetVariant()]; {
	case slices.EqualFunc(stored, replayed, slices.Equal):
		return nil
	case cell.Algorithm(variant).Own():
		return fmt.Errorf("run %d: %w; the algorithm %s or its problem is not repeatable, or has changed without a new version\n%s",
			run.Number, ErrDiffers, textfile.Quote(variant.GetAlgorithm()), cell.SeedAdvice)
	}
	return fmt.Errorf("run %d: %w; the problem or operator is not repeatable, or has changed without a new version", run.Number, ErrDiffers)
}

func (r Replayer) checkOffered(work *v1.Cell, needsProblem bool) error {
	lacks := func(part cell.Part) bool { return part.Own() && !slices.Contains(r.Offers, part.Offer()) }
	notBuiltIn := func(part cell.Part) error {
		return badinput.Errorf("the run needs %s, which is not built into this program; use the program that ran it", textfile.Quote(part.Offer()))
	}
	switch problem, operator, algorithm := cell.Problem(work.GetInstance()), cell.Operator(work), cell.Algorithm(work); {
	case needsProblem && lacks(problem) && problem.Origin == cell.Outside:
		return badinput.Errorf("an outside program evaluates problem %s, and the run has no whole record of its values; "+
			"a replay needs --problem %s=COMMAND, with a program of version %s", textfile.Quote(problem.Name), problem.Name, textfile.Quote(problem.Version))
	case needsProblem && lacks(problem):
		return notBuiltIn(problem)
	case lacks(operator):
		return notBuiltIn(operator)
	case lacks(algorithm):
		return badinput.Errorf("the run needs version %s of your algorithm %s; give its program with --algorithm %s=COMMAND, or use the Go program that has it",
			textfile.Quote(algorithm.Version), textfile.Quote(algorithm.Name), algorithm.Name)
	}
	return nil
}
