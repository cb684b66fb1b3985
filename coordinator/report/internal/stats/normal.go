package stats

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// normalP is the two-sided p-value of a rank statistic that lies shift from its
// mean, with the continuity correction.
func normalP(shift, variance float64) float64 {
	distance := math.Abs(shift) - 0.5
	if distance <= 0 || variance <= 0 {
		return 1
	}
	return erfc(distance / math.Sqrt(2*variance))
}

// erfc is math.Erfc for x ≥ 0, but with the same bits on every machine.
func erfc(x float64) float64 {
	const (
		seriesBelow = 1.5
		terms       = 150
	)
	square := float64(x * x)
	weight := numeric.Exp(-square) / math.SqrtPi
	if x < seriesBelow {
		// erf x = 2·weight·Σ x·(2x²)^k / (1·3···(2k+1))
		term, total := x, x
		for k := 1; k < terms; k++ {
			term = 2 * term * square / float64(2*k+1)
			total += term
		}
		return 1 - float64(2*weight*total)
	}
	// Laplace's continued fraction, from its tail up.
	fraction := x
	for k := terms; k > 0; k-- {
		fraction = x + float64(k)/(2*fraction)
	}
	return weight / fraction
}
