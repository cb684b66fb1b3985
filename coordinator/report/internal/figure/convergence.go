package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Convergence shows an indicator against evaluations: for each variant the
// median of its runs, in a band from the first to the third quartile.
type Convergence struct {
	Heading
	Measure Measure
	Curves  []Curve
}

// Curve is one variant's progress, in order of evaluations.
type Curve struct {
	Series
	Points []Quartiles
}

// Quartiles describes the runs at one number of evaluations.
type Quartiles struct {
	Evaluations, Q1, Median, Q3 float64
}

const (
	bandAlpha       = 0x26
	markersPerCurve = 5
	curveMarkerSize = 1.6
)

// Draw lays the figure out.
func (f Convergence) Draw() *canvas.Canvas {
	var evaluations, values extent
	var keys []key
	evaluations.add(0)
	for _, curve := range f.Curves {
		points := curve.finitePoints()
		for _, p := range points {
			evaluations.add(p.Evaluations)
			values.add(p.Q1, p.Median, p.Q3)
		}
		keys = append(keys, curve.key(len(points) > 0))
	}
	body := f.frame(columnWidth, 150, keys...)
	if !values.filled {
		body.writeNotice(noRuns)
		return body.canvas
	}
	x, y := linearScale(evaluations, 7), f.Measure.scale(values, 7)
	inside := body.axes(axis{"Evaluations", x}, axis{f.Measure.Label, y})
	lines := make([][]vg.Point, len(f.Curves))
	for i, curve := range f.Curves {
		var lower, upper []vg.Point
		for _, p := range curve.finitePoints() {
			at := x.place(p.Evaluations)
			lower, upper = append(lower, inside.at(at, y.place(p.Q1))), append(upper, inside.at(at, y.place(p.Q3)))
			lines[i] = append(lines[i], inside.at(at, y.place(p.Median)))
		}
		slices.Reverse(upper)
		faint := curve.color()
		faint.A = bandAlpha
		inside.FillPolygon(faint, slices.Concat(lower, upper))
	}
	for i, curve := range f.Curves {
		inside.line(curve.line(), lines[i]...)
		inside.canvas.Markers(curve.marker(), curveMarkerSize, curve.color(), staggered(lines[i], i, len(lines))...)
	}
	return body.canvas
}

func (c Curve) finitePoints() []Quartiles {
	return slices.DeleteFunc(slices.Clone(c.Points), func(p Quartiles) bool {
		return !finite(p.Evaluations) || !finite(p.Q1) || !finite(p.Median) || !finite(p.Q3)
	})
}

func (c Curve) key(drawn bool) key {
	name := c.Name
	if !drawn {
		name += " (no data)"
	}
	return key{name, func(on region, at vg.Point) {
		half := vg.Point{X: keyWidth/2 - 1.5}
		on.line(c.line(), at.Sub(half), at.Add(half))
		on.canvas.Markers(c.marker(), curveMarkerSize, c.color(), at)
	}}
}

// staggered picks a few points of a line for markers, at other places for each
// of several lines, so that curves that coincide can all be seen.
func staggered(line []vg.Point, index, lines int) []vg.Point {
	if len(line) <= markersPerCurve {
		return line
	}
	left, width := line[0].X, line[len(line)-1].X-line[0].X
	var picked []vg.Point
	for _, p := range line {
		share := (vg.Length(len(picked)) + (vg.Length(index)+0.5)/vg.Length(lines)) / markersPerCurve
		if p.X >= left+share*width {
			picked = append(picked, p)
		}
	}
	return picked
}
