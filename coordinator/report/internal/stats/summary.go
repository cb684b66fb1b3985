// Package stats holds the summaries and rank tests of a report. Summaries and
// the two Wilcoxon tests go into CSV files, so they give the same bits on every
// machine: sums have a fixed order and no product is fused with a sum.
package stats

import (
	"math"
	"slices"
)

// Summary describes a sample, in which an infinite value stands for a run without
// a feasible solution.
type Summary struct {
	// N counts all values, and Feasible the finite ones.
	N, Feasible int
	// Mean and Std are of the finite values. Std divides by their number less one.
	// Each is NaN where there are too few.
	Mean, Std float64
	// Quartiles are of all values, so they may be infinite. They interpolate between
	// order statistics, as R and NumPy do by default.
	Q1, Median, Q3 float64
}

// IQR is the interquartile range, or NaN if a quartile is infinite.
func (s Summary) IQR() float64 {
	if math.IsInf(s.Q1, 0) || math.IsInf(s.Q3, 0) {
		return math.NaN()
	}
	return s.Q3 - s.Q1
}

// Summarise sorts the values in place and describes them. None is NaN, and the
// infinite ones have one sign.
func Summarise(values []float64) Summary {
	if len(values) == 0 {
		return Summary{}
	}
	slices.Sort(values)
	s := Summary{
		N: len(values), Mean: math.NaN(), Std: math.NaN(),
		Q1: quantile(values, 0.25), Median: quantile(values, 0.5), Q3: quantile(values, 0.75),
	}
	first, _ := slices.BinarySearch(values, -math.MaxFloat64)
	end, _ := slices.BinarySearch(values, math.Inf(1))
	if s.Feasible = end - first; s.Feasible > 0 {
		s.Mean, s.Std = moments(values[first:end])
	}
	return s
}

func moments(sorted []float64) (mean, std float64) {
	least, most := sorted[0], sorted[len(sorted)-1]
	// A power of two changes no digit, and keeps squares from overflowing or vanishing.
	_, exponent := math.Frexp(max(math.Abs(least), math.Abs(most)))
	scale := math.Ldexp(1, -min(max(exponent, -1000), 1000))
	n := float64(len(sorted))

	var sum, squares float64
	for _, v := range sorted {
		sum += float64(v * scale)
	}
	// Rounding must not move the mean of equal values off them.
	mean = min(max(sum/n, least*scale), most*scale)
	for _, v := range sorted {
		deviation := float64(v*scale) - mean
		squares += float64(deviation * deviation)
	}
	return mean / scale, math.Sqrt(squares/(n-1)) / scale
}

func quantile(sorted []float64, share float64) float64 {
	position := float64(share * float64(len(sorted)-1))
	below := int(position)
	fraction := position - float64(below)
	if fraction == 0 || sorted[below] == sorted[below+1] {
		return sorted[below]
	}
	return float64((1-fraction)*sorted[below]) + float64(fraction*sorted[below+1])
}
