package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/engine"
)

// piped is what a command did with a text on its stdin.
type piped struct {
	code           int
	stdout, stderr string
}

func pipeThrough(t *testing.T, stdin string, args ...string) piped {
	var stdout, stderr strings.Builder
	a := &app{catalog: benchmarks.NewCatalog(), stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}
	code := a.execute(t.Context(), args)
	return piped{code, stdout.String(), stderr.String()}
}

func (p piped) wantOutput(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if p.code != 0 || !strings.Contains(strings.Join(strings.Fields(p.stdout), " "), part) {
			t.Errorf("want success and %q, got %+v", part, p)
		}
	}
}

// wantNumbers checks the output's last line.
func (p piped) wantNumbers(t *testing.T, want []float64, tolerance func(want float64) float64) {
	t.Helper()
	lines := strings.Fields(p.stdout)
	if p.code != 0 || len(lines) == 0 {
		t.Fatalf("got %+v", p)
	}
	cells := strings.Split(lines[len(lines)-1], ",")
	if len(cells) != len(want) {
		t.Fatalf("got %q, want %v", cells, want)
	}
	for i, cell := range cells {
		if got, err := strconv.ParseFloat(cell, 64); err != nil || !(math.Abs(got-want[i]) <= tolerance(want[i])) {
			t.Errorf("got %q, want %v", cells, want)
		}
	}
}

type referenceRow struct {
	Problem    string
	Objectives int
	X, F       []float64
	Points     [][]float64
	IGD        float64
	IGDPlus    float64 `json:"igd_plus"`
}

func eachReferenceRow(t *testing.T, name string, check func(*testing.T, referenceRow)) {
	data, err := os.ReadFile(filepath.Join("../../../benchmarks/testdata", name))
	if err != nil || len(data) == 0 {
		t.Fatalf("no rows in %s: %v", name, err)
	}
	for line := range strings.Lines(string(data)) {
		var row referenceRow
		if err := json.Unmarshal([]byte(line), &row); err != nil {
			t.Fatal(err)
		}
		t.Run(row.Problem, func(t *testing.T) { check(t, row) })
	}
}

func pointLines(points ...[]float64) string {
	var text strings.Builder
	for _, point := range points {
		line, _ := json.Marshal(point)
		fmt.Fprintln(&text, strings.Trim(string(line), "[]"))
	}
	return text.String()
}

func TestEvaluateMatchesPlatEMO(t *testing.T) {
	eachReferenceRow(t, "objectives.jsonl", func(t *testing.T, row referenceRow) {
		share := 1e-10
		if row.Problem == "wfg1" {
			share = 1e-4
		}
		pipeThrough(t, pointLines(row.X), "evaluate", row.Problem, "--objectives", fmt.Sprint(row.Objectives), "-").
			wantNumbers(t, row.F, func(want float64) float64 { return share * max(1, math.Abs(want)) })
	})
}

func TestScoreMatchesPlatEMO(t *testing.T) {
	eachReferenceRow(t, "indicators.jsonl", func(t *testing.T, row referenceRow) {
		pipeThrough(t, pointLines(row.Points...), "score", row.Problem, "--objectives", fmt.Sprint(row.Objectives), "-").
			wantNumbers(t, []float64{row.IGDPlus, row.IGD}, func(want float64) float64 { return 1e-9 * want })
	})
}

