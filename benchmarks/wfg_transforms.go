package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// These are the paper's transformations with the suite's constants, in place. The
// paper writes their straight pieces with floor functions.

// wfgOptimum is the value that every shift maps to 0.
const wfgOptimum = 0.35

// shiftLinear is s_linear, which rises to 1 at both bounds.
func shiftLinear(y []float64) {
	numeric.Bend(y, y, wfgOptimum, -1/wfgOptimum, 1/(1-wfgOptimum))
}

// shiftDeceptive is s_decept: a narrow well, from whose rim the value falls to both bounds.
func shiftDeceptive(y []float64) {
	const width, atBounds = 0.001, 0.05
	// Choosing a slope by the sign bit takes no branch, which would be a coin toss.
	slopes := [2]float64{(1 - atBounds) / (1 - wfgOptimum - width), (1 - atBounds) / (wfgOptimum - width)}
	for i, value := range y {
		offset := value - wfgOptimum
		away := math.Abs(offset)
		y[i] = min(away*(1/width), 1-float64((away-width)*slopes[math.Float64bits(offset)>>63]))
	}
}

// multimodalFrequency gives 30 local minima on each side of the optimum.
const multimodalFrequency = 30.5

// shiftMultimodal is s_multi, which lays waves over the square of s_linear.
func shiftMultimodal(y, scratch []float64, hills float64) {
	shiftLinear(y)
	numeric.Cosines(scratch, y, multimodalFrequency)
	scale := 1 / (hills + 2)
	for i, value := range y {
		y[i] = (1 - scratch[i] + float64(hills*value*value)) * scale
	}
}

// biasFlat is b_flat.
func biasFlat(y []float64) {
	const level, from, to = 0.8, 0.75, 0.85
	for i, value := range y {
		y[i] = min(value*(level/from), level) + float64(max(value-to, 0)*((1-level)/(1-to)))
	}
}

// biasByMeans is b_param. It overwrites the means with exponents, which are 0.02
// at a mean of 0, 1 at ½ and 50 at 1.
func biasByMeans(y, means []float64) {
	numeric.Bend(means, means, 0.5, 2*(1-0.02), 2*(50-1))
	for i := range means {
		means[i]++
	}
	numeric.Powers(y, y, means)
}
