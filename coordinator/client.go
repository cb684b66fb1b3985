package coordinator

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/version"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// pollInterval is the time between looks at a sweep, and between tries to connect.
const pollInterval = 250 * time.Millisecond

// Client operates a cluster. It is for one goroutine, and must be closed.
type Client struct {
	// JoinFile is the path of an admin.join. It is read again for each new connection.
	JoinFile string
	// Address, unless empty, takes the place of the join file's.
	Address string
	// Timeout is how long a call waits for a missing join file or coordinator.
	// Zero waits for ever.
	Timeout time.Duration
	// Logger may be nil.
	Logger hclog.Logger

	conn *grpc.ClientConn
	// patient is set once Watch has seen the coordinator, to ride out its restarts.
	patient bool
	// missingSince is when the present call lost the coordinator, or zero.
	missingSince time.Time
}

// Close drops the connection, if there is one.
func (c *Client) Close() {
	if c.conn != nil {
		_ = c.conn.Close()
		c.conn = nil
	}
}

// Submit sends a sweep.
func (c *Client) Submit(ctx context.Context, request *v1.SubmitRequest) (response *v1.SubmitResponse, err error) {
	err = c.call(ctx, func(service v1.CoordinatorServiceClient) error {
		response, err = service.Submit(ctx, request)
		return explainOlder(ctx, service, err)
	})
	return response, err
}

// Status describes the workers and the named sweep, or for "" every sweep.
func (c *Client) Status(ctx context.Context, name string) (response *v1.GetStatusResponse, err error) {
	err = c.call(ctx, func(service v1.CoordinatorServiceClient) error {
		response, err = service.GetStatus(ctx, &v1.GetStatusRequest{Name: name})
		return err
	})
	return response, err
}

// Cancel stops a sweep.
func (c *Client) Cancel(ctx context.Context, name string) (*v1.SweepStatus, error) {
	var response *v1.CancelResponse
	err := c.call(ctx, func(service v1.CoordinatorServiceClient) (err error) {
		response, err = service.Cancel(ctx, &v1.CancelRequest{Name: name})
		return err
	})
	return response.GetSweep(), err
}

// Watch calls visit with Status a few times a second, for as long as it returns
// true. Once it has had to wait, this and later calls ignore Timeout.
func (c *Client) Watch(ctx context.Context, name string, visit func(*v1.GetStatusResponse) (more bool)) error {
	for {
		response, err := c.Status(ctx, name)
		if err != nil || !visit(response) {
			return err
		}
		c.patient = true
		if err := transport.Pause(ctx, pollInterval); err != nil {
			return err
		}
	}
}

// Wait shows a sweep's status to progress until the sweep is finished or
// cancelled, and returns the last. An empty name means the sweep submitted last.
func (c *Client) Wait(ctx context.Context, name string, progress func(*v1.SweepStatus)) (*v1.SweepStatus, error) {
	last, err := c.sweepStatus(ctx, name)
	if err != nil {
		return nil, err
	}
	err = c.Watch(ctx, last.GetName(), func(response *v1.GetStatusResponse) bool {
		last = response.GetSweeps()[0]
		progress(last)
		return running(last)
	})
	return last, err
}

func (c *Client) sweepStatus(ctx context.Context, name string) (*v1.SweepStatus, error) {
	response, err := c.Status(ctx, name)
	if err != nil {
		return nil, err
	}
	sweeps := response.GetSweeps()
	if len(sweeps) == 0 {
		return nil, badinput.Errorf("no sweep has been submitted")
	}
	return sweeps[len(sweeps)-1], nil
}

// call tries again, on a new connection, while the coordinator is out of reach.
func (c *Client) call(ctx context.Context, try func(v1.CoordinatorServiceClient) error) error {
	c.missingSince = time.Time{}
	for {
		err := c.callOnce(try)
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case !outOfReach(err):
			return forUser(err)
		case c.missingSince.IsZero():
			c.missingSince = time.Now()
			orNoLogs(c.Logger).Warn("waiting for the coordinator", "reason", transport.Explain(err))
		case !c.patient && c.Timeout > 0 && time.Since(c.missingSince) >= c.Timeout:
			return fmt.Errorf("no coordinator answered within %s: %w", c.Timeout, forUser(err))
		}
		c.Close()
		if err := transport.Pause(ctx, pollInterval); err != nil {
			return err
		}
	}
}

func (c *Client) callOnce(try func(v1.CoordinatorServiceClient) error) (err error) {
	if c.conn == nil {
		if c.conn, err = join.Dial(c.JoinFile, c.Address); err != nil {
			return err
		}
	}
	return try(v1.NewCoordinatorServiceClient(guardedConn{c.conn}))
}

func outOfReach(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || status.Code(err) == codes.Unavailable && !transport.WrongCertificate(err)
}

// forUser strips gRPC's wrapping from an error, and marks those that the user can mend.
func forUser(err error) error {
	if _, fromCall := status.FromError(err); !fromCall {
		return err
	}
	switch status.Code(err) {
	case codes.InvalidArgument, codes.NotFound:
		return badinput.Wrap(errors.New(transport.Explain(err)))
	case codes.Unimplemented:
		return fmt.Errorf("the coordinator is of an older release, which lacks this command: upgrade it to paretogrid %s (%s)", version.Release, transport.Explain(err))
	default:
		return errors.New(transport.Explain(err))
	}
}
