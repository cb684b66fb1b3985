package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// HeatMap shows a measure over a grid of two settings. Lighter is better, and
// the best cells are framed.
type HeatMap struct {
	Heading
	Measure Measure
	X, Y    Setting
	// Values has a row for each of Y's values. NaN marks a cell without runs, and an infinity one with infeasible runs.
	Values [][]float64
}

// Setting is an axis of a heat map. It needs at least one value.
type Setting struct {
	Name   string
	Values []string
}

// viridis is sampled from van der Walt and Smith's colour map, from dark to light.
var viridis = []color.NRGBA{
	rgb(0x440154), rgb(0x472d7b), rgb(0x3b528b), rgb(0x2c728e), rgb(0x21918c), rgb(0x28ae80), rgb(0x5ec962), rgb(0xaddc30), rgb(0xfde725),
}

// lightness places a fraction of the colour bar between dark (0) and light (1).
func (f HeatMap) lightness(fraction float64) float64 {
	if f.Measure.Maximised {
		return fraction
	}
	return 1 - fraction
}

func shade(lightness float64) color.NRGBA {
	position := clamp(lightness, 0, 1) * float64(len(viridis)-1)
	below := min(int(position), len(viridis)-2)
	return mix(viridis[below], viridis[below+1], position-float64(below))
}

// Draw lays the figure out.
func (f HeatMap) Draw() *canvas.Canvas {
	const cellWidth, cellHeight, sideRoom, axisHeight, barRoom = 32, 17, 80, 22, 20
	var values extent
	infeasible := false
	for _, row := range f.Values {
		values.add(row...)
		infeasible = infeasible || slices.ContainsFunc(row, func(v float64) bool { return math.IsInf(v, 0) })
	}
	if infeasible {
		f.Heading = f.noting("× marks a cell with infeasible runs.")
	}
	font, step := f.Style.Text(), lineStep(f.Style)
	width := max(f.Style.ColumnWidth(), vg.Length(len(f.X.Values))*cellWidth+sideRoom)
	body := f.frame(width, min(max(100, vg.Length(len(f.Y.Values))*cellHeight), 400)+axisHeight)
	if !values.filled {
		body.writeNotice(absence(infeasible))
		return body.canvas
	}
	colours := f.Measure.scale(values, 5)
	var tickLabels []string
	for _, tick := range colours.ticks {
		tickLabels = append(tickLabels, tick.Label)
	}
	barWidth := barRoom + widest(tickLabels, font) + step
	grid := body.inset(0, barWidth, 0, 2).axes(f.X.axis(font, math.MaxInt), f.Y.axis(font, int((body.Size().Y-axisHeight)/step)))
	f.drawCells(grid, colours, values)
	bar := body.inset(body.Size().X-barWidth, 0, grid.Min.Y-body.Min.Y, body.Max.Y-grid.Max.Y)
	f.drawBar(bar, colours)
	return body.canvas
}

// axis labels at most so many values.
func (s Setting) axis(font canvas.Font, most int) axis {
	const longestValue = 40
	along := scale{high: float64(len(s.Values))}
	for i := 0; i < len(s.Values); i += (len(s.Values)-1)/most + 1 {
		along.addTick(float64(i)+0.5, fit(s.Values[i], font, longestValue))
	}
	return axis{s.Name, along}
}

func (f HeatMap) drawCells(c region, colours scale, values extent) {
	best := values.low
	if f.Measure.Maximised {
		best = values.high
	}
	columns, rows := float64(len(f.X.Values)), float64(len(f.Y.Values))
	var frames [][]vg.Point
	for y, row := range f.Values {
		for x, value := range row {
			cell := vg.Rectangle{Min: c.at(float64(x)/columns, float64(y)/rows), Max: c.at(float64(x+1)/columns, float64(y+1)/rows)}
			fill, ink, label := white, black, "–"
			if math.IsInf(value, 0) {
				label = "×"
			} else if finite(value) {
				lightness := f.lightness(colours.place(value))
				fill, label = shade(lightness), cellLabel(value)
				if lightness < 0.55 {
					ink = white
				}
			}
			c.FillPolygon(fill, corners(cell.Min, cell.Max))
			if size := cell.Size(); c.style.Small().Width(label)+2 < size.X && lineStep(c.style) < size.Y {
				c.writeIn(ink, label, c.style.Small(), text.XCenter, cell.Min.Add(size.Scale(0.5)))
			}
			if value == best && values.span() > 0 {
				frames = append(frames, corners(cell.Min, cell.Max))
			}
		}
	}
	c.StrokeLines(draw.LineStyle{Color: black, Width: 1.3}, frames...)
}

func cellLabel(value float64) string {
	size := math.Abs(value)
	return withMinus(formatNumber(value, 3, size >= 1e6 || 0 < size && size < 1e-3))
}

func (f HeatMap) drawBar(c region, colours scale) {
	const left, right, steps = 6, 13, 48
	at := func(x vg.Length, fraction float64) vg.Point { return vg.Point{X: c.Min.X + x, Y: c.Y(fraction)} }
	for step := range steps {
		// Each step reaches under the next, so that viewers show no seams.
		from := float64(step) / steps
		c.FillPolygon(shade(f.lightness(from+0.5/steps)), corners(at(left, from), at(right, min(1, from+2.0/steps))))
	}
	for _, tick := range colours.labelled() {
		c.line(thinLine, at(right, tick.Value), at(right+2, tick.Value))
		c.write(tick.Label, c.style.Text(), text.XLeft, at(right+3.5, tick.Value))
	}
	c.writeUpward(fit(f.Measure.Label, c.style.Text(), c.Size().Y), c.style.Text(), vg.Point{X: c.Max.X - lineStep(c.style)/2, Y: c.Center().Y})
}
