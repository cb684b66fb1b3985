package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

// ReplayOptions choose a stored run, and what to show of it.
type ReplayOptions struct {
	Variant string
	// Problem is a name, a name with ":" and a dimension, or a label such as "dtlz2 d=500".
	Problem string
	// Run is a number, or "median", "best" or "worst" by the report's first
	// indicator. Empty is the median.
	Run string
	// Generations is "last", "all", a number from 1, or a range such as "1-6". Empty is the last.
	Generations string
	// Programs evaluate outside problems. Each is NAME=COMMAND.
	Programs []string
	// ProgramTimeout is how long a program may take to answer. Zero is no limit.
	ProgramTimeout time.Duration
	// Algorithms and AlgorithmTimeout are the same for outside algorithms.
	Algorithms       []string
	AlgorithmTimeout time.Duration
}

// Replay repeats a stored run, checks it against the stored result, and writes
// its members' variables and objectives as CSV. It returns a sentence that says
// which run that was.
func (r *Report) Replay(ctx context.Context, w io.Writer, options ReplayOptions) (string, error) {
	generations, err := replay.ParseGenerations(cmp.Or(options.Generations, "last"))
	if err != nil {
		return "", err
	}
	cell, err := replay.ChooseCell(r.study, options.Variant, options.Problem)
	if err != nil {
		return "", err
	}
	run, err := replay.ChooseRun(r.study, cell, cmp.Or(options.Run, "median"))
	if err != nil {
		return "", err
	}
	programs, err := evaluator.Start(ctx, options.Programs, evaluator.Options{
		Timeout: options.ProgramTimeout, Algorithms: options.Algorithms, AlgorithmTimeout: options.AlgorithmTimeout,
	})
	if err != nil {
		return "", err
	}
	defer programs.Close()
	total, err := newReplayer(r.options.Catalog, programs).WriteCSV(ctx, w, cell, run, generations)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Run %d of %q on %s (seed %d, %d generations) ends exactly as stored.",
		run.Number, r.study.Variants[cell.Variant].Name, r.study.Instances[cell.Instance].Label, run.Seed, total), nil
}

func newReplayer(catalog *benchmarks.Catalog, programs *evaluator.Pool) replay.Replayer {
	return replay.Replayer{
		Runner: runner.New(catalog, runner.Options{External: programs.Open, ExternalAlgorithm: programs.OpenAlgorithm}),
		Offers: append(cell.Offers(catalog), programs.Offers()...),
	}
}
