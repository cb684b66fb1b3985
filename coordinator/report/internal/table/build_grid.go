package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// column heads a variant's column. Of a name that lists made, the user's markup stands for the entry's part.
func (b builder) column(v int) Column {
	variant := b.Variants[v]
	column := Column{Name: variant.Title, Baseline: v == b.Baseline}
	if markup := variant.Spec.GetLatex(); markup != "" {
		own := variant.Spec.GetName()
		if family := variant.Spec.GetFamily(); family != "" {
			own = family
		}
		column.latex, column.afterLaTeX = markup, strings.TrimPrefix(variant.Name, own)
	}
	return column
}

// grid makes a column per variant, and a row per instance and indicator.
func (b builder) grid(rows prose.Rows, entry func(variant int, r study.Result) Entry) Table {
	t := Table{Stub: []string{"Problem", "Indicator"}}
	labels := func(i, k int) []string { return []string{b.Instances[i].Title, b.Indicators[k].Label} }
	if b.Style.Journal() {
		t.Stub, labels = b.sizeStub(rows.Instances)
		t.sizes = true
	}
	for v := range b.Variants {
		t.Columns = append(t.Columns, b.column(v))
	}
	for _, i := range rows.Instances {
		for _, k := range rows.Indicators {
			row := Row{Labels: labels(i, k), Entries: make([]Entry, len(b.Variants))}
			for v := range b.Variants {
				if result := b.Cell(i, v).Results[k]; result.N > 0 {
					row.Entries[v] = entry(v, result)
				}
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// sizeStub has a column for the problem, for M and D where they are known, and
// for the population and the budget where only they tell two rows apart.
func (b builder) sizeStub(instances []int) (stub []string, labels func(instance, indicator int) []string) {
	const alwaysShown = 2
	type start struct {
		problem string
		sizes   [4]int
	}
	stub = []string{"Problem"}
	var shown []int
	for field, symbol := range []string{"M", "D", "N", "FE"} {
		first := map[start]int{}
		needed := func(i int) bool {
			before := start{b.Instances[i].Problem, b.Instances[i].Sizes()}
			size := before.sizes[field]
			clear(before.sizes[field:])
			earlier, met := first[before]
			first[before] = size
			return field < alwaysShown && size > 0 || met && earlier != size
		}
		if slices.ContainsFunc(instances, needed) {
			stub, shown = append(stub, symbol), append(shown, field)
		}
	}
	return stub, func(i, _ int) []string {
		labels := make([]string, len(stub))
		labels[0] = b.Instances[i].ProblemTitle
		for n, field := range shown {
			if size := b.Instances[i].Sizes()[field]; size > 0 {
				labels[n+1] = strconv.Itoa(size)
			}
		}
		return labels
	}
}

// allInstances lists them as the tables of results do.
func (b builder) allInstances() []int {
	var instances []int
	for _, group := range b.Groups {
		instances = append(instances, group.Instances...)
	}
	return instances
}

// filledGrid is the grid of all instances, without its empty rows.
func (b builder) filledGrid(indicators []int, entry func(variant int, r study.Result) Entry) Table {
	t := b.grid(prose.Rows{Instances: b.allInstances(), Indicators: indicators}, entry)
	t.Rows = slices.DeleteFunc(t.Rows, func(row Row) bool {
		return !slices.ContainsFunc(row.Entries, func(c Entry) bool { return c.Main.Text != "" })
	})
	return t
}
