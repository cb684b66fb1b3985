package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/points"
)

// rays are reference directions in objective space, to which members are attached.
// An angle is held as its chord, the distance between two unit vectors: unlike a
// cosine, that stays accurate where the angle is small.
type rays struct {
	count int
	units points.Table
	row   points.Row
	unit  []float64
}

// set takes directions of any length.
func (r *rays) set(directions [][]float64) {
	r.count, r.unit, r.row = len(directions), resized(r.unit, len(directions[0])), r.row.Filled(len(directions), 0)
	r.units.Reset(len(directions), len(r.unit), math.Inf(1))
	for j, direction := range directions {
		toUnit(r.unit, direction)
		r.units.Set(j, r.unit)
	}
}

// attachment is a point's length, its nearest ray, and the squared chord to that.
type attachment struct {
	ray           int
	length, chord float64
}

// attach finds the ray at the least angle from each row of some points, which have no
// negative entry. It leaves them as unit vectors. The origin goes to the first ray.
func (r *rays) attach(dst []attachment, from *matrix, n int) []attachment {
	dst = resized(dst, n)
	// In a pass of their own, the roots and quotients of several points overlap.
	for i := range dst {
		dst[i] = attachment{length: toUnit(from.row(i), from.row(i))}
	}
	for i := range dst {
		if a := &dst[i]; a.length > 0 {
			r.units.SquaredDistances(r.row, from.row(i))
			a.ray = r.row.LeastAt()
			a.chord = r.row[a.ray]
		}
	}
	return dst
}

// gap is the least angle between ray j, whose direction is given, and another.
func (r *rays) gap(j int, direction []float64) float64 {
	toUnit(r.unit, direction)
	r.units.SquaredDistances(r.row, r.unit)
	r.row[j] = math.Inf(1)
	return angle(r.row[r.row.LeastAt()])
}

// toUnit writes a vector with no negative entry at length 1, and returns the length that it had.
func toUnit(dst, vector []float64) (length float64) {
	squares := 0.0
	for _, value := range vector {
		squares += float64(value * value)
	}
	if squares > 0x1p-900 && squares < 0x1p900 {
		length = math.Sqrt(squares)
		inverse := 1 / length
		for k, value := range vector {
			dst[k] = value * inverse
		}
		return length
	}
	// The squares are too large or too small for a double.
	largest := min(slices.Max(vector), math.MaxFloat64)
	if largest == 0 {
		clear(dst)
		return 0
	}
	for k, value := range vector {
		dst[k] = min(value, largest) / largest
	}
	return min(largest*toUnit(dst, dst), math.MaxFloat64)
}

// arcsineSeries is the Taylor series of asin(x)/x in x², highest term first.
var arcsineSeries = [...]float64{6435. / 557056, 143. / 10240, 231. / 13312, 63. / 2816, 35. / 1152, 5. / 112, 3. / 40, 1. / 6, 1}

// angle returns the angle of a squared chord, up to a right angle. Package math's
// inverse functions do not give the same bits on every machine.
func angle(squaredChord float64) float64 {
	// square is the squared sine of the angle over parts, which is halved until the series is exact.
	square, parts := float64(squaredChord/4), 2.0
	for square > 1.0/64 {
		square, parts = square/(2+float64(2*math.Sqrt(1-square))), 2*parts
	}
	series := 0.0
	for _, coefficient := range arcsineSeries {
		series = float64(series*square) + coefficient
	}
	return parts * math.Sqrt(square) * series
}

// squaredSine is that of the angle of a squared chord.
func squaredSine(squaredChord float64) float64 {
	return float64(squaredChord * (1 - float64(squaredChord/4)))
}
