package study

import (
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// extent says which of an instance's runs get an indicator from their final populations.
type extent int

const (
	noRuns extent = iota
	// unscoredRuns are those that came without the value.
	unscoredRuns
	// allRuns lose the values that they came with.
	allRuns
)

// rescorer measures the final populations of one instance. It calls no problem.
type rescorer struct {
	*Study
	instance *Instance
	// extents has an entry per indicator.
	extents []extent
	front   referenceFront
	// scaled is the front as distances are measured to it, and indexed the same for IGD.
	scaled  [][]float64
	indexed *engine.Front
	// replaced marks the indicators that are measured against something new.
	replaced []bool
}

// rescore fills in what Options.Rescore asks for, and what runs came without. It
// goes before variants are chosen, so that a pooled front does not depend on that.
func (s *Study) rescore(ctx context.Context) error {
	if err := s.readFrontFile(); err != nil {
		return err
	}
	for i, cells := range s.rows() {
		r := rescorer{Study: s, instance: &s.Instances[i], replaced: make([]bool, len(s.Indicators))}
		for k := range s.Indicators {
			r.extents = append(r.extents, r.extentOf(k, cells))
		}
		if slices.Max(r.extents) == noRuns || r.instance.Cut {
			continue
		}
		if err := r.prepare(ctx, i, cells); err != nil {
			return err
		}
		if err := inParallel(ctx, len(cells), func(n int) error { return r.rescoreCell(ctx, cells[n]) }); err != nil {
			return err
		}
		r.instance.rescored = r.extents
	}
	return nil
}

func (r *rescorer) extentOf(k int, cells []*CellRuns) extent {
	if r.Indicators[k].needs == 0 || len(cells) == 0 {
		return noRuns
	}
	if r.Options.rescores() {
		return allRuns
	}
	for _, cell := range cells {
		if slices.ContainsFunc(cell.Runs, func(run Run) bool { return run.front != nil && run.awaits(k) }) {
			return unscoredRuns
		}
	}
	return noRuns
}

// awaits reports whether the run lacks a value, or has one of an earlier scoring.
func (r Run) awaits(k int) bool {
	return r.unscored && math.IsNaN(r.Values[k]) || r.front != nil && r.front.earlier
}

// prepare settles the front and the hypervolume's box. The sweep's own box stays
// unless another front is asked for.
func (r *rescorer) prepare(ctx context.Context, i int, cells []*CellRuns) (err error) {
	instance := r.instance
	newBox := instance.volume == nil || r.Options.Front != ""
	usesFront := func(k int) bool {
		return r.extents[k] != noRuns && (r.Indicators[k].needs == ours.NeedsFront || newBox)
	}
	chosen := false
	for k, indicator := range r.Indicators {
		if !usesFront(k) {
			continue
		}
		if !chosen {
			if r.front, err = r.chooseFront(ctx, i, cells); err != nil {
				return err
			}
			chosen = true
		}
		if r.replaced[k] = instance.Pooled || instance.frontFile != ""; r.replaced[k] {
			r.extents[k] = allRuns
		}
		switch {
		case len(r.front.points) == 0:
		case indicator.needs == ours.NeedsReferencePoint:
			err = r.boxAroundFront(subject{instance: i, indicator: k})
		case r.indexed == nil:
			r.scaled = r.scale(r.front.points)
			r.indexed, err = engine.NewFront(r.scaled)
		}
		if err != nil {
			return badinput.Errorf("%s of %s: %v", indicator.Label, instance.Label, err)
		}
	}
	return nil
}

func (r *rescorer) boxAroundFront(row subject) error {
	config, err := ours.Volume{}.Config(len(r.front.points[0]), r.front.extent)
	r.instance.volume = &v1.Hypervolume{Ideal: config.Ideal, Nadir: config.Nadir, Reference: config.Reference, Samples: uint32(config.Samples)}
	r.instance.volumeFromFront = true
	if warning := ours.FlatWarning(ours.Ranges(r.front.points)); warning != "" && !r.instance.Pooled {
		r.noteListing("On ", []subject{row}, ", "+warning+".")
	}
	return err
}

func (r *rescorer) scale(points [][]float64) [][]float64 {
	if r.instance.Pooled {
		return r.front.normalised(points)
	}
	return points
}

// measurer returns a function that measures one indicator, for one goroutine.
func (r *rescorer) measurer(k int, scorer *engine.Scorer) (measure func(points [][]float64) float64, err error) {
	indicator, references := r.Indicators[k], ours.References{Front: scorer, Points: r.scaled}
	scale := r.scale
	if indicator.needs == ours.NeedsReferencePoint {
		scale = func(points [][]float64) [][]float64 { return points }
		references.Volume, err = r.volumeMeter()
	}
	var meter *ours.Meter
	if row, _ := ours.Lookup(indicator.Name); err == nil {
		meter, err = ours.NewMeter([]string{row.Name}, references)
	}
	return func(points [][]float64) float64 { return meter.Measure(scale(points))[0] }, err
}

func (r *rescorer) volumeMeter() (*hypervolume.Meter, error) {
	box := r.instance.volume
	if len(box.GetReference()) != r.instance.Objectives {
		return nil, badinput.Errorf("the reference point of %s does not have its %d objectives", r.instance.Label, r.instance.Objectives)
	}
	return hypervolume.New(hypervolume.Config{Ideal: box.GetIdeal(), Nadir: box.GetNadir(), Reference: box.GetReference(), Samples: int(box.GetSamples())})
}

func (r *rescorer) rescoreCell(ctx context.Context, cell *CellRuns) error {
	var scorer *engine.Scorer
	if r.indexed != nil {
		scorer = r.indexed.NewScorer()
	}
	measurers := make([]func([][]float64) float64, len(r.Indicators))
	for _, run := range cell.Runs {
		wanted := r.wantedOf(run)
		var points [][]float64
		err := ctx.Err()
		if err == nil && len(wanted) > 0 && run.front != nil {
			points, err = run.front.points(run.Number)
		}
		if err != nil {
			return err
		}
		for _, k := range wanted {
			value := math.NaN()
			if len(points) > 0 && measurers[k] == nil {
				if measurers[k], err = r.measurer(k, scorer); err != nil {
					return err
				}
			}
			if len(points) > 0 {
				value = measurers[k](points)
			} else if run.front != nil {
				value = r.Indicators[k].loss(math.Inf(1))
			}
			r.replace(cell, run, k, value)
		}
	}
	return nil
}

func (r *rescorer) wantedOf(run Run) (indicators []int) {
	for k, extent := range r.extents {
		if extent == allRuns || extent == unscoredRuns && run.awaits(k) {
			indicators = append(indicators, k)
		}
	}
	return indicators
}

// replace sets a run's value. A trace that ends on another value measured something
// else, and so did all that came with it.
func (r *rescorer) replace(cell *CellRuns, run Run, k int, value float64) {
	const tolerance = 1e-9
	old := run.Values[k]
	run.Values[k] = value
	if agrees := old == value || math.Abs(old-value) <= tolerance*math.Abs(old) && !math.IsInf(old, 0); agrees && !r.replaced[k] || math.IsNaN(old) {
		return
	}
	for _, p := range cell.parts {
		if _, has := findRun(p.runs, run.Number); has && p.columns[k] >= 0 {
			p.disregard(k)
		}
	}
}

// unifyVolumes keeps estimates of HV and exact values out of one row. Runs that
// were measured with another effort than the instance's lose their value, and get
// it again from their final populations.
func (s *Study) unifyVolumes() error {
	k := slices.IndexFunc(s.Indicators, func(i Indicator) bool { return i.needs == ours.NeedsReferencePoint })
	for _, p := range s.parts() {
		own, instance := p.spec.GetHypervolume(), &s.Instances[p.instance]
		if k < 0 || own == nil || own.GetSamples() == instance.volume.GetSamples() {
			continue
		}
		p.disregard(k)
		for n := range p.runs {
			p.runs[n].Values[k], p.runs[n].unscored = math.NaN(), true
		}
		instance.mixedEfforts = true
	}
	return nil
}
