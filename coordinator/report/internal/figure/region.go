package figure

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// region is a rectangle of a canvas.
type region struct {
	draw.Canvas
	canvas *canvas.Canvas
	style  layout.Style
}

func (c region) within(area draw.Canvas) region { return region{area, c.canvas, c.style} }

// inset takes a strip off each side.
func (c region) inset(left, right, bottom, top vg.Length) region {
	return c.within(draw.Crop(c.Canvas, left, -right, bottom, -top))
}

// at returns the point at these fractions of the width and the height.
func (c region) at(x, y float64) vg.Point { return vg.Point{X: c.X(x), Y: c.Y(y)} }

func (c region) line(style draw.LineStyle, points ...vg.Point) { c.StrokeLines(style, points) }

func corners(a, b vg.Point) []vg.Point {
	return []vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}, a}
}

// write draws a line of text whose middle is at the point's height.
func (c region) write(line string, font canvas.Font, align text.XAlignment, at vg.Point) {
	c.writeIn(black, line, font, align, at)
}

func (c region) writeIn(ink color.Color, line string, font canvas.Font, align text.XAlignment, at vg.Point) {
	style := c.canvas.TextStyle(font)
	style.Color, style.XAlign, style.YAlign = ink, align, text.YCenter
	c.FillText(style, at, line)
}

// writeUpward draws a turned line of text around a point.
func (c region) writeUpward(line string, font canvas.Font, at vg.Point) {
	style := c.canvas.TextStyle(font)
	style.Rotation, style.XAlign, style.YAlign = math.Pi/2, text.XCenter, text.YCenter
	c.FillText(style, at, line)
}

const noRuns = "No runs yet"

// absence says why there are no values to draw.
func absence(infeasible bool) string {
	if infeasible {
		return "Too few feasible runs"
	}
	return noRuns
}

func (c region) writeNotice(notice string) {
	c.writeIn(darkGrey, notice, c.style.Text(), text.XCenter, c.Center())
}

// axis is a scale with its caption.
type axis struct {
	label string
	scale
}

// axes draws two axes and a grid, and returns the area inside them.
func (c region) axes(x, y axis) region {
	p := plot.New()
	p.BackgroundColor = nil
	p.Legend.TextStyle = c.canvas.TextStyle(c.style.Text())
	c.setUpAxis(&p.Y, y, c.Size().Y-24)
	p.Y.Label.Padding = 3 // A subscript reaches towards the ticks.
	c.setUpAxis(&p.X, x, c.Size().X-40)
	inside := c.within(p.DataCanvas(c.Canvas))
	x.ticks = spaced(x.ticks, c.style.Text(), inside.Size().X)
	p.X.Tick.Marker = plot.ConstantTicks(x.ticks)
	inside = c.within(p.DataCanvas(c.Canvas))
	for _, tick := range x.labelled() {
		c.line(gridLine, inside.at(tick.Value, 0), inside.at(tick.Value, 1))
	}
	for _, tick := range y.labelled() {
		c.line(gridLine, inside.at(0, tick.Value), inside.at(1, tick.Value))
	}
	p.Draw(c.Canvas)
	return inside
}

func (c region) setUpAxis(to *plot.Axis, from axis, room vg.Length) {
	to.Min, to.Max, to.Padding = 0, 1, 0
	to.Label.Text = fit(from.label, c.style.Text(), room)
	to.Label.Padding = 1
	to.Tick.Length = 2.5
	to.Tick.Marker = plot.ConstantTicks(from.ticks)
	own := c.canvas.TextStyle(c.style.Text())
	for _, style := range []*text.Style{&to.Label.TextStyle, &to.Tick.Label} {
		style.Font, style.Handler = own.Font, own.Handler
	}
}

// spaced drops the labels that would touch the one before on a level axis of
// this length, or reach far past its start.
func spaced(ticks []plot.Tick, font canvas.Font, length vg.Length) []plot.Tick {
	const gap, overhang = 4, 14
	kept := make([]plot.Tick, len(ticks))
	var free vg.Length = -overhang
	for i, tick := range ticks {
		center, half := vg.Length(tick.Value)*length, font.Width(tick.Label)/2
		if center-half < free {
			tick.Label = ""
		} else if !tick.IsMinor() {
			free = center + half + gap
		}
		kept[i] = tick
	}
	return kept
}

// fit makes a user's text a line that is no wider than the room. It cuts the
// middle, because names in a grid tend to differ at their ends.
func fit(name string, font canvas.Font, room vg.Length) string {
	name = canvas.Clean(name)
	runes := []rune(name)
	const mostRunes = 300
	for keep := min(len(runes)-1, mostRunes); keep >= 0 && font.Width(name) > room; keep-- {
		name = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
	}
	return name
}

// wrap breaks a user's text into at most so many lines.
func wrap(paragraph string, font canvas.Font, room vg.Length, most int) []string {
	var lines []string
	for word := range strings.FieldsSeq(canvas.Clean(paragraph)) {
		last := len(lines) - 1
		if last >= 0 && (len(lines) == most || font.Width(lines[last]+" "+word) <= room) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i, line := range lines {
		lines[i] = fit(line, font, room)
	}
	return lines
}

func widest(lines []string, font canvas.Font) (width vg.Length) {
	for _, line := range lines {
		width = max(width, font.Width(line))
	}
	return width
}
