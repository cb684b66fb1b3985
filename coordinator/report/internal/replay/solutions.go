package replay

import (
	"context"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// Solutions returns the cell.Best of a run's final population.
func (r Replayer) Solutions(ctx context.Context, runs *study.CellRuns, run study.Run) ([]cell.Member, error) {
	members, err := r.finalMembers(ctx, runs, run)
	return cell.Best(members), err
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
			members = cell.MembersOf(search)
		}
		return nil
	})
	return members, err
}
