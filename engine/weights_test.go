package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

func TestLatticeSizes(t *testing.T) {
	for _, c := range []struct{ objectives, wanted, atMost, above int }{
		{2, 100, 100, 101}, {3, 100, 91, 105}, {3, 2, 0, 3}, {4, 120, 120, 165}, {3, 10_000, 9870, 10_011},
		{5, 10_000, 8855, 10_626}, {8, 156, 156, 240}, {10, 275, 275, 440}, {15, 140, 135, 240},
	} {
		weights := Weights(c.objectives, c.wanted)
		if atMost, above := PopulationSizes(c.objectives, c.wanted); atMost != c.atMost || above != c.above || len(weights) != c.atMost {
			t.Errorf("%+v: got %d and %d, and %d weights", c, atMost, above, len(weights))
		}
		for _, w := range weights {
			if math.Abs(numeric.Sum(w)-1) > leastWeight*float64(c.objectives) || slices.Min(w) < leastWeight {
				t.Fatalf("%+v: %v is off the simplex", c, w)
			}
		}
	}
}

func TestInnerLatticeIsShrunkTowardsTheCentre(t *testing.T) {
	if got, want := Weights(4, 8)[4], []float64{0.125, 0.125, 0.125, 0.625}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEqualDistancesGoByIndex(t *testing.T) {
	nearest := NearestWeights(Weights(2, 100), 4)
	for i := int32(3); i < 97; i++ {
		if want := []int32{i, i - 1, i + 1, i - 2}; !slices.Equal(nearest[i], want) {
			t.Errorf("got %v, want %v", nearest[i], want)
		}
	}
}
