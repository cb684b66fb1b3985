package coordinator

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// retryAtStart tries failed runs again, if the options ask for that.
func (c *coordinator) retryAtStart(ctx context.Context, options Options) error {
	path := filepath.Join(c.dir, ".last-retry")
	before, _ := os.ReadFile(path) // Without it, the runs are simply tried again.
	newID := options.RetryOnce != "" && options.RetryOnce != string(before)
	if !options.RetryFailed && !newID {
		return nil
	}
	for _, p := range c.plansToRetry(options.Sweep) {
		if status := c.sweepProgress(p); status.GetFailedRuns() > 0 || status.GetState() == v1.SweepState_SWEEP_STATE_CANCELLED {
			c.logger.Info("trying a sweep again", "sweep", status.GetName(), "failed", status.GetFailedRuns())
			if _, _, err := c.submit(ctx, intake{sweep: p.sweep, retryFailed: true}); err != nil {
				return err
			}
		}
	}
	if !newID {
		return nil
	}
	return os.WriteFile(path, []byte(options.RetryOnce), 0o666)
}

// plansToRetry returns the sweep in place under the name of first, even if it is
// cancelled. If first is nil, it returns all that are not cancelled.
func (c *coordinator) plansToRetry(first *v1.Sweep) []*plan {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.plans), func(p *plan) bool {
		if first != nil {
			return p.sweep.GetName() != first.GetName()
		}
		return c.scheduler.Sweep(p.sweep.GetName()).Cancelled
	})
}
