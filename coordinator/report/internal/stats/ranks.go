package stats

import (
	"cmp"
	"slices"
)

// ranks numbers the values from 1, smallest first, and gives equal values the
// mean of their numbers. ties is the sum of t³ − t over groups of t equal values.
func ranks(values []float64) (result []float64, ties float64) {
	order := ascending(values)
	result = make([]float64, len(values))
	for start := 0; start < len(order); {
		end := start + 1
		for end < len(order) && values[order[end]] == values[order[start]] {
			end++
		}
		for _, i := range order[start:end] {
			result[i] = float64(start+end+1) / 2
		}
		t := float64(end - start)
		ties += float64(t * (t - 1) * (t + 1))
		start = end
	}
	return result, ties
}

// ascending returns the indices of the values, smallest value first.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

func sum(values []float64) float64 {
	var total float64
	for _, v := range values {
		total += v
	}
	return total
}

// Holm adjusts a family of p-values by Holm's step-down method (1979).
func Holm(p []float64) []float64 {
	adjusted := make([]float64, len(p))
	var highest float64
	for step, i := range ascending(p) {
		highest = max(highest, float64(len(p)-step)*p[i])
		adjusted[i] = min(1, highest)
	}
	return adjusted
}
