package coordinator_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// wantSameAsRun fetches the latest sweep into dir and compares it with a local run.
func (c *cluster) wantSameAsRun(dir, text string) {
	c.t.Helper()
	_, err := c.client.Fetch(patience(c.t), "", dir)
	check(c.t, err)
	local := c.t.TempDir()
	runLocally(patience(c.t), c.t, local, text, new(line))
	if got := resultsIn(c.t, dir); len(got) == 0 || !reflect.DeepEqual(got, resultsIn(c.t, local)) {
		c.t.Errorf("the %d fetched runs differ from local ones", len(got))
	}
}

func TestSubmittingAgainRunsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	c, problem, fetched := startCluster(t, coordinator.Options{}), new(line), t.TempDir()
	c.startWorker(worker.Options{Slots: 1, Catalog: problem.catalog(t)})
	c.submit(ownSweep)
	c.wantEnd(3, 0)
	c.wantSameAsRun(fetched, ownSweep)
	if status := c.submit(ownSweep); status.GetState() != v1.SweepState_SWEEP_STATE_FINISHED {
		t.Errorf("submitted again: %v", status)
	}
	grown := strings.Replace(ownSweep, "runs: 3", "runs: 1100", 1)
	c.submit(grown)
	c.wantEnd(1100, 0)
	if started := problem.started.Load(); started != 1100 {
		t.Errorf("%d runs were started", started)
	}
	c.wantSameAsRun(fetched, grown)
}

func TestWorkerStartsFirstAndDeliversAcrossARestart(t *testing.T) {
	t.Parallel()
	problem, release := heldUpAt(t, 35)
	c := newCluster(t, coordinator.Options{})
	w := c.startWorker(worker.Options{Slots: 3, UntilDone: true, Catalog: problem.catalog(t)})
	c.start()
	before := c.joinFile("worker.join")
	c.submit(ownSweep)
	eventually(t, "all runs have started", func() bool { return problem.started.Load() == 3 })
	time.Sleep(time.Second) // The first coordinator gets a part of each trace.
	c.stop()
	release()
	c.start()
	check(t, w.wait())
	c.wantEnd(3, 0)
	if after := c.joinFile("worker.join"); after.Token != before.Token || after.Certificate != before.Certificate {
		t.Error("the credentials changed")
	}
	if started := problem.started.Load(); started != 3 {
		t.Errorf("%d runs were started", started)
	}
	c.wantSameAsRun(t.TempDir(), ownSweep)
}

func TestStoppedWorkerHandsItsRunsBackAtOnce(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{LeaseTime: 24 * time.Hour})
	slow := &line{before: func(int) error { time.Sleep(10 * time.Millisecond); return nil }}
	c.submit(strings.Replace(ownSweep, "evaluations: 50", "evaluations: 50000", 1))
	w := c.startWorker(worker.Options{Slots: 3, UntilDone: true, Catalog: slow.catalog(t)})
	eventually(t, "all runs have started", func() bool { return slow.started.Load() == 3 })
	if err := w.stop(); !errors.Is(err, context.Canceled) {
		t.Errorf("the worker ended with %v", err)
	}
	c.startWorker(worker.Options{Catalog: new(line).catalog(t)})
	c.wantEnd(3, 0)
}

func TestCancelOutlastsARestartAndSubmitContinues(t *testing.T) {
	t.Parallel()
	problem, release := heldUpAt(t, 15)
	c := startCluster(t, coordinator.Options{})
	c.submit(ownSweep)
	w := c.startWorker(worker.Options{Slots: 1, UntilDone: true, Catalog: problem.catalog(t)})
	eventually(t, "a run has started", func() bool { return problem.started.Load() == 1 })
	if _, err := c.client.Cancel(patience(t), "owm"); !badinput.Is(err) {
		t.Errorf("cancelling an unknown sweep: %v", err)
	}
	_, err := c.client.Cancel(patience(t), "own")
	check(t, err)
	release()
	check(t, w.wait())
	c.stop()
	c.start()
	if status := c.status(); status.GetState() != v1.SweepState_SWEEP_STATE_CANCELLED || status.GetStoredRuns() > 1 {
		t.Errorf("status %v", status)
	}
	c.submit(ownSweep)
	check(t, c.startWorker(worker.Options{UntilDone: true, Catalog: problem.catalog(t)}).wait())
	c.wantEnd(3, 0)
}

func TestFailedRunsStayFailedUntilRetried(t *testing.T) {
	t.Parallel()
	problem, mended := unlicensed()
	c, fetched := startCluster(t, coordinator.Options{LeaseTime: shortLease}), t.TempDir()
	c.startWorker(worker.Options{Catalog: problem.catalog(t)})
	c.submit(ownSweep)
	c.wantEnd(0, 3)
	mended.Store(true)
	c.stop()
	c.start()
	if status := c.submit(ownSweep); len(status.GetFailures()) != 3 {
		t.Errorf("status %v", status)
	}
	c.wantFetchedFailures(fetched, 3)
	_, err := c.client.Submit(patience(t), &v1.SubmitRequest{Text: []byte(ownSweep), RetryFailed: true})
	check(t, err)
	c.wantEnd(3, 0)
	c.wantFetchedFailures(fetched, 0)
}

func (c *cluster) wantFetchedFailures(dir string, want int) {
	c.t.Helper()
	_, err := c.client.Fetch(patience(c.t), "", dir)
	check(c.t, err)
	reader, err := store.OpenReader(dir + "/" + store.FileName)
	check(c.t, err)
	defer reader.Close()
	if failures, err := reader.Failures(); err != nil || len(failures) != want {
		c.t.Errorf("fetched the failures %v, %v; want %d", failures, err, want)
	}
}

