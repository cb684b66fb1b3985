package worker

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

// The wait between tries doubles from the first to the longest, which is well
// within the time that a disconnected worker keeps its leases.
const (
	firstRetry   = 100 * time.Millisecond
	longestRetry = 2 * time.Second
	// reminderInterval is the time between log lines about a missing coordinator.
	reminderInterval = time.Minute
)

// stayConnected returns nil only if the worker is to stop when the work is over, and it is.
func (w *Worker) stayConnected(ctx context.Context, dial func() (*grpc.ClientConn, error), held *holdings) error {
	var logged time.Time
	wait, everWelcomed, refusedBefore := firstRetry, false, false
	for {
		welcomed, err := w.connect(ctx, dial, held)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			w.logger.Info("the coordinator says that all work is over")
			return nil
		case welcomed:
			wait, everWelcomed, logged = firstRetry, true, time.Time{}
		}
		// One refusal may come of a join file that was being copied or replaced.
		refused := isRefusal(err, everWelcomed)
		if refused && refusedBefore {
			return explainRefusal(err)
		}
		refusedBefore = refused
		if !refused && time.Since(logged) > reminderInterval {
			logged = time.Now()
			w.logger.Warn("waiting for the coordinator", "reason", transport.Explain(err))
		}
		if err := transport.Pause(ctx, wait/2+rand.N(wait/2)); err != nil {
			return err
		}
		wait = min(2*wait, longestRetry)
	}
}

func (w *Worker) connect(ctx context.Context, dial func() (*grpc.ClientConn, error), held *holdings) (welcomed bool, err error) {
	conn, err := dial()
	if err != nil {
		return false, err
	}
	defer conn.Close()
	s := &session{worker: w, held: held}
	err = s.run(ctx, conn)
	return s.welcomed, err
}

// isRefusal reports whether trying again would meet the same error. A stranger's
// certificate at an address that used to work may only mean that the coordinator
// is moving.
func isRefusal(err error, everWelcomed bool) bool {
	switch status.Code(err) {
	case codes.Unauthenticated, codes.PermissionDenied, codes.FailedPrecondition, codes.InvalidArgument, codes.Unimplemented:
		return true
	case codes.Unavailable:
		return transport.WrongCertificate(err) && !everWelcomed
	default:
		return badinput.Is(err) && !errors.Is(err, fs.ErrNotExist) && !everWelcomed
	}
}

func explainRefusal(err error) error {
	if badinput.Is(err) {
		return err
	}
	return fmt.Errorf("cannot work for this coordinator: %s", transport.Explain(err))
}
