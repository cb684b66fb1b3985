package coordinator

import (
	"maps"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// This file has what becomes of a folder whose results a later release has corrected.

// keepEstimates spares a folder with an earlier release's estimates of the hypervolume from being
// computed again. It returns the sweep to store, and the keys of the cells that would otherwise be exact.
// Searches that the findings have made again keep nothing.
func keepEstimates(writer *store.Writer, resolved *v1.Sweep, findings []*v1.Finding) (*v1.Sweep, map[string]bool, error) {
	present, redone := map[string]bool{}, map[string]bool{}
	for _, f := range findings {
		redone[f.GetSubject()] = redone[f.GetSubject()] || f.GetKind() == store.Redone
	}
	for _, ref := range resolved.GetCells() {
		present[ref.GetKey()] = true
	}
	stored := func(onlyMarked bool) func() ([]*v1.Sweep, error) {
		return func() ([]*v1.Sweep, error) {
			cells, err := writer.KeptEstimates(redone)
			counted := &v1.Sweep{}
			for key, marked := range cells {
				if marked || !onlyMarked || present[key] {
					counted.Cells = append(counted.Cells, &v1.CellRef{Key: key})
				}
			}
			return []*v1.Sweep{counted}, err
		}
	}
	// An estimate that the user once asked for in place of an exact value has no mark, and so ends with the request.
	kept, err := sweep.KeepEstimates(resolved, stored(true))
	if err != nil {
		return nil, nil, err
	}
	changed := map[string]bool{}
	for i, ref := range kept.GetCells() {
		if ref.GetKey() != resolved.GetCells()[i].GetKey() {
			changed[ref.GetKey()] = true
		}
	}
	kept, err = sweep.KeepLegacyEstimates(kept, stored(false))
	return kept, changed, err
}

// estimateNotes tell what keepEstimates has changed.
func estimateNotes(resolved, kept *v1.Sweep) (notes []string) {
	for i, instance := range resolved.GetInstances() {
		switch asked, given := instance.GetHypervolume(), kept.GetInstances()[i].GetHypervolume(); {
		case asked.GetExact() != given.GetExact():
			notes = append(notes, "hv stays an estimate where release 0.1.0 made one; 'hypervolume: {samples: exact}' gives those runs exact values")
		case asked.GetCorrected() != given.GetCorrected():
			notes = append(notes, "hv stays the legacy estimate that the stored runs have, which can be far off on inverted fronts; "+
				"'hypervolume: {estimate: corrected}' gives those runs the corrected one")
		}
	}
	slices.Sort(notes)
	return slices.Compact(notes)
}

// referenceFactorNotes tell why the same sweep file makes its runs of SMS-EMOA again.
func referenceFactorNotes(replaced, next *v1.Sweep) []string {
	hasNarrow := func(of *v1.Sweep) bool {
		return slices.ContainsFunc(of.GetCells(), func(ref *v1.CellRef) bool {
			return cell.NarrowByDefault(of.GetVariants()[ref.GetVariant()], int(of.GetInstances()[ref.GetInstance()].GetObjectives()))
		})
	}
	if !hasNarrow(replaced) || hasNarrow(next) || !slices.ContainsFunc(next.GetVariants(), cell.HasFartherReference) {
		return nil
	}
	return []string{"the stored runs of sms-emoa have an earlier release's reference point, which narrows its spread on inverted fronts, so new ones are made; " +
		"'{base: sms-emoa, referenceFactor: 1.1}' goes on with the stored ones"}
}

// asEarlier returns the earlier sweep if the same file gave it under a release without
// today's cell.SweepDefaults, and otherwise the resolved one.
func asEarlier(resolved, earlier *v1.Sweep) *v1.Sweep {
	then := proto.CloneOf(resolved)
	changed := false
	for _, variant := range then.GetVariants() {
		defaults := cell.SweepDefaults(cell.MethodOf(nil, variant))
		maps.DeleteFunc(variant.Settings, func(name, value string) bool {
			changed = changed || defaults[name] == value
			return defaults[name] == value
		})
	}
	// Cells follow from the rest.
	then.Cells, then.ToolVersion = earlier.GetCells(), earlier.GetToolVersion()
	if changed && proto.Equal(then, earlier) {
		return earlier
	}
	return resolved
}
