// Package points compares one point with many at once, as selection in objective
// space does. Results have the same bits on every machine. No value may be NaN.
package points

//go:generate go -C ../internal/asmgen run . ../../points

import "math"

// chunk is the number of values that the kernels take at a time.
const chunk = 16

// Row has a value for each place of a Table. Make one with Filled.
type Row []float64

// Filled returns a Row for n places, in the memory of r if that is enough. It is
// padded to a length that the kernels can take, and all of it has the value.
func (r Row) Filled(n int, value float64) Row {
	n = (n + chunk - 1) / chunk * chunk
	if cap(r) < n {
		r = make(Row, n, 2*n)
	}
	r = r[:n]
	for i := range r {
		r[i] = value
	}
	return r
}

// Table holds points with a Row for each objective. Its zero value is empty.
type Table struct {
	values             Row
	stride, objectives int
}

// Reset makes room for n points. Until a place is Set, and in the padding, every
// objective has the value vacant.
func (t *Table) Reset(n, objectives int, vacant float64) {
	t.stride, t.objectives = (n+chunk-1)/chunk*chunk, objectives
	t.values = t.values.Filled(t.stride*objectives, vacant)
}

// Set stores a point at a place.
func (t *Table) Set(place int, point []float64) {
	for k, value := range point {
		t.values[k*t.stride+place] = value
	}
}

// Objective returns the table's own Row of one objective.
func (t *Table) Objective(k int) Row { return t.values[k*t.stride:][:t.stride] }

func (t *Table) check(dst Row, point []float64) {
	if len(dst) != t.stride || len(point) != t.objectives || len(point) == 0 {
		panic("points: a row or point does not fit the table")
	}
}

// SquaredDistances sets dst[j] to Σₖ (tⱼₖ − pointₖ)².
func (t *Table) SquaredDistances(dst Row, point []float64) {
	t.check(dst, point)
	squaredDistances(dst, t.values, point)
}

// SquaredExcesses sets dst[j] to Σₖ max(tⱼₖ − pointₖ, 0)².
func (t *Table) SquaredExcesses(dst Row, point []float64) {
	t.check(dst, point)
	squaredExcesses(dst, t.values, point)
}

// AddLeastProducts adds weight·minₖ (tⱼₖ·pointₖ) to dst[j].
func (t *Table) AddLeastProducts(dst Row, point []float64, weight float64) {
	t.check(dst, point)
	addLeastProducts(dst, t.values, point, weight)
}

func squaredDistancesGo(dst, table, point []float64) {
	clear(dst)
	for k, coordinate := range point {
		for j, value := range table[k*len(dst):][:len(dst)] {
			dst[j] += float64((value - coordinate) * (value - coordinate))
		}
	}
}

func squaredExcessesGo(dst, table, point []float64) {
	clear(dst)
	for k, coordinate := range point {
		for j, value := range table[k*len(dst):][:len(dst)] {
			excess := max(value-coordinate, 0)
			dst[j] += float64(excess * excess)
		}
	}
}

func addLeastProductsGo(dst, table, point []float64, weight float64) {
	for j := range dst {
		least := math.Inf(1)
		for k, coordinate := range point {
			least = min(least, coordinate*table[k*len(dst)+j])
		}
		dst[j] += float64(least * weight)
	}
}
