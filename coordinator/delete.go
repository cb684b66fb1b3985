package coordinator

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Delete removes a sweep, and the runs that no other sweep has asked for.
func (c *Client) Delete(ctx context.Context, name string) (response *v1.DeleteResponse, err error) {
	err = c.call(ctx, func(v1.CoordinatorServiceClient) error {
		response, err = v1.NewStorageServiceClient(c.conn).Delete(ctx, &v1.DeleteRequest{Name: name})
		return err
	})
	return response, err
}

// Delete implements v1.StorageServiceServer.
func (c *coordinator) Delete(_ context.Context, request *v1.DeleteRequest) (*v1.DeleteResponse, error) {
	name := request.GetName()
	if name == "" {
		return nil, status.Error(codes.InvalidArgument, "name the sweep to delete")
	}
	before := c.storeBytes()
	defer func() { c.pauseIfFull(c.store.Reserve()) }()
	c.changing.Lock()
	defer c.changing.Unlock()
	runs, err := c.remove(name)
	if err != nil {
		return nil, err
	}
	if err := c.store.Shrink(); err != nil {
		c.logger.Warn("the store could not shrink, so later runs will take the deleted ones' place in it", "reason", err)
	}
	freed := max(0, before-c.storeBytes())
	c.logger.Info("sweep deleted", "sweep", name, "runs", runs, "freed_bytes", freed)
	return &v1.DeleteResponse{DeletedRuns: uint64(runs), FreedBytes: uint64(freed)}, nil
}

func (c *coordinator) remove(name string) (runs int, err error) {
	deleted, err := c.findPlan(name)
	if err != nil {
		return 0, err
	}
	// A commit in between could tell the scheduler of a run that is gone.
	c.committing.Lock()
	defer c.committing.Unlock()
	runs, kept, err := c.store.Delete(name)
	c.update(func(time.Time) {
		c.plans = slices.DeleteFunc(c.plans, func(p *plan) bool { return p == deleted })
		c.cells = map[string]*plannedCell{}
		c.index(c.plans)
		c.scheduler.Delete(name, kept)
	})
	if err == nil {
		return runs, nil
	}
	// What is left of it is as a restart would find it.
	if left, readErr := c.store.Sweep(name); left != nil && readErr == nil {
		err = errors.Join(err, c.schedule(deleted, true, false))
	}
	return 0, status.Error(codes.Internal, err.Error())
}

// storeBytes is the size of the store with its log.
func (c *coordinator) storeBytes() (size int64) {
	for _, suffix := range []string{"", "-wal"} {
		if file, err := os.Stat(c.store.Path() + suffix); err == nil {
			size += file.Size()
		}
	}
	return size
}
