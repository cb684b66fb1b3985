package worker

import (
	"sync"

	"github.com/hashicorp/go-hclog"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// logFirstRejection logs one rejected error of each problem, since a mistake in
// a user's function would otherwise show only as a count.
func logFirstRejection(logger hclog.Logger) func(*v1.Instance, error) {
	var logged sync.Map
	return func(instance *v1.Instance, err error) {
		if _, before := logged.LoadOrStore(instance.GetProblem()+"@"+instance.GetVersion(), true); !before {
			logger.Warn("rejected a failed evaluation; further ones are only counted", "error", failureText(err))
		}
	}
}
