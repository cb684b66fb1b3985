package examples_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestRealProblems(t *testing.T) {
	testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	binary := testenv.Binary(t)
	for name, test := range map[string]func(*testing.T, testenv.Program){
		"the manual's worked example": testWorkedExample,
		"a beam in real units":        testRealUnits,
		"NaN for some designs":        testSomeNaN,
		"a penalty of 1e200":          testHugePenalty,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			testenv.Write(t, folder, "awkward.py", awkwardProblems)
			test(t, testenv.Program{Path: binary, Dir: folder})
		})
	}
}

func column(t *testing.T, csv, name string) (values []float64) {
	t.Helper()
	for _, row := range testenv.Records(t, csv) {
		value, err := strconv.ParseFloat(row[name], 64)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		values = append(values, value)
	}
	if len(values) == 0 {
		t.Fatalf("no rows in %q", csv)
	}
	return values
}

func testWorkedExample(t *testing.T, paretogrid testenv.Program) {
	manual, shell := testenv.Read(t, "..", "own-problems.md"), testenv.Program{Path: testenv.Need(t, "sh"), Dir: paretogrid.Dir}
	if !strings.Contains(manual, testenv.Read(t, "truss", "sweep.yaml")) {
		t.Error("the manual shows another sweep file than truss/sweep.yaml")
	}
	for _, folder := range []string{"docs/examples/truss", "worker/python/paretogrid"} {
		if err := os.CopyFS(filepath.Join(shell.Dir, folder), os.DirFS(filepath.Join(testenv.Root(), folder))); err != nil {
			t.Fatal(err)
		}
	}
	_, commands, _ := strings.Cut(manual, "```sh\n")
	commands, _, _ = strings.Cut(commands, "```")
	printed := shell.Must(t, "-ec", `program=$0; paretogrid() { "$program" "$@"; }; `+commands, paretogrid.Path)

	for _, want := range []string{"Wilcoxon", "pooled", "Evaluations failed"} {
		if !strings.Contains(printed, want) || strings.Contains(printed, "normalise: true") {
			t.Fatalf("want %q and no warning in\n%s", want, printed)
		}
	}
	if figure := testenv.Read(t, shell.Dir, "results", "figures", "fronts-truss-d3.svg"); !strings.Contains(figure, "mass (kg)") || !strings.Contains(figure, "stiffness (N/m)") {
		t.Error("the figure's axes have no names")
	}
	designs := testenv.Read(t, shell.Dir, "designs", "solutions.csv")
	mass, stiffness := column(t, designs, "f1"), column(t, designs, "f2")
	if slices.Min(mass) > 16 || slices.Min(stiffness) <= 0 || slices.Max(stiffness) < 1.6e8 {
		t.Errorf("the designs reach from %v kg to %v N/m, and down to %v N/m", slices.Min(mass), slices.Max(stiffness), slices.Min(stiffness))
	}
	if worst := slices.Max(append(column(t, designs, "g1"), column(t, designs, "g2")...)); worst > 0 || worst < -0.05 {
		t.Errorf("the designs come within %v of a constraint", worst)
	}
	replayed := paretogrid.Must(t, "replay", "results", "nsga2", "truss")
	for _, value := range column(t, replayed, "f2") {
		if !slices.Contains(stiffness, value) {
			t.Fatalf("replay has the stiffness %v, and the designs do not", value)
		}
	}
}

const awkwardProblems = `
import sys
import paretogrid

def beam(x):
    return 1177.5 * sum(x) / len(x), 0.001 * sum(1 / (h * h * h) for h in x) / len(x)

def scaled(x):
    mass, deflection = beam(x)
    return mass / 1236, deflection / 0.01068

def gaps(x):
    return (x[0], float("nan") if x[1] > 0.99 else 1 - x[0] + x[1])

def penalty(x):
    return (1e200, 1e200) if x[1] > float(sys.argv[2]) else (x[0], 1 - x[0] + x[1])

paretogrid.serve(globals()[sys.argv[1]], name=sys.argv[1], version="1")
`

