package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var nsga3Algorithm = engine.Algorithm{
	Name: "nsga3", Title: "NSGA-III", Citation: "Deb and Jain, 2014",
	Summary: "non-dominated fronts, then niches around reference rays",
	Crosses: true, Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &nsga3{pool: pool{run: run}, ideal: slices.Repeat([]float64{math.Inf(1)}, run.Shape.Objectives)}
		a.rays.set(engine.Weights(run.Shape.Objectives, run.Population))
		return a, nil
	},
}

// nsga3 is NSGA-III: Deb and Jain, "An Evolutionary Many-Objective Optimization
// Algorithm Using Reference-Point-Based Nondominated Sorting Approach, Part I",
// IEEE TEVC 18(4), 2014.
type nsga3 struct {
	pool
	rays rays
	// ideal is the least value of each objective over all feasible evaluations.
	ideal []float64
	costs []cost

	sorter engine.Sorter
	// leading is the members of the fronts that hold N. scaled and attached have a row for each.
	leading  []int
	scaled   matrix
	attached []attachment
	chosen   []bool
	plane    hyperplane
	niches   niches
}

func (a *nsga3) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		a.costs = resized(a.costs, len(a.members))
		for i, s := range a.members {
			a.costs[i] = cost{major: s.Violation()}
		}
		err = a.breed(func() int { return a.tournament(a.costs) })
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.survivors(a.run.Population))
	return a.members, nil
}

// survivors takes whole fronts while they fit in n, and fills up from the next by niching.
func (a *nsga3) survivors(n int) []int {
	a.lowerIdeal()
	fronts := a.sorter.Sort(a.members, n)
	last := fronts[len(fronts)-1]
	a.leading, a.chosen = a.leading[:0], zeroed(a.chosen, len(a.members))
	for _, front := range fronts {
		a.leading = append(a.leading, front...)
	}
	// An infeasible front holds equal violations, and its earliest members survive.
	sure := n
	if len(a.leading) > n && a.members[last[0]].Feasible() {
		sure = len(a.leading) - len(last)
		a.normalise()
		a.attached = a.rays.attach(a.attached, &a.scaled, len(a.leading))
		for _, place := range a.niches.fill(a.attached, sure, n-sure, a.rays.count, a.run.Random) {
			a.chosen[a.leading[place]] = true
		}
	}
	for _, i := range a.leading[:sure] {
		a.chosen[i] = true
	}
	a.leading = marked(a.leading, a.chosen)
	return a.leading
}

func (a *nsga3) lowerIdeal() {
	for _, s := range a.members {
		for k, value := range s.F() {
			if value < a.ideal[k] && s.Feasible() {
				a.ideal[k] = value
			}
		}
	}
}

// normalise moves the ideal point to the origin, and the intercepts to 1.
func (a *nsga3) normalise() {
	a.scaled.resize(len(a.leading), len(a.ideal))
	for place, i := range a.leading {
		row := a.scaled.row(place)
		for k, value := range a.members[i].F() {
			row[k] = value - a.ideal[k]
		}
	}
	factors := a.plane.inverseIntercepts(&a.scaled, len(a.leading))
	for place := range a.leading {
		row := a.scaled.row(place)
		for k, factor := range factors {
			row[k] *= factor
		}
	}
}

// hyperplane is the plane through the extreme members. It holds scratch space.
type hyperplane struct {
	// system is E, a row for each axis's extreme, beside a column of ones.
	system         matrix
	least, inverse []float64
}

// inverseIntercepts returns one over the point at which the plane meets each axis.
// If any is unusable, the rows' maxima stand in for all of them.
func (h *hyperplane) inverseIntercepts(rows *matrix, n int) []float64 {
	h.findExtremes(rows, n)
	h.solve()
	if !slices.ContainsFunc(h.inverse, func(b float64) bool { return !usable(b) || !usable(1/b) }) {
		return h.inverse
	}
	for k := range h.inverse {
		most := 0.0
		for i := range n {
			most = max(most, rows.row(i)[k])
		}
		if h.inverse[k] = 1 / most; !usable(h.inverse[k]) {
			h.inverse[k] = 1
		}
	}
	return h.inverse
}

// findExtremes gives axis i the row with the least maxₖ fₖ/wₖ, where wᵢ = 1 + 10⁻⁶ and the others are 10⁻⁶.
func (h *hyperplane) findExtremes(rows *matrix, n int) {
	const along, across = 1 / (1 + 1e-6), 1e6
	m := rows.width
	h.system.resize(m, m+1)
	h.least = resized(h.least, m)
	for i := range n {
		// An axis needs the largest of the other entries, which is the row's largest or its second.
		row, largest, second := rows.row(i), 0.0, 0.0
		for _, value := range row {
			largest, second = max(largest, value), max(second, min(largest, value))
		}
		others := [2]float64{largest * across, second * across}
		for axis, value := range row {
			if scalar := max(value*along, others[bit(value == largest)]); i == 0 || scalar < h.least[axis] {
				h.least[axis] = scalar
				copy(h.system.row(axis), row)
				h.system.row(axis)[m] = 1
			}
		}
	}
}

// solve finds b in Eb = 1 by Gauss-Jordan elimination. If E is singular, b is not finite.
func (h *hyperplane) solve() {
	m := h.system.width - 1
	for k := range m {
		pivot := h.system.row(k)
		for i := k + 1; i < m; i++ {
			if other := h.system.row(i); math.Abs(other[k]) > math.Abs(pivot[k]) {
				for j := range pivot {
					pivot[j], other[j] = other[j], pivot[j]
				}
			}
		}
		for i := range m {
			row := h.system.row(i)
			for j, factor := k, row[k]/pivot[k]; j <= m && i != k; j++ {
				row[j] -= float64(factor * pivot[j])
			}
		}
	}
	h.inverse = resized(h.inverse, m)
	for k := range m {
		h.inverse[k] = h.system.row(k)[m] / h.system.row(k)[k]
	}
}
