package gallery

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/internal/display"
)

// shownVariant is a variant with its look in a figure.
type shownVariant struct {
	index int
	figure.Series
}

func (p *planner) heading(title string) figure.Heading {
	return figure.Heading{Style: p.options.Style, Title: title}
}

// shown picks at most so many variants for a figure of an instance and an
// indicator. A few keep their order. Of many, the baseline comes first and then the best.
func (p *planner) shown(i, k, most int) ([]shownVariant, figure.Heading) {
	order := make([]int, len(p.Variants))
	for v := range order {
		order[v] = v
	}
	if len(order) > mostCurves {
		order = slices.DeleteFunc(order, func(v int) bool { return v != p.Baseline && p.Cell(i, v).Results[k].N == 0 })
		order = p.best(order, most, func(a, b int) int { return p.CompareResults(k, p.Cell(i, a).Results[k], p.Cell(i, b).Results[k]) })
	}
	heading := p.heading(p.Instances[i].Title)
	if len(order) < len(p.Variants) {
		heading.Note = fmt.Sprintf("The baseline and the best %d of %d other variants, by %s.", len(order)-1, len(p.Variants)-1, p.Indicators[k].Label)
	}
	return p.looks(order), heading
}

// best sorts the variants with the baseline first, and keeps so many.
func (p *planner) best(variants []int, most int, compare func(a, b int) int) []int {
	others := slices.DeleteFunc(slices.Clone(variants), func(v int) bool { return v == p.Baseline })
	slices.SortStableFunc(others, compare)
	if len(others) < len(variants) {
		others = slices.Insert(others, 0, p.Baseline)
	}
	return others[:min(len(others), most)]
}

// looks gives a variant the same look in every figure and on the dashboard. Of
// too many for that, looks go by the order in this figure.
func (p *planner) looks(variants []int) []shownVariant {
	shown := make([]shownVariant, len(variants))
	for n, v := range variants {
		look := display.LookOf(v, p.Baseline)
		if len(p.Variants) > mostCurves {
			look = display.LookOf(n, slices.Index(variants, p.Baseline))
		}
		shown[n] = shownVariant{v, figure.Series{Name: p.Variants[v].Title, Look: look}}
	}
	return shown
}
