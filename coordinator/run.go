package coordinator

import (
	"cmp"
	"context"
	"crypto/rand"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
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
	// Logger may be nil.
	Logger hclog.Logger
}

// Run has one worker compute the runs of a sweep that the folder lacks, failed
// ones included. They talk gRPC through memory, where no other process can reach.
func Run(ctx context.Context, sweep *v1.Sweep, worker Worker, options RunOptions) (result *v1.SweepStatus, err error) {
	if err := checkOffers(sweep, worker.Offers()); err != nil {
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
	p, notes, err := c.submit(ctx, sweep, true)
	if err != nil {
		return nil, err
	}
	for _, note := range notes {
		notice.Printf(ctx, "%s", note)
	}
	closeDashboard, err := c.serveDashboard(options.Dashboard, nil)
	if err != nil {
		return nil, err
	}
	defer closeDashboard()
	progress := func() {
		if options.Progress != nil {
			status := c.sweepProgress(p)
			status.Unoffered, status.UnofferedRuns = nil, 0 // The worker offers all, even before it has connected.
			options.Progress(status)
		}
	}
	if err := c.host(ctx, worker, progress); err != nil {
		return c.sweepProgress(p), err
	}
	return c.sweepStatus(p)
}

func checkOffers(sweep *v1.Sweep, offers []string) error {
	for _, instance := range sweep.GetInstances() {
		for _, need := range cell.Requirements(&v1.Cell{Instance: instance}) {
			if slices.Contains(offers, need) {
				continue
			}
			name := instance.GetProblem()
			if i := slices.IndexFunc(offers, func(offer string) bool { return strings.HasPrefix(offer, name+"@") }); i >= 0 {
				return badinput.Errorf("the sweep declares %s, but the program of --problem evaluates %s", need, offers[i])
			}
			return badinput.Errorf("the sweep declares the problem %s: give its program with --problem %s=COMMAND", name, name)
		}
	}
	for _, variant := range sweep.GetVariants() {
		part := cell.Algorithm(variant)
		name, version := part.Name, part.Version
		if !part.Own() || slices.Contains(offers, part.Offer()) {
			continue
		}
		for _, offer := range offers {
			if other, same := strings.CutPrefix(offer, cell.AlgorithmPart(name, "")); same {
				return badinput.Errorf("the sweep names version %q of the algorithm %s, but the program of --algorithm has %q", version, name, other)
			}
		}
		return badinput.Errorf("the sweep names the algorithm %s: give its program with --algorithm %s=COMMAND", name, name)
	}
	return nil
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