func TestScoreSetsAndHypervolume(t *testing.T) {
	front := filepath.Join(t.TempDir(), "front.csv")
	if err := os.WriteFile(front, []byte("0,4\n4,0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const header, spaced, commas = "igd_plus,igd\n", "0 4\n4 0\n\n0 1\n4 -3\n", "0,4\n4,0\n\n0,1\n4,-3\n"
	for _, c := range []struct{ stdin, flags, want, warning string }{
		{spaced, "", header + "0,0\n0,3\n", "split it into 2 sets"},
		{commas, "", header + "0,3\n", "read as one set"},
		{spaced, "--blank-lines ignore", header + "0,3\n", ""},
		{commas, "--blank-lines split", header + "0,0\n0,3\n", ""},
		{"0,4\n4,0\n", "--reference 2", "igd_plus,igd,hv\n0,0,3\n", ""},
		{"0,4\n4,0\n", "--reference 5,6 --normalise=false", "igd_plus,igd,hv\n0,0,14\n", ""},
		{"0,4\n4,0\n", "--variant =a,b " + front, "variant,problem,objectives,run,igd_plus,igd\n\"'=a,b\",mine,2,1,0,0\n\"'=a,b\",mine,2,2,0,0\n", ""},
	} {
		got := pipeThrough(t, c.stdin, append([]string{"score", "mine", "--front", front, "-"}, strings.Fields(c.flags)...)...)
		if got.code != 0 || got.stdout != c.want || !strings.Contains(got.stderr, c.warning) || (got.stderr == "") != (c.warning == "") {
			t.Errorf("%s: got %+v, want %q and the warning %q", c.flags, got, c.want, c.warning)
		}
	}
	pipeThrough(t, "0,0\n", "score", "mine", "--front", front, "--hv", "-").
		wantNumbers(t, []float64{0, 4, 1.1 * 1.1}, func(float64) float64 { return 1e-15 })
}

func TestEvaluateWarnsOutsideTheBounds(t *testing.T) {
	got := pipeThrough(t, "0.5,0.5\n0.5,5\n", "evaluate", "DTLZ2", "--objectives", "2", "-")
	if strings.Count(got.stdout, "\n") != 2 || !strings.Contains(got.stderr, "stdin:2: variable 2 of 2 is 5, outside its bounds [0, 1]") {
		t.Errorf("got %+v", got)
	}
}

func TestBadInputExitsWithTwoAndPrintsNoResult(t *testing.T) {
	for _, c := range []struct{ stdin, command, want string }{
		{"variants: moead\nproblems: dtlz22", "plan -", `stdin:2:11: unknown problem "dtlz22"`},
		{"", "plan nowhere.yaml", "there is no file nowhere.yaml"},
		{"", "plan quick --runs 0", "--runs must be at least 1"},
		{"", "plan paper --runs 1000000", "the limit is 10,000,000"},
		{"", "init papr", `did you mean "paper"?`},
		{"0.5", "evaluate dtlz22 -", `did you mean "dtlz2"?`},
		{"0.5", "evaluate dtlz2 -", "stdin:1: dtlz2 with 3 objectives needs at least 3 variables"},
		{"0.5,0.5\n-1,0.5", "evaluate zdt1 -", "stdin:2: zdt1 is not defined for these variables"},
		{"", "evaluate dtlz2 nowhere.csv", "nowhere.csv"},
		{"1,2", "score dtlz2 -", "stdin:1: 2 numbers in each row, but dtlz2 has 3 objectives; --objectives"},
		{"1,2", "score zdt1 --objectives 3 -", "zdt1 has 2 objectives"},
		{"1,2", "score dtlz2 --objectives 1000000 -", "the limit of 50"},
		{"1,2", "score zdt1 --normalise=false -", "add --reference"},
		{"1,2", "score zdt1 --blank-lines splt -", `did you mean "split"?`},
	} {
		got := pipeThrough(t, c.stdin, strings.Fields(c.command)...)
		if got.code != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s: got %+v, want %q", c.command, got, c.want)
		}
	}
}

func TestPlanPrintsSizeAndResolvedSettings(t *testing.T) {
	pipeThrough(t, "", "plan", "paper").wantOutput(t, "8 variants × 13 problem instances × 31 runs = 3224 runs",
		"scalarizer=pbi-platemo", "neighbours=6..12", "type2-1 scope=neighbourhood memory=none eta=1 etaShared=0", "dtlz4 3 1000 91 10000 9870 points")
	got := pipeThrough(t, "indicators: hv\nvariants: {base: moead, theta: 5}\nproblems: {name: dtlz1, population: 100}", "plan", "-", "--runs", "2")
	got.wantOutput(t, "= 2 runs", "work 20000 evaluations", "reference (1.1, 1.1, 1.1), normalised")
	if !strings.Contains(got.stderr, "warning: stdin:3:37: no weight lattice") {
		t.Errorf("got %+v", got)
	}
}

func TestWhatInitPrintsIsASweep(t *testing.T) {
	starter := pipeThrough(t, "", "init").stdout
	pipeThrough(t, starter, "plan", "-").wantOutput(t, "my-sweep: 5 variants")
	if copied, builtIn := pipeThrough(t, pipeThrough(t, "", "init", "paper").stdout, "plan", "-"), pipeThrough(t, "", "plan", "paper"); copied != builtIn {
		t.Errorf("the copy plans as %+v", copied)
	}
}

func TestListAndTheManualNameEverything(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/sweeps.md")
	if err != nil {
		t.Fatal(err)
	}
	names := append(sweeps.Names(), "igd_plus", "igd", "hv")
	for _, variant := range engine.Variants() {
		names = append(names, variant.Name)
	}
	for _, setting := range engine.AllSettings() {
		names = append(names, setting.Name)
	}
	list := pipeThrough(t, "", "list", "all")
	list.wantOutput(t, "dtlz2 M=3+ d=12", "zdt1 M=2 d=30")
	for _, name := range names {
		if !strings.Contains(list.stdout, "\n  "+name+" ") || !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("list or the manual lacks %s", name)
		}
	}
	examples := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	if len(examples) == 0 {
		t.Error("the manual has no examples")
	}
	for _, example := range examples {
		pipeThrough(t, example[1], "plan", "-").wantOutput(t, "31 runs")
	}
}