func TestStatusSaysWhatNoWorkerOffersAndFetchWorksMidSweep(t *testing.T) {
	t.Parallel()
	c, fetched := startCluster(t, coordinator.Options{}), t.TempDir()
	mixed := strings.Replace(ownSweep, "problems: [", "problems: [{name: mdmp-2d, population: 10, evaluations: 50}, ", 1)
	c.submit(mixed)
	plain := c.startWorker(worker.Options{UntilDone: true})
	eventually(t, "the built-in runs are stored", func() bool { return c.status().GetStoredRuns() == 3 })
	status, err := c.client.Fetch(patience(t), "own", fetched)
	check(t, err)
	if !slices.Equal(status.GetUnoffered(), []string{"line@1"}) || status.GetLeasedRuns() != 0 || len(resultsIn(t, fetched)) != 3 {
		t.Errorf("status %v", status)
	}
	c.startWorker(worker.Options{Catalog: new(line).catalog(t)})
	check(t, plain.wait())
	if status := c.status(); status.GetStoredRuns() != 6 {
		t.Errorf("a worker was done at %v", status)
	}
	c.wantSameAsRun(fetched, mixed)
}

func TestTraceOverFourMebibytes(t *testing.T) {
	t.Parallel()
	const long = `{runs: 1, variants: [moead], problems: [{name: line, population: 3, evaluations: 600000}]}`
	c, fetched := startCluster(t, coordinator.Options{}), t.TempDir()
	c.submit(long)
	c.startWorker(worker.Options{Catalog: new(line).catalog(t)})
	c.wantEnd(1, 0)
	c.wantSameAsRun(fetched, long)
	if run := resultsIn(t, fetched)[0]; 8*(len(run.Evaluations)+len(run.Values)) <= 4<<20 {
		t.Errorf("the trace has only %d generations", len(run.Evaluations))
	}
}

func TestCoordinatorUntilDoneOutlivesItsWorkers(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{Sweep: resolve(t, ownSweep), UntilDone: true, LeaseTime: 12 * time.Second})
	check(t, c.startWorker(worker.Options{UntilDone: true, Catalog: new(line).catalog(t)}).wait())
	check(t, c.server.wait())
	if got := len(resultsIn(t, c.options.Dir)); got != 3 {
		t.Errorf("%d runs are stored", got)
	}
}

func TestRestartWithTheSameSweepUndoesNothing(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{Sweep: resolve(t, oneRun)})
	c.submit(ownSweep)
	_, err := c.client.Cancel(patience(t), "own")
	check(t, err)
	c.stop()
	c.start()
	if status := c.status(); status.GetState() != v1.SweepState_SWEEP_STATE_CANCELLED || status.GetTotalRuns() != 3 {
		t.Errorf("with the same sweep: %v", status)
	}
	c.stop()
	c.options.Sweep.Runs = 5
	c.start()
	if status := c.status(); status.GetState() != v1.SweepState_SWEEP_STATE_RUNNING || status.GetTotalRuns() != 5 {
		t.Errorf("with a grown sweep: %v", status)
	}
}

func TestOneCoordinatorPerFolder(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{})
	before := c.joinFile("worker.join")
	if err := coordinator.Serve(patience(t), c.options); !errors.Is(err, store.ErrLocked) || c.joinFile("worker.join") != before {
		t.Errorf("the second coordinator ended with %v", err)
	}
}

func TestSweepOfAnotherEngineRevisionIsNotContinued(t *testing.T) {
	t.Parallel()
	old, dir := resolve(t, ownSweep), t.TempDir()
	old.EngineRevision++
	storetest.Fill(t, dir, old, nil)
	c := startCluster(t, coordinator.Options{Dir: dir})
	if c.status().GetState() != v1.SweepState_SWEEP_STATE_CANCELLED || !strings.Contains(c.log.String(), "another engine revision") {
		t.Errorf("status %v, log:\n%s", c.status(), &c.log)
	}
}

func TestInvalidSweepIsRefusedWithItsPlace(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{})
	_, err := c.client.Submit(patience(t), &v1.SubmitRequest{FileName: "mine.yaml", Text: []byte("variants: [moead]\nproblems: [dtlz22]\n")})
	if !badinput.Is(err) || !strings.Contains(err.Error(), "mine.yaml:2") {
		t.Errorf("got %v", err)
	}
}

// page returns the body at an address that the coordinator has logged after this message.
func (c *cluster) page(message, path string) string {
	c.t.Helper()
	address := regexp.MustCompile(message + `.*?(127\.0\.0\.1:\d+)`).FindStringSubmatch(c.log.String())[1]
	response, err := http.Get("http://" + address + path)
	check(c.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	check(c.t, err)
	return string(body)
}

func TestMetrics(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{MetricsListen: "127.0.0.1:0"})
	c.submit(ownSweep)
	c.startWorker(worker.Options{Slots: 5, Catalog: new(line).catalog(t)})
	c.wantEnd(3, 0)
	c.submit(declaredSweep)
	page := c.page("serving metrics", "/metrics")
	for _, want := range []string{"runs_stored_total 3", "runs_open 1", "workers 1", "slots 5"} {
		if !strings.Contains(page, "\nparetogrid_"+want+"\n") {
			t.Errorf("no %q in:\n%s", want, page)
		}
	}
}
