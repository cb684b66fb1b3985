package figure

import "slices"

// finitePoints keeps the points whose first so many coordinates are there and finite.
func finitePoints(points [][]float64, coordinates int) [][]float64 {
	return slices.DeleteFunc(slices.Clone(points), func(point []float64) bool {
		return len(point) < coordinates || slices.ContainsFunc(point[:coordinates], func(v float64) bool { return !finite(v) })
	})
}

// bounds returns the extent of each coordinate.
func bounds(points [][]float64, coordinates int) []extent {
	extents := make([]extent, coordinates)
	for _, point := range points {
		for i := range extents {
			extents[i].add(point[i])
		}
	}
	return extents
}

func union(a, b []extent) []extent {
	both := slices.Clone(a)
	for i := range both {
		both[i].include(b[i])
	}
	return both
}

// shareRanges gives all panels the same ranges, unless that would squeeze the
// points of one into a corner. It reports whether it did.
func shareRanges(ranges [][]extent, points [][][]float64) bool {
	const mostSqueeze = 4
	if len(ranges) == 0 {
		return true
	}
	shared := ranges[0]
	for _, own := range ranges {
		shared = union(shared, own)
	}
	for panel, own := range ranges {
		if len(points[panel]) > 0 && dwarfs(shared, own, mostSqueeze) {
			return false
		}
	}
	for panel := range ranges {
		ranges[panel] = shared
	}
	return true
}

// dwarfs reports whether one box is more than so many times as long as another in every coordinate.
func dwarfs(large, small []extent, factor float64) bool {
	for i := range large {
		if large[i].span() <= factor*small[i].span() {
			return false
		}
	}
	return true
}

// sample returns at most so many evenly spaced points.
func sample(points [][]float64, most int) [][]float64 {
	if len(points) <= most {
		return points
	}
	picked := make([][]float64, most)
	for i := range picked {
		picked[i] = points[i*(len(points)-1)/(most-1)]
	}
	return picked
}
