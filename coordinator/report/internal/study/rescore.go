package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Extent says which of an instance's runs get an indicator from their final populations.
type Extent int

// The extents.
const (
	NoRuns Extent = iota
	// UnscoredRuns are those that came without the value.
	UnscoredRuns
	// AllRuns lose the values that they came with.
	AllRuns
)

// Scored is Merged with the values that are measured from final populations.
type Scored struct {
	Merged
	// GivenFront has the points of Options.Front, if that is a file, and FrontNotes tell how it was read.
	GivenFront [][]float64
	FrontNotes []string
}

// rescorer measures the final populations of one instance. It calls no problem.
type rescorer struct {
	*Scored
	instance *Instance
	// extents has an entry per indicator.
	extents []Extent
	front   referenceFront
	// scaled is the front as distances are measured to it, and indexed the same for IGD.
	scaled  [][]float64
	indexed *engine.Front
	// replaced marks the indicators that are measured against something new.
	replaced []bool
}

// rescore fills in what Options.Rescore asks for, and what runs came without. It
// goes before variants are chosen, so that a pooled front does not depend on that.
func rescore(ctx context.Context, merged Merged) (Scored, error) {
	s := Scored{Merged: merged}
	if s.Options.Convention != "" && (!s.Options.Rescores() || s.volumeIndicator() < 0) {
		return Scored{}, badinput.Errorf("a convention says how hv is measured anew, so it needs --rescore hv")
	}
	if err := s.readFrontFile(); err != nil {
		return Scored{}, err
	}
	for i, cells := range s.Rows() {
		r := rescorer{Scored: &s, instance: &s.Instances[i], replaced: make([]bool, len(s.Indicators))}
		for k := range s.Indicators {
			r.extents = append(r.extents, r.extentOf(k, cells))
		}
		if slices.Max(r.extents) == NoRuns || r.instance.Cut {
			continue
		}
		if err := r.prepare(ctx, i, cells); err != nil {
			return Scored{}, err
		}
		if err := inParallel(ctx, len(cells), func(n int) error { return r.rescoreCell(ctx, cells[n]) }); err != nil {
			return Scored{}, err
		}
		r.instance.rescored = r.extents
	}
	return s, nil
}

func (r *rescorer) extentOf(k int, cells []*CellRuns) Extent {
	if r.Indicators[k].Needs == 0 || len(cells) == 0 {
		return NoRuns
	}
	if r.Options.Rescores() {
		return AllRuns
	}
	for _, cell := range cells {
		if slices.ContainsFunc(cell.Runs, func(run Run) bool { return run.Front != nil && run.awaits(k) }) {
			return UnscoredRuns
		}
	}
	return NoRuns
}

// awaits reports whether the run lacks a value, or has one of an earlier scoring.
func (r Run) awaits(k int) bool {
	return r.unscored && math.IsNaN(r.Values[k]) || r.Front != nil && r.Front.Earlier
}

// prepare settles the front and the hypervolume's box. The sweep's own box stays
// unless another front or convention is asked for. Rescoring corrects a legacy estimate.
func (r *rescorer) prepare(ctx context.Context, i int, cells []*CellRuns) (err error) {
	instance := r.instance
	newBox := instance.Volume == nil || r.Options.Front != "" || r.convention() != conventionOf(instance.Volume)
	if k := r.volumeIndicator(); k >= 0 && r.Options.Rescores() && ours.IsLegacy(instance.Volume) {
		instance.Volume, r.replaced[k] = ours.Correction(instance.Volume), true
	}
	usesFront := func(k int) bool {
		return r.extents[k] != NoRuns && (r.Indicators[k].Needs == ours.NeedsFront || newBox)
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
		if r.replaced[k] = r.replaced[k] || instance.Pooled || instance.FrontFile != ""; r.replaced[k] {
			r.extents[k] = AllRuns
		}
		switch {
		case len(r.front.points) == 0:
		case indicator.Needs == ours.NeedsReferencePoint:
			r.replaced[k] = r.replaced[k] || instance.Volume != nil
			err = r.boxAroundFront()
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

func (r *rescorer) convention() string {
	return cmp.Or(r.Options.Convention, conventionOf(r.instance.Volume))
}

func conventionOf(volume *v1.Hypervolume) string {
	if volume.GetPlatemo() {
		return ours.PlatEMO
	}
	return ours.OwnConvention
}

func (r *rescorer) boxAroundFront() error {
	config, err := ours.Volume{Convention: r.convention()}.Config(len(r.front.points[0]), r.front.extent)
	r.instance.Volume = ours.VolumeMessage(config)
	r.instance.VolumeFromFront = true
	r.instance.FrontRanges = ours.Ranges(r.front.points)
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
	if indicator.Needs == ours.NeedsReferencePoint {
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
	box := r.instance.Volume
	if len(box.GetReference()) != r.instance.Objectives {
		return nil, badinput.Errorf("the reference point of %s does not have its %d objectives", r.instance.Label, r.instance.Objectives)
	}
	return hypervolume.New(ours.VolumeConfig(box))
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
		if err == nil && len(wanted) > 0 && run.Front != nil {
			points, err = run.Front.points(run.Number)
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
			} else if run.Front != nil {
				value = r.Indicators[k].loss(math.Inf(1))
			}
			r.replace(cell, run, k, value)
		}
	}
	return nil
}

func (r *rescorer) wantedOf(run Run) (indicators []int) {
	for k, extent := range r.extents {
		if extent == AllRuns || extent == UnscoredRuns && run.awaits(k) {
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
	for _, p := range cell.Parts {
		if _, has := findRun(p.Runs, run.Number); has && p.Columns[k] >= 0 {
			p.Columns[k] = -1
		}
	}
}
