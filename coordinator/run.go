package coordinator

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Worker is what Run needs of a worker.Worker, which must have UntilDone set.
type Worker interface {
	Offers() []string
	Work(ctx context.Context, dial func() (*grpc.ClientConn, error)) error
}

// RunOptions are the options of Run.
type RunOptions struct {
	// Dir is the result folder.
	Dir       string
	Dashboard Dashboard
	// Progress, unless nil, is called at the start and then a few times a second.
	Progress func(*v1.SweepStatus)
	// Catalog has the fronts for scoring stored runs anew. Nil is the built-in problems.
	Catalog *benchmarks.Catalog
	// Redo names variants, algorithms and problems whose stored runs are removed and made again.
	Redo []string
	// AcceptEdits goes on with stored runs that a program no longer repeats. Without it, Run then stops.
	AcceptEdits bool
	// Logger may be nil.
	Logger hclog.Logger
}

// Run has one worker compute the runs of a sweep that the folder lacks, failed
// ones included. They talk gRPC through memory, where no other process can reach.
func Run(ctx context.Context, resolved *v1.Sweep, worker Worker, options RunOptions) (result *v1.SweepStatus, err error) {
	if err := checkOffers(resolved, worker.Offers()); err != nil {
		return nil, err
	}
	// A run that a power cut takes from this store is simply run again.
	c, err := open(ctx, options.Dir, store.Options{Durable: false}, DefaultLeaseTime, options.Logger)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(c.close(), err) }()
	c.update(func(time.Time) { c.scheduler.TrustFailures() })
	c.catalog = options.Catalog
	p, notes, err := c.submit(ctx, intake{
		sweep: sweep.Identify(resolved, worker.Offers()), retryFailed: true, redo: options.Redo, acceptEdits: options.AcceptEdits,
	})
	if err != nil {
		return nil, forUser(err)
	}
	for _, note := range append(notes, shadowedPrograms(resolved, worker.Offers())...) {
		notice.Printf(ctx, "%s", note)
	}
	closeDashboard, err := c.serveDashboard(options.Dashboard, nil)
	if err != nil {
		return nil, err
	}
	defer closeDashboard()
	soFar := func() *v1.SweepStatus {
		status := c.sweepProgress(p)
		status.Unoffered, status.UnofferedRuns = nil, 0 // The worker offers all, even while it is not connected.
		return status
	}
	progress := func() {
		if options.Progress != nil {
			options.Progress(soFar())
		}
	}
	if err := c.host(ctx, worker, progress); err != nil {
		return soFar(), err
	}
	if result, err = c.sweepStatus(p); result.GetStopped() != "" {
		err = errors.New(result.GetStopped())
	}
	return result, err
}

// host serves the worker until it ends.
func (c *coordinator) host(ctx context.Context, worker Worker, progress func()) error {
	gate := &transport.Gate{WorkerToken: rand.Text()}
	listener := bufconn.Listen(256 << 10)
	server := c.newServer(insecure.NewCredentials(), gate)
	defer server.Stop()
	go func() { _ = server.Serve(listener) }() // It ends with Stop.
	dial := func() (*grpc.ClientConn, error) {
		inMemory := grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) })
		return transport.Dial("memory", insecure.NewCredentials(), gate.WorkerToken, append(transport.ForWorker(), inMemory)...)
	}

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(c.stopping, cancel)()
	progress()
	ended := make(chan error, 1)
	go func() { ended <- worker.Work(ctx, dial) }()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case err := <-ended:
			return err
		case <-ticker.C:
			progress()
		}
	}
}
