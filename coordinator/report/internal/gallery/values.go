package gallery

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
)

func (p *planner) convergence(i, k int) Figure {
	label, indicator := p.Instances[i].Label, p.Indicators[k]
	return Figure{
		Name:    p.name("convergence", label, indicator.Name),
		Caption: fmt.Sprintf("%s against evaluations on %s: the median of the runs, in a band between the quartiles.", indicator.Label, label),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			variants, heading := p.shown(i, k, mostCurves)
			f := figure.Convergence{Heading: heading, Measure: figure.Measure{Label: indicator.Label, Maximised: indicator.Maximised}}
			for _, v := range variants {
				curve := figure.Curve{Series: v.Series}
				for _, point := range p.Cell(i, v.index).Results[k].Curve {
					curve.Points = append(curve.Points, figure.Quartiles{Evaluations: float64(point.Evaluations), Q1: point.Q1, Median: point.Median, Q3: point.Q3})
				}
				f.Curves = append(f.Curves, curve)
			}
			return f.Draw(), nil
		},
	}
}

func (p *planner) boxes(i, k int) Figure {
	instance, indicator := p.Instances[i], p.Indicators[k]
	measure := indicator.Label
	if instance.Evaluations > 0 {
		measure += fmt.Sprintf(" after %d evaluations", instance.Evaluations)
	}
	return Figure{
		Name:    p.name("boxes", instance.Label, indicator.Name),
		Caption: fmt.Sprintf("%s on %s: median and quartiles, with whiskers to the last run within 1.5 IQR.", measure, instance.Label),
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
	f.Title = fmt.Sprintf("Mean rank by %s over %d problem instances", indicator.Label, ranking.Instances)
	f.Note = fmt.Sprintf("Friedman p = %.2g. Bars join variants that Nemenyi's test at %g does not tell apart.", ranking.P, p.Options.Level)
	for n, v := range ranking.Variants {
		f.Variants = append(f.Variants, figure.Rank{Name: p.Variants[v].Name, Mean: ranking.MeanRanks[n]})
	}
	if len(f.Variants) > mostRows {
		f.Note += fmt.Sprintf(" The best %d of %d variants are shown.", mostRows, len(f.Variants))
		slices.SortStableFunc(f.Variants, func(a, b figure.Rank) int { return cmp.Compare(a.Mean, b.Mean) })
		f.Variants = f.Variants[:mostRows]
	}
	return Figure{
		Name:    p.name("ranks", indicator.Name),
		Caption: fmt.Sprintf("Critical-difference diagram of %s. Rank 1 is the best.", indicator.Label),
		Draw:    func(context.Context) (*canvas.Canvas, error) { return f.Draw(), nil },
	}
}
