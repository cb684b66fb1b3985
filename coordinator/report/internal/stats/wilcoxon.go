package stats

import (
	"math"
	"slices"
	"sync"
)

// exactBelow is the sample size from which p-values come from the normal
// distribution, as in R's wilcox.test.
const exactBelow = 50

// Test is the outcome of a two-sided test of a first sample against a second.
type Test struct {
	P float64
	// Exact is unset where P comes from the normal distribution, with
	// corrections for ties and continuity.
	Exact bool
	// Shift is negative where the ranks say that the first sample is smaller.
	Shift float64
}

// RankSum is the Wilcoxon rank-sum (Mann-Whitney) test of two non-empty
// samples. smaller is Vargha and Delaney's A12 for a minimised measure: the
// chance that a value of a is below one of b, ties counting half.
func RankSum(a, b []float64) (test Test, smaller float64) {
	pooled, ties := ranks(slices.Concat(a, b))
	m, n := len(a), len(b)
	pairs := float64(m * n)
	u := sum(pooled[:m]) - float64(m*(m+1)/2)
	test.Shift = u - float64(pairs/2)
	if test.Exact = m < exactBelow && n < exactBelow && ties == 0; test.Exact {
		test.P = exactP(rankSumCounts(m, n), int(u))
	} else {
		total := float64(m + n)
		test.P = normalP(test.Shift, pairs/12*(total+1-ties/(total*(total-1))))
	}
	return test, (pairs - u) / pairs
}

// SignedRank is the Wilcoxon signed-rank test of the pairs (a[i], b[i]). Pairs
// of equal values are dropped. Differences that only rounding tells apart are tied.
func SignedRank(a, b []float64) Test {
	var sizes, roundings []float64
	var positive []bool
	for i := range a {
		if a[i] != b[i] {
			sizes = append(sizes, math.Abs(a[i]-b[i]))
			roundings = append(roundings, float64(0x1p-52*math.Abs(a[i]))+float64(0x1p-52*math.Abs(b[i])))
			positive = append(positive, a[i] > b[i])
		}
	}
	tieWithinRounding(sizes, roundings)
	sizeRanks, ties := ranks(sizes)
	var v float64
	for i, rank := range sizeRanks {
		if positive[i] {
			v += rank
		}
	}
	n := float64(len(sizes))
	test := Test{Shift: v - float64(n*(n+1)/4)}
	if test.Exact = len(a) < exactBelow && len(sizes) == len(a) && ties == 0; test.Exact {
		test.P = exactP(signedRankCounts(len(a)), int(v))
	} else {
		test.P = normalP(test.Shift, n*(n+1)*float64(2*len(sizes)+1)/24-ties/48)
	}
	return test
}

// tieWithinRounding makes sizes equal that are no further apart than their rounding
// errors. Otherwise 0.35 − 0.34 would outrank 0.43 − 0.42, and p would depend on the unit.
func tieWithinRounding(sizes, roundings []float64) {
	least := -1
	for _, i := range ascending(sizes) {
		if least >= 0 && !math.IsInf(sizes[i], 1) && sizes[i]-sizes[least] <= roundings[i]+roundings[least] {
			sizes[i] = sizes[least]
		} else {
			least = i
		}
	}
}

// LeastRankSumP is the p-value of two untied samples that do not overlap.
func LeastRankSumP(m, n int) float64 {
	p := 2.0
	for i := 1; i <= min(m, n) && p > 0; i++ {
		p *= float64(i) / float64(max(m, n)+i)
	}
	return min(1, p)
}

// LeastSignedRankP is the p-value of untied pairs that all point one way.
func LeastSignedRankP(pairs int) float64 { return min(1, math.Ldexp(2, -pairs)) }

// exactP doubles the smaller tail of a symmetric distribution, which is given
// as the number of ways to get each value of the statistic.
func exactP(counts []float64, statistic int) float64 {
	tail := min(statistic, len(counts)-1-statistic)
	return min(1, 2*sum(counts[:tail+1])/sum(counts))
}

// knownCounts remembers rankSumCounts, which at most takes a few megabytes.
var knownCounts sync.Map

// rankSumCounts counts the orderings of m and n values by Mann and Whitney's U.
// The largest value is either in the first sample, adding n to U, or in the second.
func rankSumCounts(m, n int) []float64 {
	m, n = min(m, n), max(m, n)
	if m == 0 {
		return []float64{1}
	}
	if known, ok := knownCounts.Load([2]int{m, n}); ok {
		return known.([]float64)
	}
	counts := make([]float64, m*n+1)
	copy(counts, rankSumCounts(m, n-1))
	for u, ways := range rankSumCounts(m-1, n) {
		counts[u+n] += ways
	}
	knownCounts.Store([2]int{m, n}, counts)
	return counts
}

// signedRankCounts counts the subsets of 1..n by their sum.
func signedRankCounts(n int) []float64 {
	counts := make([]float64, n*(n+1)/2+1)
	counts[0] = 1
	for rank := 1; rank <= n; rank++ {
		for total := rank * (rank + 1) / 2; total >= rank; total-- {
			counts[total] += counts[total-rank]
		}
	}
	return counts
}
