package coordinator

import (
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
)

// A coordinator whose disk is full pauses: it hands out no runs, stores none and lets no
// lease expire, so workers keep what they have. It still answers clients, and can delete.

// pauseIfFull reports whether an error means a full disk that the coordinator can wait out.
func (c *coordinator) pauseIfFull(err error) bool {
	if !c.standing || !errors.Is(err, store.ErrFull) {
		return false
	}
	c.store.MakeRoom()
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.paused == "" {
		c.paused = "the coordinator's disk is full, so it takes no work. Free some space there, or fetch a sweep and then delete it; work then goes on by itself"
		c.logger.Error(c.paused, "reason", err)
	}
	c.clock.stopped = true
	return true
}

// pause returns why the coordinator is paused, or "".
func (c *coordinator) pause() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.paused
}

// resumeIfRoom ends a pause once the store has its reserve again.
func (c *coordinator) resumeIfRoom() {
	// A deletion that is under way needs the room more.
	if c.pause() == "" || !c.changing.TryLock() {
		return
	}
	defer c.changing.Unlock()
	if c.store.Reserve() == nil {
		c.logger.Info("the disk has room again, and work goes on")
		c.update(func(time.Time) { c.paused, c.clock.stopped = "", false })
	}
}

// whenRoom repeats a write until the disk has had room for it, or the coordinator stops.
func (c *coordinator) whenRoom(write func() error) error {
	for {
		for c.pause() != "" {
			select {
			case <-c.stopping.Done():
				return store.ErrFull
			case <-time.After(pollInterval):
			}
		}
		if err := write(); !c.pauseIfFull(err) {
			return err
		}
	}
}

// refuse is the error for a client whose request could not be stored.
func (c *coordinator) refuse(err error) error {
	if c.pauseIfFull(err) {
		return status.Error(codes.ResourceExhausted, c.pause())
	}
	return c.fail(err)
}
