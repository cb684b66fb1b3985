package gallery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/attain"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// mostRuns of a cell go into a figure that reads each run again.
const mostRuns = 1000

// summary is what the figure of targets is made from.
type summary struct {
	indicator int
	variants  []shownVariant
	instances []int
	// targets go with the instances.
	targets []attain.Targets
}

// traced reports whether a cell was scored along the way.
func (p *planner) traced(i, v, k int) bool { return len(p.Cell(i, v).Results[k].Curve) > 1 }

// targetsFigure sums up all instances on which the runs got anywhere, and every variant drawn has traces.
func (p *planner) targetsFigure(k int) (Figure, bool) {
	label := p.Indicators[k].Label
	var traced []int
	for v := range p.Variants {
		for i := range p.Instances {
			if p.traced(i, v, k) {
				traced = append(traced, v)
				break
			}
		}
	}
	s := summary{indicator: k, variants: p.looks(p.bestRanked(traced, k))}
	for i := range p.Instances {
		complete := !slices.ContainsFunc(s.variants, func(v shownVariant) bool { return !p.traced(i, v.index, k) })
		if targets, ok := p.targets(i, k, s.variants); complete && ok {
			s.instances, s.targets = append(s.instances, i), append(s.targets, targets)
		}
	}
	if len(s.instances) == 0 {
		return Figure{}, false
	}
	place := phrase.Count(len(s.instances), "problem instance")
	f := figure.Targets{Heading: p.heading(label + " targets reached on " + place), Label: "Share of runs and targets reached"}
	if left := len(p.Instances) - len(s.instances); left > 0 {
		f.Note = fmt.Sprintf("Left out for lack of traces or of progress: %s. ", phrase.Count(left, "instance"))
	}
	if len(s.variants) < len(traced) {
		f.Note += fmt.Sprintf("The baseline and the best by mean rank are shown: %d of %d variants.", len(s.variants), len(traced))
	} else if left := len(p.Variants) - len(traced); left > 0 {
		f.Note += fmt.Sprintf("Left out for lack of traces: %s.", phrase.Count(left, "variant"))
	}
	return Figure{
		Name: p.name("targets", p.Indicators[k].Name),
		Caption: fmt.Sprintf("The share of runs and %s targets reached against evaluations, over %s. "+
			"Each has %d targets, from the runs' start to the best final value of any run shown.", label, place, attain.TargetsPerInstance),
		Draw: func(ctx context.Context) (*canvas.Canvas, error) {
			var err error
			if f.Curves, err = p.targetCurves(ctx, s); err != nil {
				return nil, err
			}
			return f.Draw(), nil
		},
	}, true
}

// bestRanked keeps as many variants as a figure can show: the baseline, and then those of the best mean rank.
func (p *planner) bestRanked(variants []int, k int) []int {
	if len(variants) <= mostCurves {
		return variants
	}
	ranking := p.Rankings[k]
	rank := func(v int) float64 {
		if n, ranked := slices.BinarySearch(ranking.Variants, v); ranked {
			return ranking.MeanRanks[n]
		}
		return math.Inf(1)
	}
	return p.best(variants, mostCurves, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
}

// targets run from the worst of the variants' first feasible medians to the best final value.
func (p *planner) targets(i, k int, variants []shownVariant) (attain.Targets, bool) {
	var starts, finals []float64
	for _, v := range variants {
		cell := p.Cell(i, v.index)
		curve := cell.Results[k].Curve
		if at := slices.IndexFunc(curve, func(point study.Point) bool { return !math.IsInf(point.Median, 0) }); at >= 0 {
			starts = append(starts, curve[at].Median)
		}
		finals = append(finals, cell.Values(k)...)
	}
	switch {
	case len(starts) == 0 || len(finals) == 0:
		return attain.Targets{}, false
	case p.Indicators[k].Maximised:
		return attain.NewTargets(slices.Min(starts), slices.Max(finals), true)
	default:
		return attain.NewTargets(slices.Max(starts), slices.Min(finals), false)
	}
}

// targetCurves gives every instance the same weight, however many runs it has.
func (p *planner) targetCurves(ctx context.Context, s summary) ([]figure.Curve, error) {
	const points = 200
	first, last := math.MaxInt, 0
	for _, i := range s.instances {
		for _, v := range s.variants {
			curve := p.Cell(i, v.index).Results[s.indicator].Curve
			first, last = min(first, curve[0].Evaluations), max(last, curve[len(curve)-1].Evaluations)
		}
	}
	checkpoints := attain.Checkpoints(first, last, points)
	var curves []figure.Curve
	for _, v := range s.variants {
		curve := figure.Curve{Series: v.Series, Points: make([]figure.CurvePoint, len(checkpoints))}
		for n, i := range s.instances {
			tally := attain.NewTally(s.targets[n], checkpoints)
			if err := p.countRuns(ctx, tally, p.Cell(i, v.index), s.indicator); err != nil {
				return nil, err
			}
			for at, share := range tally.Shares() {
				curve.Points[at].Evaluations = float64(checkpoints[at])
				curve.Points[at].Value += share / float64(len(s.instances))
			}
		}
		curves = append(curves, curve)
	}
	return curves, nil
}

var errEnoughRuns = errors.New("enough runs")

// countRuns stops where the cell's curve does, which is at the report's budget.
func (p *planner) countRuns(ctx context.Context, tally *attain.Tally, cell *study.CellRuns, k int) error {
	curve, runs := cell.Results[k].Curve, 0
	budget := curve[len(curve)-1].Evaluations
	err := cell.EachTrace(ctx, func(_ int, trace study.Trace) error {
		if trace.Len() == 0 || math.IsNaN(trace.Value(0, k)) {
			return nil
		}
		within := sort.Search(trace.Len(), func(row int) bool { return trace.Evaluations(row) > budget })
		tally.Add(within, func(row int) (int, float64) { return trace.Evaluations(row), trace.Value(row, k) })
		if runs++; runs == mostRuns {
			return errEnoughRuns
		}
		return nil
	})
	if errors.Is(err, errEnoughRuns) {
		return nil
	}
	return err
}
