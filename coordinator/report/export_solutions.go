package report

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
)

// solutionsExporter writes the designs behind the final fronts. Those that the store lacks are recovered by a replay.
func (o ExportOptions) solutionsExporter() exporter {
	return exporter{"solutions", "csv", "solutions.csv", startsWith(cellHeader + ",run,x1"), func(r *Report, ctx context.Context, out *outputFolder, name string, cells []*study.CellRuns) error {
		programs, err := evaluator.Start(ctx, o.Programs, evaluator.Options{
			Timeout: o.ProgramTimeout, Algorithms: o.Algorithms, AlgorithmTimeout: o.AlgorithmTimeout,
		})
		if err != nil {
			return err
		}
		defer programs.Close()
		replayer := newReplayer(r.options.Catalog, programs)
		return out.write(name, func(w io.Writer) error { return r.writeSolutions(ctx, w, replayer, cells) })
	}}
}

func (r *Report) writeSolutions(ctx context.Context, w io.Writer, replayer replay.Replayer, cells []*study.CellRuns) error {
	var variables, objectives, constraints int
	for _, instance := range r.study.Instances {
		variables, objectives = max(variables, instance.Dimension), max(objectives, instance.Objectives)
		constraints = max(constraints, int(instance.Spec.GetConstraints()))
	}
	f := newCSVFile(w, cellHeader+",run", slices.Concat(numbered("x", variables), numbered("f", objectives), numbered("g", constraints))...)
	padded := func(values []float64, columns int) {
		f.numbers(values...)
		f.blanks(columns - len(values))
	}
	for _, cell := range cells {
		for runs := range slices.Chunk(cell.Runs, runtime.GOMAXPROCS(0)) {
			found, err := replayTogether(ctx, replayer, cell, runs)
			if err != nil {
				return fmt.Errorf("%q on %s: %w", r.study.Variants[cell.Variant].Name, r.study.Instances[cell.Instance].Label, err)
			}
			for i, solutions := range found {
				for _, solution := range solutions {
					sign.Flip(solution.F, r.study.Instances[cell.Instance].Spec.GetMaximise())
					f.cell(r.study, cell)
					f.whole(runs[i].Number)
					padded(solution.X, variables)
					padded(solution.F, objectives)
					padded(solution.G, constraints)
					f.endRow()
				}
			}
		}
	}
	return f.finish()
}

func replayTogether(ctx context.Context, replayer replay.Replayer, of *study.CellRuns, runs []study.Run) ([][]cell.Member, error) {
	found := make([][]cell.Member, len(runs))
	group, ctx := errgroup.WithContext(ctx)
	for i, run := range runs {
		group.Go(func() (err error) {
			found[i], err = replayer.Solutions(ctx, of, run)
			return err
		})
	}
	return found, group.Wait()
}

// numbered returns such names as x1, x2, x3.
func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}
