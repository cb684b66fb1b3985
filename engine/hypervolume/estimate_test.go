package hypervolume

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

// corners are 0 in one objective and 1 in the others. Up to 1.1, each dominates a thin rod.
func corners(objectives int) (points [][]float64, volume float64) {
	for k := range objectives {
		points = append(points, slices.Repeat([]float64{1}, objectives))
		points[k][k] = 0
	}
	return points, math.Pow(0.1, float64(objectives)) * float64(1+10*objectives)
}

func TestThinRodsCannotHide(t *testing.T) {
	for _, objectives := range []int{7, 10, ExactPoints, ExactPoints + 1, 20, 50} {
		points, want := corners(objectives)
		tolerance, meter := 0.02, meterFor(t, slices.Repeat([]float64{1.1}, objectives))
		if objectives <= ExactPoints {
			tolerance = 1e-12
		}
		// Copies and dominated points do not count towards the limit.
		points = append(slices.Repeat(points, 2), slices.Repeat([]float64{1}, objectives))
		if got := meter.Measure(points); !(math.Abs(got/want-1) <= tolerance) || meter.Contributors(points) != objectives {
			t.Errorf("%d objectives: got %v from %d points, want %v", objectives, got, meter.Contributors(points), want)
		}
	}
}

func TestFewPointsAreExactWithAnySamples(t *testing.T) {
	points, reference := spherePoints(6, ExactPoints), slices.Repeat([]float64{1.1}, 6)
	want := meterFor(t, reference).Measure(points)
	if got := mustNew(t, Config{Reference: reference, Samples: 1, Corrected: true}).Measure(points); math.Abs(got-want) > 1e-13 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// fronts has a set for each kind of ray.
func fronts(objectives, count int) map[string][][]float64 {
	inverted := spherePoints(objectives, count)
	for _, point := range inverted {
		for k := range point {
			point[k] = 1 - point[k]
		}
	}
	return map[string][][]float64{"regular": spherePoints(objectives, count), "inverted": inverted}
}

func TestEstimatesHaveTheSameBitsOnEveryLevelAndAfterOtherSets(t *testing.T) {
	config := Config{Reference: slices.Repeat([]float64{1.1}, 9), Samples: (keptBlocks+2)*blockRays + 7, Corrected: true}
	used := mustNew(t, config)
	for kind, points := range fronts(9, 40) {
		want := mustNew(t, config).Measure(points)
		simd.Each(func(level simd.Level) {
			if used.Measure(points[3:]); used.Measure(points) != want {
				t.Errorf("%s on %v: got %v, want %v", kind, level, used.Measure(points), want)
			}
		})
	}
}

func TestPlatEMOsMappingFollowsTheSet(t *testing.T) {
	meter := mustNew(t, Config{Nadir: []float64{2, 0}, Reference: []float64{1, 1}, PlatEMO: true})
	for _, c := range []struct {
		points [][]float64
		want   float64
	}{
		{[][]float64{{1.1, -1}}, 0.5},
		// The second point lowers l in the first objective, and is itself beyond the box in the other.
		{[][]float64{{0.2, -1}, {-2, 5}}, 0.5},
		{[][]float64{{1, 0}}, 0},
	} {
		if got := meter.Measure(c.points); math.Abs(got-c.want) > 1e-15 || math.IsNaN(got) {
			t.Errorf("%v: got %v, want %v", c.points, got, c.want)
		}
	}
}

func BenchmarkEstimates(b *testing.B) {
	for _, objectives := range []int{7, 10, 15} {
		for kind, points := range fronts(objectives, 150) {
			for name, corrected := range map[string]bool{"legacy": false, "corrected": true} {
				b.Run(fmt.Sprintf("objectives=%d/%s/%s", objectives, kind, name), func(b *testing.B) {
					meter := mustNew(b, Config{Reference: slices.Repeat([]float64{1.1}, objectives), Samples: defaultSamples, Corrected: corrected})
					for b.Loop() {
						points[0], points[1] = points[1], points[0] // The same points again would not be measured.
						meter.Measure(points)
					}
				})
			}
		}
	}
}
