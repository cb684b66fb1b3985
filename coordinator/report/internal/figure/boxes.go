package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
)

// Boxes shows the runs' final values as a box plot, a row for each variant.
// Whiskers reach the last run within 1.5 interquartile ranges of the box.
type Boxes struct {
	Heading
	Measure Measure
	Boxes   []Box
}

// Box is one variant's runs. Those that are infeasible are counted beside its name.
type Box struct {
	Series
	Values []float64
}

const (
	boxRowHeight vg.Length = 14
	// longestName is the room for a name at the side of a figure.
	longestName vg.Length = 160
)

// Draw lays the figure out.
func (f Boxes) Draw() *canvas.Canvas {
	const plotWidth, axisHeight, gap = 150, 24, 3
	var values extent
	font, infeasible := f.Style.Text(), false
	names := make([]string, len(f.Boxes))
	for i, box := range f.Boxes {
		values.add(box.Values...)
		count := ""
		if feasible := len(box.Values) - box.infeasible(); feasible < len(box.Values) {
			count, infeasible = fmt.Sprintf(" (%d/%d)", feasible, len(box.Values)), true
		}
		names[i] = fit(box.Name, font, longestName) + count
	}
	if infeasible {
		f.Heading = f.noting("A box shows the feasible runs, which are counted in brackets where not all are.")
	}
	nameWidth := max(widest(names, font)+gap, 20)
	body := f.frame(max(f.Style.ColumnWidth(), nameWidth+plotWidth), vg.Length(max(len(names), 2))*boxRowHeight+axisHeight)
	if !values.filled {
		body.writeNotice(absence(infeasible))
		return body.canvas
	}
	x := f.Measure.scale(values, 6)
	inside := body.inset(nameWidth, 0, 0, 0).axes(axis{f.Measure.Label, x}, axis{})
	for i, box := range f.Boxes {
		y := inside.Y(1 - (float64(i)+0.5)/float64(len(names)))
		inside.write(names[i], font, text.XRight, vg.Point{X: inside.Min.X - gap, Y: y})
		box.draw(inside, x, y)
	}
	return body.canvas
}

func (b Box) infeasible() (runs int) {
	for _, value := range b.Values {
		if math.IsInf(value, 0) {
			runs++
		}
	}
	return runs
}

func (b Box) draw(c region, x scale, y vg.Length) {
	const halfHeight = 0.32 * boxRowHeight
	at := func(value float64, rise vg.Length) vg.Point { return vg.Point{X: c.X(x.place(value)), Y: y + rise} }
	values := slices.DeleteFunc(slices.Clone(b.Values), func(v float64) bool { return !finite(v) })
	if len(values) == 0 {
		c.writeIn(darkGrey, absence(b.infeasible() > 0), c.style.Small(), text.XLeft, vg.Point{X: c.Min.X + 3, Y: y})
		return
	}
	for i, v := range values {
		values[i] = clamp(v, -largest, largest)
	}
	summary := stats.Summarise(values)
	low, high := summary.Q1, summary.Q3
	var outliers []vg.Point
	for _, v := range values {
		if v < summary.Q1-1.5*summary.IQR() || v > summary.Q3+1.5*summary.IQR() {
			outliers = append(outliers, at(v, 0))
		} else {
			low, high = min(low, v), max(high, v)
		}
	}
	edge := draw.LineStyle{Color: b.color(), Width: 0.7}
	c.line(edge, at(low, 0), at(high, 0))
	c.line(edge, at(low, -halfHeight/2), at(low, halfHeight/2))
	c.line(edge, at(high, -halfHeight/2), at(high, halfHeight/2))
	outline := corners(at(summary.Q1, -halfHeight), at(summary.Q3, halfHeight))
	c.FillPolygon(mix(white, b.color(), 0.3), outline)
	c.line(edge, outline...)
	c.line(draw.LineStyle{Color: black, Width: 1.1}, at(summary.Median, -halfHeight), at(summary.Median, halfHeight))
	c.canvas.Markers(canvas.Dot, 1, b.color(), outliers...)
}
