package rivals

import (
	"math"
	"slices"
)

// hyperplane is the plane through the extreme members. It holds scratch space.
type hyperplane struct {
	// extremes has each axis's extreme row.
	extremes []int
	// system is E, a row for each axis's extreme, beside a column of ones.
	system         matrix
	least, inverse []float64
}

// inverseIntercepts is NSGA-III's normalisation of some translated rows.
func (h *hyperplane) inverseIntercepts(rows *matrix, n int) []float64 {
	h.findExtremes(rows, n, 1/(1+1e-6))
	return h.throughExtremes(rows, n)
}

// throughExtremes returns one over the point at which the plane meets each axis.
// If any is unusable, the rows' maxima stand in for all of them.
func (h *hyperplane) throughExtremes(rows *matrix, n int) []float64 {
	h.system.resize(rows.width, rows.width+1)
	for axis, i := range h.extremes {
		copy(h.system.row(axis), rows.row(i))
		h.system.row(axis)[rows.width] = 1
	}
	h.solve()
	if !slices.ContainsFunc(h.inverse, func(b float64) bool { return !usable(b) || !usable(1/b) }) {
		return h.inverse
	}
	for k := range h.inverse {
		most := 0.0
		for i := range n {
			most = max(most, rows.row(i)[k])
		}
		if h.inverse[k] = 1 / most; !usable(h.inverse[k]) {
			h.inverse[k] = 1
		}
	}
	return h.inverse
}

// findExtremes gives axis i the row with the least maxₖ fₖ/wₖ, where wᵢ = 1/along and the others are 10⁻⁶.
func (h *hyperplane) findExtremes(rows *matrix, n int, along float64) {
	const across = 1e6
	h.least, h.extremes = resized(h.least, rows.width), resized(h.extremes, rows.width)
	for i := range n {
		// An axis needs the largest of the other entries, which is the row's largest or its second.
		row, largest, second := rows.row(i), 0.0, 0.0
		for _, value := range row {
			largest, second = max(largest, value), max(second, min(largest, value))
		}
		others := [2]float64{largest * across, second * across}
		for axis, value := range row {
			if scalar := max(value*along, others[bit(value == largest)]); i == 0 || scalar < h.least[axis] {
				h.least[axis], h.extremes[axis] = scalar, i
			}
		}
	}
}

// solve finds b in Eb = 1 by Gauss-Jordan elimination. If E is singular, b is not finite.
func (h *hyperplane) solve() {
	m := h.system.width - 1
	for k := range m {
		pivot := h.system.row(k)
		for i := k + 1; i < m; i++ {
			if other := h.system.row(i); math.Abs(other[k]) > math.Abs(pivot[k]) {
				for j := range pivot {
					pivot[j], other[j] = other[j], pivot[j]
				}
			}
		}
		for i := range m {
			row := h.system.row(i)
			for j, factor := k, row[k]/pivot[k]; j <= m && i != k; j++ {
				row[j] -= float64(factor * pivot[j])
			}
		}
	}
	h.inverse = resized(h.inverse, m)
	for k := range m {
		h.inverse[k] = h.system.row(k)[m] / h.system.row(k)[k]
	}
}
