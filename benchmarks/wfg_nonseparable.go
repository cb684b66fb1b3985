package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// nonSeparable is r_nonsep over all the values: their sum plus the differences of
// all pairs. In sorted order that is a weighted sum, which spares n² steps.
type nonSeparable struct {
	weights, scratch []float64
}

func newNonSeparable(n int) nonSeparable {
	half := (n + 1) / 2
	greatest := float64(half) * float64(1+2*(n-half))
	weights := make([]float64, n)
	for rank := range weights {
		below, above := rank, n-1-rank
		weights[rank] = float64(1+2*(below-above)) / greatest
	}
	return nonSeparable{weights, make([]float64, n)}
}

func (r nonSeparable) of(y []float64) float64 {
	sortUnit(y, r.scratch)
	return numeric.Dot(y, r.weights)
}

// sortUnit is slices.Sort, made quicker for values in [0, 1]. A radix sort by
// coarseKey leaves only short runs to be compared.
func sortUnit(y, scratch []float64) {
	const worthwhile = 48
	if len(y) < worthwhile {
		slices.Sort(y)
		return
	}
	sortByByte(scratch, y, 0)
	sortByByte(y, scratch, 8)
	start := 0
	for end := 1; end <= len(y); end++ {
		if end < len(y) && coarseKey(y[end]) == coarseKey(y[start]) {
			continue
		}
		if end-start > 1 {
			slices.Sort(y[start:end])
		}
		start = end
	}
}

// coarseKey never falls as the value rises. It is the exponent, from 2⁻³¹ on, and
// eleven bits of the fraction.
func coarseKey(value float64) uint16 {
	const least = (1023 - 31) << 11
	return uint16(min(max(int64(math.Float64bits(value))>>41-least, 0), math.MaxUint16))
}

func sortByByte(dst, src []float64, shift uint) {
	var next [256]int
	for _, value := range src {
		next[uint8(coarseKey(value)>>shift)]++
	}
	total := 0
	for digit, count := range &next {
		next[digit] = total
		total += count
	}
	for _, value := range src {
		digit := uint8(coarseKey(value) >> shift)
		dst[next[digit]] = value
		next[digit]++
	}
}
