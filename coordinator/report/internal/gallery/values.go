package gallery

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

func (p *planner) convergence(i, k int) Figure {
	instance, indicator := p.Instances[i], p.Indicators[k]
	// More bands than this would hide the curves.
	bands := len(p.Variants) <= mostBands
	return Figure{
		Name:    p.name("convergence", instance.Label, indicator.Name),
		Caption: fmt.Sprintf("%s against evaluations on %s: %s.", indicator.Label, instance.Title, medianOfRuns(bands)),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			f := p.curvesOf(i, k, "A curve starts once more than half of its runs are feasible.", func(r study.Result) []figure.CurvePoint {
				return medianPoints(r.Curve)
			})
			f.Bands = bands
			return f.Draw(), nil
		},
	}
}

func medianOfRuns(bands bool) string {
	if bands {
		return "the median of the runs, in a band between the quartiles"
	}
	return "the median of the runs"
}

func medianPoints(curve study.Curve) (points []figure.CurvePoint) {
	for _, point := range curve {
		points = append(points, figure.CurvePoint{Evaluations: float64(point.Evaluations), Low: point.Q1, Value: point.Median, High: point.Q3})
	}
	return points
}

func (p *planner) generations(i, k int) Figure {
	instance, indicator := p.Instances[i], p.Indicators[k]
	return Figure{
		Name:    p.name("generations", instance.Label, indicator.Name),
		Caption: fmt.Sprintf("Mean %s of each generation against its mean evaluations on %s.", indicator.Label, instance.Title),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			f := p.curvesOf(i, k, "A curve starts once all of its runs are feasible.", func(r study.Result) (points []figure.CurvePoint) {
				for _, generation := range r.Generations {
					points = append(points, figure.CurvePoint{Evaluations: generation.Evaluations, Value: generation.Mean})
				}
				return points
			})
			f.Measure.Label = "Mean " + f.Measure.Label
			return f.Draw(), nil
		},
	}
}

// curvesOf has a curve for each variant shown, and the note if any has infeasible points.
func (p *planner) curvesOf(i, k int, infeasibleNote string, points func(study.Result) []figure.CurvePoint) figure.Convergence {
	variants, heading := p.shown(i, k, mostCurves)
	f := figure.Convergence{Heading: heading, Measure: figure.Measure{Label: p.Indicators[k].Label, Maximised: p.Indicators[k].Maximised}}
	for _, v := range variants {
		f.Curves = append(f.Curves, figure.Curve{Series: v.Series, Points: points(p.Cell(i, v.index).Results[k])})
	}
	if slices.ContainsFunc(f.Curves, figure.Curve.Infeasible) {
		f.Note += " " + infeasibleNote
	}
	return f
}

func (p *planner) boxes(i, k int) Figure {
	instance, indicator := p.Instances[i], p.Indicators[k]
	measure := indicator.Label
	if instance.Evaluations > 0 {
		measure += fmt.Sprintf(" after %d evaluations", instance.Evaluations)
	}
	return Figure{
		Name:    p.name("boxes", instance.Label, indicator.Name),
		Caption: fmt.Sprintf("%s on %s: median and quartiles, with whiskers to the last run within 1.5 IQR.", measure, instance.Title),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			variants, heading := p.shown(i, k, mostRows)
			f := figure.Boxes{Heading: heading, Measure: figure.Measure{Label: measure, Maximised: indicator.Maximised}}
			for _, v := range variants {
				f.Boxes = append(f.Boxes, figure.Box{Series: v.Series, Values: p.Cell(i, v.index).Values(k)})
			}
			return f.Draw(), nil
		},
	}
}

func (p *planner) ranks(k int) Figure {
	ranking, indicator := p.Rankings[k], p.Indicators[k]
	f := figure.Ranks{CriticalDifference: ranking.CriticalDifference}
	f.Heading = p.heading(fmt.Sprintf("Mean rank by %s over %d problem instances", indicator.Label, ranking.Instances))
	f.Note = fmt.Sprintf("Friedman p = %.2g. Bars join variants that Nemenyi's test at %g does not tell apart.", ranking.P, p.Options.Level)
	for n, v := range ranking.Variants {
		f.Variants = append(f.Variants, figure.Rank{Name: p.Variants[v].Title, Mean: ranking.MeanRanks[n]})
	}
	if len(f.Variants) > mostRows {
		f.Note += fmt.Sprintf(" The best %d of %d variants are shown.", mostRows, len(f.Variants))
		slices.SortStableFunc(f.Variants, func(a, b figure.Rank) int { return cmp.Compare(a.Mean, b.Mean) })
		f.Variants = f.Variants[:mostRows]
	}
	return Figure{
		Name:    p.name("ranks", indicator.Name),
		Caption: f.Title + ", with the critical difference (CD). Rank 1 is the best.",
		Draw:    func(context.Context) (*canvas.Canvas, error) { return f.Draw(), nil },
	}
}
