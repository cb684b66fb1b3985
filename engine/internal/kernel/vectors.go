package kernel

import (
	"math"
	"slices"
	"unsafe"
)

// chunk is the number of variables that kernels take at a time.
const chunk = 16

// Padded returns the length of a vector that holds this many variables. All
// vectors given to one kernel have that length.
func Padded(variables int) int { return (variables + chunk - 1) / chunk * chunk }

// Aligned returns n zeros that start on a cache line.
func Aligned(n int) []float64 {
	const line = 64
	room := make([]float64, n+line/8)
	skip := int(-uintptr(unsafe.Pointer(&room[0])) % line / 8)
	return room[skip : skip+n : skip+n]
}

// Bounds are a problem's bounds, laid out for the kernels.
type Bounds struct {
	lower, upper []float64
	// stride is 0 where all variables have the same bounds: one chunk of them
	// then serves throughout, and stays in the cache.
	stride int
}

// NewBounds copies the bounds of each variable.
func NewBounds(lower, upper []float64) *Bounds {
	b, length := &Bounds{stride: chunk}, Padded(len(lower))
	if allSame(lower) && allSame(upper) {
		b.stride, length = 0, chunk
	}
	b.lower, b.upper = Aligned(length), Aligned(length)
	for i := range length {
		from := min(i, len(lower)-1)
		b.lower[i], b.upper[i] = lower[from], upper[from]
	}
	return b
}

func allSame(values []float64) bool {
	first := math.Float64bits(values[0])
	return !slices.ContainsFunc(values, func(v float64) bool { return math.Float64bits(v) != first })
}

// from returns the bounds from a variable on, which starts a chunk.
func (b *Bounds) from(variable int) (lower, upper []float64) {
	first := variable / chunk * b.stride
	return b.lower[first:], b.upper[first:]
}

// Clip moves each variable of x into its bounds, and NaN to the lower one.
func (b *Bounds) Clip(x []float64) { clip(x, b.lower, b.upper, b.stride) }

func clipGo(x, lower, upper []float64, boundStride int) {
	for i := range x {
		bound := i/chunk*boundStride + i%chunk
		x[i] = within(x[i], lower[bound], upper[bound])
	}
}

// within treats NaN and −0 as the vector instructions do, unlike min and max.
func within(x, lower, upper float64) float64 {
	if !(x > lower) {
		x = lower
	}
	if !(x < upper) {
		x = upper
	}
	return x
}

// AddDifference sets dst to base + weight·(to − from). Base may be dst.
func AddDifference(dst, base, to, from []float64, weight float64) {
	addDifference(dst, base, to, from, weight)
}

func addDifferenceGo(dst, base, to, from []float64, weight float64) {
	for i := range dst {
		dst[i] = math.FMA(weight, to[i]-from[i], base[i])
	}
}
