package coordinator

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/version"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	maxWorkers    = 20_000
	maxOffers     = 1000
	maxFeatures   = 10_000
	maxOfferBytes = 1024
	// maxUnread bounds the orders that wait for a worker that does not read them.
	maxUnread = 1 << 18
)

// session is one stream of one worker.
type session struct {
	scheduler.WorkerSpec
	hello *v1.Hello
	// programs has, by offer, those that it has described.
	programs map[string]store.Program
	// checks is set if its release can repeat stored runs.
	checks bool
	wake   chan struct{}
	// unstored counts its deliveries that wait for the store.
	unstored sync.WaitGroup
	// uploads and advanced belong to the goroutine that receives. advanced has the uploads
	// that the present message has moved on, and whether their records have grown.
	uploads  map[uint64]*upload
	advanced map[*upload]bool

	// The rest is guarded by the coordinator's mu. catchingUp has the grants in the
	// outbox that may have a record.
	catchingUp []scheduler.Lease
	outbox     *v1.WorkResponse
	lastCell   *plannedCell
	// check, unless nil, is the one that it has yet to answer.
	check *check
}

func (s *session) post(orders scheduler.Orders, cells map[string]*plannedCell) {
	for _, lease := range orders.Grants {
		c := cells[lease.Cell]
		grant := &v1.Grant{Token: lease.Token, Run: uint32(lease.Run), Seed: sweep.Seed(c.ref, lease.Run)}
		if c != s.lastCell {
			grant.Cell, grant.Variant, s.lastCell = c.work(), c.variant().GetName(), c
		}
		s.outbox.Grants = append(s.outbox.Grants, grant)
		if s.catchesUp(c) {
			s.catchingUp = append(s.catchingUp, lease)
		}
	}
	s.outbox.Closed = append(s.outbox.Closed, orders.Closed...)
	s.wakeSender()
}

// release is fit to be shown, whatever the worker sent.
func (s *session) release() string {
	if release := s.hello.GetToolVersion(); isLine(release, 40) {
		return release
	}
	return "unknown"
}

func (s *session) wakeSender() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Work implements v1.WorkerServiceServer. It sends, while a goroutine receives.
func (c *coordinator) Work(stream v1.WorkerService_WorkServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	s, err := c.join(first)
	if err != nil {
		c.logger.Warn("worker refused", "reason", transport.Explain(err))
		return err
	}
	ended := make(chan error, 1)
	c.producers.Go(func() {
		err := c.receive(s, stream)
		c.part(s, err)
		ended <- err
	})
	for {
		select {
		case err := <-ended:
			return err
		case <-s.wake:
		}
		response, catchingUp := c.takeOutbox(s)
		if response.Check, err = c.takeCheck(stream.Context(), s); err != nil {
			return err
		}
		if err := c.send(stream, response, catchingUp); err != nil {
			return err
		}
	}
}

func (c *coordinator) takeOutbox(s *session) (response *v1.WorkResponse, catchingUp []scheduler.Lease) {
	c.mu.Lock()
	defer c.mu.Unlock()
	response, catchingUp = s.outbox, s.catchingUp
	s.outbox, s.catchingUp = &v1.WorkResponse{}, nil
	response.Over = c.over()
	return response, catchingUp
}

func (c *coordinator) join(first *v1.WorkRequest) (s *session, err error) {
	hello := first.GetHello()
	if err := checkHello(hello); err != nil {
		return nil, err
	}
	if len(first.GetReports()) > 0 || first.GetGoodbye() {
		return nil, invalid("the first message holds only a hello and a heartbeat")
	}
	s = &session{
		WorkerSpec: scheduler.WorkerSpec{
			ID: hello.GetId(), Name: hello.GetName(), Slots: int(hello.GetSlots()),
			Offers: slices.Concat(hello.GetOffers(), hello.GetFeatures()),
		},
		hello: hello, wake: make(chan struct{}, 1), uploads: map[uint64]*upload{}, advanced: map[*upload]bool{},
		outbox: &v1.WorkResponse{HeartbeatMilliseconds: uint32(c.heartbeat.Milliseconds()), Features: feature.Offered()},
	}
	if s.programs, err = takePrograms(hello); err != nil {
		return nil, err
	}
	s.checks = slices.Contains(hello.GetFeatures(), "field WorkResponse.check")
	if err := c.startAwaited(c.stopping, hello); err != nil {
		c.stop(forUser(err))
		return nil, status.Error(codes.Unavailable, "the coordinator is stopping: it cannot take in its sweep")
	}
	c.update(func(now time.Time) {
		if len(c.sessions) >= maxWorkers {
			err = status.Errorf(codes.ResourceExhausted, "the coordinator has its limit of %d workers", maxWorkers)
			return
		}
		c.sessions[s.ID], c.reviewDue = s, c.reviewDue || len(s.programs) > 0
		c.scheduler.Join(now, s.WorkerSpec, leasesOf(first.GetHeartbeat()))
	})
	if err != nil {
		return nil, err
	}
	s.wakeSender()
	c.logger.Info("worker joined", "worker", s.Name, "slots", s.Slots, "release", s.release(),
		"held", len(first.GetHeartbeat().GetHeld()))
	return s, nil
}

