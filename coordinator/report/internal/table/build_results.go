package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

var signs = map[study.Verdict]string{study.Better: signBetter, study.Worse: signWorse, study.Tie: signTie}

const (
	totalsLabel = signBetter + "/" + signWorse + "/" + signTie
	sumLabel    = "sum"
)

// totals counts a variant's verdicts in some rows.
func (b builder) totals(variant int, rows prose.Rows) Entry {
	counts := map[study.Verdict]int{}
	for _, i := range rows.Instances {
		for _, k := range rows.Indicators {
			counts[b.Cell(i, variant).Results[k].Verdict]++
		}
	}
	if counts[study.Better]+counts[study.Worse]+counts[study.Tie] == 0 {
		return Entry{}
	}
	return Entry{Main: Value{Text: fmt.Sprintf("%d/%d/%d", counts[study.Better], counts[study.Worse], counts[study.Tie])}}
}

// results is the paper's kind of table, for one problem family.
func (b builder) results(group study.Group, indicators []int) Table {
	rows := prose.Rows{Instances: group.Instances, Indicators: indicators}
	usualRuns := b.usualRuns(rows)
	var uneven, disagrees, infeasible bool
	t := b.grid(rows, func(_ int, r study.Result) Entry {
		entry := b.resultEntry(r)
		if r.N != usualRuns {
			entry.Runs, uneven = r.N, true
		}
		disagrees, infeasible = disagrees || r.Disagrees, infeasible || r.Feasible < r.N
		return entry
	})
	t.ID, t.mainName, t.asideName = group.Name, "mean", "std"
	heading := "Mean (std)"
	if b.Options.Median {
		t.mainName, t.asideName, heading = "median", "IQR", "Median (IQR)"
	}
	t.title = fmt.Sprintf("%s of %s on %s", heading, b.indicatorList(indicators), group.Title)
	if budget := b.Options.Budget; !budget.IsZero() {
		t.title += " within " + budget.String()
	}
	t.explanation = words(runsLegend(usualRuns, uneven), b.directions(indicators), b.feasibilityLegend(rows, infeasible))
	if len(b.Variants) > 1 {
		t.explanation = words(t.explanation, b.signsLegend(), b.addTotals(&t, rows))
	}
	if disagrees {
		t.explanation += fmt.Sprintf(" %s: the %ss point the other way; the sign follows the ranks.", dagger, t.mainName)
	}
	t.notes = slices.Concat(b.NotesOn(rows), b.DefinitionsOn(rows))
	return t
}

// addTotals gives the table a row of totals for each of its indicators, and returns what they count.
func (b builder) addTotals(t *Table, rows prose.Rows) (legend string) {
	add := func(indicators []int, labels ...string) {
		row := Row{Labels: make([]string, len(t.Stub))}
		copy(row.Labels, labels)
		for v := range b.Variants {
			row.Entries = append(row.Entries, b.totals(v, prose.Rows{Instances: rows.Instances, Indicators: indicators}))
		}
		t.Totals = append(t.Totals, row)
	}
	for _, k := range rows.Indicators {
		if b.Style.Journal() {
			add([]int{k}, totalsLabel)
		} else {
			add([]int{k}, totalsLabel, b.Indicators[k].Label)
		}
	}
	legend = totalsLabel + " counts the instances with each sign."
	if !b.SummedTotals || len(b.Indicators) == 1 || !slices.Contains(rows.Indicators, len(b.Indicators)-1) {
		return legend
	}
	all := upTo(len(b.Indicators))
	if b.Style.Journal() {
		add(all, sumLabel)
	} else {
		add(all, totalsLabel, sumLabel)
	}
	return fmt.Sprintf("%s The %s adds the counts of %s, so it counts each instance %d times.", legend, sumLabel, b.indicatorList(all), len(all))
}

func (b builder) resultEntry(r study.Result) Entry {
	centre, spread := b.Centre(r), r.Std
	if b.Options.Median {
		spread = r.IQR()
	}
	entry := Entry{Sign: signs[r.Verdict], Best: r.Best, Worst: r.Worst, Disagrees: r.Disagrees}
	if r.Feasible < r.N {
		entry.Feasible = Value{Text: fmt.Sprintf("[%d/%d]", r.Feasible, r.N), Number: float64(r.Feasible) / float64(r.N), Numeric: true}
	}
	if r.Feasible == 0 || math.IsInf(centre, 0) && r.Feasible < r.N {
		entry.Main = Value{Text: "infeasible"}
	} else {
		entry.Main, entry.Aside = b.number(centre, b.Digits), b.number(spread, max(2, b.Digits-2))
	}
	return entry
}

// usualRuns is the most common number of runs in the rows' entries.
func (b builder) usualRuns(rows prose.Rows) int {
	counts := map[int]int{}
	usual := 0
	for _, i := range rows.Instances {
		for v := range b.Variants {
			for _, k := range rows.Indicators {
				n := b.Cell(i, v).Results[k].N
				if counts[n]++; n > 0 && (usual == 0 || counts[n] > counts[usual]) {
					usual = n
				}
			}
		}
	}
	return usual
}

func runsLegend(runs int, uneven bool) string {
	switch {
	case runs == 0:
		return "No runs yet."
	case uneven:
		return phrase.Count(runs, "run") + " a cell, unless n is given."
	default:
		return phrase.Count(runs, "run") + " a cell."
	}
}

func (b builder) feasibilityLegend(rows prose.Rows, infeasible bool) string {
	const share = "[k/n]: only k of n runs ended with a feasible solution. "
	constrained := func(i int) bool { return b.Instances[i].Spec.GetConstraints() > 0 }
	switch {
	case infeasible && b.Options.Median:
		return share + "The others count as worse than all of those."
	case infeasible:
		return share + "Mean and std are of those k. Tests count the others as worse than all of them, and best and worst go by k/n first."
	case slices.ContainsFunc(rows.Instances, constrained) && b.usualRuns(rows) > 0:
		return "Every run ended with a feasible solution."
	}
	return ""
}

func (b builder) directions(indicators []int) string {
	var maximised []string
	assumption := ""
	for _, k := range indicators {
		if b.Indicators[k].Assumed {
			assumption = "That is an assumption for " + b.Indicators[k].Label + ", whose file does not name its indicator."
		}
		if b.Indicators[k].Maximised {
			maximised = append(maximised, b.Indicators[k].Label)
		}
	}
	switch len(maximised) {
	case 0:
		return words("Lower is better.", assumption)
	case len(indicators):
		return "Higher is better."
	default:
		return words("Higher is better for "+strings.Join(maximised, ", ")+"; elsewhere lower.", assumption)
	}
}

func (b builder) signsLegend() string {
	legend := fmt.Sprintf("%s, %s, %s: better than, worse than or not significantly different from the baseline %s, by the %s at level %g",
		signBetter, signWorse, signTie, baselineMark, b.TestName(), b.Options.Level)
	if b.Options.Holm {
		return legend + ", Holm-adjusted over " + prose.HolmFamily + "."
	}
	return legend + "."
}
