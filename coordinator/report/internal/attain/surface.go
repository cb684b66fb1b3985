// Package attain says what runs attain: the surfaces that a share of them reach
// in two objectives, and the share of targets that they reach within a number of evaluations.
package attain

import (
	"cmp"
	"math"
	"slices"
)

// Level is the number of so many runs that a percentile stands for. Nothing is
// interpolated, so the median of 4 runs is level 2.
func Level(runs int, percentile float64) int {
	const rounding = 1.5e-8
	return max(1, int(math.Ceil(float64(runs)*percentile/100-rounding)))
}

// Surfaces returns, for each level k, the corners of the boundary of what at least
// k of the sets attain (Fonseca and Fleming, 1996), by rising first objective.
// Both objectives are minimised. An empty set attains nothing.
func Surfaces(sets [][][]float64, levels ...int) [][][]float64 {
	type member struct {
		x, y float64
		set  int
	}
	var members []member
	for set, points := range sets {
		for _, p := range points {
			members = append(members, member{p[0], p[1], set})
		}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.x, b.x) })
	// least has each set's lowest second objective so far, and sorted the same values in order.
	least := slices.Repeat([]float64{math.Inf(1)}, len(sets))
	sorted := slices.Clone(least)
	reached := slices.Repeat([]float64{math.Inf(1)}, len(levels))
	surfaces := make([][][]float64, len(levels))
	for i, m := range members {
		if m.y < least[m.set] {
			from, _ := slices.BinarySearch(sorted, least[m.set])
			to, _ := slices.BinarySearch(sorted, m.y)
			copy(sorted[to+1:from+1], sorted[to:from])
			sorted[to], least[m.set] = m.y, m.y
		}
		if i+1 < len(members) && members[i+1].x == m.x {
			continue
		}
		for n, level := range levels {
			if y := sorted[level-1]; y < reached[n] {
				surfaces[n], reached[n] = append(surfaces[n], []float64{m.x, y}), y
			}
		}
	}
	return surfaces
}
