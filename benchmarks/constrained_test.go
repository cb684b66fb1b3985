package benchmarks

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell/released"
)

// constraintsAt returns nil for a problem without constraints.
func constraintsAt(t testing.TB, problem engine.Problem, x []float64) []float64 {
	t.Helper()
	constrained, ok := problem.(engine.ConstrainedProblem)
	if !ok {
		return nil
	}
	f, g := make([]float64, problem.Shape().Objectives), make([]float64, constrained.Constraints())
	if err := constrained.EvaluateConstrained(x, f, g); err != nil || !slices.Equal(f, valuesAt(t, problem, len(f), x)) {
		t.Fatalf("with its constraints, the problem gives the objectives %v: %v", f, err)
	}
	return g
}

func near(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) })
}

func TestValuesAndConstraintsMatchOtherPrograms(t *testing.T) {
	for file, problems := range map[string]int{"constrained.jsonl": 27, "suites.jsonl": 48, "real-world.jsonl": 23} {
		t.Run(file, func(t *testing.T) { compareValues(t, "testdata/"+file, problems) })
	}
}

func compareValues(t *testing.T, path string, problems int) {
	type row struct {
		Problem    string
		Objectives int
		X, F, G    []float64
	}
	seen := map[string]bool{}
	for line, row := range readRows[row](t, path) {
		definition := named(t, row.Problem)
		problem := build(t, definition, Size{row.Objectives, len(row.X)})
		if (definition.Constraints != nil || len(row.G) > 0) && definition.Constraints(row.Objectives) != len(row.G) {
			t.Fatalf("line %d: %s has another size", line+1, row.Problem)
		}
		f, g := valuesAt(t, problem, row.Objectives, row.X), constraintsAt(t, problem, row.X)
		if !near(f, row.F, 1e-10) || !near(g, row.G, 1e-10) {
			t.Errorf("line %d, %s: got %v and %v, want %v and %v", line+1, row.Problem, f, g, row.F, row.G)
		}
		seen[row.Problem] = true
	}
	if len(seen) != problems {
		t.Errorf("compared %d problems", len(seen))
	}
}

// frontSummary is a row of front-summaries.csv.
type frontSummary struct {
	size                 Size
	points, nonDominated int
	ideal, nadir, volume []float64
}

// readTable returns the rows under the header.
func readTable(t *testing.T, path string, count int) [][]string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 1+count {
		t.Fatalf("%s has %d rows: %v", path, len(rows), err)
	}
	return rows[1:]
}

