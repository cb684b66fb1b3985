package runner

import (
	"slices"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Score returns the values that a run of the cell gives these feasible objectives. It calls no problem.
func (r *Runner) Score(cell *v1.Cell, objectives [][]float64) (values []float64, err error) {
	defer recoverInto(&err)
	in, err := r.newIndicators(cell)
	if err != nil {
		return nil, err
	}
	defer in.release()
	values, err = in.score(objectives)
	return slices.Clone(values), err
}
