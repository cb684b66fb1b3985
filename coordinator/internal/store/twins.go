package store

import (
	"errors"
	"fmt"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Twins returns, by the key of a sweep's cell, the other cells that hold the same
// searches and differ only in how they were scored, oldest first. seed gives a run's
// seed, which stands for all of the search that a Cell does not record.
func (r *Reader) Twins(sweep *v1.Sweep, seed func(ref *v1.CellRef, run int) uint64) (map[string][]*Cell, error) {
	cells, err := r.Cells()
	if err != nil {
		return nil, err
	}
	alike := map[string][]*Cell{}
	for _, c := range cells {
		alike[c.search()] = append(alike[c.search()], c)
	}
	twins := map[string][]*Cell{}
	found := errors.New("found a run")
	for _, ref := range sweep.GetCells() {
		// An operator's version is in neither a Cell nor a seed that variants share.
		if sweep.GetPaired() && sweep.GetVariants()[ref.GetVariant()].GetOperatorVersion() != "" {
			continue
		}
		for _, c := range alike[newCell(sweep, ref).search()] {
			if c.Key == ref.GetKey() {
				continue
			}
			err := r.EachRun(c.Key, 1, int(sweep.GetRuns()), func(run Stored) error {
				if run.Seed == seed(ref, run.Run) {
					twins[ref.GetKey()] = append(twins[ref.GetKey()], c)
				}
				return found
			})
			if err != nil && !errors.Is(err, found) && !IsDamage(err) {
				return nil, err
			}
		}
	}
	return twins, nil
}

// search is what the cell records of its search.
func (c *Cell) search() string {
	return fmt.Sprintf("%q %d", []string{c.Problem, c.ProblemVersion, c.Base, c.Settings, c.Algorithm, c.AlgorithmVersion},
		[]int64{c.Objectives, c.Dimension, c.Population, c.Evaluations, c.EngineRevision})
}
