package gallery

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/display"
)

// Each corner of an MDMP's Pareto set is one of the points that it measures distances to.
func TestParetoSetsMatchTheirProblems(t *testing.T) {
	for name := range paretoSquares {
		definition, ok := benchmarks.NewCatalog().Problem(name)
		if !ok {
			t.Fatalf("there is no problem %s", name)
		}
		problem := definition.New(benchmarks.Size{Objectives: 4, Dimension: 2})
		for _, corner := range paretoSet(name) {
			objectives := make([]float64, 4)
			if err := problem.Evaluate(corner, objectives); err != nil || slices.Min(objectives) != 0 {
				t.Errorf("%s at %v: %v, %v", name, corner, objectives, err)
			}
		}
	}
}

func TestEachVariantHasItsPlaceInAGrid(t *testing.T) {
	resolved := studytest.Sweep(t, `
problems: [zdt1]
variants:
  - {base: type1-1, eta: [1, 2]}
  - {base: type1-2, eta: [0.5, 1, 2], alpha: [0, 3], probability: [0.25, 0.75]}`)
	var variants []study.Variant
	for _, spec := range resolved.GetVariants() {
		variants = append(variants, study.Variant{Name: spec.GetName(), Title: display.Algorithm(spec.GetName()), Spec: spec})
	}
	grids := findGrids(append(variants, study.Variant{Name: "imported"}))
	if len(grids) != 2 || grids[1].title != "Type1-2 probability=0.75" || fmt.Sprint(grids[1].x, grids[1].y) != "{eta [0.5 1 2]} {alpha [0 3]}" {
		t.Fatalf("grids %+v", grids)
	}
	texts := grids[1].draw(figure.HeatMap{}, 0, func(v int) float64 {
		if settings := variants[v].Spec.GetSettings(); settings["eta"] == "2" && settings["alpha"] == "0" && settings["probability"] == "0.75" {
			return 777
		}
		return 111
	}).Texts()
	var cells []string
	for _, text := range texts {
		if text.Text == "111" || text.Text == "777" {
			cells = append(cells, text.Text)
		}
	}
	// Cells are drawn row by row, from the first value of each setting.
	if got := strings.Join(cells, " "); got != "111 111 777 111 111 111" {
		t.Errorf("cells %s", got)
	}
}
