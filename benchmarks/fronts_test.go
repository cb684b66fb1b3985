package benchmarks

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/internal/cell/released"
)

// equation is zero on a front. Those here are written from the papers, with
// package math, and share nothing with the code that makes the fronts.
type equation func(f []float64) (residual float64)

func frontEquations() map[string]equation {
	equations := map[string]equation{
		"dtlz1": onPlaneAt(0.5), "dtlz5": onArc, "dtlz6": onArc, "dtlz7": onPatch, "lsmop9": onPatch,
		"zdt1": onZDT(0, func(x float64) float64 { return 1 - math.Sqrt(x) }),
		"zdt2": onZDT(0, func(x float64) float64 { return 1 - x*x }),
		"zdt3": onZDT(0, func(x float64) float64 { return 1 - math.Sqrt(x) - x*math.Sin(10*math.Pi*x) }),
		"zdt6": onZDT(leastOfZDT6(), func(x float64) float64 { return 1 - x*x }),
		"wfg1": unscaled(onConvex(func(x float64) float64 { return 1 - x - math.Cos(10*math.Pi*x+math.Pi/2)/10/math.Pi })),
		"wfg2": unscaled(onConvex(func(x float64) float64 { return 1 - x*math.Pow(math.Cos(5*math.Pi*x), 2) })),
		"wfg3": unscaled(onLine),
		"mdmp": inSquare(0, 1, 2, 3), "mdmp-2d": inSquare(2, 1, 0, 3),
	}
	equations["zdt4"] = equations["zdt1"]
	for _, name := range []string{"lsmop1", "lsmop2", "lsmop3", "lsmop4"} {
		equations[name] = onPlaneAt(1)
	}
	for _, name := range []string{"dtlz2", "dtlz3", "dtlz4", "lsmop5", "lsmop6", "lsmop7", "lsmop8"} {
		equations[name] = onUnitSphere
	}
	for _, name := range []string{"wfg4", "wfg5", "wfg6", "wfg7", "wfg8", "wfg9"} {
		equations[name] = unscaled(onUnitSphere)
	}
	return equations
}

// onPlaneAt allows for the weights of 0 that were raised to 1e-6.
func onPlaneAt(total float64) equation {
	return func(f []float64) float64 {
		sum := 0.0
		for _, value := range f {
			if value != total*1e-6 {
				sum += value
			}
		}
		return sum - total
	}
}

func norm(f []float64) float64 {
	length := 0.0
	for _, value := range f {
		length = math.Hypot(length, value)
	}
	return length
}

func onUnitSphere(f []float64) float64 { return norm(f) - 1 }

func onArc(f []float64) float64 {
	residual := math.Abs(onUnitSphere(f))
	for k := 1; k < len(f)-1; k++ {
		residual += math.Abs(f[k] - norm(f[:k]))
	}
	return residual
}

func onLine(h []float64) float64 {
	residual, sum := 0.0, h[0]
	for k := 1; k < len(h)-1; k++ {
		residual += math.Abs(h[k] - sum)
		sum += h[k]
	}
	return residual + math.Abs(sum+h[len(h)-1]-1)
}

func onPatch(f []float64) float64 {
	h := float64(len(f))
	for _, value := range f[:len(f)-1] {
		h -= value / 2 * (1 + math.Sin(3*math.Pi*value))
	}
	return f[len(f)-1] - 2*h
}

func onZDT(least float64, curve func(float64) float64) equation {
	return func(f []float64) float64 { return math.Abs(f[1]-curve(f[0])) + max(0, least-f[0], f[0]-1) }
}

func leastOfZDT6() float64 {
	x := math.Atan(9*math.Pi) / 6 / math.Pi
	return 1 - math.Exp(-4*x)*math.Pow(math.Sin(6*math.Pi*x), 6)
}

func unscaled(shape equation) equation {
	return func(f []float64) float64 {
		h := slices.Clone(f)
		for k := range h {
			h[k] /= float64(2 * (k + 1))
		}
		return shape(h)
	}
}

// onConvex recovers the position, innermost first. If a = r(1 − cos θ) and
// b = r(1 − sin θ), then r = a + b + √(2ab).
func onConvex(tip func(float64) float64) equation {
	return func(h []float64) float64 {
		r := h[0]
		for _, b := range h[1 : len(h)-1] {
			r += b + math.Sqrt(2*r*b)
		}
		return h[len(h)-1] - tip(4/math.Pi*math.Asin(math.Sqrt(r/2)))
	}
}

