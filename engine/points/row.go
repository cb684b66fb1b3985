package points

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/internal/order"
)

// whole returns the part of a row that the kernels can take, which is all of one from Filled.
func (r Row) whole() []float64 {
	if len(r)%chunk != 0 {
		panic("points: a row was not made by Filled")
	}
	return r
}

// LeastAt returns the first place of the least value.
func (r Row) LeastAt() int { return leastAt(r.whole()) }

// Split counts the values that are at most limit. It also returns the greatest of
// them, or −Inf, and the least of the others, or +Inf.
func (r Row) Split(limit float64) (count int, before, after float64) {
	count, before, after = split(r.whole(), limit)
	return count, before + 0, after + 0 // Adding 0 makes one value of ±0.
}

// AtMost sets bit j%64 of set[j/64] to whether r[j] is at most limit.
func (r Row) AtMost(set []uint64, limit float64) { atMost(set[:(len(r)+63)/64], r.whole(), limit) }

func leastAtGo(row []float64) (at int) {
	least := math.Inf(1)
	for j, value := range row {
		if value < least {
			least, at = value, j
		}
	}
	return at
}

func splitGo(row []float64, limit float64) (count int, before, after float64) {
	before, after = math.Inf(-1), math.Inf(1)
	for _, value := range row {
		if value <= limit {
			count, before = count+1, max(before, value)
		} else if value < after {
			after = value
		}
	}
	return count, before, after
}

func atMostGo(set []uint64, row []float64, limit float64) {
	for w := range set {
		var word uint64
		for j, value := range row[64*w : min(64*w+64, len(row))] {
			var bit uint64
			if value <= limit {
				bit = 1
			}
			word |= bit << (j & 63)
		}
		set[w] = word
	}
}

// Order sorts places by their values. Its zero value is ready, and it reuses its memory.
type Order struct {
	sorter  order.Sorter
	entries []order.Entry
	places  []int
}

// Of returns the places of some values, least value first, and equal ones by
// place. They are valid until the next call.
func (o *Order) Of(values []float64) []int {
	o.entries, o.places = o.sorter.Ascending(o.entries, values), o.places[:0]
	for _, entry := range o.entries {
		o.places = append(o.places, entry.At)
	}
	return o.places
}
