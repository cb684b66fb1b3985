package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// The reductions keep a position within [0, 1], which rounding could make it leave.

func plainMean(int) func([]float64, int) float64 {
	return func(group []float64, _ int) float64 { return min(max(mean(group), 0), 1) }
}

// weightedMean weighs a variable by its number.
func weightedMean(int) func([]float64, int) float64 {
	return func(group []float64, before int) float64 {
		var total, weights float64
		for i, value := range group {
			weight := float64(before + i + 1)
			total, weights = total+float64(weight*value), weights+weight
		}
		return min(total/weights, 1)
	}
}

func allPairs(size int) func([]float64, int) float64 {
	pairs := newNonSeparable(size)
	return func(group []float64, _ int) float64 { return min(max(pairs.of(group), 0), 1) }
}

// wfg1 does not round between its two biases, which PlatEMO does.
func wfg1(k, n int) func([]float64) float64 {
	exponents, weights := slices.Repeat([]float64{0.02}, n), evenNumbers(n)[k:]
	total := numeric.Sum(weights)
	return func(y []float64) float64 {
		shiftLinear(y[k:])
		biasFlat(y[k:])
		numeric.Powers(y, y, exponents)
		return numeric.Dot(y[k:], weights) / total
	}
}

func wfg2(k, n int) func([]float64) float64 {
	return func(y []float64) float64 {
		shiftLinear(y[k:])
		var gaps float64
		for pair := y[k:]; len(pair) >= 2; pair = pair[2:] {
			gaps += math.Abs(pair[0] - pair[1])
		}
		return (numeric.Sum(y[k:]) + float64(2*gaps)) / (1.5 * float64(n-k))
	}
}

func wfg4(k, n int) func([]float64) float64 {
	const hills = 10
	waves := make([]float64, k)
	return func(y []float64) float64 {
		shiftMultimodal(y[:k], waves, hills)
		// The mean of that shift needs only two sums.
		shiftLinear(y[k:])
		sum := numeric.SumVersines(y[k:], 0, multimodalFrequency) + float64(hills*numeric.SumSquares(y[k:], 0))
		return sum / ((hills + 2) * float64(n-k))
	}
}

func wfg5(k, _ int) func([]float64) float64 {
	return func(y []float64) float64 {
		shiftDeceptive(y)
		return mean(y[k:])
	}
}

func wfg6(k, n int) func([]float64) float64 {
	pairs := newNonSeparable(n - k)
	return func(y []float64) float64 {
		shiftLinear(y[k:])
		return pairs.of(y[k:])
	}
}

func wfg7(k, _ int) func([]float64) float64 {
	means := make([]float64, k)
	return func(y []float64) float64 {
		meansAfter(means, y)
		biasByMeans(y[:k], means)
		shiftLinear(y[k:])
		return mean(y[k:])
	}
}

func wfg8(k, n int) func([]float64) float64 {
	means := make([]float64, n-k)
	return func(y []float64) float64 {
		sum := numeric.Sum(y[:k])
		for i, value := range y[k:] {
			means[i] = sum / float64(k+i)
			sum += value
		}
		biasByMeans(y[k:], means)
		shiftLinear(y[k:])
		return mean(y[k:])
	}
}

func wfg9(k, n int) func([]float64) float64 {
	scratch, pairs := make([]float64, n-1), newNonSeparable(n-k)
	return func(y []float64) float64 {
		meansAfter(scratch, y)
		biasByMeans(y[:n-1], scratch)
		shiftDeceptive(y[:k])
		shiftMultimodal(y[k:], scratch[:n-k], 95)
		return pairs.of(y[k:])
	}
}

// meansAfter sets means[i] to the mean of y[i+1:].
func meansAfter(means, y []float64) {
	sum := numeric.Sum(y[len(means):])
	for i := len(means) - 1; i >= 0; i-- {
		means[i] = sum / float64(len(y)-1-i)
		sum += y[i]
	}
}