// inSquare takes the objectives that belong to the corners (0,0), (4,0), (0,4) and (4,4).
func inSquare(origin, right, top, far int) equation {
	return func(f []float64) float64 {
		x := (f[origin]*f[origin] - f[right]*f[right] + 16) / 8
		y := (f[origin]*f[origin] - f[top]*f[top] + 16) / 8
		return math.Abs(f[origin]-math.Hypot(x, y)) + math.Abs(f[far]-math.Hypot(4-x, 4-y)) + max(0, -x, -y, x-4, y-4)
	}
}

func TestEveryFrontSatisfiesItsEquationAndIsNonDominated(t *testing.T) {
	equations, compared := frontEquations(), map[string]bool{}
	for _, name := range released.ReservedProblems { // The others are in constrained_test.go.
		definition := named(t, name)
		satisfied, found := equations[definition.Name]
		if !found {
			t.Fatalf("%s has no equation here", definition.Name)
		}
		for _, objectives := range objectiveCounts(definition, 2, 3, 4, 10, 50) {
			front := definition.Front(objectives)
			if len(front) < 1000 || len(front) > frontPoints {
				t.Errorf("%s, %d objectives: %d points", definition.Name, objectives, len(front))
			}
			for _, f := range front {
				negative := slices.Min(f) < 0 && definition.Name != "zdt3"
				if len(f) != objectives || negative || !(math.Abs(satisfied(f)) < 1e-12) {
					t.Fatalf("%s: %v is off the front by %v", definition.Name, f, satisfied(f))
				}
			}
			if key := digestOf(front); !compared[key] {
				compared[key] = true
				if better, worse := findDominated(front); better != nil {
					t.Errorf("%s: %v dominates or repeats %v", definition.Name, better, worse)
				}
			}
		}
	}
}

func covers(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}

// findDominated splits the points along one objective after another, and skips
// each part whose least values do not cover the point in question.
func findDominated(points [][]float64) (better, worse []float64) {
	root := newBranch(slices.Clone(points), 0)
	for _, point := range points {
		if better := root.covering(point); better != nil {
			return better, point
		}
	}
	return nil, nil
}

type branch struct {
	least    []float64
	children []*branch
}

func newBranch(points [][]float64, axis int) *branch {
	if len(points) == 1 {
		return &branch{least: points[0]}
	}
	slices.SortFunc(points, func(a, b []float64) int { return slices.Compare(a[axis:axis+1], b[axis:axis+1]) })
	half, next := len(points)/2, (axis+1)%len(points[0])
	low, high := newBranch(points[:half], next), newBranch(points[half:], next)
	least := make([]float64, len(low.least))
	for k := range least {
		least[k] = min(low.least[k], high.least[k])
	}
	return &branch{least, []*branch{low, high}}
}

func (b *branch) covering(point []float64) []float64 {
	if &b.least[0] == &point[0] || !covers(b.least, point) {
		return nil
	}
	if b.children == nil {
		return b.least
	}
	for _, child := range b.children {
		if better := child.covering(point); better != nil {
			return better
		}
	}
	return nil
}

func TestFindDominatedSeesOnePlantedPoint(t *testing.T) {
	front := sphereFront(3)
	planted := slices.Clone(front[1234])
	planted[1] += 1e-9
	if _, worse := findDominated(append(front, planted)); !slices.Equal(worse, planted) {
		t.Errorf("found %v", worse)
	}
}

// The docs warn of these: a solution exists that no reference point comes near dominating.
func TestCustomaryFrontsThatAreIncomplete(t *testing.T) {
	for name, objectives := range map[string]int{"wfg3": 3, "dtlz5": 4, "dtlz6": 4} {
		definition := named(t, name)
		problem := build(t, definition, Size{objectives, definition.Dimension(objectives)})
		front := definition.Front(objectives)
		beyond := func(x []float64) bool {
			f := valuesAt(t, problem, objectives, x)
			for k := range f {
				f[k] += 0.01
			}
			return !slices.ContainsFunc(front, func(point []float64) bool { return covers(point, f) })
		}
		samples := samplesOf(problem.Shape(), 200)
		for _, x := range samples {
			// The missing parts lie toward the bounds of the later positions.
			for k := 1; k < objectives-1; k++ {
				upper := problem.Shape().Upper[k]
				x[k] = upper * math.Round(x[k]/upper)
			}
		}
		if !slices.ContainsFunc(samples, beyond) {
			t.Errorf("%s with %d objectives: the front dominates every sample", name, objectives)
		}
	}
}

func BenchmarkFront(b *testing.B) {
	for _, definition := range builtIn() {
		for _, objectives := range objectiveCounts(definition, definition.Objectives, 50) {
			b.Run(fmt.Sprintf("%s/M=%d", definition.Name, objectives), func(b *testing.B) {
				for b.Loop() {
					definition.Front(objectives)
				}
			})
		}
	}
}

func BenchmarkNewCatalog(b *testing.B) {
	for b.Loop() {
		NewCatalog()
	}
}
