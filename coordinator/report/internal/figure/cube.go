package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// cube draws three axes as seen from beyond the highest corner, with the origin at the back.
func (s Space) cube(c region, ranges []extent) projection {
	const floorShare, gap = 0.19, 2.5
	small, step := c.style.Small(), lineStep(c.style)
	var scales [3]scale
	var labelWidth vg.Length
	for i := range scales {
		scales[i] = linearScale(ranges[i], 4)
		for _, tick := range scales[i].ticks {
			labelWidth = max(labelWidth, small.Width(tick.Label))
		}
	}
	beside := labelWidth + gap
	inside := c.inset(beside+step, beside, step, 0)
	if s.named() {
		inside = inside.inset(0, 0, step, 0)
	}
	if spare := inside.Size().X - inside.Size().Y; spare > 0 {
		inside = inside.inset(spare/2, spare/2, 0, 0)
	}
	at := func(x, y, z float64) vg.Point {
		return inside.at((1+y-x)/2, floorShare*(2-x-y)+(1-2*floorShare)*z)
	}
	for _, tick := range stacked(scales[0].ticks, floorShare*inside.Size().Y, small.Size) {
		c.line(gridLine, at(tick.Value, 1, 0), at(tick.Value, 0, 0), at(tick.Value, 0, 1))
		c.write(tick.Label, small, text.XLeft, at(tick.Value, 1, 0).Add(vg.Point{X: gap, Y: -4}))
	}
	for _, tick := range stacked(scales[1].ticks, floorShare*inside.Size().Y, small.Size) {
		c.line(gridLine, at(1, tick.Value, 0), at(0, tick.Value, 0), at(0, tick.Value, 1))
		c.write(tick.Label, small, text.XRight, at(1, tick.Value, 0).Add(vg.Point{X: -gap, Y: -4}))
	}
	for _, tick := range stacked(scales[2].ticks, (1-2*floorShare)*inside.Size().Y, small.Size) {
		c.line(gridLine, at(1, 0, tick.Value), at(0, 0, tick.Value), at(0, 1, tick.Value))
		c.write(tick.Label, small, text.XRight, at(1, 0, tick.Value).Add(vg.Point{X: -gap, Y: 2}))
	}
	back := draw.LineStyle{Color: grey, Width: 0.4}
	c.line(back, at(1, 0, 1), at(0, 0, 1), at(0, 1, 1), at(0, 1, 0), at(0, 0, 0), at(1, 0, 0))
	c.line(back, at(0, 0, 0), at(0, 0, 1))
	c.line(thinLine, at(1, 0, 1), at(1, 0, 0), at(1, 1, 0), at(0, 1, 0))
	s.labelCube(c, inside, beside, at(1, 0, 0.5))
	return func(p []float64) vg.Point {
		return at(scales[0].place(p[0]), scales[1].place(p[1]), scales[2].place(p[2]))
	}
}

// labelCube writes symbols close to the axes, beside the ticks' labels. Names get a line of their own.
func (s Space) labelCube(panel, cube region, beside vg.Length, midHeight vg.Point) {
	font, step := panel.style.Text(), lineStep(panel.style)
	if !s.named() {
		panel.write(s.label(0), font, text.XLeft, vg.Point{X: cube.X(0.75) + beside, Y: cube.Min.Y - 3})
		panel.write(s.label(1), font, text.XRight, vg.Point{X: cube.X(0.25) - beside, Y: cube.Min.Y - 3})
		panel.write(s.label(2), font, text.XRight, midHeight.Sub(vg.Point{X: beside + 2}))
		return
	}
	font = panel.style.Small()
	middle, y := panel.Center().X, cube.Min.Y-1.3*step
	panel.write(fit(s.label(0), font, panel.Size().X/2-3), font, text.XLeft, vg.Point{X: middle + 3, Y: y})
	panel.write(fit(s.label(1), font, panel.Size().X/2-3), font, text.XRight, vg.Point{X: middle - 3, Y: y})
	panel.writeUpward(fit(s.label(2), font, cube.Size().Y), font, midHeight.Sub(vg.Point{X: beside + step/2}))
}

// stacked drops the labels that would touch the one before on an axis of this height.
func stacked(ticks []plot.Tick, height, labelHeight vg.Length) []plot.Tick {
	kept := slices.Clone(ticks)
	var free vg.Length
	for i, tick := range kept {
		if at := vg.Length(tick.Value) * height; at < free {
			kept[i].Label = ""
		} else {
			free = at + labelHeight
		}
	}
	return kept
}

var surfaceFill, surfaceEdge = rgb(0xeaedf0), rgb(0xb4bcc4)

// drawSurface shows a dense sample of a front as one pale area with an outline,
// whatever its shape: close points on a level are joined by a broad stroke.
func drawSurface(c region, points []vg.Point) {
	const levelHeight, longestGap, breadth = 0.8, 4.5, 2.6
	levels := make([][]vg.Point, int(c.Size().Y/levelHeight)+1)
	for _, p := range points {
		level := int(clamp(math.Floor(float64((p.Y-c.Min.Y)/levelHeight)), 0, float64(len(levels)-1)))
		levels[level] = append(levels[level], p)
	}
	var strokes [][]vg.Point
	for _, level := range levels {
		slices.SortFunc(level, func(a, b vg.Point) int { return cmp.Compare(a.X, b.X) })
		for i, p := range level {
			if i > 0 && p.X-level[i-1].X <= longestGap {
				strokes[len(strokes)-1][1] = p
			} else {
				strokes = append(strokes, []vg.Point{p, p})
			}
		}
	}
	c.StrokeLines(draw.LineStyle{Color: surfaceEdge, Width: breadth + 0.7}, strokes...)
	c.StrokeLines(draw.LineStyle{Color: surfaceFill, Width: breadth}, strokes...)
}
