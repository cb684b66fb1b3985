package worker

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/run/capacity"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/version"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// DefaultProblemTimeout is a limit for ProblemTimeout that few evaluations reach.
const DefaultProblemTimeout = evaluator.DefaultTimeout

// stopTime is how long a stopping worker waits for its goodbye to be heard, and for its slots.
const stopTime = 2 * time.Second

// Options are the options of a Worker. The zero value is valid.
type Options struct {
	// Slots is how many runs it computes at once. Zero means one for each CPU that
	// the machine, its cgroups and a Slurm job allow.
	Slots int
	// UntilDone makes Work return nil when the coordinator says that all work is over.
	UntilDone bool
	// Problems has NAME=COMMAND for each outside problem. These and Algorithms
	// are the only commands that a worker ever starts.
	Problems []string
	// ProblemTimeout limits each answer of such a command. Zero sets no limit.
	ProblemTimeout time.Duration
	// Algorithms and AlgorithmTimeout are the same for outside algorithms.
	Algorithms       []string
	AlgorithmTimeout time.Duration
	// ProgramOutput gets each line that those commands print. It may be nil.
	ProgramOutput io.Writer
	// Catalog is nil for the built-in problems.
	Catalog *benchmarks.Catalog
	// Logger may be nil.
	Logger hclog.Logger
}

// Worker computes runs for one coordinator.
type Worker struct {
	hello     *v1.Hello
	untilDone bool
	logger    hclog.Logger
	pool      *evaluator.Pool
	runner    *runner.Runner
}

// New checks the options and starts the outside programs. The worker must be closed.
func New(ctx context.Context, options Options) (*Worker, error) {
	if options.Slots < 0 || options.Slots > transport.MaxSlots {
		return nil, badinput.Errorf("slots must be from 1 to %d, got %d", transport.MaxSlots, options.Slots)
	}
	logger := cmp.Or(options.Logger, hclog.NewNullLogger())
	// A program that does not flush its output would otherwise leave the user in silence.
	reminder := time.AfterFunc(3*time.Second, func() { logger.Warn("still waiting for each --problem or --algorithm program to say hello") })
	defer reminder.Stop()
	pool, err := evaluator.Start(ctx, options.Problems, evaluator.Options{
		Timeout: options.ProblemTimeout, Algorithms: options.Algorithms, AlgorithmTimeout: options.AlgorithmTimeout,
		Output: options.ProgramOutput,
	})
	if err != nil {
		return nil, err
	}
	catalog := cmp.Or(options.Catalog, benchmarks.NewCatalog())
	for _, spec := range options.Algorithms {
		name, _, _ := strings.Cut(spec, "=")
		if added, _ := catalog.Algorithm(strings.ToLower(strings.TrimSpace(name))); added.Version != "" {
			pool.Close()
			return nil, badinput.Errorf("--algorithm %s: an algorithm of that name is built into this program", name)
		}
	}
	host, _ := os.Hostname() // The name is only for people.
	return &Worker{
		hello: &v1.Hello{
			Name:           fmt.Sprintf("%.200s:%d", host, os.Getpid()),
			Slots:          uint32(cmp.Or(options.Slots, min(capacity.CPUs(), transport.MaxSlots))),
			EngineRevision: engine.Revision, ToolVersion: version.Release,
			Offers: slices.Concat(cell.Offers(catalog), pool.Offers()), Features: feature.Offered(),
			Programs: append(goPrograms(cell.Offers(catalog)), pool.Programs()...),
		},
		untilDone: options.UntilDone,
		logger:    logger,
		pool:      pool,
		runner:    runner.New(catalog, runner.Options{External: pool.Open, Rejected: logFirstRejection(logger), ExternalAlgorithm: pool.OpenAlgorithm}),
	}, nil
}

// Close stops the outside programs.
func (w *Worker) Close() { w.pool.Close() }

// Offers lists, as NAME@VERSION, what the worker has beyond the built-in problems, operators and algorithms.
func (w *Worker) Offers() []string { return slices.Clone(w.hello.GetOffers()) }

// Join is Work for the coordinator of a join file, which it waits for and reads
// again for each connection. Unless address is empty, it takes the place of the file's.
func (w *Worker) Join(ctx context.Context, joinFile, address string) error {
	return w.Work(ctx, func() (*grpc.ClientConn, error) { return join.Dial(joinFile, address, transport.ForWorker()...) })
}

// Work computes runs until ctx ends, when it hands back what it holds, or until
// the coordinator refuses it. It calls dial for each try to connect, and carries
// on with its runs while there is no connection. Call it once.
func (w *Worker) Work(ctx context.Context, dial func() (*grpc.ClientConn, error)) error {
	w.hello.Id = rand.Text()
	held := newHoldings()
	slotsCtx, stopSlots := context.WithCancel(ctx)
	var slots sync.WaitGroup
	for range w.hello.GetSlots() {
		slots.Go(func() { w.runSlot(slotsCtx, held) })
	}
	err := w.stayConnected(ctx, dial, held)
	stopSlots()
	held.stop()
	// A user's problem may be stuck in an evaluation.
	stopped := make(chan struct{})
	go func() {
		slots.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(stopTime):
	}
	return err
}

func (w *Worker) runSlot(ctx context.Context, held *holdings) {
	for {
		j, runCtx := held.take(ctx)
		if j == nil {
			return
		}
		if j.check != nil {
			if result := w.runner.Check(runCtx, j.check); runCtx.Err() == nil {
				held.checked(result)
			}
			continue
		}
		started := time.Now()
		outcome, err := w.runner.RunRecorded(runCtx, j.cell, j.seed, &j.record, j.score)
		if err != nil && (cell.Problem(j.cell.GetInstance()).Origin == cell.Outside || cell.Algorithm(j.cell).Origin == cell.Outside) {
			// A batch system signals the outside program along with the worker. If
			// that is why it died, the worker's own signal is about to come.
			_ = transport.Pause(runCtx, 100*time.Millisecond)
		}
		if err != nil && runCtx.Err() != nil {
			continue
		}
		if err != nil {
			w.logFailure(j, err)
		}
		j.finish(outcome, time.Since(started), err)
		held.finished(j)
		// With a slot on every CPU, this lets the stream's goroutines in now
		// rather than at the next preemption.
		runtime.Gosched()
	}
}

// logFailure is no warning, since the coordinator may have another worker finish the run.
func (w *Worker) logFailure(j *job, err error) {
	instance := j.cell.GetInstance()
	w.logger.Info("run failed", "variant", j.variant, "problem", instance.GetProblem(), "objectives", instance.GetObjectives(),
		"dimension", instance.GetDimension(), "run", j.lease.GetRun(), "reason", failureText(err))
}
