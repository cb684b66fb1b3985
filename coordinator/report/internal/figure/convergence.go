package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Convergence shows an indicator or a logged value against evaluations, as a line for each variant.
type Convergence struct {
	Heading
	Measure Measure
	Curves  []Curve
	// Bands shades each curve's spread.
	Bands bool
}

// Curve is one variant's progress, in order of evaluations.
type Curve struct {
	Series
	Points []CurvePoint
}

// CurvePoint describes the runs at one number of evaluations. Low and High are the edges of a band.
type CurvePoint struct {
	Evaluations, Low, Value, High float64
}

const (
	bandAlpha       = 0x26
	markersPerCurve = 5
	// A curve of up to fewPoints has a marker on each.
	fewPoints       = 12
	curveMarkerSize = 1.6
)

// Draw lays the figure out.
func (f Convergence) Draw() *canvas.Canvas {
	var evaluations, values extent
	evaluations.add(0)
	for _, curve := range f.Curves {
		for _, p := range curve.finitePoints() {
			evaluations.add(p.Evaluations)
			if values.add(p.Value); f.Bands {
				values.add(p.Low, p.High)
			}
		}
	}
	body := f.curveFrame(f.Curves)
	if !values.filled {
		body.writeNotice(absence(slices.ContainsFunc(f.Curves, Curve.Infeasible)))
		return body.canvas
	}
	x, y := linearScale(evaluations, 7), f.Measure.scale(values, 7)
	inside := body.axes(axis{"Evaluations", x}, axis{f.Measure.Label, y})
	if f.Bands {
		for _, curve := range f.Curves {
			curve.drawBand(inside, x, y)
		}
	}
	drawCurves(inside, x, y, f.Curves)
	return body.canvas
}

// Targets shows how the share of all pairs of a run and a target that has been reached grows with evaluations.
type Targets struct {
	Heading
	Label string
	// Curves have values from 0 to 1, at evaluations above zero.
	Curves []Curve
}

// Draw lays the figure out.
func (f Targets) Draw() *canvas.Canvas {
	var evaluations, shares extent
	shares.add(0, 1)
	for _, curve := range f.Curves {
		for _, p := range curve.finitePoints() {
			evaluations.add(p.Evaluations)
		}
	}
	body := f.curveFrame(f.Curves)
	if !evaluations.filled {
		body.writeNotice(noRuns)
		return body.canvas
	}
	x, y := fittingScale(evaluations, 6), linearScale(shares, 6)
	drawCurves(body.axes(axis{"Evaluations", x}, axis{f.Label, y}), x, y, f.Curves)
	return body.canvas
}

// curveFrame is a column wide, with a legend of the curves.
func (h Heading) curveFrame(curves []Curve) region {
	var keys []key
	for _, curve := range curves {
		keys = append(keys, curve.key())
	}
	width := h.Style.ColumnWidth()
	return h.frame(width, max(150, width/2, vg.Length(11*len(curves))), keys...)
}

// drawBand reaches the edge of the plot where a quartile is infeasible.
func (c Curve) drawBand(inside region, x, y scale) {
	var lower, upper []vg.Point
	for _, p := range c.finitePoints() {
		if math.IsNaN(p.Low) || math.IsNaN(p.High) {
			continue
		}
		at := x.place(p.Evaluations)
		lower, upper = append(lower, inside.at(at, clamp(y.place(p.Low), 0, 1))), append(upper, inside.at(at, clamp(y.place(p.High), 0, 1)))
	}
	slices.Reverse(upper)
	faint := c.color()
	faint.A = bandAlpha
	inside.FillPolygon(faint, slices.Concat(lower, upper))
}

func drawCurves(inside region, x, y scale, curves []Curve) {
	for i, curve := range curves {
		var line []vg.Point
		for _, p := range curve.finitePoints() {
			line = append(line, inside.at(x.place(p.Evaluations), y.place(p.Value)))
		}
		inside.line(curve.line(), line...)
		inside.canvas.Markers(curve.marker(), curveMarkerSize, curve.color(), staggered(line, i, len(curves))...)
	}
}

func (c Curve) finitePoints() []CurvePoint {
	return slices.DeleteFunc(slices.Clone(c.Points), func(p CurvePoint) bool { return !finite(p.Evaluations) || !finite(p.Value) })
}

// Infeasible reports whether the curve has points without a value for want of feasible runs.
func (c Curve) Infeasible() bool {
	return slices.ContainsFunc(c.Points, func(p CurvePoint) bool { return math.IsInf(p.Value, 0) })
}

func (c Curve) key() key {
	name := c.Name
	switch {
	case len(c.finitePoints()) > 0:
	case c.Infeasible():
		name += " (infeasible)"
	default:
		name += " (no data)"
	}
	return key{name, func(on region, at vg.Point) {
		on.line(c.line(), keyLine(at)...)
		on.canvas.Markers(c.marker(), curveMarkerSize, c.color(), at)
	}}
}

// staggered picks a few points of a line for markers, at other places for each
// of several lines, so that curves that coincide can all be seen.
func staggered(line []vg.Point, index, lines int) []vg.Point {
	if len(line) <= fewPoints {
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
