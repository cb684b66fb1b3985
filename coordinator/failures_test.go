package coordinator_test

import (
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// shortLease shortens the wait for a better worker, where every worker fails.
const shortLease = 2 * time.Second

// unlicensed returns a problem that fails until it is mended.
func unlicensed() (problem *line, mended *atomic.Bool) {
	mended = new(atomic.Bool)
	return &line{before: func(int) error {
		if mended.Load() {
			return nil
		}
		return errors.New("no licence")
	}}, mended
}

func TestBadWorkerFailsNoRunAndIsNamed(t *testing.T) {
	t.Parallel()
	forty := strings.Replace(ownSweep, "runs: 3", "runs: 40", 1)
	c := startCluster(t, coordinator.Options{LeaseTime: time.Hour})
	c.submit(forty)
	broken, _ := unlicensed()
	c.startWorker(worker.Options{Slots: 1, Catalog: broken.catalog(t)})
	eventually(t, "the bad worker has failed runs", func() bool { return c.status().GetDisputedRuns() >= 10 })
	c.startWorker(worker.Options{Slots: 1, Catalog: new(line).catalog(t)})
	status := c.wantEnd(40, 0)
	c.wantSameAsRun(t.TempDir(), forty)

	notes := progress.Notes(status)
	if len(notes) != 1 || !strings.Contains(notes[0], "keeps failing runs of line@1") || !strings.Contains(notes[0], "no licence") {
		t.Fatalf("notes: %q", notes)
	}
	if !strings.Contains(c.log.String(), notes[0]) {
		t.Errorf("the log does not name the worker:\n%s", &c.log)
	}
}

func TestRetryAtTheStart(t *testing.T) {
	t.Parallel()
	problem, mended := unlicensed()
	c := startCluster(t, coordinator.Options{Sweep: resolve(t, ownSweep), LeaseTime: shortLease, RetryOnce: "1", RetryHint: "ask Slurm"})
	w := c.startWorker(worker.Options{Catalog: problem.catalog(t)})
	if advice := progress.RetryAdvice(c.wantEnd(0, 3)); advice != "to try them again, ask Slurm" {
		t.Errorf("the advice is %q", advice)
	}
	restart := func(wantFailed uint32) {
		t.Helper()
		_ = w.stop()
		c.stop()
		c.start()
		if status := c.status(); status.GetFailedRuns() != wantFailed {
			t.Fatalf("want %d failed runs, got %v", wantFailed, status)
		}
		w = c.startWorker(worker.Options{Catalog: problem.catalog(t)})
	}
	restart(3)
	c.options.RetryOnce = "2"
	restart(0)
	c.wantEnd(0, 3)

	mended.Store(true)
	c.options.Sweep, c.options.RetryFailed = nil, true
	restart(0)
	c.wantEnd(3, 0)
}

func TestRetryContinuesOnlyTheCancelledSweepThatItNames(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{Sweep: resolve(t, ownSweep)})
	_, err := c.client.Cancel(patience(t), "own")
	check(t, err)
	for _, step := range []struct {
		sweep *v1.Sweep
		want  v1.SweepState
	}{{nil, v1.SweepState_SWEEP_STATE_CANCELLED}, {c.options.Sweep, v1.SweepState_SWEEP_STATE_RUNNING}} {
		c.stop()
		c.options.Sweep, c.options.RetryFailed = step.sweep, true
		c.start()
		if status := c.status(); status.GetState() != step.want {
			t.Errorf("want %v, got %v", step.want, status)
		}
	}
}

func TestARunThatRejectsEverythingIsAResultOnceAnotherHasASuccess(t *testing.T) {
	t.Parallel()
	const text = `{runs: 4, variants: [moead], problems: [{name: line, population: 10, evaluations: 20, onFailure: reject}]}`
	refused := map[[2]float64]bool{}
	problem := new(line)
	problem.refuses = func(x []float64) error {
		if problem.started.Load() == 1 {
			refused[[2]float64(x)] = true
		}
		if refused[[2]float64(x)] {
			return errors.New("no mesh")
		}
		return nil
	}
	dir, w := t.TempDir(), newWorker(t, worker.Options{Slots: 1, UntilDone: true, Catalog: problem.catalog(t)})
	status, err := coordinator.Run(patience(t), resolve(t, text), w, coordinator.RunOptions{Dir: dir})
	check(t, err)
	if results := resultsIn(t, dir); status.GetFailedRuns() > 0 || len(results) != 4 || len(results[0].Objectives) > 0 || len(results[1].Objectives) == 0 {
		t.Errorf("status %v, results %v", status, results)
	}
}

func TestANodeThatBreaksInMidRunLeavesNoRejectionToCatchUpFrom(t *testing.T) {
	t.Parallel()
	text := strings.Replace(slowSweep, "600", "600, onFailure: reject", 1)
	c := startCluster(t, coordinator.Options{LeaseTime: time.Hour})
	c.submit(text)
	var brokenCalls, calls atomic.Int64
	breaking := slowLine(&brokenCalls, 0, nil)
	breaking.refuses = func([]float64) error {
		if brokenCalls.Load() > 300 {
			return errors.New("no licence")
		}
		return nil
	}
	c.startWorker(worker.Options{Slots: 1, Catalog: breaking.catalog(t)})
	eventually(t, "the run has failed", func() bool { return c.status().GetDisputedRuns() == 1 })
	c.startWorker(worker.Options{Slots: 1, Catalog: slowLine(&calls, 0, nil).catalog(t)})
	if first := c.wantEnd(1, 0).GetFirstFailure(); first.GetWorker() == "" || !strings.Contains(first.GetMessage(), "no licence") || calls.Load() > 310 {
		t.Errorf("the second worker made %d calls, after %v", calls.Load(), first)
	}
	c.wantSameAsRun(t.TempDir(), text)
}
