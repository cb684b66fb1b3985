package coordinator

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/dashboard"
	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// DefaultLeaseTime is how long a silent worker keeps its runs.
const DefaultLeaseTime = 30 * time.Second

// coordinator connects the scheduler to the store and the network.
type coordinator struct {
	v1.UnimplementedWorkerServiceServer
	v1.UnimplementedCoordinatorServiceServer
	v1.UnimplementedStorageServiceServer

	dir       string
	logger    hclog.Logger
	catalog   *benchmarks.Catalog
	store     *store.Writer
	heartbeat time.Duration
	// retryHint is Options.RetryHint.
	retryHint string
	// standing is set for Serve, which waits out a full disk.
	standing bool
	// live is nil without a dashboard.
	live *dashboard.Live

	// stopping ends at close, or with the cause of a failed write.
	stopping context.Context
	stop     context.CancelCauseFunc
	// batches wait for the store, and backlog bounds their bytes.
	batches chan batch
	backlog *semaphore.Weighted
	// producers counts the goroutines that may add to batches.
	producers sync.WaitGroup
	committed chan struct{}

	// changing orders submissions, cancellations and deletions. committing is held from a
	// change to the stored runs until the scheduler knows of it. They and mu are taken in this order.
	changing, committing sync.Mutex
	// starting is held while awaited is submitted, and concluding while findings are stored. Both come before the others.
	starting, concluding sync.Mutex
	// awaited is the sweep of the command line, until workers have brought its programs' fingerprints.
	awaited atomic.Pointer[v1.Sweep]

	mu        sync.Mutex
	scheduler *scheduler.Scheduler
	clock     wakingClock
	// plans is in order of submission, and cells is theirs by key.
	plans    []*plan
	cells    map[string]*plannedCell
	sessions map[string]*session
	// overSince is zero while there is work, or no sweep.
	overSince time.Time
	fetching  int
	// reviewDue asks for a review of the audits, and checking is set while some sweep waits for one.
	reviewDue, checking, storingFindings bool
	// paused is empty, or says why no runs are handed out.
	paused string
	counts counts
}

// counts are totals since the start.
type counts struct {
	stored, failed, duplicates, mismatches, commits int
}

// open locks a folder and starts a coordinator without sweeps on it.
func open(ctx context.Context, dir string, options store.Options, leaseTime time.Duration, logger hclog.Logger) (*coordinator, error) {
	writer, err := store.Open(ctx, dir, options)
	if err != nil {
		return nil, err
	}
	c := &coordinator{
		dir: dir, logger: orNoLogs(logger), store: writer, heartbeat: leaseTime / scheduler.HeartbeatsPerLease,
		batches: make(chan batch, backlogBytes/deliveryOverhead), backlog: semaphore.NewWeighted(backlogBytes),
		committed: make(chan struct{}),
		scheduler: scheduler.New(leaseTime, rand.Uint64()), sessions: map[string]*session{},
	}
	c.clock = newWakingClock(2 * c.tickInterval())
	c.stopping, c.stop = context.WithCancelCause(context.Background())
	go c.commitBatches()
	c.producers.Go(c.keepTime)
	return c, nil
}

var defaultCatalog = sync.OnceValue(benchmarks.NewCatalog)

func orNoLogs(logger hclog.Logger) hclog.Logger {
	if logger == nil {
		return hclog.NewNullLogger()
	}
	return logger
}

func (c *coordinator) newServer(security credentials.TransportCredentials, gate *transport.Gate) *grpc.Server {
	server := grpc.NewServer(transport.ServerOptions(security, gate)...)
	v1.RegisterWorkerServiceServer(server, c)
	v1.RegisterCoordinatorServiceServer(server, c)
	v1.RegisterStorageServiceServer(server, c)
	return server
}

// close stores what has arrived, once the server has stopped. It returns the
// error of any write that failed.
func (c *coordinator) close() error {
	c.stop(nil)
	c.producers.Wait()
	close(c.batches)
	<-c.committed
	err := c.store.Close()
	if cause := context.Cause(c.stopping); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return err
}

// fail stops the coordinator because the store cannot be written, and returns
// the error for the caller who met that.
func (c *coordinator) fail(err error) error {
	c.stop(errors.Join(err, errors.New("stopped with every acknowledged run stored; make room or make the folder writable, and start again")))
	return status.Errorf(codes.Unavailable, "the coordinator is stopping: %v", err)
}

// update changes the scheduler, and passes on the orders that follow.
func (c *coordinator) update(change func(now time.Time)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.clock.Now()
	if change(now); c.paused != "" {
		return
	}
	if c.reviewDue {
		c.review(now)
	}
	for _, orders := range c.scheduler.Dispatch(now) {
		c.sessions[orders.Worker].post(orders, c.cells)
	}
	if over := c.over(); over == c.overSince.IsZero() {
		c.overSince = time.Time{}
		if over {
			c.overSince = time.Now()
			c.logger.Info("all submitted work is over")
		}
		for _, s := range c.sessions {
			s.wakeSender()
		}
	}
}

// over reports whether all submitted work is done, checks included. It is called with mu.
func (c *coordinator) over() bool {
	return c.scheduler.Over() && !c.checking && !c.storingFindings && c.awaited.Load() == nil
}

func (c *coordinator) tickInterval() time.Duration { return min(c.heartbeat, time.Second) }

func (c *coordinator) keepTime() {
	ticker := time.NewTicker(c.tickInterval())
	defer ticker.Stop()
	for {
		select {
		case <-c.stopping.Done():
			return
		case <-ticker.C:
		}
		if c.resumeIfRoom(); c.pause() != "" {
			continue
		}
		_ = c.conclude(nil, nil) // If it fails, the coordinator is stopping.
		var lost []scheduler.Lost
		c.update(func(now time.Time) { lost = c.scheduler.Tick(now) })
		for _, run := range lost {
			c.batches <- c.reserve([]*delivery{lostDelivery(run)})
		}
	}
}
