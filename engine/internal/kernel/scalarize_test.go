package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

func TestScalarizersGiveTheSameBitsOnEveryLevelAndInBothForms(t *testing.T) {
	const n = 3 * Block
	for objectives := 2; objectives < 12; objectives++ {
		for _, s := range []Scalarizer{{Theta: 5}, {Tchebycheff: true}} {
			sameOnEveryLevel(t, "scalarizer", func(random *rand.Rand) []float64 {
				weights, points := Blocks(uniform(random, n*objectives, 0, 1)), make(Blocks, n*objectives)
				f, ideal := uniform(random, objectives, 1, 2), uniform(random, objectives, 0, 1)
				for i := range n {
					points.Set(i, f)
				}
				one, each := make([]float64, n), make([]float64, n)
				s.OfOne(one, weights, f, ideal)
				s.OfEach(each, weights, points, ideal)
				if !slices.Equal(one, each) {
					t.Fatalf("%+v: one point gives %v, but its copies %v", s, one, each)
				}
				return one
			})
		}
	}
}

func TestScalarValues(t *testing.T) {
	weights, ideal := make(Blocks, 2*Block), []float64{1, 1}
	weights.Set(0, []float64{0.6, 0.8})
	for name, c := range map[string]struct {
		scalarizer Scalarizer
		f          []float64
		want       float64
	}{
		"PBI off the ray":        {Scalarizer{Theta: 5}, []float64{6, 1}, 3 + 5*4},
		"PBI on the ray":         {Scalarizer{Theta: 5}, []float64{4, 5}, 5},
		"PBI on the ideal point": {Scalarizer{Theta: 5}, []float64{1, 1}, 0},
		"Tchebycheff":            {Scalarizer{Tchebycheff: true}, []float64{6, 3}, 3},
	} {
		simd.Each(func(level simd.Level) {
			values := make([]float64, Block)
			c.scalarizer.OfOne(values, weights, c.f, ideal)
			if !(math.Abs(values[0]-c.want) < 1e-13) {
				t.Errorf("%s on %v: got %v, want %v", name, level, values[0], c.want)
			}
		})
	}
}
