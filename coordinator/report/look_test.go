package report_test

import (
	"math"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
)

func TestTotalsAreForEachIndicatorUnlessTheirSumIsAskedFor(t *testing.T) {
	sweep := studytest.Sweep(t, "runs: 9\nvariants: [type1-1, type1-2, type3-1, moead]\nproblems: [{name: dtlz2, population: 10, evaluations: 100}]")
	dir := studytest.Folder(t, sweep, studytest.Converging)
	text := printed(t, report.Markdown, report.Options{}, dir)
	holds(t, text, "| +/−/= | IGD+ | 1/0/0 |", "|  | IGD | 1/0/0 |", "counts the instances")
	if strings.Contains(text, "2/0/0") {
		t.Errorf("one problem counts twice:\n%s", text)
	}
	holds(t, printed(t, report.Markdown, report.Options{SummedTotals: true}, dir), "|  | sum | 2/0/0 |", "adds the counts of IGD+ and IGD")
}

func TestTablesShowTheNumberOfObjectivesWhereItIsNotObvious(t *testing.T) {
	for problems, want := range map[string][]string{
		"{name: dtlz1, dimensions: 30}, {name: dtlz2, objectives: 10, dimensions: 30}": {"| DTLZ1 M=3 d=30 |", "| DTLZ2 M=10 d=30 |"},
		"{name: dtlz2, objectives: 5, dimensions: 30}":                                 {"| DTLZ2 M=5 d=30 |"},
		"{name: dtlz2, dimensions: 30}":                                                {"| DTLZ2 d=30 |"},
	} {
		sweep := studytest.Sweep(t, "runs: 1\nscoreEvery: final\nvariants: [moead]\nproblems: ["+problems+"]")
		holds(t, printed(t, report.Markdown, report.Options{}, studytest.Folder(t, sweep, studytest.Converging)), want...)
	}
}

func TestAJournalsTableHasOneFormatOfNumbersAndTheSizesThatTellRowsApart(t *testing.T) {
	csv := "variant,problem,objectives,dimension,population,evaluations,run,igd\n" +
		studytest.Rows("nsga2,mw1,2,15,100,1000", 0.0018, 0.002) + studytest.Rows("nsga2,mw1,2,15,100,5000", 0.00057, 0.00059)
	holds(t, printed(t, report.Markdown, report.Options{Style: "acm", Digits: 2}, studytest.File(t, "runs.csv", csv)),
		"| Problem | M | D | FE | NSGA-II (baseline) |", "| MW1 | 2 | 15 | 1000 | 1.9e-3 (1.4e-4) |", "|  | 2 | 15 | 5000 | 5.8e-4 (1.4e-5) |")
}

func TestTablesAndFiguresCountFeasibleRuns(t *testing.T) {
	inf := math.Inf(1)
	csv := studytest.File(t, "runs.csv", "variant,problem,run,igd\n"+
		studytest.Rows("some,p", 1, 3, inf, inf, inf)+studytest.Rows("none,p", inf, inf, inf, inf, inf)+studytest.Rows("all,p", 5, 6, 7, 8, 9))
	holds(t, printed(t, report.Markdown, report.Options{}, csv), "| 2.000 (1.4) [2/5] = | *infeasible* [0/5] − | **7.000** (1.6) |", "only k of n runs")
	holds(t, printed(t, report.Markdown, report.Options{Median: true}, csv), "| infeasible [2/5] = |")
	out := t.TempDir()
	must(t, openInputs(t, report.Options{}, csv).WriteFolder(t.Context(), out))
	holds(t, textOf(t, out, "figures", "boxes-p-igd.svg"), ">some (2/5)<", ">none (0/5)<", ">all<")
}
