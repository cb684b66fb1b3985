package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

func (b builder) speedUp(indicators []int) Table {
	t := b.filledGrid(indicators, func(variant int, r study.Result) Entry {
		s := r.SpeedUp
		if s.Runs == 0 {
			return Entry{}
		}
		entry := Entry{Aside: Value{Text: fmt.Sprintf("%d/%d", s.Reached, s.Runs)}}
		switch {
		case math.IsInf(s.Evaluations, 1):
			entry.Main = Value{Text: "never"}
		case variant == b.Baseline:
			entry.Main = fixed(s.Evaluations, 0)
		case b.Style.Journal():
			entry.Main = fixed(s.Factor, 2)
			entry.Main.Text += "×"
		default:
			entry.Main = rounded(s.Factor, 3)
			entry.Main.Text += "×"
		}
		return entry
	})
	t.title = "Speed-up in reaching the final quality of " + baselineMark + b.naming("in", indicators)
	t.mainName, t.asideName = "value", "reached"
	t.explanation = "The target is the baseline's median final value. The baseline's column gives the evaluations by which half of its runs reach it; " +
		"the others divide that by their own such number. In brackets: runs that reach it, of all runs. " +
		"Never: fewer than half do within the budget."
	t.explanation = words(t.explanation, strings.Join(b.SpeedUpNotes(prose.Rows{Indicators: indicators}), " "))
	return t
}

func (b builder) pValues(indicators []int) Table {
	t := b.testGrid(indicators, func(r study.Result) Entry {
		return Entry{Main: b.number(r.P, 2), Aside: b.number(r.AdjustedP, 2)}
	})
	t.title = "p-values" + b.naming("of", indicators) + " against " + baselineMark
	t.mainName, t.asideName = "p", "Holm p"
	t.explanation = fmt.Sprintf("By the %s. In brackets: Holm-adjusted over %s.", b.TestName(), prose.HolmFamily)
	return t
}

func (b builder) effectSizes(indicators []int) Table {
	t := b.testGrid(indicators, func(r study.Result) Entry { return Entry{Main: fixed(r.A12, 2)} })
	t.title = "Vargha-Delaney A12" + b.naming("of", indicators) + " against " + baselineMark
	t.mainName = "A12"
	t.explanation = "The chance that a run of the variant beats a run of the baseline, ties counting half. 0.5 is no effect."
	return t
}

// testGrid has no column for the baseline, which is not tested.
func (b builder) testGrid(indicators []int, entry func(study.Result) Entry) Table {
	t := b.filledGrid(indicators, func(_ int, r study.Result) Entry {
		if r.Verdict == study.Untested {
			return Entry{}
		}
		return entry(r)
	})
	t.Columns = slices.Delete(t.Columns, b.Baseline, b.Baseline+1)
	for i, row := range t.Rows {
		t.Rows[i].Entries = slices.Delete(row.Entries, b.Baseline, b.Baseline+1)
	}
	return t
}

// ranks has a row per variant, best first, so it stays readable with hundreds.
func (b builder) ranks(indicators []int) Table {
	t := Table{title: "Mean ranks and verdicts over all problems", Stub: []string{"Variant"}}
	for v := range b.Variants {
		column := b.column(v)
		t.Rows = append(t.Rows, Row{Labels: []string{column.heading()}, variant: &column})
	}
	by := b.centreName()
	if b.HasInfeasibleRuns() && b.Options.Median {
		by += ", and then their share of feasible runs,"
	} else if b.HasInfeasibleRuns() {
		by = "share of feasible runs, and then their " + by + ","
	}
	t.explanation = fmt.Sprintf("Variants are ranked by their %s on each instance, and 1 is best. %s counts the instances with each sign against %s.",
		by, totalsLabel, baselineMark)
	instances := b.allInstances()
	for _, k := range indicators {
		indicator := b.Indicators[k]
		t.Columns = append(t.Columns, Column{Name: indicator.Label + " rank"}, Column{Name: indicator.Label + " " + totalsLabel})
		for v := range b.Variants {
			t.Rows[v].Entries = append(t.Rows[v].Entries, Entry{}, b.totals(v, prose.Rows{Instances: instances, Indicators: []int{k}}))
		}
		ranking := b.Rankings[k]
		for position, v := range ranking.Variants {
			t.Rows[v].Entries[2*k].Main = fixed(ranking.MeanRanks[position], 2)
		}
		t.explanation += " " + indicator.Label + ": " + b.friedman(ranking)
	}
	firstRank := func(row Row) float64 { return cmp.Or(row.Entries[0].Main.Number, math.Inf(1)) }
	slices.SortStableFunc(t.Rows, func(x, y Row) int { return cmp.Compare(firstRank(x), firstRank(y)) })
	t.Rows = t.Rows[:min(len(t.Rows), maxVariants)]
	return t
}

func (b builder) friedman(r study.Ranking) string {
	switch r.Instances {
	case 0:
		return "no instance has results of all variants, so there are no ranks."
	case 1:
		return "1 instance, too few for the Friedman test."
	}
	return fmt.Sprintf("%d instances, Friedman p = %s, Nemenyi critical difference %.2f at level %g.",
		r.Instances, rounded(r.P, 2).Text, r.CriticalDifference, b.Options.Level)
}
