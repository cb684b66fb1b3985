package coordinator

import (
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// keepEstimates spares a folder with estimates of the hypervolume from being computed again.
func (c *coordinator) keepEstimates(resolved *v1.Sweep) (*v1.Sweep, error) {
	kept, err := sweep.KeepEstimates(resolved, func() (stored []*v1.Sweep, err error) {
		submissions, err := c.store.Submissions()
		for _, s := range submissions {
			stored = append(stored, s.Sweep)
		}
		return stored, err
	})
	if err == nil && kept != resolved {
		c.logger.Info("hv stays an estimate where stored runs have one; 'hypervolume: {samples: exact}' computes those runs again with exact values",
			"sweep", resolved.GetName())
	}
	return kept, err
}
