package sweep

import (
	"maps"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// volumeMessage marks what an earlier release cannot measure, so that its workers are not given it.
func volumeMessage(config hypervolume.Config, asked indicator.Volume) *v1.Hypervolume {
	m := indicator.VolumeMessage(config)
	m.Exact = config.Samples == 0 && len(config.Reference) > indicator.FirstExactObjectives
	m.ExactOnRequest = m.Exact && (asked.Exact || asked.Estimate == indicator.Corrected)
	m.CorrectedOnRequest = m.Corrected && asked.Estimate == indicator.Corrected
	return m
}

// KeepEstimates lets a folder go on as it began. An instance whose hypervolume is
// exact only by default is estimated instead, if the stored sweeps have its cells
// as estimates and not as exact values. It returns the sweep itself if nothing
// changes, and calls stored only if something may.
func KeepEstimates(sweep *v1.Sweep, stored func() ([]*v1.Sweep, error)) (*v1.Sweep, error) {
	return keepEarlier(sweep, stored,
		func(m *v1.Hypervolume) bool { return m.GetExact() && !m.GetExactOnRequest() },
		func(m *v1.Hypervolume) { m.Exact, m.Samples = false, indicator.FirstSamples })
}

// KeepLegacyEstimates is KeepEstimates for instances whose estimate is the corrected
// one only by default, and whose cells are stored with the legacy one.
func KeepLegacyEstimates(sweep *v1.Sweep, stored func() ([]*v1.Sweep, error)) (*v1.Sweep, error) {
	return keepEarlier(sweep, stored,
		func(m *v1.Hypervolume) bool { return m.GetCorrected() && !m.GetCorrectedOnRequest() },
		func(m *v1.Hypervolume) { m.Corrected = false })
}

// keepEarlier reverts each volume that may be, if only its earlier form is stored.
func keepEarlier(sweep *v1.Sweep, stored func() ([]*v1.Sweep, error), may func(*v1.Hypervolume) bool, revert func(*v1.Hypervolume)) (*v1.Sweep, error) {
	if !slices.ContainsFunc(sweep.GetInstances(), func(instance *v1.Instance) bool { return may(instance.GetHypervolume()) }) {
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
	kept := sweep
	for i, instance := range sweep.GetInstances() {
		first := i * len(sweep.Variants)
		row := sweep.Cells[first:][:len(sweep.Variants)]
		if len(keys) == 0 || !may(instance.GetHypervolume()) || slices.ContainsFunc(row, func(ref *v1.CellRef) bool { return keys[ref.GetKey()] }) {
			continue
		}
		reverted := proto.CloneOf(instance)
		revert(reverted.Hypervolume)
		revertedKeys := make([]string, len(row))
		for v, ref := range row {
			revertedKeys[v] = keyOn(reverted, sweep, ref)
		}
		if slices.Contains(revertedKeys, "") || !slices.ContainsFunc(revertedKeys, func(key string) bool { return keys[key] }) {
			continue
		}
		if kept == sweep {
			kept = proto.CloneOf(sweep)
		}
		kept.Instances[i] = reverted
		for v, key := range revertedKeys {
			kept.Cells[first+v].Key = key
		}
	}
	return kept, nil
}

// keyOn returns a cell's key on an instance that is scored otherwise, or "" if that cannot be told.
//
// A key leaves out settings that were given at their defaults. Those of an algorithm in Go are
// known only to the program that resolved the sweep, which a coordinator need not be. So they
// are found as the ones without which the cell's present key comes out.
func keyOn(other *v1.Instance, sweep *v1.Sweep, ref *v1.CellRef) string {
	const mostTries = 1 << 12
	given := sweep.Variants[ref.Variant].GetSettings()
	names := slices.Sorted(maps.Keys(given))
	variant := proto.CloneOf(sweep.Variants[ref.Variant])
	variant.Population = ref.Population
	key := func(instance *v1.Instance) string {
		return cellRefs(&v1.Sweep{
			EngineRevision: sweep.EngineRevision, Seed: sweep.Seed, Paired: sweep.Paired, Scoring: sweep.Scoring,
			Variants: []*v1.Variant{variant}, Instances: []*v1.Instance{instance},
		})[0].Key
	}
	for leftOut := 0; leftOut < mostTries && leftOut>>len(names) == 0; leftOut++ {
		for n, name := range names {
			if variant.Settings[name] = given[name]; leftOut>>n&1 == 1 {
				delete(variant.Settings, name)
			}
		}
		if key(sweep.Instances[ref.Instance]) == ref.Key {
			return key(other)
		}
	}
	return ""
}
