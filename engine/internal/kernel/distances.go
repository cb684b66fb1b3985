package kernel

import (
	"iter"
	"math"
	"math/bits"
)

// Tile is the number of points in a tile, which has a row for each objective.
const Tile = 64

// Covered returns a bit for each point of a tile that is nowhere better than point.
func Covered(tile, point []float64) uint64 { return covered(tile, point) }

func coveredGo(tile, point []float64) uint64 {
	result := uint64(math.MaxUint64)
	for k, value := range point {
		var word uint64
		for i, other := range (*[Tile]float64)(tile[k*Tile:]) {
			var bit uint64
			if other >= value {
				bit = 1
			}
			word |= bit << i
		}
		result &= word
	}
	return result
}

// Members yields the positions of the bits of a set.
func Members(set []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Metric measures from reference points to the members of a set of points,
// which are stored one after another.
type Metric struct {
	// Plus counts only the objectives in which a point is worse, as IGD+ does.
	Plus       bool
	Objectives int
}

// TileDistances adds the distance from point i of a tile to the nearest member
// into sums[i mod 8], which it first clears. Start[i] is +Inf, or 0 for padding.
func (m Metric) TileDistances(sums, tile, start, points []float64, set []uint64) {
	if m.Plus {
		tileDistancesPlus(sums, tile, start, points, set, m.Objectives)
	} else {
		tileDistances(sums, tile, start, points, set, m.Objectives)
	}
}

func tileDistancesGo(sums, tile, start, points []float64, set []uint64, objectives int) {
	Metric{false, objectives}.tileDistances(sums, tile, start, points, set)
}

func tileDistancesPlusGo(sums, tile, start, points []float64, set []uint64, objectives int) {
	Metric{true, objectives}.tileDistances(sums, tile, start, points, set)
}

// positive is max(d, 0) without a branch, and without the cost of caring for NaN.
func positive(d float64) float64 {
	word := int64(math.Float64bits(d))
	return math.Float64frombits(uint64(word &^ (word >> 63)))
}

// lesserSquare is min for numbers that are not negative, which are ordered as their bits are.
func lesserSquare(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

func (m Metric) point(points []float64, i int) []float64 {
	return points[i*m.Objectives:][:m.Objectives]
}

func (m Metric) tileDistances(sums, tile, start, points []float64, set []uint64) {
	best := [Tile]float64(start)
	for member := range Members(set) {
		var squares [Tile]float64
		for k, value := range m.point(points, member) {
			m.addSquaredGaps(squares[:], tile[k*Tile:], value)
		}
		for i := range best {
			best[i] = lesserSquare(best[i], squares[i])
		}
	}
	clear(sums[:Block])
	for i, square := range best {
		sums[i%Block] += math.Sqrt(square)
	}
}

// addSquaredGaps adds to each square that of the distance that counts from its reference to a value.
func (m Metric) addSquaredGaps(squares, references []float64, value float64) {
	references = references[:len(squares)]
	if m.Plus {
		for i, reference := range references {
			d := positive(value - reference)
			squares[i] = math.FMA(d, d, squares[i])
		}
		return
	}
	for i, reference := range references {
		squares[i] = math.FMA(value-reference, value-reference, squares[i])
	}
}
