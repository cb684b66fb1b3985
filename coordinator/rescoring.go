package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// twinRun is a stored run that a sweep lacks only because it scores otherwise.
type twinRun struct {
	store.Stored
	// key is the cell that has the run, and ref the one that lacks it.
	key string
	ref *v1.CellRef
}

// useTwins completes a sweep that scores only final populations from those that are stored
// already, and returns a note on that. For a sweep with traces, the note says why it cannot.
func useTwins(ctx context.Context, writer *store.Writer, resolved *v1.Sweep, catalog *benchmarks.Catalog) (note string, err error) {
	reader, err := store.OpenReaderContext(ctx, writer.Path())
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	if resolved.GetScoring().GetEvery() > 0 {
		return explainRepeats(ctx, reader, resolved)
	}
	r := &rescorer{reader: reader, writer: writer, sweep: resolved, scorer: runner.New(cmp.Or(catalog, defaultCatalog()), runner.Options{})}
	if err = eachTwinRun(ctx, reader, resolved, r.add); err == nil {
		err = r.flush()
	}
	if r.scored == 0 {
		return "", err
	}
	return fmt.Sprintf("%d runs were stored with other indicators or references; they were scored from their final populations, and not made again", r.scored), err
}

func eachTwinRun(ctx context.Context, reader *store.Reader, resolved *v1.Sweep, visit func(twinRun) error) error {
	twins, err := reader.Twins(resolved)
	for _, ref := range resolved.GetCells() {
		others := twins[ref.GetKey()]
		if delete(twins, ref.GetKey()); err != nil || others == nil {
			continue
		}
		seen, instance := map[int]bool{}, resolved.GetInstances()[ref.GetInstance()]
		take := func(twin twinRun) error {
			if seen[twin.Run] {
				return nil
			}
			if seen[twin.Run] = true; twin.key == ref.GetKey() {
				return nil
			}
			return visit(twin)
		}
		// Release 0.1.0 kept no record. A later twin's goes with the new run into every copy.
		var unrecorded []twinRun
		for _, holder := range append([]*store.Cell{{Key: ref.GetKey()}}, others...) {
			err = cmp.Or(err, ctx.Err(), reader.EachRun(holder.Key, 1, int(resolved.GetRuns()), func(run store.Stored) error {
				switch twin := (twinRun{run, holder.Key, ref}); {
				case !run.Serves(instance):
				case run.RecordBytes == 0 && holder.Key != ref.GetKey() && cell.Problem(instance).Own():
					unrecorded = append(unrecorded, twin)
				default:
					return take(twin)
				}
				return nil
			}))
		}
		for _, twin := range unrecorded {
			if err == nil {
				err = take(twin)
			}
		}
	}
	return err
}

func explainRepeats(ctx context.Context, reader *store.Reader, resolved *v1.Sweep) (string, error) {
	repeated, recorded := 0, 0
	err := eachTwinRun(ctx, reader, resolved, func(twin twinRun) error {
		repeated, recorded = repeated+1, recorded+min(twin.RecordBytes, 1)
		return nil
	})
	switch {
	case repeated == 0:
		return "", err
	case recorded == repeated:
		return fmt.Sprintf("%d runs are stored with another scoring or failure policy. Their searches are repeated for the new traces, "+
			"with the evaluations taken from their records", repeated), err
	}
	return fmt.Sprintf("%d runs are stored with other indicators or references. They are made again, because a trace needs every generation and only the last is stored. "+
		"Final values need no run: `report` shows them meanwhile, and `report --rescore` gives any indicator", repeated), err
}

// rescorer scores twin runs on every core, and stores them a batch at a time.
type rescorer struct {
	reader  *store.Reader
	writer  *store.Writer
	sweep   *v1.Sweep
	scorer  *runner.Runner
	pending []twinRun
	scored  int
}

func (r *rescorer) add(twin twinRun) error {
	const batch = 64
	if r.pending = append(r.pending, twin); len(r.pending) < batch {
		return nil
	}
	return r.flush()
}

func (r *rescorer) flush() error {
	runs := make([]*store.Run, len(r.pending))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, twin := range r.pending {
		group.Go(func() (err error) {
			runs[i], err = r.rescore(twin)
			return err
		})
	}
	err := group.Wait()
	runs, r.pending = slices.DeleteFunc(runs, func(run *store.Run) bool { return run == nil }), nil
	if err == nil && len(runs) > 0 {
		if _, err = r.writer.Commit(runs, nil); err == nil {
			r.scored += len(runs)
		}
	}
	for _, run := range runs {
		run.Close()
	}
	return err
}

// rescore returns nil if the run cannot be scored here, which leaves it to a worker.
func (r *rescorer) rescore(twin twinRun) (*store.Run, error) {
	objectives, err := r.reader.Objectives(twin.key, twin.Run)
	if err != nil {
		return nil, err
	}
	run := &store.Run{Cell: twin.ref.GetKey(), Final: twin.Final}
	if run.Values, run.Times.Scoring, err = r.scorer.Score(sweep.Cell(r.sweep, twin.ref), objectives); err != nil {
		return nil, nil
	}
	run.Trace.AddTrace(&v1.Trace{Evaluations: []uint64{run.Evaluations}, Values: run.Values})
	run.Objectives.AddValues(slices.Concat(objectives...))
	run.Share(twin.Stored)
	return run, nil
}
