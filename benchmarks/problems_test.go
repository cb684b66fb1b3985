package benchmarks

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func readRows[Row any](t *testing.T, path string) []Row {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var rows []Row
	for decoder := json.NewDecoder(file); decoder.More(); {
		var row Row
		if err := decoder.Decode(&row); err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("%s is empty", path)
	}
	return rows
}

func named(t testing.TB, name string) Definition {
	t.Helper()
	definition, found := NewCatalog().Problem(name)
	if !found {
		t.Fatalf("there is no problem %s", name)
	}
	return definition
}

func build(t testing.TB, definition Definition, size Size) engine.Problem {
	t.Helper()
	problem, err := definition.Problem(size)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func valuesAt(t testing.TB, problem engine.Problem, objectives int, x []float64) []float64 {
	t.Helper()
	f := slices.Repeat([]float64{math.NaN()}, objectives)
	if err := problem.Evaluate(x, f); err != nil {
		t.Fatal(err)
	}
	return f
}

// fromThree are the scalable problems that do not come with two objectives.
var fromThree = []string{"maf8", "maf9", "maf13"}

func objectiveCounts(definition Definition, counts ...int) []int {
	if !definition.Scalable {
		return []int{definition.Objectives}
	}
	if slices.Contains(fromThree, definition.Name) {
		return slices.DeleteFunc(slices.Clone(counts), func(count int) bool { return count < 3 })
	}
	return counts
}

// sizesOf gives the least, the customary and a large size for some numbers of objectives.
func sizesOf(definition Definition) []Size {
	var sizes []Size
	for _, objectives := range objectiveCounts(definition, 2, 3, 8) {
		for _, from := range []int{1, definition.Dimension(objectives), 1000} {
			for dimension := from; dimension < from+200; dimension++ {
				if size := (Size{objectives, dimension}); definition.Validate(size) == nil {
					sizes = append(sizes, size)
					break
				}
			}
		}
	}
	return sizes
}

// samplesOf gives both corners of the box, its centre, and random points.
func samplesOf(shape engine.Shape, count int) [][]float64 {
	random, samples := engine.NewRandom(7), newPoints(count, len(shape.Lower))
	for i, x := range samples {
		for k := range x {
			share := random.Float64()
			if i < 3 {
				share = float64(i) / 2
			}
			x[k] = shape.Lower[k] + float64(share*(shape.Upper[k]-shape.Lower[k]))
		}
	}
	return samples
}

func TestObjectivesMatchPlatEMO(t *testing.T) {
	type row struct {
		Problem               string
		Objectives, Dimension int
		X, F                  []float64
	}
	for line, row := range readRows[row](t, "testdata/objectives.jsonl") {
		tolerance := 1e-10
		if row.Problem == "wfg1" {
			tolerance = 1e-4
		}
		problem := build(t, named(t, row.Problem), Size{row.Objectives, row.Dimension})
		for k, got := range valuesAt(t, problem, row.Objectives, row.X) {
			if want := row.F[k]; !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
				t.Errorf("line %d, %s, objective %d: got %v, want %v", line+1, row.Problem, k+1, got, want)
			}
		}
	}
}

func TestIndicatorsMatchPlatEMO(t *testing.T) {
	type row struct {
		Problem         string
		Objectives      int
		ReferencePoints int `json:"reference_points"`
		IGD             float64
		IGDPlus         float64 `json:"igd_plus"`
		Points          [][]float64
	}
	for _, row := range readRows[row](t, "testdata/indicators.jsonl") {
		front, err := engine.NewFront(named(t, row.Problem).Front(row.Objectives))
		if err != nil {
			t.Fatal(err)
		}
		got := front.NewScorer().Score(row.Points)
		if front.Len() != row.ReferencePoints || !(math.Abs(got.IGD/row.IGD-1) <= 1e-9 && math.Abs(got.IGDPlus/row.IGDPlus-1) <= 1e-9) {
			t.Errorf("%s, %d objectives: got %+v from %d points, want %v and %v from %d",
				row.Problem, row.Objectives, got, front.Len(), row.IGD, row.IGDPlus, row.ReferencePoints)
		}
	}
}

func TestEveryProblemKeepsTheContract(t *testing.T) {
	for _, definition := range builtIn() {
		for _, objectives := range objectiveCounts(definition, 2, 3, 4, 15, 50) {
			if err := definition.Validate(Size{objectives, definition.Dimension(objectives)}); err != nil {
				t.Errorf("the customary size is refused: %v", err)
			}
		}
		for _, size := range sizesOf(definition) {
			t.Run(fmt.Sprint(definition.Name, size), func(t *testing.T) { checkContract(t, definition, size) })
		}
	}
}

func checkContract(t *testing.T, definition Definition, size Size) {
	problem := build(t, definition, size)
	shape := problem.Shape()
	if err := shape.Validate(); err != nil || shape.Objectives != size.Objectives || len(shape.Lower) != size.Dimension {
		t.Fatalf("the shape has %d objectives and %d variables: %v", shape.Objectives, len(shape.Lower), err)
	}
	for _, x := range samplesOf(shape, 6) {
		kept := slices.Clone(x)
		f := valuesAt(t, problem, size.Objectives, x)
		if !slices.Equal(x, kept) {
			t.Fatal("Evaluate changed its variables")
		}
		if fresh := valuesAt(t, definition.New(size), size.Objectives, x); !slices.Equal(f, fresh) || math.IsInf(slices.Max(f), 0) {
			t.Fatalf("got %v, and %v from a fresh problem", f, fresh)
		}
		if allocations := testing.AllocsPerRun(2, func() { _ = problem.Evaluate(x, f) }); allocations > 0 {
			t.Fatalf("Evaluate allocates %v times", allocations)
		}
	}
}

