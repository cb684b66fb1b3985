package coordinator_test

import (
	"context"
	"errors"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

const slowSweep = `{name: slow, runs: 1, variants: [moead], problems: [{name: line, population: 10, evaluations: 600}]}`

// slowLine starts slowly enough to be recorded. It counts its calls, and acts at one of them.
func slowLine(calls *atomic.Int64, at int, act func() error) *line {
	return &line{before: func(n int) error {
		if calls.Add(1); n <= 8 {
			time.Sleep(2 * time.Millisecond)
		}
		if n == at {
			return act()
		}
		return nil
	}}
}

func wantUndisturbed(t *testing.T, dir string) {
	t.Helper()
	plain := t.TempDir()
	runLocally(patience(t), t, plain, slowSweep, new(line))
	if diff := cmp.Diff(resultsIn(t, plain), resultsIn(t, dir)); diff != "" {
		t.Error(diff)
	}
}

func TestAStoppedOrFailedRunGoesOnFromWhereItWas(t *testing.T) {
	for name, act := range map[string]func(stop func()) error{
		"stopped": func(stop func()) error { stop(); return errors.New("killed") },
		"failed":  func(func()) error { return errors.New("no licence") },
	} {
		ctx, stop := context.WithCancel(patience(t))
		defer stop()
		var calls atomic.Int64
		dir := t.TempDir()
		w := newWorker(t, worker.Options{UntilDone: true, Catalog: slowLine(&calls, 312, func() error { return act(stop) }).catalog(t)})
		if status, _ := coordinator.Run(ctx, resolve(t, slowSweep), w, coordinator.RunOptions{Dir: dir}); status.GetStoredRuns() != 0 {
			t.Fatalf("%s: %v", name, status)
		}
		runLocally(patience(t), t, dir, slowSweep, slowLine(&calls, 0, nil))
		if calls.Load() != 601 {
			t.Errorf("%s at 312 of 600, the run made %d calls in all", name, calls.Load())
		}
		wantUndisturbed(t, dir)
	}
}

func TestABackupOfALiveCoordinatorIsRestored(t *testing.T) {
	c := startCluster(t, coordinator.Options{})
	c.submit(`{name: dropped, runs: 9, variants: [type1-2], problems: [{name: line, population: 10, evaluations: 50}]}`)
	_, err := c.client.Cancel(patience(t), "dropped")
	check(t, err)
	c.submit(`{name: done, runs: 3, variants: [moead], problems: [{name: zdt1, population: 10, evaluations: 50}]}`)
	var calls atomic.Int64
	held := make(chan struct{})
	defer close(held)
	c.startWorker(worker.Options{Slots: 1, Catalog: slowLine(&calls, 301, func() error { <-held; return nil }).catalog(t)})
	c.wantEnd(3, 0)
	c.submit(slowSweep)
	eventually(t, "the status shows half a run", func() bool { return c.status().GetPartialRuns() == 0.5 })
	backup := t.TempDir()
	for range 2 {
		_, err = c.client.Backup(patience(t), backup)
		check(t, err)
	}

	restored := startCluster(t, coordinator.Options{Dir: backup})
	calls.Store(0)
	problem := slowLine(&calls, 0, nil)
	restored.startWorker(worker.Options{Catalog: problem.catalog(t)})
	restored.wantEnd(1, 0)
	all, err := restored.client.Status(patience(t), "")
	check(t, err)
	dropped, done := all.GetSweeps()[0], all.GetSweeps()[1]
	if dropped.GetState() != v1.SweepState_SWEEP_STATE_CANCELLED || done.GetStoredRuns() != 3 || calls.Load() != 300 || all.GetWorkers()[0].GetFinishedRuns() != 1 {
		t.Errorf("after %d more calls: %v", calls.Load(), all)
	}

	fetched := t.TempDir()
	_, err = restored.client.Fetch(patience(t), "slow", fetched)
	check(t, err)
	wantUndisturbed(t, fetched)
	reader, err := store.OpenReader(filepath.Join(fetched, store.FileName))
	check(t, err)
	defer reader.Close()
	if record, err := reader.Attachment(resolve(t, slowSweep).GetCells()[0].GetKey(), 1, cell.Record); len(record) != 600*24 {
		t.Errorf("the fetched record has %d bytes: %v", len(record), err)
	}
}

func TestADeletedSweepIsGoneAndWhatItSharedStays(t *testing.T) {
	const fewer = `{name: fewer, runs: 2, variants: [moead], problems: [{name: line, population: 10, evaluations: 50}]}`
	c := startCluster(t, coordinator.Options{})
	problem := new(line)
	c.startWorker(worker.Options{Slots: 1, Catalog: problem.catalog(t)})
	c.submit(fewer)
	c.submit(ownSweep)
	c.wantEnd(3, 0)
	if deleted, err := c.client.Delete(patience(t), "own"); deleted.GetDeletedRuns() != 1 {
		t.Fatalf("deleted %v, %v", deleted, err)
	}
	if _, err := c.client.Delete(patience(t), "own"); !badinput.Is(err) {
		t.Errorf("deleting it again: %v", err)
	}
	if left := c.wantEnd(2, 0); left.GetName() != "fewer" || len(resultsIn(t, c.options.Dir)) != 2 {
		t.Errorf("left %v", left)
	}
	c.submit(ownSweep)
	c.wantEnd(3, 0)
	if started := problem.started.Load(); started != 4 || len(resultsIn(t, c.options.Dir)) != 3 {
		t.Errorf("%d runs were started in all, want the deleted one again and no other", started)
	}

	// One that is under way stops, and its late results harm nothing.
	c.submit(`{name: busy, runs: 100000, variants: [moead], problems: [{name: zdt1, population: 10, evaluations: 20}]}`)
	eventually(t, "it is under way", func() bool { return c.status().GetStoredRuns() > 100 })
	_, err := c.client.Delete(patience(t), "busy")
	check(t, err)
	c.submit(`{name: busy, runs: 5, variants: [moead], problems: [{name: zdt1, population: 10, evaluations: 20}]}`)
	c.wantEnd(5, 0)
	found, err := coordinator.Verify(patience(t), c.options.Dir, func(what string) { t.Error(what) })
	if err != nil || found.Runs < 8 || len(resultsIn(t, c.options.Dir)) != 5 {
		t.Errorf("found %+v, %v", found, err)
	}
}
