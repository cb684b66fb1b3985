package order

import (
	"cmp"
	"slices"
)

// BreakTies reorders the sorted entries that have equal values, by a comparison of their positions.
func BreakTies(sorted []Entry, compare func(a, b int) int) {
	for first := 0; first < len(sorted); {
		end := first + 1
		for end < len(sorted) && sorted[end].Value == sorted[first].Value {
			end++
		}
		if end-first > 1 {
			slices.SortFunc(sorted[first:end], func(a, b Entry) int { return cmp.Or(compare(a.At, b.At), a.At-b.At) })
		}
		first = end
	}
}
