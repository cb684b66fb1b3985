package hypervolume

import "slices"

// Every routine here takes boxes in the order of largestFirst. The part of a
// box's base that no earlier base covers is then new over its whole last side.

func volume2(boxes [][]float64) float64 {
	var volume, covered float64
	for _, box := range boxes {
		if box[0] > covered {
			volume += float64((box[0] - covered) * box[1])
			covered = box[0]
		}
	}
	return volume
}

// sweep is the memory of the routines for three and four objectives.
type sweep struct {
	stairs staircase
	// bases holds those that no other contains, tallest first.
	bases []base
}

// base is the first three sides of a box with four.
type base struct{ x, y, z float64 }

func (b base) contains(other base) bool {
	return b.x >= other.x && b.y >= other.y && b.z >= other.z
}

func (s *sweep) volume3(boxes [][]float64) float64 {
	s.stairs = slices.Grow(s.stairs[:0], len(boxes))
	var volume float64
	for _, box := range boxes {
		volume += float64(s.stairs.add(box[0], box[1]) * box[2])
	}
	return volume
}

func (s *sweep) volume4(boxes [][]float64) float64 {
	s.stairs = slices.Grow(s.stairs[:0], len(boxes))
	s.bases = slices.Grow(s.bases[:0], len(boxes))
	var volume float64
	for _, box := range boxes {
		next := base{box[0], box[1], box[2]}
		if added, contained := s.uncovered(next); !contained {
			volume += float64(added * box[3])
			s.insert(next)
		}
	}
	return volume
}

// uncovered returns the volume of next that lies outside all bases, or reports
// that one of them contains it.
func (s *sweep) uncovered(next base) (volume float64, contained bool) {
	s.stairs = s.stairs[:0]
	area, top := float64(next.x*next.y), next.z
	for _, other := range s.bases {
		if other.z < top {
			volume += float64(area * (top - other.z))
			top = other.z
		}
		if other.x >= next.x && other.y >= next.y {
			return volume, other.z >= next.z
		}
		area -= s.stairs.add(min(other.x, next.x), min(other.y, next.y))
	}
	return volume + float64(area*top), false
}

func (s *sweep) insert(next base) {
	at := 0
	for at < len(s.bases) && s.bases[at].z > next.z {
		at++
	}
	kept := at + len(slices.DeleteFunc(s.bases[at:], next.contains))
	s.bases = slices.Insert(s.bases[:kept], at, next)
}

// staircase is a union of rectangles with a corner at zero, as its outer
// corners: x ascends and y descends.
type staircase []corner

type corner struct{ x, y float64 }

// add joins a rectangle to the union and returns the area gained.
func (s *staircase) add(x, y float64) float64 {
	corners := *s
	end := s.firstReaching(x)
	floor := 0.0
	if end < len(corners) {
		floor = corners[end].y
	}
	if floor >= y {
		return 0
	}

	// Walk left over the corners that the rectangle swallows.
	var gained float64
	start, right := end, x
	for ; start > 0 && corners[start-1].y <= y; start-- {
		swallowed := corners[start-1]
		gained += float64((right - swallowed.x) * (y - floor))
		right, floor = swallowed.x, swallowed.y
	}
	left := 0.0
	if start > 0 {
		left = corners[start-1].x
	}
	if end < len(corners) && corners[end].x == x {
		end++
	}
	*s = slices.Replace(corners, start, end, corner{x, y})
	return gained + float64((right-left)*(y-floor))
}

// firstReaching finds the first corner at or right of x. It is written out
// because a search with a callback takes most of the time of add.
func (s *staircase) firstReaching(x float64) int {
	low, high := 0, len(*s)
	for low < high {
		if middle := (low + high) / 2; (*s)[middle].x < x {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
