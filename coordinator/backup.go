package coordinator

import (
	"context"
	"errors"
	"slices"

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
		err := c.call(ctx, func(service v1.CoordinatorServiceClient) error {
			return c.fetchInto(ctx, service, &v1.FetchRequest{Name: sweep.GetName(), Checkpoints: checkpoints}, writer, dir)
		})
		if err == nil && sweep.GetState() == v1.SweepState_SWEEP_STATE_CANCELLED {
			err = writer.Cancel(sweep.GetName())
		}
		if err != nil {
			return nil, err
		}
	}
	return all.GetSweeps(), nil
}
