package replay

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

// Solution is a design with its objectives, all minimised, and its constraints' values.
type Solution struct{ X, F, G []float64 }

// Solutions replays a whole run, and returns its final feasible solutions that no other
// dominates. A design that the population holds several times is returned once.
func (r Replayer) Solutions(ctx context.Context, cell *study.CellRuns, run study.Run) (best []Solution, err error) {
	key := func(values []float64) string { return string(packed.AppendValues(nil, values...)) }
	err = r.Whole(ctx, cell, run, func(search engine.Search) error {
		if !search.Done() {
			return nil
		}
		undominated, taken := map[string]bool{}, map[string]bool{}
		for _, point := range engine.NonDominated(runner.FeasibleObjectives(nil, search)) {
			undominated[key(point)] = true
		}
		for _, member := range search.Members() {
			if design := key(member.X()); member.Feasible() && undominated[key(member.F())] && !taken[design] {
				taken[design] = true
				best = append(best, Solution{slices.Clone(member.X()), slices.Clone(member.F()), slices.Clone(member.G())})
			}
		}
		return nil
	})
	return best, err
}
