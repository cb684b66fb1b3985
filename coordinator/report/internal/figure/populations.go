package figure

import (
	"image/color"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Generations is how many generations Populations can tell apart.
const Generations = 6

// Populations shows, in a panel for each variant, the first two variables of a
// run's first generations.
type Populations struct {
	Heading
	// ParetoSet is the corners of the optimal region, if that is known.
	ParetoSet [][]float64
	Runs      []Trajectory
}

// Trajectory is one run's population in each generation, from the first.
type Trajectory struct {
	Name        string
	Generations [][][]float64
}

type generationStyle struct {
	marker canvas.Marker
	color  color.NRGBA
}

// As in the paper, the last generation is red dots, and the Pareto set a blue frame.
var (
	generationStyles = [Generations]generationStyle{
		{canvas.Plus, grey}, {canvas.TriangleUp, skyBlue}, {canvas.TriangleDown, green},
		{canvas.Square, orange}, {canvas.Diamond, black}, {canvas.Dot, red},
	}
	paretoSetLine = draw.LineStyle{Color: blue, Width: 0.9}
)

// Draw lays the figure out.
func (f Populations) Draw() *canvas.Canvas {
	ranges := bounds(f.ParetoSet, 2)
	names := make([]string, len(f.Runs))
	shown := make([][][][]float64, len(f.Runs))
	generations := 0
	for i, run := range f.Runs {
		names[i] = run.Name
		for _, population := range run.Generations[:min(len(run.Generations), Generations)] {
			points := sample(finitePoints(population, 2), mostSolutions)
			ranges = union(ranges, bounds(points, 2))
			shown[i] = append(shown[i], points)
		}
		generations = max(generations, len(shown[i]))
	}
	page, panels := f.panels(names, 0, f.keys(generations)...)
	x, y := variableScale(ranges[0]), variableScale(ranges[1])
	for i, panel := range panels {
		if len(shown[i]) == 0 {
			panel.writeNotice(noRuns)
			continue
		}
		inside := panel.axes(axis{"x₁", x}, axis{"x₂", y})
		project := projection(func(p []float64) vg.Point { return inside.at(x.place(p[0]), y.place(p[1])) })
		for g, population := range shown[i] {
			page.Markers(generationStyles[g].marker, solutionSize, generationStyles[g].color, project.all(population)...)
		}
		if outline := project.all(f.ParetoSet); len(outline) > 0 {
			inside.line(paretoSetLine, append(outline, outline[0])...)
		}
	}
	return page
}

// variableScale is logarithmic only for a variable that stays at 1 or above,
// since elsewhere a value near zero is nothing special.
func variableScale(e extent) scale {
	if e.low >= 1 {
		return fittingScale(e, 4)
	}
	return linearScale(e, 5)
}

func (f Populations) keys(generations int) []key {
	var keys []key
	for g, style := range generationStyles[:generations] {
		keys = append(keys, markerKey("Generation "+strconv.Itoa(g+1), style.marker, style.color))
	}
	if len(f.ParetoSet) > 0 {
		keys = append(keys, areaKey("Pareto set", white, paretoSetLine))
	}
	return keys
}
