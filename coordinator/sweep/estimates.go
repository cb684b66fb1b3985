package sweep

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Release 0.1.0 estimated the hypervolume above this many objectives, from this many samples.
const (
	firstExactObjectives = 4
	firstSamples         = 10_000
)

// volumeMessage marks what release 0.1.0 cannot measure, so that its workers are not given it.
func volumeMessage(config hypervolume.Config, onRequest bool) *v1.Hypervolume {
	exact := config.Samples == 0 && len(config.Reference) > firstExactObjectives
	return &v1.Hypervolume{
		Ideal: config.Ideal, Nadir: config.Nadir, Reference: config.Reference, Samples: uint32(config.Samples),
		Exact: exact, ExactOnRequest: exact && onRequest,
	}
}

func exactByDefault(instance *v1.Instance) bool {
	return instance.GetHypervolume().GetExact() && !instance.GetHypervolume().GetExactOnRequest()
}

// KeepEstimates lets a folder go on as it began. An instance whose hypervolume is
// exact only by default is estimated instead, if the stored sweeps have its cells
// as estimates and not as exact values. It returns the sweep itself if nothing
// changes, and calls stored only if something may.
func KeepEstimates(sweep *v1.Sweep, stored func() ([]*v1.Sweep, error)) (*v1.Sweep, error) {
	if !slices.ContainsFunc(sweep.GetInstances(), exactByDefault) {
		return sweep, nil
	}
	earlier, err := stored()
	if err != nil {
		return nil, err
	}
	keys := map[string]bool{}
	for _, other := range earlier {
		for _, ref := range other.GetCells() {
			keys[ref.GetKey()] = true
		}
	}
	isStored := func(ref *v1.CellRef) bool { return keys[ref.GetKey()] }

	kept := proto.CloneOf(sweep)
	for _, instance := range kept.Instances {
		if exactByDefault(instance) {
			instance.Hypervolume.Exact, instance.Hypervolume.Samples = false, firstSamples
		}
	}
	estimated, changed := cellRefs(kept), false
	for i, instance := range sweep.GetInstances() {
		first, end := i*len(sweep.Variants), (i+1)*len(sweep.Variants)
		if !exactByDefault(instance) || slices.ContainsFunc(sweep.Cells[first:end], isStored) || !slices.ContainsFunc(estimated[first:end], isStored) {
			kept.Instances[i] = instance
			continue
		}
		for at := first; at < end; at++ {
			kept.Cells[at].Key, changed = estimated[at].Key, true
		}
	}
	if !changed {
		return sweep, nil
	}
	return kept, nil
}
