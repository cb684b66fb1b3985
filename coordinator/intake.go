package coordinator

import (
	"context"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// intake is a sweep on its way into a store. Every sweep comes by takeIn, whether it
// is run, submitted, given to a starting coordinator, fetched or backed up.
type intake struct {
	sweep *v1.Sweep
	// retryFailed forgets which of its runs have failed.
	retryFailed bool
	// redo and acceptEdits are as in RunOptions.
	redo        []string
	acceptEdits bool
	// copied is set for a copy of a coordinator's sweep, whose keys and runs are that one's to settle.
	copied *store.Standing
	// findings are the coordinator's, for a copy.
	findings []*v1.Finding
	// catalog has the fronts for scoring stored runs anew.
	catalog *benchmarks.Catalog
	// admit, unless nil, may refuse the sweeps that are about to be stored.
	admit func(added ...*v1.Sweep) error
}

// taken is what became of an intake.
type taken struct {
	// sweep is the one that was stored, and replaced the earlier one of its name, if that was kept.
	sweep, replaced *v1.Sweep
	// emptied has the keys of the cells whose runs were removed, to be made again.
	emptied []string
	// notes are for the user.
	notes []string
}

// takeIn makes a sweep the store's latest, so that it uses all that the store has and
// nothing is lost. If it fails after storing the sweep, the result's sweep is set all the same.
func takeIn(ctx context.Context, writer *store.Writer, in intake) (result taken, err error) {
	next := store.Addition{Submission: store.Submission{Sweep: in.sweep}}
	outdated, found, err := in.revisions(writer)
	if err != nil {
		return result, err
	}
	if in.copied != nil {
		next.Standing = *in.copied
	} else if next.Sweep, next.KeptEstimates, err = keepEstimates(writer, in.sweep, found); err != nil {
		return result, err
	}
	result.notes = append(result.notes, estimateNotes(in.sweep, next.Sweep)...)
	additions, sweeps := []store.Addition{next}, []*v1.Sweep{next.Sweep}
	earlier, err := writer.Sweep(next.Sweep.GetName())
	if err != nil {
		return taken{}, err
	}
	result.notes = append(result.notes, editNotes(earlier, next.Sweep)...)
	replaced, err := keepReplaced(writer, earlier, next.Sweep)
	if replaced != nil {
		additions = []store.Addition{{Submission: store.Submission{Sweep: replaced, Cancelled: true}, Renames: next.Sweep.GetName()}, next}
		sweeps = append(sweeps, replaced)
		result.notes = append(result.notes, fmt.Sprintf("the earlier sweep %s has runs that this one does not show; it is kept as %s",
			next.Sweep.GetName(), replaced.GetName()))
		result.notes = append(result.notes, referenceFactorNotes(replaced, next.Sweep)...)
	}
	if err == nil && in.admit != nil {
		err = in.admit(sweeps...)
	}
	if err == nil {
		err = writer.Add(additions...)
	}
	if err != nil {
		return taken{}, err
	}
	result.sweep, result.replaced = next.Sweep, replaced
	if result.emptied, err = writer.Revise(outdated, found); err == nil && in.retryFailed {
		err = writer.ClearFailures(result.sweep.GetName())
	}
	if err != nil || in.copied != nil {
		return result, err
	}
	note, err := useTwins(ctx, writer, result.sweep, in.catalog)
	if note != "" {
		result.notes = append(result.notes, note)
	}
	return result, err
}

// revisions returns the findings that the intake outdates, and those that it brings.
func (in intake) revisions(writer *store.Writer) (removed, added []*v1.Finding, err error) {
	if len(in.redo) > 0 {
		return redoing(writer, in.sweep, in.redo)
	}
	if in.copied != nil {
		removed, err = writer.Findings(in.sweep)
	}
	return removed, in.findings, err
}

// keepReplaced returns, under a name of its own, the sweep that next is about to replace,
// if that has runs which no sweep would show any more. Otherwise it returns nil.
func keepReplaced(writer *store.Writer, replaced, next *v1.Sweep) (*v1.Sweep, error) {
	if replaced == nil {
		return nil, nil
	}
	searched, err := writer.Searched()
	if err != nil {
		return nil, err
	}
	// A cell that is only scored otherwise still shows the same searches.
	atRisk := map[string]store.SearchRuns{}
	for _, ref := range replaced.GetCells() {
		search := sweep.SearchKey(replaced, ref)
		if runs, stored := searched[search]; stored {
			instance := replaced.GetInstances()[ref.GetInstance()]
			atRisk[search] = store.SearchRuns{Rejected: runs.Rejected && instance.GetRejectFailures(), Crashed: runs.Crashed && instance.GetRejectCrashes()}
		}
	}
	show := func(shown *v1.Sweep) {
		for _, ref := range shown.GetCells() {
			if search := sweep.SearchKey(shown, ref); atRisk[search].Serve(shown.GetInstances()[ref.GetInstance()]) {
				delete(atRisk, search)
			}
		}
	}
	if show(next); len(atRisk) == 0 {
		return nil, nil
	}
	all, err := writer.Submissions()
	var names []string
	for _, other := range all {
		if names = append(names, other.Sweep.GetName()); other.Sweep.GetName() != next.GetName() {
			show(other.Sweep)
		}
	}
	if err != nil || len(atRisk) == 0 {
		return nil, err
	}
	kept := proto.CloneOf(replaced)
	for version := 1; slices.Contains(names, kept.GetName()); version++ {
		kept.Name = fmt.Sprintf("%s-v%d", next.GetName(), version)
	}
	return kept, nil
}
