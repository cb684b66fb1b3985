package evaluator

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func TestBoundsHoldAtEveryPlaceOfARow(t *testing.T) {
	const dimension = 19
	negativeZero := math.Copysign(0, -1)
	for _, box := range [][2]float64{{0, 1}, {negativeZero, 1}, {-1, 1}, {0.25, 0.5}, {0.7, 1.1}, {-1, 0}, {-2, -1}} {
		low, high := box[0], box[1]
		b := newBounds(engine.Box(2, dimension, low, high))
		for _, value := range []float64{
			low, high, math.Nextafter(low, -9), math.Nextafter(high, 9), 0, negativeZero,
			float64(float32(low)), float64(float32(high)), float64(math.Nextafter32(float32(low), -9)), float64(math.Nextafter32(float32(high), 9)),
			math.NaN(), math.Copysign(math.NaN(), -1), math.Inf(1), math.Inf(-1),
		} {
			for i := range dimension {
				x := slices.Repeat([]float64{high}, dimension)
				x[i] = value
				fits := float32(value) >= float32(low) && float32(value) <= float32(high)
				if err := b.fit(x); (err == nil) != fits || fits && x[i] != min(max(value, low), high) {
					t.Errorf("variable %d at %v in %v: got %v, %v", i+1, value, box, x[i], err)
				}
			}
		}
	}
}
