package coordinator_test

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// ownSweep has one cell of the test's own problem.
const ownSweep = `{name: own, runs: 3, variants: [moead], problems: [{name: line, population: 10, evaluations: 50}]}`

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// patience is a context that ends only if a test hangs.
func patience(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	if rig.Until(patience(t), done) != nil {
		t.Fatalf("gave up waiting until %s", what)
	}
}

// line is a problem that tests can count, hold up and break.
type line struct {
	started atomic.Int64
	// before, unless nil, is called before each evaluation with their number in the run.
	before func(evaluation int) error
	// refuses, unless nil, may fail a design.
	refuses func(x []float64) error
}

type lineRun struct {
	*line
	shape       engine.Shape
	evaluations int
}

func (l *lineRun) Shape() engine.Shape { return l.shape }

func (l *lineRun) Evaluate(x, f []float64) error {
	if l.evaluations++; l.evaluations == 1 {
		l.started.Add(1)
	}
	for i := range f {
		f[i] = 1 - x[0] + x[1]
	}
	f[0] = x[0]
	var err error
	if l.before != nil {
		err = l.before(l.evaluations)
	}
	if err == nil && l.refuses != nil {
		err = l.refuses(x)
	}
	return err
}

func (l *line) catalog(t *testing.T) *benchmarks.Catalog {
	catalog := benchmarks.NewCatalog()
	check(t, catalog.AddProblem(benchmarks.Definition{
		Name: "line", Version: "1", Objectives: 2,
		Dimension: func(int) int { return 2 },
		Front:     func(int) [][]float64 { return [][]float64{{0, 1}, {0.5, 0.5}, {1, 0}} },
		New: func(size benchmarks.Size) engine.Problem {
			return &lineRun{line: l, shape: engine.Box(size.Objectives, size.Dimension, 0, 1)}
		},
	}))
	return catalog
}

// heldUpAt returns a problem that stops at an evaluation until release is called.
func heldUpAt(t *testing.T, evaluation int) (problem *line, release func()) {
	gate := make(chan struct{})
	release = sync.OnceFunc(func() { close(gate) })
	t.Cleanup(release)
	return &line{before: func(n int) error {
		if n == evaluation {
			<-gate
		}
		return nil
	}}, release
}

func resolve(t *testing.T, text string) *v1.Sweep {
	t.Helper()
	resolved, _, err := sweep.Resolve(sweep.Source{Text: []byte(text)}, new(line).catalog(t), sweep.Options{})
	check(t, err)
	return resolved
}

// background is a goroutine that ends with its test.
type background struct {
	cancel context.CancelFunc
	wait   func() error
}

func goBackground(t *testing.T, work func(context.Context) error) *background {
	ctx, cancel := context.WithCancel(patience(t))
	ended := make(chan error, 1)
	go func() { ended <- work(ctx) }()
	b := &background{cancel, sync.OnceValue(func() error { return <-ended })}
	t.Cleanup(func() { _ = b.stop() })
	return b
}

func (b *background) stop() error {
	b.cancel()
	return b.wait()
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *logBuffer) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *logBuffer) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

func traceLogger(log *logBuffer) hclog.Logger {
	return hclog.New(&hclog.LoggerOptions{Output: log, Level: hclog.Trace})
}

// cluster is a coordinator on loopback, with a client.
type cluster struct {
	t       *testing.T
	options coordinator.Options
	log     logBuffer
	server  *background
	client  *coordinator.Client
}

func newCluster(t *testing.T, options coordinator.Options) *cluster {
	c := &cluster{t: t, options: options}
	if options.Dir == "" {
		c.options.Dir = t.TempDir()
	}
	c.options.Listen, c.options.Catalog = "127.0.0.1:0", new(line).catalog(t)
	c.options.Logger = traceLogger(&c.log)
	return c
}

func startCluster(t *testing.T, options coordinator.Options) *cluster {
	c := newCluster(t, options)
	c.start()
	return c
}

