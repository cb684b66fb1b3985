// Package sign converts between a user's objectives, some of which may be
// maximised, and those inside paretogrid, which are all minimised.
package sign

import "slices"

// Flip negates the maximised objectives of a point, or of points one after
// another. It serves both directions, and leaves no −0.
func Flip(values []float64, maximise []bool) {
	for k, maximised := range maximise {
		for i := k; maximised && i < len(values); i += len(maximise) {
			values[i] = 0 - values[i]
		}
	}
}

// Flipped is Flip for points that must not change. If nothing is maximised, it returns them as they are.
func Flipped(points [][]float64, maximise []bool) [][]float64 {
	if !slices.Contains(maximise, true) {
		return points
	}
	flat := slices.Concat(points...)
	Flip(flat, maximise)
	return slices.Collect(slices.Chunk(flat, len(maximise)))
}
