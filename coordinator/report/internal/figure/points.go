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

// thinned keeps one point in each cell of a grid that is about as fine as the
// dots of a panel. It serves two and three coordinates.
func thinned(points [][]float64, extents []extent) [][]float64 {
	if len(extents) > 3 {
		return nil
	}
	cells := 120
	if len(extents) == 3 {
		cells = 32
	}
	taken := map[int]bool{}
	var kept [][]float64
	for _, point := range points {
		cell := 0
		for i, e := range extents {
			cell *= cells + 1
			if e.span() > 0 {
				cell += int(float64(cells) * clamp((point[i]-e.low)/e.span(), 0, 1))
			}
		}
		if !taken[cell] {
			taken[cell] = true
			kept = append(kept, point)
		}
	}
	return kept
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
