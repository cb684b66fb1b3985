package figure

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/internal/display"
)

var (
	paperNames   = []string{"moead", "type1-1", "type1-2", "type1-2*", "type2-1", "type2-2", "type3-1", "type3-2"}
	awkwardNames = []string{
		"a_b & 50% #1", "<script>", "=SUM(A1)", "a|b", "../x", "变体", `(a\)`, "two\nlines\x01\x00\xff",
		strings.Repeat("a long name ", 30), strings.Repeat("W", 500), "η=0.5", "",
	}
)

type drawer interface{ Draw() *canvas.Canvas }

// samples returns one figure of every kind. Its values are value(x) for x in (0, 1].
func samples(style layout.Style, names []string, title string, value func(x float64) float64) map[string]drawer {
	random := rand.New(rand.NewPCG(1, 2))
	heading := Heading{Style: style, Title: title}
	convergence := Convergence{Heading: heading, Bands: true, Measure: Measure{Label: "IGD+"}}
	boxes := Boxes{Heading: heading, Measure: Measure{Label: "IGD+"}}
	targets := Targets{Heading: heading, Label: "Share reached"}
	populations := Populations{Heading: heading, ParetoSet: [][]float64{{2, 2}, {6, 2}, {6, 6}, {2, 6}}}
	ranks := Ranks{Heading: heading, CriticalDifference: 2.9}
	heat := HeatMap{Heading: heading, Measure: Measure{Label: "Median IGD+"}, X: Setting{"eta", names}, Y: Setting{title, names}}
	for i, name := range names {
		series, pace := Series{name, display.Look(i)}, float64(i+1)/float64(len(names))
		curve, box, run := Curve{Series: series}, Box{Series: series}, Trajectory{Name: name}
		for g := 1.0; g <= 110; g++ {
			x := math.Exp(-6 * pace * math.Sqrt(g/110) * (1 + random.Float64()/30))
			curve.Points = append(curve.Points, CurvePoint{91 * g, value(0.8 * x), value(0.9 * x), value(x)})
		}
		targets.Curves = append(targets.Curves, Curve{series, []CurvePoint{{Evaluations: 91}, {Evaluations: 1e5, Value: pace}}})
		for range 31 {
			box.Values = append(box.Values, value(math.Exp(-5*pace-random.ExpFloat64()/3)))
		}
		for g := range Generations {
			var population [][]float64
			for range 56 {
				shrink := math.Exp(-pace * float64(g))
				population = append(population, []float64{1 + value(shrink*random.Float64()), 1 + value(shrink*random.Float64())})
			}
			run.Generations = append(run.Generations, population)
		}
		row := make([]float64, len(names))
		for j := range row {
			row[j] = value(pace / float64(j+1))
		}
		convergence.Curves, boxes.Boxes = append(convergence.Curves, curve), append(boxes.Boxes, box)
		populations.Runs, heat.Values = append(populations.Runs, run), append(heat.Values, row)
		ranks.Variants = append(ranks.Variants, Rank{name, 1 + float64(len(names)-1)*random.Float64()})
	}
	all := map[string]drawer{"convergence": convergence, "boxes": boxes, "populations": populations, "ranks": ranks, "heatmap": heat, "targets": targets}
	for _, objectives := range []int{2, 3, 5} {
		reference := sphere(random, 2_000, objectives, func(x float64) float64 { return value(x / 2) })
		fronts := Fronts{Heading: heading, Space: Space{make([]Objective, objectives), reference, "Reference front"}}
		for i, name := range names {
			points := sphere(random, 91, objectives, func(x float64) float64 { return value(x / (1 + float64(i)/float64(len(names)))) })
			fronts.Fronts = append(fronts.Fronts, Front{Series{name, display.Look(i)}, points})
		}
		all[fmt.Sprint("fronts", objectives)] = fronts
		fronts.Objectives = slices.Repeat([]Objective{{cmp.Or(title, "mass (kg)"), true}}, objectives)
		all[fmt.Sprint("named", objectives)] = fronts
		if objectives == 2 {
			attainment := Attainment{Heading: heading, Space: fronts.Space}
			for _, front := range fronts.Fronts {
				attainment.Variants = append(attainment.Variants, Surfaces{front.Series, front.Points[:3], front.Points[3:5], nil})
			}
			all["attainment"] = attainment
		}
	}
	return all
}

func sphere(random *rand.Rand, count, objectives int, value func(float64) float64) [][]float64 {
	points := make([][]float64, count)
	for i := range points {
		norm := 0.0
		for range objectives {
			x := math.Abs(random.NormFloat64())
			points[i], norm = append(points[i], x), math.Hypot(norm, x)
		}
		for j, x := range points[i] {
			points[i][j] = value(x / norm)
		}
	}
	return points
}

func paperSamples() map[string]drawer {
	return samples(layout.Plain, paperNames, "dtlz1 d=500", func(x float64) float64 { return 1000 * x })
}
