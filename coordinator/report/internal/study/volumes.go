package study

import (
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// volumeIndicator is the place of HV among the indicators, or −1.
func (s *Selection) volumeIndicator() int {
	return slices.IndexFunc(s.Indicators, func(i Indicator) bool { return i.Needs == ours.NeedsReferencePoint })
}

// effort orders the ways to measure HV: legacy estimates, corrected ones, and then the exact value.
func effort(volume *v1.Hypervolume) uint64 {
	switch samples := uint64(volume.GetSamples()); {
	case samples == 0:
		return math.MaxUint64
	case volume.GetCorrected():
		return 1<<32 + samples
	default:
		return samples
	}
}

// unifyVolumes keeps exact values of HV and the two estimates out of one row. Runs that
// were measured with another effort than the instance's lose their value, and get
// it again from their final populations.
func (s *Placed) unifyVolumes() {
	k := s.volumeIndicator()
	for _, p := range s.Parts() {
		own, instance := p.Spec.GetHypervolume(), &s.Instances[p.Instance]
		if k < 0 || own == nil || effort(own) == effort(instance.Volume) {
			continue
		}
		p.Columns[k] = -1
		for n := range p.Runs {
			p.Runs[n].Values[k], p.Runs[n].unscored = math.NaN(), true
		}
		instance.MixedEfforts = true
	}
}

// checkLegacyVolumes finds each instance's LegacyError, from the final populations of the variants that are shown.
func (s *Chosen) checkLegacyVolumes(ctx context.Context) error {
	k := s.volumeIndicator()
	for i, cells := range s.Rows() {
		instance := &s.Instances[i]
		if k < 0 || !ours.IsLegacy(instance.Volume) || len(instance.Volume.GetReference()) != instance.Objectives {
			continue
		}
		errors := make([]float64, len(cells))
		err := inParallel(ctx, len(cells), func(n int) (err error) {
			errors[n], err = legacyError(ctx, instance, cells[n], k)
			return err
		})
		if err != nil {
			return err
		}
		instance.LegacyError = slices.Max(append(errors, 0))
	}
	return nil
}

func legacyError(ctx context.Context, instance *Instance, cell *CellRuns, k int) (most float64, err error) {
	legacy, err := hypervolume.New(ours.VolumeConfig(instance.Volume))
	if err != nil {
		return 0, err
	}
	corrected, err := hypervolume.New(ours.VolumeConfig(ours.Correction(instance.Volume)))
	if err != nil {
		return 0, err
	}
	for _, run := range cell.Runs {
		if run.Front == nil || ctx.Err() != nil {
			continue
		}
		points, err := run.Front.points(run.Number)
		if err != nil {
			return 0, err
		}
		value := run.Values[k]
		// Only a sweep's own final value is known to be this estimate of these points.
		if instance.Cut || run.Front.Spec == nil || !SameBox(run.Front.Spec.GetHypervolume(), instance.Volume) {
			value = legacy.Measure(points)
		}
		if right := corrected.Measure(points); right > 0 && math.Abs(value/right-1) > most {
			most = math.Abs(value/right - 1)
		}
	}
	return most, ctx.Err()
}

// SameBox reports whether two ways to measure HV have the same mapping and reference point.
func SameBox(a, b *v1.Hypervolume) bool {
	return slices.Equal(a.GetIdeal(), b.GetIdeal()) && slices.Equal(a.GetNadir(), b.GetNadir()) && slices.Equal(a.GetReference(), b.GetReference())
}
