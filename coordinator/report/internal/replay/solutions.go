package replay

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// Solutions returns a run's final feasible solutions that no other dominates. A design
// that the population holds several times is returned once.
func (r Replayer) Solutions(ctx context.Context, runs *study.CellRuns, run study.Run) (best []cell.Member, err error) {
	members, err := r.finalMembers(ctx, runs, run)
	members = slices.DeleteFunc(members, func(member cell.Member) bool { return !member.Feasible() })
	var points [][]float64
	for _, member := range members {
		points = append(points, member.F)
	}
	key := func(values []float64) string { return string(packed.AppendValues(nil, values...)) }
	undominated, taken := map[string]bool{}, map[string]bool{}
	for _, point := range engine.NonDominated(points) {
		undominated[key(point)] = true
	}
	for _, member := range members {
		if design := key(member.X); undominated[key(member.F)] && !taken[design] {
			taken[design], best = true, append(best, member)
		}
	}
	return best, err
}

// finalMembers replays the run unless the store has them.
func (r Replayer) finalMembers(ctx context.Context, runs *study.CellRuns, run study.Run) (members []cell.Member, err error) {
	if origin, stored := runs.Origin(run.Number); stored {
		if rows, err := origin.Attachment(run.Number, cell.FinalMembers); err != nil || len(rows) > 0 {
			return cell.Members(origin.Sweep.GetInstances()[origin.Ref.GetInstance()], rows), err
		}
	}
	err = r.Whole(ctx, runs, run, func(search engine.Search) error {
		if search.Done() {
			for _, member := range search.Members() {
				members = append(members, cell.Member{X: slices.Clone(member.X()), F: slices.Clone(member.F()), G: slices.Clone(member.G())})
			}
		}
		return nil
	})
	return members, err
}
