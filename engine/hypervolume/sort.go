package hypervolume

import "github.com/paretogrid/paretogrid/engine/internal/order"

// sideSorter keeps its memory from one sort to the next.
type sideSorter struct {
	sorter  order.Sorter
	negated []float64
	sorted  []order.Entry
}

// longestFirst lists the boxes by their side k, which it negates. Equal ones keep their order.
func (s *sideSorter) longestFirst(boxes [][]float64, k int) []order.Entry {
	s.negated = s.negated[:0]
	for _, box := range boxes {
		s.negated = append(s.negated, -box[k])
	}
	s.sorted = s.sorter.Ascending(s.sorted, s.negated)
	return s.sorted
}

// sort appends the boxes to dst in the order of largestFirst.
func (s *sideSorter) sort(dst, boxes [][]float64) [][]float64 {
	sorted := s.longestFirst(boxes, len(boxes[0])-1)
	order.BreakTies(sorted, func(a, b int) int { return largestFirst(boxes[a], boxes[b]) })
	for _, entry := range sorted {
		dst = append(dst, boxes[entry.At])
	}
	return dst
}

// largestFirst orders boxes by their last side, then by the one before, and so
// on. A box then comes after all that contain it.
func largestFirst(a, b []float64) int {
	for k := len(a) - 1; k >= 0; k-- {
		if a[k] > b[k] {
			return -1
		}
		if a[k] < b[k] {
			return 1
		}
	}
	return 0
}
