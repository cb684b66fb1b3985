package benchmarks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func TestSuiteFrontsMatchTheirSummaries(t *testing.T) {
	for _, row := range readTable(t, "testdata/suite-fronts.csv", 77) {
		name, want, tolerance := row[1], summaryIn(t, row), numbersIn(t, row[9])[0]
		checkCustomarySize(t, name, want.size)
		front := named(t, name).ReferenceFront(want.size)
		want.compare(t, name, front, tolerance)
		if tolerance == 1e-10 && len(front) != want.points {
			t.Errorf("%s with %d objectives has %d points, want %d", name, want.size.Objectives, len(front), want.points)
		}
	}
}

// checkAttained has the problem itself evaluate a solution that should give a point of its front.
func checkAttained(t *testing.T, problem engine.Problem, x, want []float64) {
	t.Helper()
	f, g := valuesAt(t, problem, len(want), x), constraintsAt(t, problem, x)
	if slices.Min(x) < 0 || slices.Max(x) > 1 || !near(f, want, 1e-9) || !(slices.Max(g) <= 1e-9) {
		t.Fatalf("%v gives %v with the constraint values %v, want %v", x, f, g, want)
	}
}

// inward moves a value in [0, 1] by at most a half, and stays in that range.
func inward(value, by float64) float64 { return value + math.Copysign(by, 0.5-value) }

func TestLIRBandFrontsAreAttainedAndFeasible(t *testing.T) {
	for number := 1; number <= 4; number++ {
		definition := named(t, fmt.Sprint("lircmop", number))
		problem := build(t, definition, Size{2, 5})
		for _, f := range definition.Front(2) {
			u := f[0] - 0.5
			odd, even := u, u
			if number == 1 {
				odd, even = math.Sincos(math.Pi * u / 2)
			}
			odd, even = inward(odd, 0.5), inward(even, 0.5)
			checkAttained(t, problem, []float64{u, even, odd, even, odd}, f)
		}
	}
}

// ruggedAt returns a variable that adds this much, up to 2, to the distance of DAS-CMOP4 to 8.
func ruggedAt(distance float64) float64 {
	const steps = 1 << 30
	offset := func(step int) float64 { return 0.05 * float64(step) / steps }
	step := sort.Search(steps, func(step int) bool {
		return 1+offset(step)*offset(step)-math.Cos(20*math.Pi*offset(step)) >= distance
	})
	y := offset(step) // One step of Newton's method finishes it.
	return 0.5 + y - (1+y*y-math.Cos(20*math.Pi*y)-distance)/(2*y+20*math.Pi*math.Sin(20*math.Pi*y))
}

func TestDASCurveFrontsAreAttainedAndFeasible(t *testing.T) {
	for i, curve := range slices.Repeat([]func(float64) float64{concaveCurve, convexCurve, dasBumpyCurve}, 2) {
		definition, steps := named(t, fmt.Sprint("dascmop", i+1)), []int{frontPoints, frontPoints, 1001}[i%3]
		problem := build(t, definition, Size{2, 6})
		// The distance raises both objectives alike, so their difference tells x₁.
		bases := sampledCurve(steps, 2, func(base []float64, u float64) { base[0], base[1] = u-curve(u), u })
		slices.SortFunc(bases, slices.Compare)
		for _, f := range definition.Front(2) {
			at, _ := slices.BinarySearchFunc(bases, f[0]-f[1]-1e-12, func(base []float64, least float64) int { return cmp.Compare(base[0], least) })
			u := bases[at][1]
			distance, target := f[0]-u, math.Sin(math.Pi*u/2)
			x := slices.Repeat([]float64{ruggedAt(distance / 5)}, 6)
			if i < 3 {
				x = slices.Repeat([]float64{inward(target, math.Sqrt((distance-(u-target)*(u-target))/5))}, 6)
			}
			x[0] = u
			checkAttained(t, problem, x, f)
		}
	}
}

func TestDASSurfaceFrontsAreAttainedAndFeasible(t *testing.T) {
	for _, name := range []string{"dascmop7", "dascmop8", "dascmop9"} {
		definition, rest := named(t, name), ruggedAt(0.25)
		problem := build(t, definition, Size{3, 4})
		for _, f := range definition.Front(3) {
			a, b, c := f[0]-0.5, f[1]-0.5, f[2]-0.5
			x1, x2 := math.Atan2(c, math.Hypot(a, b))/(math.Pi/2), math.Atan2(b, a)/(math.Pi/2)
			switch name {
			case "dascmop7":
				x1, x2 = a/max(a+b, 1e-300), min(a+b, 1)
			case "dascmop9":
				rest = inward(math.Cos(math.Pi*(x1+x2)/8), 0.5)
			}
			checkAttained(t, problem, []float64{x1, x2, rest, rest}, f)
		}
	}
}

func TestTheUpperBoundOfDASIsFeasible(t *testing.T) {
	for _, name := range []string{"dascmop3", "dascmop6", "dascmop9"} {
		definition := named(t, name)
		if g := constraintsAt(t, build(t, definition, Size{definition.Objectives, 3}), []float64{1, 0, 0}); g[0] != 0 {
			t.Errorf("%s has g₁ = %v at x₁ = 1", name, g[0])
		}
	}
}

// The areas exist so that no feasible solution outside the polygon is optimal.
func TestMaF9ForbidsJustWhatWouldRivalThePolygon(t *testing.T) {
	definition := named(t, "maf9")
	for _, sides := range []int{3, 4, 5, 6, 10} {
		problem, polygon, front := build(t, definition, Size{sides, 2}), newPolygon(sides), definition.Front(sides)
		forbidden := 0
		for _, x := range samplesOf(engine.Box(sides, 2, -3, 3), 400) {
			f, outside := valuesAt(t, problem, sides, x), polygon.outside(planePoint(x))
			for k := range f {
				f[k] += 0.03 // The front is a grid.
			}
			if g := constraintsAt(t, problem, x); g != nil && g[0] > 0 {
				forbidden++
				if outside <= 0 {
					t.Errorf("%d sides: %v is in the polygon, and forbidden", sides, x)
				}
			} else if !slices.ContainsFunc(front, func(point []float64) bool { return covers(point, f) }) {
				t.Errorf("%d sides: %v is feasible, and no point of the front comes near dominating it", sides, x)
			}
		}
		if (forbidden > 0) != (sides >= 5) || definition.Constraints(sides) != min(forbidden, 1) {
			t.Errorf("%d sides: %d points are forbidden, by %d constraints", sides, forbidden, definition.Constraints(sides))
		}
	}
}
