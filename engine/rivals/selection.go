package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/points"
)

// leastValues picks the members with the least values. It holds scratch space.
type leastValues struct {
	order  points.Order
	values []float64
}

// of returns n of some positions, least value first. Ties favour the earlier.
func (l *leastValues) of(positions []int, n int, value func(i int) float64) []int {
	l.values = resized(l.values, len(positions))
	for place, i := range positions {
		l.values[place] = value(i)
	}
	picked := l.order.Of(l.values)[:n]
	for i, place := range picked {
		picked[i] = positions[place]
	}
	return picked
}

// feasibleFirst gives constraints to an algorithm whose own rule knows none: that
// rule sees only the feasible members, and the others follow by violation.
type feasibleFirst struct {
	feasible []*engine.Solution
	// at has each feasible member's position, and others those of the rest.
	at, others []int
	chosen     []bool
	positions  []int
	least      leastValues
}

// part returns the feasible members.
func (f *feasibleFirst) part(members []*engine.Solution) []*engine.Solution {
	return f.partUpTo(0, members)
}

// partUpTo is part, if members with up to this violation count as feasible.
func (f *feasibleFirst) partUpTo(violation float64, members []*engine.Solution) []*engine.Solution {
	f.feasible, f.at, f.others = f.feasible[:0], f.at[:0], f.others[:0]
	for i, s := range members {
		if s.Violation() <= violation {
			f.feasible, f.at = append(f.feasible, s), append(f.at, i)
		} else {
			f.others = append(f.others, i)
		}
	}
	return f.feasible
}

// survivors returns the positions of those of the last part that are alive, and
// of enough other members to make n, in the order of the members.
func (f *feasibleFirst) survivors(members []*engine.Solution, alive []bool, n int) []int {
	f.chosen = zeroed(f.chosen, len(members))
	for place, i := range f.at {
		f.chosen[i] = alive[place]
	}
	if room := min(n, len(members)) - len(f.at); room > 0 {
		for _, i := range f.least.of(f.others, room, func(i int) float64 { return members[i].Violation() }) {
			f.chosen[i] = true
		}
	}
	f.positions = marked(f.positions, f.chosen)
	return f.positions
}

// choose lets a rule pick n of the feasible members, if there are more of them.
// Otherwise the n least violating survive, in order of violation.
func (f *feasibleFirst) choose(members []*engine.Solution, n int, rule func(feasible []*engine.Solution, n int) []int) []int {
	if feasible := f.part(members); len(feasible) > n {
		return picked(f.at, rule(feasible, n))
	}
	return f.least.of(firstPositions(len(members)), n, func(i int) float64 { return members[i].Violation() })
}

// idealPoint is the least value of each objective so far. A rejected solution lowers none.
type idealPoint []float64

func newIdealPoint(objectives int) idealPoint {
	return slices.Repeat(idealPoint{math.Inf(1)}, objectives)
}

func (z idealPoint) lower(solutions ...*engine.Solution) {
	for _, s := range solutions {
		z.lowerTo(s.F())
	}
}

func (z idealPoint) lowerByFeasible(solutions []*engine.Solution) {
	for _, s := range solutions {
		if s.Feasible() {
			z.lowerTo(s.F())
		}
	}
}

func (z idealPoint) lowerTo(point []float64) {
	for k, value := range point {
		if value < z[k] {
			z[k] = value
		}
	}
}

// translate fills a matrix with some finite points less z. A difference that overflows is the largest double.
func (z idealPoint) translate(dst *matrix, points [][]float64) {
	dst.resize(len(points), len(z))
	for i, point := range points {
		row := dst.row(i)
		for k, value := range point {
			row[k] = min(value-z[k], math.MaxFloat64)
		}
	}
}

// extent is the least and the greatest value of each objective over some solutions.
type extent struct{ least, most []float64 }

// measure leaves out rejected solutions, which have no objectives.
func (e *extent) measure(solutions []*engine.Solution, objectives int) {
	e.least, e.most = resized(e.least, objectives), resized(e.most, objectives)
	for k := range objectives {
		least, most := math.Inf(1), math.Inf(-1)
		for _, s := range solutions {
			value := s.F()[k]
			if value < least {
				least = value
			}
			if value > most && value <= math.MaxFloat64 {
				most = value
			}
		}
		e.least[k], e.most[k] = least, most
	}
}

// varies reports whether an objective has a range that can be divided by.
func (e *extent) varies(k int) bool { return usable(e.most[k] - e.least[k]) }

// scale maps objectives to [0, 1]. One that does not vary is 0, and a rejected solution's are 1.
func (e *extent) scale(dst, f []float64) {
	for k, value := range f {
		if dst[k] = 0; e.varies(k) {
			dst[k] = min((value-e.least[k])/(e.most[k]-e.least[k]), 1)
		}
	}
}

func usable(divisor float64) bool { return divisor > 0 && divisor <= math.MaxFloat64 }

func rejected(s *engine.Solution) bool { return s.Violation() > math.MaxFloat64 }

// matrix is rows of equal length in one piece of memory.
type matrix struct {
	values []float64
	width  int
}

func (m *matrix) resize(rows, width int) { m.values, m.width = resized(m.values, rows*width), width }
func (m *matrix) row(i int) []float64    { return m.values[i*m.width:][:m.width] }

// stretch multiplies each column by its factor, up to the largest double.
func (m *matrix) stretch(factors []float64) {
	for rest := m.values; len(rest) > 0; rest = rest[m.width:] {
		for k, factor := range factors {
			rest[k] = min(rest[k]*factor, math.MaxFloat64)
		}
	}
}

// rows lists the matrix's own rows.
func (m *matrix) rows() [][]float64 {
	rows := make([][]float64, len(m.values)/m.width)
	for i := range rows {
		rows[i] = m.row(i)
	}
	return rows
}
