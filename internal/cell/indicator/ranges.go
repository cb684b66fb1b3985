package indicator

import (
	"fmt"
	"slices"
)

// Ranges returns the extent of points in each objective.
func Ranges(points [][]float64) []float64 {
	if len(points) == 0 {
		return nil
	}
	least, most := slices.Clone(points[0]), slices.Clone(points[0])
	for _, point := range points {
		for k, value := range point {
			least[k], most[k] = min(least[k], value), max(most[k], value)
		}
	}
	for k := range most {
		most[k] -= least[k]
	}
	return most
}

// FlatWarning says why the hypervolume depends on an objective's unit, if a
// front with these Ranges normalises it. It is empty if it does not.
func FlatWarning(ranges []float64) string {
	flat := slices.Index(ranges, 0)
	if flat < 0 {
		return ""
	}
	return fmt.Sprintf("the front is flat in objective %d, so it gives no range to normalise by: hv takes a range of 1, and changes with that objective's unit", flat+1)
}

// Lopsided describes Ranges that differ so much that a search which adds up
// objectives all but ignores one. It is empty if they do not.
func Lopsided(ranges []float64) string {
	// The customary suites stay below this at the sizes that papers use.
	const tolerated = 50
	widest, narrowest := -1, -1
	for k, extent := range ranges {
		if extent > 0 && (widest < 0 || extent > ranges[widest]) {
			widest = k
		}
		if extent > 0 && (narrowest < 0 || extent < ranges[narrowest]) {
			narrowest = k
		}
	}
	if widest < 0 || ranges[widest] <= tolerated*ranges[narrowest] {
		return ""
	}
	return fmt.Sprintf("objective %d spans %.2g times the range of objective %d", widest+1, ranges[widest]/ranges[narrowest], narrowest+1)
}
