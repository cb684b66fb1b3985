package kernel

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// spreadTable computes v^c/2, where c = 1/(index + 1) and v = n/2³¹, from the
// float32 n = 2ᵉ·m. It is a scale that depends on e times a polynomial for m^c,
// right to a few units in the last place of a float32.
type spreadTable [polynomialAt + spreadTerms]float32

const (
	// 32 scales by the low five bits of the exponent field. Each is the product of
	// a fine and a coarse one, which is how AVX2 looks it up.
	fineScalesAt   = 32
	coarseScalesAt = 40
	// The polynomial is in m − 1.5, lowest coefficient first.
	polynomialAt = 48
	spreadTerms  = 7
)

func (t *spreadTable) fit(index float64) {
	c := 1 / (index + 1)
	const bias, wordBits = 127, 31
	for field := bias; field <= bias+wordBits; field++ {
		fine := float32(numeric.Pow(2, float64(c*float64(field&7))))
		coarse := float32(numeric.Pow(2, float64(c*float64(field&^7-bias-wordBits))) / 2)
		t[fineScalesAt+field&7], t[coarseScalesAt+field>>3&7], t[field&31] = fine, coarse, fine*coarse
	}
	for k, coefficient := range interpolate(func(x float64) float64 { return numeric.Pow(1.5+x, c) }) {
		t[polynomialAt+k] = float32(coefficient)
	}
}

// interpolate returns the polynomial that meets f at the Chebyshev nodes of
// [−½, ½], by Newton's divided differences.
func interpolate(f func(float64) float64) (coefficients [spreadTerms]float64) {
	var nodes [spreadTerms]float64
	for i := range nodes {
		_, cos := numeric.SinCosPi(float64(2*i+1) / (2 * spreadTerms))
		nodes[i] = float64(cos / 2)
		coefficients[i] = f(nodes[i])
	}
	for order := 1; order < spreadTerms; order++ {
		for i := spreadTerms - 1; i >= order; i-- {
			coefficients[i] = (coefficients[i] - coefficients[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	for node := spreadTerms - 2; node >= 0; node-- {
		for i := node; i < spreadTerms-1; i++ {
			coefficients[i] -= float64(nodes[node] * coefficients[i+1])
		}
	}
	return coefficients
}

// wordsToStepsGo replaces each random word with the bits of a float32 step.
// Bit 0 is β's sign, bit 1 says whether |β| is v^c or v^−c, and the other 30
// are the uniform v. It fuses nothing, since Go has no float32 FMA to match.
func wordsToStepsGo(words []uint32, table []float32) {
	t := (*spreadTable)(table)
	for i, word := range words {
		n := math.Float32bits(float32(int32(word>>1 | 1)))
		x := math.Float32frombits(n&(1<<23-1)|math.Float32bits(1)) - 1.5
		p := t[polynomialAt:]
		power := float32((float32((float32(p[6]*x)+p[5])*x)+p[4])*x) + p[3]
		power = float32((float32((float32(power*x)+p[2])*x)+p[1])*x) + p[0]
		half := float32(power * t[n>>23&31])
		halves := [2]float32{half, 0.25 / half}
		signed := math.Float32frombits(math.Float32bits(halves[word>>1&1]) ^ word<<31)
		words[i] = math.Float32bits(signed + 0.5)
	}
}
