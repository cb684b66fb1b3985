package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

func (b builder) speedUp() Table {
	t := b.filledGrid(func(variant int, r study.Result) Entry {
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
		default:
			entry.Main = rounded(s.Factor, 3)
			entry.Main.Text += "×"
		}
		return entry
	})
	t.Title = "Speed-up in reaching the final quality of " + b.baselineName()
	t.mainName, t.asideName = "value", "reached"
	t.Legend = "The target is the baseline's median final value. The baseline's column gives the evaluations by which half of its runs reach it; " +
		"the others divide that by their own such number. In brackets: runs that reach it, of all runs. " +
		"Never: fewer than half do within the budget."
	return t
}

func (b builder) pValues() Table {
	t := b.testGrid(func(r study.Result) Entry {
		return Entry{Main: rounded(r.P, 2), Aside: rounded(r.AdjustedP, 2)}
	})
	t.Title = "p-values against " + b.baselineName()
	t.mainName, t.asideName = "p", "Holm p"
	t.Legend = fmt.Sprintf("By the %s. In brackets: Holm-adjusted over %s.", b.TestName(), study.HolmFamily)
	return t
}

func (b builder) effectSizes() Table {
	t := b.testGrid(func(r study.Result) Entry { return Entry{Main: fixed(r.A12, 2)} })
	t.Title = "Vargha-Delaney A12 against " + b.baselineName()
	t.mainName = "A12"
	t.Legend = "The chance that a run of the variant beats a run of the baseline, ties counting half. 0.5 is no effect."
	return t
}

// testGrid has no column for the baseline, which is not tested.
func (b builder) testGrid(entry func(study.Result) Entry) Table {
	t := b.filledGrid(func(_ int, r study.Result) Entry {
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
func (b builder) ranks() Table {
	t := Table{Title: "Mean ranks and verdicts over all problems", Stub: []string{"Variant"}}
	for v, variant := range b.Variants {
		t.Rows = append(t.Rows, Row{Labels: []string{Column{variant.Name, v == b.Baseline}.heading()}})
	}
	t.Legend = fmt.Sprintf("Variants are ranked by their %s on each instance, and 1 is best. %s counts the signs against %s.",
		b.centreName(), totalsLabel, b.baselineName())
	for k, indicator := range b.Indicators {
		t.Columns = append(t.Columns, Column{Name: indicator.Label + " rank"}, Column{Name: indicator.Label + " " + totalsLabel})
		for v := range b.Variants {
			counts := tally{}
			for i := range b.Instances {
				counts[b.Cell(i, v).Results[k].Verdict]++
			}
			t.Rows[v].Entries = append(t.Rows[v].Entries, Entry{}, counts.entry())
		}
		ranking := b.Rankings[k]
		for position, v := range ranking.Variants {
			t.Rows[v].Entries[2*k].Main = fixed(ranking.MeanRanks[position], 2)
		}
		t.Legend += " " + indicator.Label + ": " + b.friedman(ranking)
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