// runAwkward runs one of awkwardProblems into the folder out.
func runAwkward(t *testing.T, paretogrid testenv.Program, out, variants, problem, keys string) testenv.Result {
	name := strings.Fields(problem)[0]
	testenv.Write(t, paretogrid.Dir, "front.csv", "0,1\n0.5,0.5\n1,0\n")
	testenv.Write(t, paretogrid.Dir, "s.yaml", fmt.Sprintf(
		"runs: 3\nvariants: [%s]\nproblems: [{name: %s, version: 1, objectives: 2, dimensions: 2, population: 30, %s}]", variants, name, keys))
	return paretogrid.Start(t, "run", "s.yaml", "--out", out, "--tables-only", "--problem", name+"=python3 awkward.py "+problem)()
}

func testRealUnits(t *testing.T, paretogrid testenv.Program) {
	// PBI would not reach the ends of this convex front, in any units.
	const keys, variant = "bounds: [0.45, 1.5], evaluations: 3000", "name: moead, base: moead, scalarizer: tchebycheff"
	masses := func(out, problem string, unit float64) (values []float64) {
		for _, value := range column(t, paretogrid.Must(t, "replay", out, "moead", problem), "f1") {
			values = append(values, value*unit)
		}
		slices.Sort(values)
		return values
	}
	runAwkward(t, paretogrid, "plain", "moead", "beam", keys).Want(t, 0, "normalise:", "spans")
	if normalised := runAwkward(t, paretogrid, "normalised", "{"+variant+", normalise: true}", "beam", keys).Want(t, 0); strings.Contains(normalised.Stdout, "spans") {
		t.Errorf("it still warns:\n%s", normalised.Stdout)
	}
	runAwkward(t, paretogrid, "scaled", "{"+variant+"}", "scaled", keys).Want(t, 0)
	got, want := masses("normalised", "beam", 1), masses("scaled", "scaled", 1236)
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 0.1 }) || got[0] > 550 || got[len(got)-1] < 1700 {
		t.Errorf("with normalise the masses are\n%.0f\nand scaled by hand\n%.0f", got, want)
	}
}

func testSomeNaN(t *testing.T, paretogrid testenv.Program) {
	const keys = "bounds: [0, 1], evaluations: 600, front: front.csv"
	runAwkward(t, paretogrid, "r", "moead, nsga2", "gaps", keys).Want(t, 1, `objective 2 is "nan"`, "onFailure: reject")
	runAwkward(t, paretogrid, "r", "moead, nsga2", "gaps", keys+", onFailure: reject").Want(t, 0, "Evaluations failed")
	runs := testenv.Read(t, paretogrid.Dir, "r", "runs.csv")
	if distances := column(t, runs, "igd_plus"); len(distances) != 6 || slices.Max(distances) > 0.1 || slices.Max(column(t, runs, "rejected")) == 0 {
		t.Errorf("got\n%s", runs)
	}
}

func testHugePenalty(t *testing.T, paretogrid testenv.Program) {
	const keys = "bounds: [0, 1], evaluations: 600, front: front.csv"
	runAwkward(t, paretogrid, "some", "moead, nsga2", "penalty 0.3", keys).Want(t, 0)
	if distances := column(t, testenv.Read(t, paretogrid.Dir, "some", "runs.csv"), "igd_plus"); slices.Max(distances) > 0.1 {
		t.Errorf("with most designs penalised: %v", distances)
	}
	runAwkward(t, paretogrid, "all", "moead, nsga2", "penalty -1", keys).Want(t, 0, "1.414e")
	for _, distance := range column(t, testenv.Read(t, paretogrid.Dir, "all", "runs.csv"), "igd_plus") {
		if math.Abs(distance/(math.Sqrt2*1e200)-1) > 1e-12 {
			t.Errorf("with all penalised: %v", distance)
		}
	}
}
