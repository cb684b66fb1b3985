package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Space is objective space, in the user's own signs.
type Space struct {
	Objectives []Objective
	// Reference may be empty. ReferenceName is its name in the legend.
	Reference     [][]float64
	ReferenceName string
}

// Objective is an axis of objective space. Its name may be empty.
type Objective struct {
	Name      string
	Maximised bool
}

func (s Space) named() bool {
	return slices.ContainsFunc(s.Objectives, func(o Objective) bool { return o.Name != "" })
}

// label names one of the first three objectives.
func (s Space) label(objective int) string {
	if name := s.Objectives[objective].Name; name != "" {
		return name
	}
	return "f" + string('₁'+rune(objective))
}

// Fronts shows, in a panel for each variant, solutions in objective space over
// the reference front: in the plane for two objectives, in a cube for three, and
// in parallel coordinates for more.
type Fronts struct {
	Heading
	Space
	Fronts []Front
}

// Front is one run's feasible solutions.
type Front struct {
	Series
	Points [][]float64
}

const (
	// mostSolutions is about what a panel can show. Of more, an even sample is drawn.
	mostSolutions = 500
	solutionSize  = 1.2
	referenceSize = 1.1
	noSolution    = "No feasible solution"
	ownScales     = "Each panel has its own scale."
)

// rangeEdge keeps a reference front visible that is tiny beside the solutions.
var rangeEdge = draw.LineStyle{Color: grey, Width: 0.8}

// Draw lays the figure out.
func (f Fronts) Draw() *canvas.Canvas {
	objectives := len(f.Objectives)
	f.Reference = finitePoints(f.Reference, objectives)
	referenceBounds := bounds(f.Reference, objectives)
	heading := f.Heading
	names := make([]string, len(f.Fronts))
	points := make([][][]float64, len(f.Fronts))
	ranges := make([][]extent, len(f.Fronts))
	for i, front := range f.Fronts {
		names[i], points[i] = front.Name, finitePoints(front.Points, objectives)
		ranges[i] = union(referenceBounds, bounds(points[i], objectives))
	}
	shared := shareRanges(ranges, points)
	if !shared {
		heading = heading.noting(ownScales)
	}
	if len(f.Reference) > 1 && slices.ContainsFunc(ranges, func(r []extent) bool { return dwarfs(r, referenceBounds, 30) }) {
		heading = heading.noting("The reference front is tiny at this scale.")
	}
	if slices.ContainsFunc(points, func(p [][]float64) bool { return len(p) > mostSolutions }) {
		heading = heading.noting("At most " + strconv.Itoa(mostSolutions) + " solutions are drawn in a panel.")
	}
	rescaled := objectives > 3 && f.named() && slices.ContainsFunc(ranges, unlike)
	if rescaled {
		heading = heading.noting(f.describeRanges(ranges[0], shared))
	}
	page, panels := heading.panels(names, f.namesHeight(heading), f.keys()...)
	for i, panel := range panels {
		series, solutions := f.Fronts[i].Series, sample(points[i], mostSolutions)
		switch {
		case len(solutions) == 0:
			panel.writeNotice(noSolution)
		case objectives == 2:
			_, project := f.plane(panel, ranges[i])
			page.Markers(canvas.Dot, referenceSize, grey, project.all(f.Reference)...)
			page.Markers(canvas.Dot, solutionSize, series.color(), project.all(solutions)...)
		case objectives == 3:
			project := f.cube(panel, ranges[i])
			drawSurface(panel, project.all(f.Reference))
			// A dark rim sets even a pale colour off from the surface.
			page.RimmedDots(solutionSize, series.color(), mix(series.color(), black, 0.6), project.all(solutions)...)
		default:
			f.parallel(panel, ranges[i], referenceBounds, rescaled, solutions, series)
		}
	}
	return page
}

func (s Space) keys() []key {
	switch {
	case len(s.Reference) == 0:
		return nil
	case len(s.Objectives) == 2:
		return []key{markerKey(s.ReferenceName, canvas.Dot, grey)}
	case len(s.Objectives) == 3:
		return []key{areaKey(s.ReferenceName, surfaceFill, draw.LineStyle{Color: surfaceEdge, Width: 0.4})}
	default:
		return []key{areaKey(s.ReferenceName+": its range", lightGrey, rangeEdge)}
	}
}

// namesHeight is the further room that a panel needs for the objectives' names.
func (s Space) namesHeight(h Heading) vg.Length {
	switch {
	case !s.named() || len(s.Objectives) == 2:
		return 0
	case len(s.Objectives) == 3:
		return lineStep(h.Style)
	default:
		return widest(s.uprightNames(h.Style.Small()), h.Style.Small())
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

// plane draws two axes, and returns the area inside them.
func (s Space) plane(c region, ranges []extent) (region, projection) {
	x, y := linearScale(ranges[0], 4), linearScale(ranges[1], 5)
	inside := c.axes(axis{s.label(0), x}, axis{s.label(1), y})
	return inside, func(p []float64) vg.Point { return inside.at(x.place(p[0]), y.place(p[1])) }
}
