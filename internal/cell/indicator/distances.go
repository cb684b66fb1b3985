package indicator

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// WithoutDominated returns the points that no other dominates, in order. Unlike
// engine.NonDominated, it keeps every copy of such a point.
func WithoutDominated(points [][]float64) [][]float64 {
	best := engine.NonDominated(points)
	if len(best) == len(points) {
		return points
	}
	kept := make(map[string]bool, len(best))
	for _, point := range best {
		kept[pointKey(point)] = true
	}
	return slices.DeleteFunc(slices.Clone(points), func(point []float64) bool { return !kept[pointKey(point)] })
}

func pointKey(point []float64) string {
	key := make([]byte, 0, 8*len(point))
	for _, value := range point {
		if value == 0 {
			value = 0 // −0 is the same point.
		}
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value))
	}
	return string(key)
}

// meanDistance is GD, or with plus GD+.
func meanDistance(points, front [][]float64, plus bool) float64 {
	// A power of two changes no digit, and keeps the square of a huge penalty finite.
	const shrink = 0x1p-600
	var total float64
	for _, point := range points {
		distance := math.Sqrt(leastSquare(point, front, plus, 1))
		if math.IsInf(distance, 1) {
			distance = math.Sqrt(leastSquare(point, front, plus, shrink)) / shrink
		}
		total += distance
	}
	return total / float64(len(points))
}

// leastSquare is the squared distance from a point to the front, with every gap scaled.
func leastSquare(point []float64, front [][]float64, plus bool, scale float64) float64 {
	least := math.Inf(1)
	for _, reference := range front {
		var square float64
		for m := 0; m < len(point) && square < least; m++ {
			if gap := float64((point[m] - reference[m]) * scale); gap > 0 || !plus {
				square += float64(gap * gap)
			}
		}
		if square < least {
			least = square
		}
	}
	return least
}

// additiveEpsilon is the greatest, over the front, of the least shift that makes
// some point cover the reference point.
func additiveEpsilon(points, front [][]float64) float64 {
	greatest := math.Inf(-1)
	for _, reference := range front {
		least := math.Inf(1)
		for i := 0; i < len(points) && least > greatest; i++ {
			shift := math.Inf(-1)
			for m, value := range points[i] {
				shift = max(shift, value-reference[m])
			}
			least = min(least, shift)
		}
		greatest = max(greatest, least)
	}
	return greatest
}
