package hypervolume

import "math"

// Every routine for an exact value takes boxes in the order of largestFirst. The
// part of a box's base that no earlier base covers is then new over its whole last side.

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

func (s *staircase) volume3(boxes [][]float64) float64 {
	*s = (*s)[:0]
	var volume float64
	for _, box := range boxes {
		volume += float64(s.add(corner{box[0], box[1]}) * box[2])
	}
	return volume
}

// ordinal is an integer that is ordered as a side is. The sign of the difference
// of two then compares them without a branch.
func ordinal(side float64) int64 { return int64(math.Float64bits(side)) }

// side is the inverse of ordinal.
func side(ordinal int64) float64 { return math.Float64frombits(uint64(ordinal)) }
