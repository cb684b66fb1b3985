package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Fronts shows, in a panel for each variant, solutions in objective space over
// the reference front: in the plane for two objectives, in a cube for three, and
// in parallel coordinates for more.
type Fronts struct {
	Heading
	Objectives int
	// Reference may be empty.
	Reference [][]float64
	Fronts    []Front
}

// Front is one run's solutions.
type Front struct {
	Series
	Points [][]float64
}

const (
	// mostSolutions is about what a panel can show. Of more, an even sample is drawn.
	mostSolutions = 500
	solutionSize  = 1.2
	referenceSize = 1.1
)

// rangeEdge keeps a reference front visible that is tiny beside the solutions.
var rangeEdge = draw.LineStyle{Color: grey, Width: 0.8}

// Draw lays the figure out.
func (f Fronts) Draw() *canvas.Canvas {
	f.Reference = finitePoints(f.Reference, f.Objectives)
	referenceBounds := bounds(f.Reference, f.Objectives)
	heading := f.Heading
	names := make([]string, len(f.Fronts))
	points := make([][][]float64, len(f.Fronts))
	ranges := make([][]extent, len(f.Fronts))
	for i, front := range f.Fronts {
		names[i], points[i] = front.Name, finitePoints(front.Points, f.Objectives)
		ranges[i] = union(referenceBounds, bounds(points[i], f.Objectives))
	}
	if !shareRanges(ranges, points) {
		heading = heading.noting("Each panel has its own scale.")
	}
	if len(f.Reference) > 1 && slices.ContainsFunc(ranges, func(r []extent) bool { return dwarfs(r, referenceBounds, 30) }) {
		heading = heading.noting("The reference front is tiny at this scale.")
	}
	if slices.ContainsFunc(points, func(p [][]float64) bool { return len(p) > mostSolutions }) {
		heading = heading.noting("At most " + strconv.Itoa(mostSolutions) + " solutions are drawn in a panel.")
	}
	page, panels := heading.panels(names, f.keys()...)
	reference := thinned(f.Reference, referenceBounds)
	for i, panel := range panels {
		series, solutions := f.Fronts[i].Series, sample(points[i], mostSolutions)
		switch {
		case len(solutions) == 0:
			panel.writeNotice(noRuns)
		case f.Objectives == 2:
			scatter(panel, plane(panel, ranges[i]), reference, solutions, series)
		case f.Objectives == 3:
			scatter(panel, cube(panel, ranges[i]), reference, solutions, series)
		default:
			parallel(panel, ranges[i], referenceBounds, solutions, series)
		}
	}
	return page
}

func (f Fronts) keys() []key {
	switch {
	case len(f.Reference) == 0:
		return nil
	case f.Objectives > 3:
		return []key{areaKey("Range of the reference front", lightGrey, rangeEdge)}
	default:
		return []key{markerKey("Reference front", canvas.Dot, grey)}
	}
}

// projection places a point on the canvas.
type projection func(point []float64) vg.Point

func (project projection) all(points [][]float64) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, point := range points {
		placed[i] = project(point)
	}
	return placed
}

func scatter(c region, project projection, reference, solutions [][]float64, series Series) {
	c.canvas.Markers(canvas.Dot, referenceSize, grey, project.all(reference)...)
	c.canvas.Markers(canvas.Dot, solutionSize, series.color(), project.all(solutions)...)
}

func plane(c region, ranges []extent) projection {
	x, y := linearScale(ranges[0], 4), linearScale(ranges[1], 5)
	inside := c.axes(axis{"f₁", x}, axis{"f₂", y})
	return func(p []float64) vg.Point { return inside.at(x.place(p[0]), y.place(p[1])) }
}