func TestBoundsAreThePublishedOnes(t *testing.T) {
	for name, want := range map[string]string{
		"zdt3": "[0 0 0 0] [1 1 1 1]", "zdt4": "[0 -5 -5 -5] [1 5 5 5]", "zdt6": "[0 0 0 0] [1 1 1 1]",
		"dtlz5": "[0 0 0 0] [1 1 1 1]", "dtlz7": "[0 0 0 0] [1 1 1 1]",
		"wfg9": "[0 0 0 0] [2 4 6 8]", "lsmop5": "[0 0 0 0] [1 1 10 10]",
		"uf1": "[0 -1 -1 -1] [1 1 1 1]", "uf3": "[0 0 0 0] [1 1 1 1]", "uf4": "[0 -2 -2 -2] [1 2 2 2]", "uf9": "[0 0 -2 -2] [1 1 2 2]",
		"maf13": "[0 0 -2 -2] [1 1 2 2]", "maf15": "[0 0 0 0] [1 1 10 10]", "dascmop9": "[0 0 0 0] [1 1 1 1]",
	} {
		definition := named(t, name)
		shape := build(t, definition, Size{definition.Objectives, 100}).Shape()
		if got := fmt.Sprint(shape.Lower[:4], shape.Upper[:4]); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestInvalidSizeNamesTheNearestValidOne(t *testing.T) {
	for _, c := range []struct {
		name string
		size Size
		want string
	}{
		{"dtlz7", Size{5, 4}, "at least 5 variables"},
		{"zdt1", Size{2, 1}, "at least 2 variables"},
		{"zdt1", Size{3, 30}, "has 2 objectives"},
		{"wfg1", Size{3, 2}, "at least 3 variables"},
		{"wfg2", Size{3, 3}, "at least 4 variables"},
		{"wfg3", Size{3, 13}, "use 12 or 14 variables"},
		{"wfg2", Size{2, 100}, "use 99 or 101 variables"},
		{"lsmop1", Size{3, 26}, "at least 27 variables"},
		{"mw1", Size{2, 2}, "at least 3 variables"},
		{"mw4", Size{5, 5}, "at least 6 variables"},
		{"mw2", Size{3, 15}, "has 2 objectives"},
		{"uf1", Size{2, 2}, "at least 3 variables"},
		{"uf8", Size{3, 4}, "at least 5 variables"},
		{"maf8", Size{2, 2}, "needs at least 3"},
		{"maf9", Size{5, 3}, "exactly 2 variables"},
		{"maf11", Size{3, 13}, "use 12 or 14 variables"},
		{"maf13", Size{2, 5}, "needs at least 3"},
		{"maf13", Size{10, 4}, "at least 5 variables"},
		{"maf14", Size{3, 11}, "at least 12 variables"},
		{"maf15", Size{5, 33}, "at least 34 variables"},
		{"maf15", Size{10, 72}, "at least 73 variables"},
		{"lircmop4", Size{2, 4}, "at least 5 variables"},
		{"dascmop3", Size{2, 2}, "at least 3 variables"},
	} {
		if err := named(t, c.name).Validate(c.size); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: got %v, want %q", c.name, c.size, err, c.want)
		}
	}
}

func TestNonSeparableReductionAddsAllPairs(t *testing.T) {
	random := engine.NewRandom(3)
	for _, n := range []int{1, 2, 3, 47, 48, 49, 700} {
		for _, draw := range []func() float64{
			random.Float64,
			func() float64 { return math.Pow(random.Float64(), 40) - 1e-17 },
			func() float64 { return float64(random.IntN(3))/2 + random.Float64()*1e-5 },
		} {
			y, want := make([]float64, n), 0.0
			for i := range y {
				y[i] = draw()
				want += y[i]
				for _, earlier := range y[:i] {
					want += 2 * math.Abs(y[i]-earlier)
				}
			}
			half := math.Ceil(float64(n) / 2)
			want /= half * (1 + 2*float64(n) - 2*half)
			if got := newNonSeparable(n).of(y); math.Abs(got-want) > 1e-12 || !slices.IsSorted(y) {
				t.Errorf("%d values: got %v, want %v; sorted: %v", n, got, want, slices.IsSorted(y))
			}
		}
	}
}

func BenchmarkEvaluate(b *testing.B) {
	for _, definition := range builtIn() {
		size := Size{definition.Objectives, 1000}
		if definition.Validate(size) != nil {
			continue
		}
		b.Run(definition.Name, func(b *testing.B) {
			problem := definition.New(size)
			samples, f := samplesOf(problem.Shape(), 64), make([]float64, size.Objectives)
			for i := 0; b.Loop(); i++ {
				_ = problem.Evaluate(samples[i%len(samples)], f)
			}
		})
	}
}
