package coordinator

import (
	"context"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// keepReplaced stores, under a name of its own, the sweep that this one is about
// to replace, if it has runs that no sweep of the folder would show any more.
func (c *coordinator) keepReplaced(ctx context.Context, next *v1.Sweep) error {
	all, err := c.store.Submissions()
	named := func(name string) int {
		return slices.IndexFunc(all, func(s store.Submission) bool { return s.Sweep.GetName() == name })
	}
	at := named(next.GetName())
	if err != nil || at < 0 {
		return err
	}
	replaced := all[at].Sweep
	// A cell that is only scored otherwise still shows the same searches.
	search := func(sweep *v1.Sweep, ref *v1.CellRef) string {
		return ref.GetSeedKey() + " " + sweep.GetVariants()[ref.GetVariant()].GetName()
	}
	shown := map[string]bool{}
	all[at].Sweep = next
	for _, submission := range all {
		for _, ref := range submission.Sweep.GetCells() {
			shown[ref.GetKey()], shown[search(submission.Sweep, ref)] = true, true
		}
	}
	lost := slices.DeleteFunc(slices.Clone(replaced.GetCells()), func(ref *v1.CellRef) bool { return shown[ref.GetKey()] || shown[search(replaced, ref)] })
	if len(lost) == 0 {
		return nil
	}
	histories, err := c.store.Histories(replaced.GetName())
	if err != nil || !slices.ContainsFunc(lost, func(ref *v1.CellRef) bool {
		h := histories[ref.GetKey()]
		return h != nil && h.Stored.CountTo(int(replaced.GetRuns())) > 0
	}) {
		return err
	}
	kept := proto.CloneOf(replaced)
	for version := 1; named(kept.GetName()) >= 0; version++ {
		kept.Name = fmt.Sprintf("%s-v%d", replaced.GetName(), version)
	}
	if err := c.store.AddSweep(kept); err != nil {
		return err
	}
	notice.Printf(ctx, "the folder's earlier sweep %s has runs that this one does not show; it is kept as %s", replaced.GetName(), kept.GetName())
	return c.store.Cancel(kept.GetName())
}
