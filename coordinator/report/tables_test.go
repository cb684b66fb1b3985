package report_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mattn/go-runewidth"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func holds(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func openInputs(t testing.TB, options report.Options, inputs ...string) *report.Report {
	t.Helper()
	r, err := report.Open(t.Context(), inputs, options)
	must(t, err)
	t.Cleanup(func() { r.Close() })
	return r
}

func printed(t *testing.T, format report.Format, options report.Options, inputs ...string) string {
	t.Helper()
	var out strings.Builder
	must(t, openInputs(t, options, inputs...).Print(t.Context(), &out, format))
	return out.String()
}

// csvFolder returns a new folder with the CSV files and tables.md of the inputs.
func csvFolder(t *testing.T, inputs ...string) string {
	t.Helper()
	dir := t.TempDir()
	must(t, openInputs(t, report.Options{TablesOnly: true}, inputs...).WriteFolder(t.Context(), dir))
	return dir
}

func textOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

func rowsOf(t *testing.T, path ...string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(textOf(t, path...))).ReadAll()
	must(t, err)
	return rows
}

func paperSweep(t testing.TB, runs int) *v1.Sweep {
	t.Helper()
	source, err := sweep.Read("paper", nil)
	must(t, err)
	resolved, _, err := sweep.Resolve(source, benchmarks.NewCatalog(), sweep.Options{Runs: runs})
	must(t, err)
	return resolved
}

// awkwardSweep has moead and a variant for each awkward name.
func awkwardSweep(t *testing.T, more string) *v1.Sweep {
	t.Helper()
	text := more + "\nruns: 6\nproblems: [{name: dtlz2, objectives: 2, dimensions: [5], population: 10, evaluations: 40}]\nvariants:\n  - moead\n"
	for i, name := range studytest.AwkwardNames {
		quoted, err := json.Marshal(name)
		must(t, err)
		text += fmt.Sprintf("  - {name: %s, base: type1-1, eta: %d}\n", quoted, i+1)
	}
	return studytest.Sweep(t, text)
}

var workedCSV = "variant,problem,run,igd\n" +
	studytest.Rows("near,zdt1", 1, 2, 3, 4, 5) + studytest.Rows("far,zdt1", 21, 22, 23, 24) + studytest.Rows("moead,zdt1", 11, 12, 13, 14, 15) +
	studytest.Rows("near,zdt2", 0.00001, 0.00003, 0.00005, 0.00007, 0.00009) + studytest.Rows("moead,zdt2", 0.00002, 0.00004, 0.00006, 0.00008, 0.0001)

func TestTextTable(t *testing.T) {
	got := printed(t, report.Text, report.Options{Tables: []string{"results"}}, studytest.File(t, "worked.csv", workedCSV))
	same(t, "text", "\n"+got, `
Table 1. Mean (std) of IGD on ZDT
--------------------------------------------------------------------------------
Problem  Indicator                near                 far                MOEA/D
                                                                        baseline
--------------------------------------------------------------------------------
ZDT1     IGD              *3.000 (1.6) +  !22.50 (1.3) n=4 -         13.00 (1.6)
ZDT2     IGD        *5.000e-5 (3.2e-5) =                      !6.000e-5 (3.2e-5)
--------------------------------------------------------------------------------
+/-/=    IGD                     1/0/1               0/1/0
--------------------------------------------------------------------------------
5 runs a cell, unless n is given. Lower is better. +, -, =: better than, worse than or not
significantly different from the baseline MOEA/D, by the two-sided Wilcoxon rank-sum test at level
0.05. +/-/= counts the instances with each sign. *: best mean of the row; !: worst.

Note: Imported values of IGD are as their files give them; a CSV file does not record the formula or
the reference front.
`)
}

func TestPapersGridFitsATerminalAsThreeTables(t *testing.T) {
	dir := studytest.Folder(t, paperSweep(t, 5), studytest.Converging)
	for _, width := range []int{100, 60} {
		text := printed(t, report.Text, report.Options{Width: width}, dir)
		for line := range strings.Lines(text) {
			if runewidth.StringWidth(strings.TrimSuffix(line, "\n")) > width {
				t.Errorf("wider than %d: %q", width, line)
			}
		}
		holds(t, text, "Table 1. Mean (std) of IGD+ and IGD on MDMP-2D\n", "Table 2. Mean (std) of IGD+ and IGD on MDMP\n", "Table 3. Mean (std) of IGD+ and IGD on DTLZ\n")
		// A table that is split has a totals row for each part.
		if whole := strings.Count(text, "\n+/-/=\n") == 3; whole != (width == 100) {
			t.Errorf("at %d columns, tables whole = %v:\n%s", width, whole, text)
		}
	}
}

func TestMarkdownKeepsNamesText(t *testing.T) {
	text := printed(t, report.Markdown, report.Options{Median: true, Holm: true}, studytest.Folder(t, awkwardSweep(t, ""), studytest.Converging))
	holds(t, text, `| MOEA/D (baseline) | a\_b &amp; 50% \#1 | &lt;script&gt; | =SUM(A1) | a\|b | ../x | 变体 |`,
		"Median (IQR) of", "Holm-adjusted over the variants of each row", "Bold: best median", "## Methods")
	if strings.Contains(text, "<") {
		t.Errorf("a tag may have got through:\n%s", text)
	}
}

func TestHugeGridGivesItsRankingAndSaysWhy(t *testing.T) {
	testenv.Sequential(t)
	var text strings.Builder
	text.WriteString("variant,problem,run,igd\n")
	for v := range 300 {
		for p := range 200 {
			fmt.Fprintf(&text, "v%d,p%d,1,%d\n", v, p, 1000-v)
		}
	}
	got := printed(t, report.Text, report.Options{}, studytest.File(t, "huge.csv", text.String()))
	holds(t, got, "Table 1. Mean ranks", "-\nv299 (baseline)", "--variants")
	if lines := strings.Count(got, "\n"); lines > 330 {
		t.Errorf("%d lines for 300 variants", lines)
	}
}