func checkHello(hello *v1.Hello) error {
	badOffer := func(offer string) bool { return !isLine(offer, maxOfferBytes) }
	switch {
	case hello == nil:
		return invalid("the first message must be a hello")
	case hello.GetEngineRevision() != engine.Revision:
		return status.Errorf(codes.FailedPrecondition,
			"the worker has engine revision %d and the coordinator %d, so their results would differ: install paretogrid %s on the worker",
			hello.GetEngineRevision(), engine.Revision, version.Release)
	case !isLine(hello.GetId(), transport.MaxNameBytes) || !isLine(hello.GetName(), transport.MaxNameBytes):
		return invalid("a worker's id and name are each one line of 1 to %d bytes", transport.MaxNameBytes)
	case hello.GetSlots() < 1 || hello.GetSlots() > transport.MaxSlots:
		return invalid("a worker has 1 to %d slots, got %d", transport.MaxSlots, hello.GetSlots())
	case len(hello.GetOffers()) > maxOffers || slices.ContainsFunc(hello.GetOffers(), badOffer):
		return invalid("a worker has at most %d offers, each one line of 1 to %d bytes", maxOffers, maxOfferBytes)
	case len(hello.GetFeatures()) > maxFeatures || slices.ContainsFunc(hello.GetFeatures(), badOffer):
		return invalid("a worker has at most %d features, each one line of 1 to %d bytes", maxFeatures, maxOfferBytes)
	}
	return nil
}

// takePrograms takes them out of the hello, which is kept for as long as the stream lasts.
func takePrograms(hello *v1.Hello) (map[string]store.Program, error) {
	programs, size := map[string]store.Program{}, 0
	for _, described := range hello.GetPrograms() {
		program, err := store.NewProgram(described)
		if size += proto.Size(described); err != nil || size > cell.MaxProgramsBytes {
			return nil, invalid("a worker describes its programs in at most %d bytes", cell.MaxProgramsBytes)
		}
		programs[described.GetOffer()] = program
	}
	hello.Programs = nil
	return programs, nil
}

func isLine(text string, longest int) bool {
	return text != "" && len(text) <= longest && !strings.ContainsFunc(text, unicode.IsControl)
}

func invalid(format string, args ...any) error {
	return status.Errorf(codes.InvalidArgument, format, args...)
}

func leaseOf(lease *v1.Lease) scheduler.Lease {
	return scheduler.Lease{Token: lease.GetToken(), RunID: scheduler.RunID{Cell: lease.GetCellKey(), Run: int(lease.GetRun())}}
}

func leasesOf(heartbeat *v1.Heartbeat) []scheduler.Lease {
	leases := make([]scheduler.Lease, len(heartbeat.GetHeld()))
	for i, lease := range heartbeat.GetHeld() {
		leases[i] = leaseOf(lease)
	}
	return leases
}

// receive returns nil after a goodbye.
func (c *coordinator) receive(s *session, stream v1.WorkerService_WorkServer) error {
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return status.Error(codes.Aborted, "the stream ended without a goodbye")
		}
		if err != nil {
			return err
		}
		if err := c.handle(s, request); err != nil {
			return err
		}
		if request.GetGoodbye() {
			return nil
		}
	}
}

func (c *coordinator) handle(s *session, request *v1.WorkRequest) error {
	if request.GetHello() != nil {
		return invalid("a stream has one hello")
	}
	deliveries, unwanted, err := c.assemble(s, request.GetReports())
	err = cmp.Or(err, c.saveProgress(s))
	if len(request.GetCheckResults()) > 0 {
		err = cmp.Or(err, c.conclude(s, request.GetCheckResults()))
	}
	if len(deliveries) > 0 {
		// Waiting here, before the worker is given more, bounds the results in
		// memory. What has arrived is stored even if the stream ends now.
		reserved := c.reserve(deliveries)
		defer func() { c.batches <- reserved }()
	}
	held := leasesOf(request.GetHeartbeat())
	c.update(func(now time.Time) {
		for _, d := range deliveries {
			c.announce(now, d)
		}
		if len(unwanted) > 0 {
			s.post(scheduler.Orders{Closed: unwanted}, nil)
		}
		switch {
		case c.sessions[s.ID] != s:
			err = status.Error(codes.Aborted, "a newer stream of this worker has taken over")
		case len(s.outbox.Closed) > maxUnread:
			err = status.Error(codes.ResourceExhausted, "the worker does not read its orders")
		case request.GetGoodbye():
			c.scheduler.Leave(s.ID)
		case request.GetHeartbeat() != nil:
			c.scheduler.Heartbeat(now, s.ID, held)
		}
	})
	if request.GetHeartbeat() != nil {
		c.keepUploads(s, held)
	}
	return err
}

// part ends a session, for the reason that receive gave.
func (c *coordinator) part(s *session, reason error) {
	c.keepUploads(s, nil)
	c.update(func(now time.Time) {
		if c.sessions[s.ID] == s {
			c.scheduler.Disconnect(now, s.ID)
			delete(c.sessions, s.ID)
			c.reviewDue = c.reviewDue || len(s.programs) > 0
		}
	})
	s.unstored.Wait()
	switch {
	case reason == nil:
		c.logger.Info("worker left", "worker", s.Name)
	case c.stopping.Err() == nil:
		c.logger.Warn("worker disconnected", "worker", s.Name, "reason", transport.Explain(reason))
	}
}