func numbersIn(t *testing.T, cells ...string) (values []float64) {
	for word := range strings.FieldsSeq(strings.Join(cells, " ")) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

func summaryIn(t *testing.T, row []string) frontSummary {
	n := numbersIn(t, row[2:6]...)
	return frontSummary{Size{int(n[0]), int(n[1])}, int(n[2]), int(n[3]), numbersIn(t, row[6]), numbersIn(t, row[7]), numbersIn(t, row[8])}
}

func readFrontSummaries(t *testing.T) map[string]frontSummary {
	summaries := map[string]frontSummary{}
	for _, row := range readTable(t, "testdata/front-summaries.csv", 27) {
		summaries[row[1]] = summaryIn(t, row)
	}
	return summaries
}

func (want frontSummary) compare(t *testing.T, name string, front [][]float64, tolerance float64) {
	t.Helper()
	extent := hypervolume.ForFront(front)
	if !near(extent.Ideal, want.ideal, tolerance) || !near(extent.Nadir, want.nadir, tolerance) {
		t.Errorf("%s reaches from %v to %v, want %v to %v", name, extent.Ideal, extent.Nadir, want.ideal, want.nadir)
	}
	if want.volume == nil {
		return
	}
	reference := slices.Clone(want.nadir)
	scaleBy(reference, 1.1)
	meter, err := hypervolume.New(hypervolume.Config{Reference: reference})
	if err != nil {
		t.Fatal(err)
	}
	if got := meter.Measure(front); !(math.Abs(got/want.volume[0]-1) <= tolerance) {
		t.Errorf("%s has the hypervolume %v, want %v", name, got, want.volume[0])
	}
}

func checkCustomarySize(t *testing.T, name string, size Size) {
	t.Helper()
	if got := named(t, name).Dimension(size.Objectives); got != size.Dimension {
		t.Errorf("%s with %d objectives has %d variables, want %d", name, size.Objectives, got, size.Dimension)
	}
}

func TestFrontsMatchPlatEMOs(t *testing.T) {
	// PlatEMO rounds mw5's points to four decimals, and rounding decides whether one point of mw13 is pushed.
	tolerances := map[string]float64{"mw5": 1.2e-4, "mw13": 2e-9}
	// PlatEMO leaves a few points infeasible. We match it until we move them, by no more than this.
	repaired := map[string]struct {
		before [][]float64
		by     float64
	}{"mw12": {sift(mw12Pushed()), pushStep - 1}, "c1-dtlz1": {halfSimplexFront(3), 2e-6}}
	for name, want := range readFrontSummaries(t) {
		checkCustomarySize(t, name, want.size)
		front := named(t, name).ReferenceFront(want.size)
		if repair, ok := repaired[name]; ok {
			want.compare(t, name, front, repair.by)
			if len(front) < len(repair.before) {
				t.Errorf("%s loses %d points in the repair", name, len(repair.before)-len(front))
			}
			front = repair.before
		}
		want.compare(t, name, front, max(tolerances[name], 1e-12))
		if len(front) != want.nonDominated && (name != "mw13" || len(front) != want.nonDominated-1) {
			t.Errorf("%s has %d points, want %d", name, len(front), want.nonDominated)
		}
	}
}

func TestLaterFrontsAreFeasibleAndNonDominated(t *testing.T) {
	for _, definition := range builtIn() {
		if slices.Contains(released.ReservedProblems, definition.Name) {
			continue
		}
		for _, objectives := range objectiveCounts(definition, 2, 3, 5, 11) {
			size := Size{objectives, definition.Dimension(objectives)}
			front := definition.ReferenceFront(size)
			if len(front) < 7 || len(front[0]) != objectives {
				t.Fatalf("%s, %d objectives: %d points", definition.Name, objectives, len(front))
			}
			if better, worse := findDominated(front); better != nil {
				t.Errorf("%s: %v dominates or repeats %v", definition.Name, better, worse)
			}
			problem, ok := definition.New(size).(*limited)
			if !ok {
				continue
			}
			g := make([]float64, problem.count)
			for _, f := range front {
				// Many points lie exactly on a boundary.
				if problem.limits(g, f); !(slices.Max(g) <= 1e-12) {
					t.Fatalf("%s: %v has the constraint values %v", definition.Name, f, g)
				}
			}
		}
	}
}

func TestMinusFrontsLieWhereTheDistanceIsGreatest(t *testing.T) {
	const mostRugged = 0.5 + 0.4502280960263046
	for name, farthest := range map[string]float64{"minus-dtlz1": mostRugged, "minus-dtlz2": 1, "minus-dtlz3": mostRugged, "minus-dtlz4": 0} {
		for _, dimension := range []int{3, 12, 100} {
			definition, size := named(t, name), Size{3, dimension}
			x := slices.Repeat([]float64{farthest}, dimension)
			x[0], x[1] = 1, 1
			reached, ideal := slices.Min(valuesAt(t, build(t, definition, size), 3, x)), hypervolume.ForFront(definition.ReferenceFront(size)).Ideal
			if !near(ideal, []float64{reached, reached, reached}, 1e-10) {
				t.Errorf("%s with %d variables reaches %v, and its front %v", name, dimension, reached, ideal)
			}
		}
	}
}

func TestAngleOf(t *testing.T) {
	for _, point := range append(samplesOf(engine.Box(2, 2, 0, 20), 1000)[1:], []float64{0, 1}, []float64{1, 0}, []float64{1, -3}) {
		if got, want := angleOf(point[0], point[1]), math.Atan2(point[1], point[0]); !(math.Abs(got-want) < 2e-15) {
			t.Errorf("%v: got %v, want %v", point, got, want)
		}
	}
}

func TestALaterBuiltInGivesWayToTheUsersOwn(t *testing.T) {
	catalog, own := NewCatalog(), named(t, "zdt1")
	own.Version = "1"
	if err := catalog.AddProblem(own); err == nil {
		t.Error("zdt1 was replaced")
	}
	own.Name = "mw1"
	if err := catalog.AddProblem(own); err != nil {
		t.Fatal(err)
	}
	if got, _ := catalog.Problem("mw1"); got.Version != "1" || len(catalog.Problems()) != len(builtIn()) || catalog.AddProblem(own) == nil {
		t.Errorf("mw1 has version %q among %d problems, or was added twice", got.Version, len(catalog.Problems()))
	}
}