// start listens on a new port each time, as a requeued coordinator does.
func (c *cluster) start() {
	c.t.Helper()
	logged := len(c.log.String())
	c.server = goBackground(c.t, func(ctx context.Context) error { return coordinator.Serve(ctx, c.options) })
	eventually(c.t, "the coordinator listens", func() bool { return strings.Contains(c.log.String()[logged:], "listening") })
	c.client = &coordinator.Client{JoinFile: c.path("admin.join")}
	c.t.Cleanup(c.client.Close)
}

func (c *cluster) stop() {
	c.t.Helper()
	if err := c.server.stop(); !errors.Is(err, context.Canceled) {
		c.t.Fatalf("the coordinator ended with %v", err)
	}
}

func (c *cluster) path(name string) string { return filepath.Join(c.options.Dir, name) }

func (c *cluster) joinFile(name string) join.File {
	file, err := join.Read(c.path(name))
	check(c.t, err)
	return file
}

func (c *cluster) startWorker(options worker.Options) *background {
	w := newWorker(c.t, options)
	return goBackground(c.t, func(ctx context.Context) error { return w.Join(ctx, c.path("worker.join"), "") })
}

func newWorker(t *testing.T, options worker.Options) *worker.Worker {
	w, err := worker.New(t.Context(), options)
	check(t, err)
	t.Cleanup(w.Close)
	return w
}

func (c *cluster) submit(text string) *v1.SweepStatus {
	c.t.Helper()
	response, err := c.client.Submit(patience(c.t), &v1.SubmitRequest{Text: []byte(text)})
	check(c.t, err)
	return response.GetSweep()
}

func (c *cluster) status() *v1.SweepStatus {
	c.t.Helper()
	response, err := c.client.Status(patience(c.t), "")
	check(c.t, err)
	return response.GetSweeps()[len(response.GetSweeps())-1]
}

// wantEnd waits for the latest sweep to finish.
func (c *cluster) wantEnd(stored, failed uint32) *v1.SweepStatus {
	c.t.Helper()
	eventually(c.t, "the sweep ends", func() bool { return c.status().GetState() != v1.SweepState_SWEEP_STATE_RUNNING })
	status := c.status()
	if status.GetState() != v1.SweepState_SWEEP_STATE_FINISHED || status.GetStoredRuns() != stored || status.GetFailedRuns() != failed {
		c.t.Fatalf("want %d runs stored and %d failed, got %v", stored, failed, status)
	}
	return status
}

func runLocally(ctx context.Context, t *testing.T, dir, text string, problem *line) *v1.SweepStatus {
	t.Helper()
	w := newWorker(t, worker.Options{Slots: 2, UntilDone: true, Catalog: problem.catalog(t)})
	status, err := coordinator.Run(ctx, resolve(t, text), w, coordinator.RunOptions{Dir: dir})
	check(t, err)
	return status
}

// result is all that is repeatable of a stored run.
type result struct {
	Run         int
	Seed        uint64
	Finals      []float64
	Evaluations []uint64
	Values      []float64
	Objectives  [][]float64
}

// resultsIn returns the runs of the latest sweep in a folder.
func resultsIn(t *testing.T, dir string) []result {
	t.Helper()
	reader, err := store.OpenReader(filepath.Join(dir, store.FileName))
	check(t, err)
	defer reader.Close()
	resolved, err := reader.Sweep()
	check(t, err)
	var results []result
	for _, ref := range resolved.GetCells() {
		finals, err := storetest.Finals(reader, ref.GetKey(), int(resolved.GetRuns()))
		check(t, err)
		check(t, reader.EachTrace(ref.GetKey(), int(resolved.GetRuns()), func(run int, trace *v1.Trace) error {
			objectives, err := reader.Objectives(ref.GetKey(), run)
			results = append(results, result{run, finals[0].Seed, finals[0].Values, trace.GetEvaluations(), trace.GetValues(), objectives})
			finals = finals[1:]
			return err
		}))
	}
	return results
}
