package rivals

import "github.com/paretogrid/paretogrid/engine/internal/order"

// leastValues picks the members with the least values. It holds scratch space.
type leastValues struct {
	sorter  order.Sorter
	values  []float64
	entries []order.Entry
	picked  []int
}

// of returns n of some positions, least value first. Ties favour the earlier.
func (l *leastValues) of(positions []int, n int, value func(i int) float64) []int {
	l.values, l.picked = resized(l.values, len(positions)), resized(l.picked, n)
	for place, i := range positions {
		l.values[place] = value(i)
	}
	l.entries = l.sorter.Ascending(l.entries, l.values)
	for place := range l.picked {
		l.picked[place] = positions[l.entries[place].At]
	}
	return l.picked
}
