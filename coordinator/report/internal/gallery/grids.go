package gallery

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/display"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// grid is the variants that one entry of a sweep file made from lists for two
// settings. An entry with more lists makes a grid for each value of the others.
type grid struct {
	// name is for files, and title for people.
	name, title string
	x, y        figure.Setting
	// variants maps a value of x and one of y to an index in the study.
	variants map[[2]string]int
}

func findGrids(variants []study.Variant) []grid {
	var grids []grid
	positions := map[[3]string]int{}
	for v, variant := range variants {
		swept := variant.Spec.GetSwept()
		if len(swept) < 2 {
			continue
		}
		name := variant.Spec.GetFamily()
		for _, fixed := range swept[2:] {
			name += " " + fixed + "=" + sweptValue(variant.Spec, fixed)
		}
		identity := [3]string{name, swept[0], swept[1]}
		if _, known := positions[identity]; !known {
			positions[identity] = len(grids)
			title := name
			if variant.Title != variant.Name {
				title = display.Algorithm(name)
			}
			grids = append(grids, grid{name, title, figure.Setting{Name: swept[0]}, figure.Setting{Name: swept[1]}, map[[2]string]int{}})
		}
		grids[positions[identity]].add(sweptValue(variant.Spec, swept[0]), sweptValue(variant.Spec, swept[1]), v)
	}
	return slices.DeleteFunc(grids, func(g grid) bool { return len(g.variants) < 2 })
}

// sweptValue returns the value that a list gave a setting, a parameter or the population.
func sweptValue(variant *v1.Variant, name string) string {
	if value, ok := variant.GetSettings()[name]; ok {
		return value
	}
	if value, ok := variant.GetParameters()[name]; ok {
		return strings.Trim(value, `"`)
	}
	return fmt.Sprint(variant.GetPopulation())
}

func (g *grid) add(x, y string, variant int) {
	if !slices.Contains(g.x.Values, x) {
		g.x.Values = append(g.x.Values, x)
	}
	if !slices.Contains(g.y.Values, y) {
		g.y.Values = append(g.y.Values, y)
	}
	g.variants[[2]string{x, y}] = variant
}

// draw completes a heat map with each variant's value, which is NaN if it has none.
func (g grid) draw(f figure.HeatMap, baseline int, value func(variant int) float64) *canvas.Canvas {
	f.X, f.Y = g.x, g.y
	for _, y := range g.y.Values {
		row := make([]float64, len(g.x.Values))
		for n, x := range g.x.Values {
			row[n] = math.NaN()
			if variant, ok := g.variants[[2]string{x, y}]; ok {
				row[n] = value(variant)
			}
		}
		f.Values = append(f.Values, row)
	}
	f.Note = "Lighter is better; the best is framed."
	if v := value(baseline); !math.IsNaN(v) && !math.IsInf(v, 0) {
		f.Note += fmt.Sprintf(" The baseline has %.4g.", v)
	}
	return f.Draw()
}

func (p *planner) heatMap(g grid, label, place string, k int, f figure.HeatMap, value func(variant int) float64) Figure {
	f.Heading = p.heading(g.title + " on " + place)
	return Figure{
		Name:    p.name("heatmap", g.name, g.x.Name, g.y.Name, label, p.Indicators[k].Name),
		Caption: fmt.Sprintf("%s of %s, by %s and %s.", f.Measure.Label, f.Title, g.x.Name, g.y.Name),
		Draw:    func(context.Context) (*canvas.Canvas, error) { return g.draw(f, p.Baseline, value), nil },
	}
}

func (p *planner) valueHeatMap(g grid, i, k int) Figure {
	centre := "Mean "
	if p.Options.Median {
		centre = "Median "
	}
	f := figure.HeatMap{Measure: figure.Measure{Label: centre + p.Indicators[k].Label, Maximised: p.Indicators[k].Maximised}}
	return p.heatMap(g, p.Instances[i].Label, p.Instances[i].Title, k, f, func(variant int) float64 {
		switch result := p.Cell(i, variant).Results[k]; {
		case result.N == 0:
			return math.NaN()
		case result.Feasible < result.N:
			return math.Inf(1)
		default:
			return p.Centre(result)
		}
	})
}

func (p *planner) rankHeatMap(g grid, k int) Figure {
	ranking := p.Rankings[k]
	f := figure.HeatMap{Measure: figure.Measure{Label: "Mean rank by " + p.Indicators[k].Label}}
	return p.heatMap(g, "all", "all problems", k, f, func(variant int) float64 {
		if n, ranked := slices.BinarySearch(ranking.Variants, variant); ranked {
			return ranking.MeanRanks[n]
		}
		return math.NaN()
	})
}
