package benchmarks

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks/internal/designs"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

func customary(d Definition) Size { return Size{d.Objectives, d.Dimension(d.Objectives)} }

func TestRealWorldFrontsAreAsGoodAsTheAuthors(t *testing.T) {
	for _, row := range readTable(t, "testdata/real-world-fronts.csv", 15) {
		definition, ideal, nadir := named(t, row[1]), numbersIn(t, row[5]), numbersIn(t, row[6])
		front := definition.Front(definition.Objectives)
		meter, err := hypervolume.New(hypervolume.Config{Ideal: ideal, Nadir: nadir, Reference: slices.Repeat([]float64{1.1}, len(ideal))})
		if err != nil {
			t.Fatal(err)
		}
		least, most := 0.99, 1.03
		if definition.Objectives == 2 {
			least, most = 0.999, 1.001
		}
		ratio := meter.Measure(front) / numbersIn(t, row[7])[0]
		t.Logf("%s: %d points with %.5f of the hypervolume", definition.Name, len(front), ratio)
		if !(least <= ratio && ratio <= most) {
			t.Errorf("%s has %v times the hypervolume of the authors' front", definition.Name, ratio)
		}
		// On some problems, random points have nearly all of the hypervolume.
		for k, best := range hypervolume.ForFront(front).Ideal {
			if !(best-ideal[k] <= 1e-3*(nadir[k]-ideal[k])) || definition.Objectives < 4 && !near([]float64{best}, ideal[k:k+1], 1e-3) {
				t.Errorf("%s reaches %v in objective %d, and the authors %v", definition.Name, best, k+1, ideal[k])
			}
		}
	}
}

func TestRealWorldDesignsAreWithinBoundsAndFeasible(t *testing.T) {
	for _, definition := range slices.Concat(reSuite(), creSuite()) {
		problem := build(t, definition, customary(definition))
		shape := problem.Shape()
		if len(definition.ObjectiveNames) != shape.Objectives {
			t.Errorf("%s has the objectives %v", definition.Name, definition.ObjectiveNames)
		}
		for _, x := range designs.Of(definition.Name, shape) {
			if g := constraintsAt(t, problem, x); !covers(shape.Lower, x) || !covers(x, shape.Upper) || g != nil && !(slices.Max(g) <= 0) {
				t.Fatalf("%s: %v has the constraint values %v", definition.Name, x, g)
			}
		}
	}
}

// The designs without violation on an RE front come from another search of the CRE problem.
func TestCREFrontsCoverTheFeasiblePartOfREFronts(t *testing.T) {
	for _, m := range models() {
		if m.cre == "" {
			continue
		}
		last := len(m.objectives)
		front := named(t, m.cre).Front(last)
		extent, compared := hypervolume.ForFront(front), 0
		slack := map[int]float64{2: 0.005, 3: 0.03, 5: 0.06}[last] // The gaps between the points grow with M.
		for _, f := range named(t, m.re).Front(last + 1) {
			if f[last] > 0 {
				continue
			}
			compared++
			for k := range last {
				f[k] += slack * (extent.Nadir[k] - extent.Ideal[k])
			}
			if !slices.ContainsFunc(front, func(point []float64) bool { return covers(point, f) }) {
				t.Fatalf("%s has no point that is as good as %v", m.cre, f[:last])
			}
		}
		if compared == 0 {
			t.Errorf("the front of %s has no feasible design", m.re)
		}
	}
}

func TestGearTrainFrontsAreThoseOfAllDesigns(t *testing.T) {
	// The order within a pair of gears makes no difference.
	leastError := slices.Repeat([]float64{math.Inf(1)}, 61)
	for a := 12; a <= 60; a++ {
		for b := a; b <= 60; b++ {
			for c := 12; c <= 60; c++ {
				for d := c; d <= 60; d++ {
					leastError[max(b, d)] = min(leastError[max(b, d)], math.Abs(6.931-float64(c*d)/float64(a*b)))
				}
			}
		}
	}
	var want [][]float64
	for largest := 12; largest <= 60; largest++ {
		want = append(want, []float64{leastError[largest], float64(largest)})
	}
	want = sift(want)
	same := func(a, b []float64) bool { return slices.Equal(a[:2], b) }
	if got := named(t, "re36").Front(3); len(got) != 28 || !slices.EqualFunc(got, want, same) {
		t.Errorf("re36 has %v, want %v", got, want)
	}
	if got := named(t, "cre25").Front(2); !slices.EqualFunc(got, want[:17], same) {
		t.Errorf("cre25 has %v, want %v", got, want[:17])
	}
}

func TestRealWorldValuesAreFiniteWhereTheAuthorsDivideByZero(t *testing.T) {
	for name, x := range map[string][]float64{"re22": {1, 0, 0}, "re33": {77, 77, 2000, 15}, "cre23": {77, 77, 2000, 15}} {
		definition := named(t, name)
		problem := build(t, definition, customary(definition))
		values := slices.Concat(valuesAt(t, problem, definition.Objectives, x), constraintsAt(t, problem, x))
		if total := sum(values...); math.IsNaN(total) || math.IsInf(total, 0) || total < 1e9 {
			t.Errorf("%s gives %v, want a great but finite violation", name, values)
		}
	}
}
