package cli

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

var flips = flag.Int("flips", 30, "how many bits TestDamageNeverGivesOtherNumbers flips")

// outputs returns all that report and export write of a folder, or else the first error.
func outputs(t *testing.T, folder string) (files map[string]string, failure piped) {
	out := t.TempDir()
	files = map[string]string{}
	for _, args := range [][]string{{"report", "--tables-only"}, {"export", "--format", "csv"}} {
		got := pipeThrough(t, "", append(args, folder, "--out", out)...)
		if got.code != 0 {
			return nil, got
		}
		files[args[0]] = strings.ReplaceAll(got.stdout, out, "")
	}
	written, _ := filepath.Glob(filepath.Join(out, "*.*"))
	for _, path := range written {
		files[filepath.Base(path)] = testenv.Read(t, path)
	}
	return files, piped{}
}

func TestDamageNeverGivesOtherNumbers(t *testing.T) {
	testenv.Sequential(t)
	const sweep = "name: s\nruns: 6\nvariants: [moead, type1-2]\nproblems: [{name: zdt1, dimensions: 3, population: 10, evaluations: 2000}]\n"
	folder := t.TempDir()
	pipeThrough(t, sweep, "run", "-", "--out", folder, "--tables-only").wantOutput(t, "Table 1")
	pipeThrough(t, "", "verify", folder).wantOutput(t, "No damage. Runs checked: 12.")
	want, _ := outputs(t, folder)
	refused := 0
	for name, file := range testenv.Damaged([]byte(testenv.Read(t, folder, "results.db")), *flips) {
		damaged := t.TempDir()
		testenv.Write(t, damaged, "results.db", string(file))
		got, failure := outputs(t, damaged)
		if got != nil {
			if !maps.Equal(got, want) {
				t.Errorf("with %s, report or export wrote something else", name)
			}
			continue
		}
		if failure.code == exitFailure && !strings.Contains(failure.stderr, "results.db is damaged: ") {
			t.Errorf("with %s, the damage is not named: %s", name, failure.stderr)
		}
		if verified := pipeThrough(t, "", "verify", damaged); verified.code != failure.code {
			t.Errorf("with %s, verify gives %+v", name, verified)
		}
		if refused++; refused%8 == 1 && failure.code == exitFailure {
			again := pipeThrough(t, sweep, "run", "-", "--out", damaged, "--tables-only")
			if got, _ := outputs(t, damaged); !strings.Contains(again.stderr, "repaired") || !maps.Equal(got, want) {
				t.Errorf("with %s, running again gives %+v", name, again)
			}
		}
	}
	if t.Logf("%d damaged stores were refused", refused); refused < 20 {
		t.Error("the damage missed the data")
	}
}

func TestSolutionsOfABuiltInProblemGiveTheirObjectives(t *testing.T) {
	const sweep = "runs: 3\nvariants: [moead, nsga2]\nproblems: [{name: c2-dtlz2, dimensions: 4, population: 15, evaluations: 600}]\n"
	folder, out := t.TempDir(), t.TempDir()
	pipeThrough(t, sweep, "run", "-", "--out", folder, "--tables-only").wantOutput(t, "Table 1")
	pipeThrough(t, "", "export", folder, "--out", out, "--only", "solutions,fronts", "--format", "csv").wantOutput(t, "solutions.csv")
	points := func(name string) []string {
		var all []string
		for _, row := range testenv.Records(t, testenv.Read(t, out, name)) {
			all = append(all, row["variant"]+row["run"]+" "+row["f1"]+" "+row["f2"]+" "+row["f3"])
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	if solutions := points("solutions.csv"); len(solutions) < 12 || !slices.Equal(solutions, points("fronts.csv")) {
		t.Errorf("the solutions are not those of fronts.csv: %q", solutions)
	}
	rows := testenv.Records(t, testenv.Read(t, out, "solutions.csv"))
	row := rows[len(rows)-1]
	pipeThrough(t, strings.Join([]string{row["x1"], row["x2"], row["x3"], row["x4"]}, ",")+"\n", "evaluate", "c2-dtlz2", "-").
		wantOutput(t, strings.Join([]string{row["f1"], row["f2"], row["f3"], row["g1"]}, ","))
}

func TestANoisySimulatorIsNotCalledAgain(t *testing.T) {
	python := testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	program := func(values string) string {
		return `--problem=line=` + python + ` -c "import paretogrid, random; paretogrid.serve(lambda x: (` + values +
			`), name='line', version='1', objectives=2, constraints=1)"`
	}
	const sweep = `
runs: 2
variants: [moead, nsga2]
problems: [{name: line, version: "1", objectives: 2, maximise: [2], constraints: 1, onFailure: reject,
  dimensions: 2, bounds: [0, 1], population: 10, evaluations: 50}]`
	folder := t.TempDir()
	noisy := program("x[0] + random.random() / 100, 5 + x[0] - x[1], x[1] - 0.8 if random.random() < 0.9 else float('nan')")
	pipeThrough(t, sweep, "run", "-", "--out", folder, noisy).wantOutput(t, "line")
	if drawn, _ := filepath.Glob(filepath.Join(folder, "figures", "populations-*")); len(drawn) == 0 {
		t.Error("the populations are not drawn")
	}
	pipeThrough(t, "", "replay", folder, "moead", "line").wantOutput(t, "x1,x2,f1,f2,g1")
	pipeThrough(t, "", "replay", folder, "nsga2", "line", program("1 / 0")).wantOutput(t, "x1,x2,f1,f2,g1")

	pipeThrough(t, "", "export", folder, "--out", folder).wantOutput(t, "fronts.csv")
	if _, err := os.Stat(filepath.Join(folder, "solutions.csv")); err == nil {
		t.Error("solutions were exported unasked")
	}
	pipeThrough(t, "", "export", folder, "--out", folder, "--only", "solutions").wantOutput(t, "solutions.csv")
	rows := testenv.Records(t, testenv.Read(t, folder, "solutions.csv"))
	for _, row := range rows {
		number := func(column string) float64 {
			value, _ := strconv.ParseFloat(row[column], 64)
			return value
		}
		if number("f2") != 5+number("x1")-number("x2") || number("g1") != number("x2")-0.8 || number("g1") > 0 {
			t.Errorf("%v is not a feasible design in the user's sign", row)
		}
	}
	if len(rows) < 4 {
		t.Errorf("%d solutions", len(rows))
	}
}
