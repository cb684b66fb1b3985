package coordinator

import (
	"context"
	"errors"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Backup fetches every sweep into dir, with the records of unfinished runs, so that a
// coordinator started on dir carries on from there. It copies only what dir lacks, and
// removes nothing: a sweep that has been deleted since stays, as a cancelled one. It
// returns the sweeps as they were just before.
func (c *Client) Backup(ctx context.Context, dir string) (sweeps []*v1.SweepStatus, err error) {
	all, err := c.Status(ctx, "")
	if err != nil {
		return nil, err
	}
	writer, err := store.Open(ctx, dir, store.Options{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	earlier, err := writer.Submissions()
	if err != nil {
		return nil, err
	}
	for _, submission := range earlier {
		name := submission.Sweep.GetName()
		if !slices.ContainsFunc(all.GetSweeps(), func(s *v1.SweepStatus) bool { return s.GetName() == name }) {
			if err := writer.Cancel(name); err != nil {
				return nil, err
			}
		}
	}
	checkpoints := slices.Contains(all.GetFeatures(), "field FetchRequest.checkpoints")
	for _, sweep := range all.GetSweeps() {
		deleted, err := c.backUp(ctx, &v1.FetchRequest{Name: sweep.GetName(), Checkpoints: checkpoints}, writer, dir)
		if err == nil && (deleted || sweep.GetState() == v1.SweepState_SWEEP_STATE_CANCELLED) {
			err = writer.Cancel(sweep.GetName())
		}
		if err != nil {
			return nil, err
		}
		if !deleted {
			sweeps = append(sweeps, sweep)
		}
	}
	return sweeps, nil
}

// backUp copies one sweep, or reports that it has been deleted meanwhile.
func (c *Client) backUp(ctx context.Context, request *v1.FetchRequest, writer *store.Writer, dir string) (deleted bool, err error) {
	err = c.call(ctx, func(service v1.CoordinatorServiceClient) error {
		err := c.fetchInto(ctx, service, request, writer, dir)
		if deleted = status.Code(err) == codes.NotFound; deleted {
			return nil
		}
		return err
	})
	return deleted, err
}
