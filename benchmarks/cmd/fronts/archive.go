package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/points"
)

type design struct{ x, f []float64 }

// archive keeps non-dominated designs, spread evenly. It takes in up to four
// times its size, and then keeps the best half.
type archive struct {
	size, objectives int
	designs          []design
	// table has the designs' objectives, and room for as many more.
	table  points.Table
	excess points.Row
	room   int
}

func newArchive(size, objectives int) *archive {
	a := &archive{size: size, objectives: objectives}
	a.refill(nil)
	return a
}

func (a *archive) offer(x, f []float64) {
	if a.covers(f) {
		return
	}
	if a.add(design{slices.Clone(x), slices.Clone(f)}); len(a.designs) == a.room {
		a.refill(a.spread(2 * a.size))
	}
}

func (a *archive) best() []design {
	best := a.spread(a.size)
	slices.SortFunc(best, byObjectives)
	return best
}

func byObjectives(a, b design) int { return slices.Compare(a.f, b.f) }

// covers reports whether some design is nowhere worse than f.
func (a *archive) covers(f []float64) bool {
	a.table.SquaredExcesses(a.excess, f)
	return a.excess[a.excess.LeastAt()] == 0
}

func (a *archive) add(d design) {
	a.table.Set(len(a.designs), d.f)
	a.designs = append(a.designs, d)
}

// refill keeps those of the designs that no earlier one covers.
func (a *archive) refill(designs []design) {
	a.designs, a.room = nil, min(2*len(designs)+16, 4*a.size+1)
	a.table.Reset(a.room, a.objectives, math.Inf(1))
	a.excess = a.excess.Filled(a.room, 0)
	for _, d := range designs {
		if !a.covers(d.f) {
			a.add(d)
		}
	}
}

// spread returns at most count non-dominated designs: the best in each objective, and then
// again and again the one farthest from those taken, with each objective scaled to its range.
func (a *archive) spread(count int) (taken []design) {
	a.refill(slices.SortedFunc(slices.Values(a.designs), byObjectives))
	if len(a.designs) <= count {
		return a.designs
	}
	least, most := extent(a.designs)
	scaled := func(d design) []float64 {
		point := make([]float64, len(d.f))
		for k, value := range d.f {
			point[k] = (value - least[k]) / cmp.Or(most[k]-least[k], 1)
		}
		return point
	}
	var table points.Table
	table.Reset(len(a.designs), a.objectives, 0)
	for i, d := range a.designs {
		table.Set(i, scaled(d))
	}
	distances, gaps := points.Row{}.Filled(len(a.designs), 0), slices.Repeat([]float64{math.Inf(1)}, len(a.designs))
	take := func(place int) (farthest int) {
		if gaps[place] > 0 {
			taken = append(taken, a.designs[place])
		}
		table.SquaredDistances(distances, scaled(a.designs[place]))
		widest := 0.0
		for i, gap := range gaps {
			if distances[i] < gap {
				gap, gaps[i] = distances[i], distances[i]
			}
			if gap > widest {
				farthest, widest = i, gap
			}
		}
		return farthest
	}
	next := 0
	for k := range a.objectives {
		next = take(slices.IndexFunc(a.designs, func(d design) bool { return d.f[k] == least[k] }))
	}
	for len(taken) < count && gaps[next] > 0 {
		next = take(next)
	}
	return taken
}

func extent(designs []design) (least, most []float64) {
	for i, d := range designs {
		if i == 0 {
			least, most = slices.Clone(d.f), slices.Clone(d.f)
		}
		for k, value := range d.f {
			least[k], most[k] = min(least[k], value), max(most[k], value)
		}
	}
	return least, most
}
