package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// These round their arguments and results, so that no compiler fuses them with what is around them.

func square(x float64) float64 { return float64(x * x) }

// sum adds from left to right, so that a formula's products need no float64 around each.
func sum(terms ...float64) (total float64) {
	for _, term := range terms {
		total += float64(term)
	}
	return total
}

func sinCosPi(x float64) (sin, cos float64) { return numeric.SinCosPi(float64(x)) }

func sinPi(x float64) float64 {
	sin, _ := sinCosPi(x)
	return sin
}

func cosPi(x float64) float64 {
	_, cos := sinCosPi(x)
	return cos
}

// wave returns height·sinⁿ(πx).
func wave(height, n, x float64) float64 { return float64(height * numeric.Pow(sinPi(x), n)) }

// angleOf returns the angle of the point (x, y) in radians, for x of at least 0.
// Unlike math.Atan2, it has the same bits on every machine.
func angleOf(x, y float64) float64 {
	// Halving the angle three times leaves a tangent below 0.2, where 12 terms of the series suffice.
	const terms = 12
	tangent := y / (x + math.Sqrt(square(x)+square(y)))
	for range 2 {
		tangent /= 1 + math.Sqrt(1+square(tangent))
	}
	series := 0.0
	for k := terms - 1; k >= 0; k-- {
		series = 1/float64(2*k+1) - float64(square(tangent)*series)
	}
	return float64(8 * tangent * series)
}
