package gallery

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// mostLoggedNames is how many have a figure for each instance.
const mostLoggedNames = 20

// loggedBy is a variant's curve of one logged name.
type loggedBy struct {
	variant int
	study.LoggedCurve
}

// points leaves out infinite medians, which a figure would take for infeasible runs.
func (c loggedBy) points() []figure.CurvePoint {
	return slices.DeleteFunc(medianPoints(c.Curve), func(p figure.CurvePoint) bool { return math.IsInf(p.Value, 0) || math.IsNaN(p.Value) })
}

// logFigures has a figure for each name that any variant logged on an instance.
func (p *planner) logFigures(i int) (figures []Figure) {
	var byName phrase.Grouping[loggedBy]
	for v := range p.Variants {
		for _, curve := range p.Cell(i, v).Logged {
			byName.Add(curve.Name, loggedBy{v, curve})
		}
	}
	for _, name := range byName.Descriptions {
		curves := byName.Members[name]
		if len(figures) == mostLoggedNames {
			p.note(fmt.Sprintf("Only the first %d logged names of a problem instance have figures; export --only logs writes them all.", mostLoggedNames))
			break
		}
		if slices.ContainsFunc(curves, func(c loggedBy) bool { return len(c.points()) > 0 }) {
			figures = append(figures, p.logFigure(i, curves))
		} else {
			p.note(fmt.Sprintf("The logged value %s has no figure where its median is never finite.", canvas.Clean(name)))
		}
	}
	return figures
}

func (p *planner) logFigure(i int, curves []loggedBy) Figure {
	instance, name := p.Instances[i], canvas.Clean(curves[0].Name)
	f := figure.Convergence{Heading: p.heading(instance.Title), Measure: figure.Measure{Label: name}, Bands: len(curves) <= mostBands}
	if len(curves) > mostCurves {
		f.Note = fmt.Sprintf("The first %d of %d variants that logged it; choose others with --variants.", mostCurves, len(curves))
		curves = curves[:mostCurves]
	}
	if slices.ContainsFunc(curves, func(c loggedBy) bool { return c.NotFinite }) {
		f.Note += " A run is left out where it logged NaN, and an infinite median is not drawn."
	}
	return Figure{
		Name:    p.name("log", instance.Label, name),
		Caption: fmt.Sprintf("The logged value %s against evaluations on %s: %s.", name, instance.Title, medianOfRuns(f.Bands)),
		Draw:    func(context.Context) (*canvas.Canvas, error) { return p.drawLogged(f, curves), nil },
	}
}

func (p *planner) drawLogged(f figure.Convergence, curves []loggedBy) *canvas.Canvas {
	var variants []int
	for _, curve := range curves {
		variants = append(variants, curve.variant)
	}
	for n, shown := range p.looks(variants) {
		if c := curves[n]; c.Runs < c.Of {
			shown.Name += fmt.Sprintf(" (%d of %d runs)", c.Runs, c.Of)
		}
		points := curves[n].points()
		// What reaches zero is likely to be a count or a share.
		f.Measure.Linear = f.Measure.Linear || slices.ContainsFunc(points, func(p figure.CurvePoint) bool { return p.Low == 0 })
		f.Curves = append(f.Curves, figure.Curve{Series: shown.Series, Points: points})
	}
	return f.Draw()
}
