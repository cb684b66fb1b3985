package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Attainment shows, in a panel for each variant, how far its runs got in two objectives.
type Attainment struct {
	Heading
	Space
	Variants []Surfaces
}

// Surfaces are the corners of three staircases, from the best first objective to
// the worst. Those that too few feasible runs attain are empty.
type Surfaces struct {
	Series
	Best, Median, Worst [][]float64
}

// surfaceLines returns the styles of the best, the median and the worst surface.
func surfaceLines(ink color.NRGBA) [3]draw.LineStyle {
	return [3]draw.LineStyle{
		{Color: ink, Width: 0.45},
		{Color: mix(ink, black, 0.25), Width: 1.1},
		{Color: ink, Width: 0.6, Dashes: []vg.Length{1.6, 1.6}},
	}
}

// Draw lays the figure out.
func (f Attainment) Draw() *canvas.Canvas {
	f.Reference = finitePoints(f.Reference, 2)
	heading, referenceBounds := f.Heading, bounds(f.Reference, 2)
	names := make([]string, len(f.Variants))
	points := make([][][]float64, len(f.Variants))
	ranges := make([][]extent, len(f.Variants))
	for i, v := range f.Variants {
		names[i], points[i] = v.Name, finitePoints(slices.Concat(v.Best, v.Median, v.Worst), 2)
		ranges[i] = union(referenceBounds, bounds(points[i], 2))
	}
	if !shareRanges(ranges, points) {
		heading = heading.noting(ownScales)
	}
	var keys []key
	for n, style := range surfaceLines(darkGrey) {
		keys = append(keys, key{[]string{"Best", "Median", "Worst"}[n], func(c region, at vg.Point) { c.line(style, keyLine(at)...) }})
	}
	page, panels := heading.panels(names, 0, append(keys, f.keys()...)...)
	for i, panel := range panels {
		if len(points[i]) == 0 {
			panel.writeNotice(noSolution)
			continue
		}
		inside, project := f.plane(panel, ranges[i])
		v, corner := f.Variants[i], f.worstCorner(inside)
		var lines [3][]vg.Point
		for n, surface := range [][][]float64{v.Best, v.Median, v.Worst} {
			lines[n] = staircase(project.all(finitePoints(surface, 2)), corner)
		}
		back := slices.Clone(lines[2])
		if slices.Reverse(back); len(back) == 0 {
			back = []vg.Point{corner}
		}
		faint := v.color()
		faint.A = bandAlpha
		inside.FillPolygon(faint, slices.Concat(lines[0], back))
		page.Markers(canvas.Dot, 0.7, grey, project.all(f.Reference)...)
		for n, style := range surfaceLines(v.color()) {
			inside.line(style, lines[n]...)
		}
	}
	return page
}

func (s Space) worstCorner(c region) vg.Point {
	corner := c.Max
	if s.Objectives[0].Maximised {
		corner.X = c.Min.X
	}
	if s.Objectives[1].Maximised {
		corner.Y = c.Min.Y
	}
	return corner
}

// staircase joins the corners by steps, and carries both ends on to the worse edges of the plot.
func staircase(corners []vg.Point, worst vg.Point) []vg.Point {
	if len(corners) == 0 {
		return nil
	}
	var line []vg.Point
	level := worst.Y
	for _, p := range corners {
		line, level = append(line, vg.Point{X: p.X, Y: level}, p), p.Y
	}
	return append(line, vg.Point{X: worst.X, Y: level})
}
