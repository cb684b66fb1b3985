package runner

import (
	"slices"
	"time"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Score returns the values that a run of the cell gives these feasible objectives, and
// the seconds that they took to measure. It calls no problem.
func (r *Runner) Score(work *v1.Cell, objectives [][]float64) (values []float64, seconds float64, err error) {
	defer recoverInto(&err)
	in, err := r.newIndicators(work)
	if err != nil {
		return nil, 0, err
	}
	defer in.release()
	started := time.Now()
	values, err = in.score(objectives)
	return slices.Clone(values), time.Since(started).Seconds(), err
}
