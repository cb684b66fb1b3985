package table

import (
	"fmt"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

var signs = map[study.Verdict]string{study.Better: signBetter, study.Worse: signWorse, study.Tie: signTie}

const totalsLabel = signBetter + "/" + signWorse + "/" + signTie

// tally counts verdicts.
type tally map[study.Verdict]int

func (t tally) entry() Entry {
	if t[study.Better]+t[study.Worse]+t[study.Tie] == 0 {
		return Entry{}
	}
	return Entry{Main: Value{Text: fmt.Sprintf("%d/%d/%d", t[study.Better], t[study.Worse], t[study.Tie])}}
}

// results is the paper's kind of table, for one problem family.
func (b builder) results(group study.Group) Table {
	usualRuns := b.usualRuns(group)
	tallies := make([]tally, len(b.Variants))
	for v := range tallies {
		tallies[v] = tally{}
	}
	var uneven, disagrees bool
	t := b.grid(group.Instances, func(variant int, r study.Result) Entry {
		tallies[variant][r.Verdict]++
		entry := b.resultEntry(r)
		if r.N != usualRuns {
			entry.Runs, uneven = r.N, true
		}
		disagrees = disagrees || r.Disagrees
		return entry
	})
	t.ID, t.mainName, t.asideName = group.Name, "mean", "std"
	heading := "Mean (std)"
	if b.Options.Median {
		t.mainName, t.asideName, heading = "median", "IQR", "Median (IQR)"
	}
	t.Title = fmt.Sprintf("%s of %s on %s", heading, b.IndicatorList(), group.Name)
	if budget := b.Options.Budget; !budget.IsZero() {
		t.Title += " within " + budget.String()
	}
	t.Legend = words(runsLegend(usualRuns, uneven), b.directions())
	if len(b.Variants) > 1 {
		t.Totals = &Row{Labels: []string{totalsLabel, ""}}
		for _, counts := range tallies {
			t.Totals.Entries = append(t.Totals.Entries, counts.entry())
		}
		t.Legend = words(t.Legend, b.signsLegend())
	}
	if disagrees {
		t.Legend += fmt.Sprintf(" %s: the %ss point the other way; the sign follows the ranks.", dagger, t.mainName)
	}
	return t
}

func (b builder) resultEntry(r study.Result) Entry {
	spread := r.Std
	if b.Options.Median {
		spread = r.IQR()
	}
	return Entry{
		Main: rounded(b.Centre(r), b.digits), Aside: rounded(spread, max(2, b.digits-2)),
		Sign: signs[r.Verdict], Best: r.Best, Worst: r.Worst, Disagrees: r.Disagrees,
	}
}

// usualRuns is the most common number of runs in the group's entries.
func (b builder) usualRuns(group study.Group) int {
	counts := map[int]int{}
	usual := 0
	for _, i := range group.Instances {
		for v := range b.Variants {
			for _, r := range b.Cell(i, v).Results {
				if r.N == 0 {
					continue
				}
				if counts[r.N]++; counts[r.N] > counts[usual] {
					usual = r.N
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
		return study.Count(runs, "run") + " an entry, unless n is given."
	default:
		return study.Count(runs, "run") + " an entry."
	}
}

func (b builder) directions() string {
	var maximised []string
	for _, indicator := range b.Indicators {
		if indicator.Maximised {
			maximised = append(maximised, indicator.Label)
		}
	}
	switch len(maximised) {
	case 0:
		return "Lower is better."
	case len(b.Indicators):
		return "Higher is better."
	default:
		return "Higher is better for " + strings.Join(maximised, ", ") + "; elsewhere lower."
	}
}

func (b builder) signsLegend() string {
	legend := fmt.Sprintf("%s, %s, %s: better than, worse than or not significantly different from the baseline %s, by the %s at level %g",
		signBetter, signWorse, signTie, b.baselineName(), b.TestName(), b.Options.Level)
	if b.Options.Holm {
		return legend + ", Holm-adjusted over " + study.HolmFamily + "."
	}
	return legend + "."
}