func parallel(c region, ranges, reference []extent, solutions [][]float64, series Series) {
	var values extent
	for _, r := range ranges {
		values.include(r)
	}
	x := scale{low: 0.8, high: float64(len(ranges)) + 0.2}
	for objective := 1; objective <= len(ranges); objective += (len(ranges) + 7) / 8 {
		x.addTick(float64(objective), strconv.Itoa(objective))
	}
	y := linearScale(values, 5)
	inside := c.axes(axis{"Objective", x}, axis{"Value", y})
	at := func(objective int, value float64) vg.Point {
		return inside.at(x.place(float64(objective+1)), y.place(value))
	}
	var lower, upper []vg.Point
	if reference[0].filled {
		for objective, r := range reference {
			lower, upper = append(lower, at(objective, r.low)), append(upper, at(objective, r.high))
		}
		slices.Reverse(upper)
		outline := slices.Concat(lower, upper, lower[:1])
		inside.FillPolygon(lightGrey, outline)
		inside.line(rangeEdge, outline...)
	}
	style := draw.LineStyle{Color: series.color(), Width: vg.Length(clamp(20/float64(len(solutions)), 0.3, 0.7))}
	line := make([]vg.Point, len(ranges))
	for _, solution := range solutions {
		for objective := range line {
			line[objective] = at(objective, solution[objective])
		}
		inside.line(style, line...)
	}
}

// cube draws three axes as seen from beyond the worst corner, with the origin at the back.
func cube(c region, ranges []extent) projection {
	const floorShare, gap = 0.19, 2.5
	var scales [3]scale
	var labelWidth vg.Length
	for i := range scales {
		scales[i] = linearScale(ranges[i], 4)
		for _, tick := range scales[i].ticks {
			labelWidth = max(labelWidth, canvas.Width(tick.Label, smallSize))
		}
	}
	inside := c.inset(labelWidth+gap+lineStep, labelWidth+gap, lineStep, 0)
	if spare := inside.Size().X - inside.Size().Y; spare > 0 {
		inside = inside.inset(spare/2, spare/2, 0, 0)
	}
	at := func(x, y, z float64) vg.Point {
		return inside.at((1+y-x)/2, floorShare*(2-x-y)+(1-2*floorShare)*z)
	}
	for _, tick := range stacked(scales[0].ticks, floorShare*inside.Size().Y) {
		c.line(gridLine, at(tick.Value, 1, 0), at(tick.Value, 0, 0), at(tick.Value, 0, 1))
		c.write(tick.Label, smallSize, text.XLeft, at(tick.Value, 1, 0).Add(vg.Point{X: gap, Y: -4}))
	}
	for _, tick := range stacked(scales[1].ticks, floorShare*inside.Size().Y) {
		c.line(gridLine, at(1, tick.Value, 0), at(0, tick.Value, 0), at(0, tick.Value, 1))
		c.write(tick.Label, smallSize, text.XRight, at(1, tick.Value, 0).Add(vg.Point{X: -gap, Y: -4}))
	}
	for _, tick := range scales[2].ticks {
		c.line(gridLine, at(1, 0, tick.Value), at(0, 0, tick.Value), at(0, 1, tick.Value))
		c.write(tick.Label, smallSize, text.XRight, at(1, 0, tick.Value).Add(vg.Point{X: -gap, Y: 1.5}))
	}
	back := draw.LineStyle{Color: grey, Width: 0.4}
	c.line(back, at(1, 0, 1), at(0, 0, 1), at(0, 1, 1), at(0, 1, 0), at(0, 0, 0), at(1, 0, 0))
	c.line(back, at(0, 0, 0), at(0, 0, 1))
	c.line(thinLine, at(1, 0, 1), at(1, 0, 0), at(1, 1, 0), at(0, 1, 0))
	beside := labelWidth + gap
	c.write("f₁", textSize, text.XLeft, vg.Point{X: inside.X(0.75) + beside, Y: inside.Min.Y - 3})
	c.write("f₂", textSize, text.XRight, vg.Point{X: inside.X(0.25) - beside, Y: inside.Min.Y - 3})
	c.write("f₃", textSize, text.XRight, at(1, 0, 0.5).Sub(vg.Point{X: beside + 2}))
	return func(p []float64) vg.Point {
		return at(scales[0].place(p[0]), scales[1].place(p[1]), scales[2].place(p[2]))
	}
}

// stacked drops the labels that would touch the one before on a slanting axis of this height.
func stacked(ticks []plot.Tick, height vg.Length) []plot.Tick {
	kept := slices.Clone(ticks)
	var free vg.Length
	for i, tick := range kept {
		if at := vg.Length(tick.Value) * height; at < free {
			kept[i].Label = ""
		} else {
			free = at + smallSize
		}
	}
	return kept
}
