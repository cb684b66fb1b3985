package coordinator

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// twinRun is a stored run that a sweep lacks only because it scores otherwise.
type twinRun struct {
	store.Stored
	// key is the cell that has the run, and ref the one that lacks it.
	key string
	ref *v1.CellRef
}

// eachTwinRun visits the twin runs of a sweep that the store has.
func (c *coordinator) eachTwinRun(ctx context.Context, resolved *v1.Sweep, visit func(*store.Reader, twinRun) error) (err error) {
	reader, err := store.OpenReaderContext(ctx, c.store.Path())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	twins, err := reader.Twins(resolved, sweep.Seed)
	for _, ref := range resolved.GetCells() {
		if err != nil || twins[ref.GetKey()] == nil {
			continue
		}
		seen := map[int]bool{}
		for _, cell := range append([]*store.Cell{{Key: ref.GetKey()}}, twins[ref.GetKey()]...) {
			err = errors.Join(err, ctx.Err(), reader.EachRun(cell.Key, 1, int(resolved.GetRuns()), func(run store.Stored) error {
				lacking := !seen[run.Run] && cell.Key != ref.GetKey()
				if seen[run.Run] = true; lacking {
					return visit(reader, twinRun{run, cell.Key, ref})
				}
				return nil
			}))
		}
	}
	return err
}

// takeOver lets a sweep that is about to be run use what the folder has, and loses none of that.
func (c *coordinator) takeOver(ctx context.Context, resolved *v1.Sweep, catalog *benchmarks.Catalog) error {
	if err := c.keepReplaced(ctx, resolved); err != nil {
		return err
	}
	if catalog == nil {
		catalog = benchmarks.NewCatalog()
	}
	return c.rescoreTwins(ctx, resolved, runner.New(catalog, runner.Options{}))
}

// explainRepeats says why stored runs of a submitted sweep are made again, or returns "".
func (c *coordinator) explainRepeats(ctx context.Context, resolved *v1.Sweep) string {
	repeated := 0
	err := c.eachTwinRun(ctx, resolved, func(*store.Reader, twinRun) error { repeated++; return nil })
	if err != nil {
		c.logger.Warn("could not look for runs with another scoring", "error", err)
	}
	if repeated == 0 {
		return ""
	}
	if resolved.GetScoring().GetEvery() == 0 {
		return fmt.Sprintf("%d runs are stored with other indicators or references, and are made again; `report --rescore` gives their final values without a run", repeated)
	}
	return fmt.Sprintf("%d runs are stored with other indicators or references. They are made again, because a trace needs every generation and only the last is stored. "+
		"Final values need no run: `report` shows them meanwhile, and `report --rescore` gives any indicator", repeated)
}

// rescoreTwins completes a sweep that scores only final populations from those that
// are stored already. A run that cannot be scored here is left to a worker.
func (c *coordinator) rescoreTwins(ctx context.Context, resolved *v1.Sweep, scorer *runner.Runner) error {
	const batch = 64
	if resolved.GetScoring().GetEvery() > 0 {
		return nil
	}
	if err := c.store.AddSweep(resolved); err != nil {
		return err
	}
	var runs []*store.Run
	rescored := 0
	commit := func() error {
		if len(runs) == 0 {
			return nil
		}
		_, err := c.store.Commit(runs, nil)
		for _, run := range runs {
			run.Close()
		}
		rescored, runs = rescored+len(runs), nil
		return err
	}
	err := c.eachTwinRun(ctx, resolved, func(reader *store.Reader, twin twinRun) error {
		run, err := twin.rescore(reader, sweep.Cell(resolved, twin.ref), scorer)
		if run != nil {
			runs = append(runs, run)
		}
		if err == nil && len(runs) == batch {
			err = commit()
		}
		return err
	})
	if err = errors.Join(err, commit()); rescored > 0 {
		notice.Printf(ctx, "%d runs were stored with other indicators or references; they were scored from their final populations, and not made again", rescored)
	}
	return err
}

// rescore returns nil if the run cannot be scored.
func (t twinRun) rescore(reader *store.Reader, cell *v1.Cell, scorer *runner.Runner) (*store.Run, error) {
	objectives, err := reader.Objectives(t.key, t.Run)
	if err != nil {
		return nil, err
	}
	run := &store.Run{Cell: cell.GetKey(), Final: t.Final}
	if run.Values, err = scorer.Score(cell, objectives); err != nil {
		return nil, nil
	}
	if run.Evaluations == 0 {
		run.Evaluations = cell.GetInstance().GetEvaluations()
	}
	run.Trace.AddTrace(&v1.Trace{Evaluations: []uint64{run.Evaluations}, Values: run.Values})
	run.Objectives.AddValues(slices.Concat(objectives...))
	if t.RecordBytes == 0 {
		return run, nil
	}
	return run, reader.EachRecordPart(t.Stored, func(data []byte) error {
		run.Record.AddBytes(data)
		return nil
	})
}
