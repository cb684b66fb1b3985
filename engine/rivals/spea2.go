package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/points"
)

var spea2Algorithm = engine.Algorithm{
	Name: "spea2", Title: "SPEA2", Citation: "Zitzler et al., 2001",
	Summary: "strength of dominators, then distance to neighbours",
	Crosses: true, Mutates: true, ScaleSensitive: true, MaxPopulation: maxPaired,
	New: func(run *engine.Run) (engine.Strategy, error) { return &spea2{pool: pool{run: run}}, nil },
}

// spea2 is SPEA2: Zitzler, Laumanns and Thiele, "SPEA2: Improving the Strength
// Pareto Evolutionary Algorithm for Multiobjective Optimization", EUROGEN 2001.
type spea2 struct {
	pool
	// costs has each member's violation and fitness, as they were in the pool.
	costs []cost

	constraints feasibleFirst
	poolCosts   []cost
	strengthSelection
}

func (a *spea2) Step() (_ []*engine.Solution, err error) {
	if a.started() {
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

func (a *spea2) survivors(n int) []int {
	feasible := a.constraints.part(a.members)
	if len(feasible) > 0 {
		a.choose(feasible, nil, min(n, len(feasible)))
	}
	survivors := a.constraints.survivors(a.members, a.alive, n)
	a.poolCosts, a.costs = zeroed(a.poolCosts, len(a.members)), resized(a.costs, len(survivors))
	for place, i := range a.constraints.at {
		a.poolCosts[i].minor = a.fitness[place]
	}
	for place, i := range survivors {
		a.costs[place] = cost{a.members[i].Violation(), a.poolCosts[i].minor}
	}
	return survivors
}

// strengthSelection is SPEA2's fitness and survival.
type strengthSelection struct {
	sorter engine.Sorter
	// These have an entry for each member of the set.
	strength, raw, fitness []float64
	alive                  []bool
	table                  points.Table
	distances              points.Row
	// lastReach is the squared distance found for the last density, and a guess at the next.
	lastReach float64

	least      leastValues
	contenders []int
	truncation truncation
}

// choose marks n of a set as alive, and finds their fitness. With violations, the lower one dominates,
// and objectives decide only between equal ones. No member of the set may be rejected.
// Densities are the costly part, so it finds them only for members that may survive.
func (a *strengthSelection) choose(set []*engine.Solution, violations []float64, n int) {
	a.alive, a.raw, a.fitness = zeroed(a.alive, len(set)), zeroed(a.raw, len(set)), resized(a.fitness, len(set))
	contenders := a.sorter.SortPoints(objectivesOf(set), violations, 1)[0]
	if violations != nil {
		contenders = slices.DeleteFunc(contenders, func(i int) bool { return dominatedByItsLike(&a.sorter, violations, i) })
	}
	if len(contenders) > n {
		contenders = a.truncation.reduce(set, contenders, n)
	} else {
		a.findRawFitness(violations)
		contenders = a.leastDominated(n)
	}
	a.table.Reset(len(set), len(set[0].F()), math.Inf(1))
	for i, s := range set {
		a.table.Set(i, s.F())
	}
	a.distances = a.distances.Filled(len(set), 0)
	neighbour := int(math.Sqrt(float64(len(set))))
	for _, i := range contenders {
		a.table.SquaredDistances(a.distances, set[i].F())
		// The member itself is the nearest of all.
		a.lastReach = nthLeast(a.distances, neighbour+1, a.lastReach)
		a.fitness[i] = a.raw[i] + 1/(math.Sqrt(a.lastReach)+2)
	}
	if len(contenders) > n {
		contenders = a.least.of(contenders, n, func(i int) float64 { return a.fitness[i] })
	}
	for _, i := range contenders {
		a.alive[i] = true
	}
}

// dominatedByItsLike reports whether a member with the same violation has better objectives than member i.
func dominatedByItsLike(sorter *engine.Sorter, violations []float64, i int) bool {
	for j := range sorter.Dominators(i) {
		if violations[j] == violations[i] {
			return true
		}
	}
	return false
}

// findRawFitness sums the strengths of each member's dominators. A strength is how many a member dominates.
func (a *strengthSelection) findRawFitness(violations []float64) {
	a.strength = zeroed(a.strength, len(a.raw))
	for i := range a.raw {
		for j := range a.sorter.Dominators(i) {
			if violations == nil || violations[j] == violations[i] {
				a.strength[j]++
			}
		}
	}
	// The members of a violation dominate all that follow them.
	ahead := 0.0
	for rest := a.least.order.Of(violations); len(rest) > 0; {
		alike, before := 1, ahead
		for alike < len(rest) && violations[rest[alike]] == violations[rest[0]] {
			alike++
		}
		for _, i := range rest[:alike] {
			a.strength[i] += float64(len(rest) - alike)
			a.raw[i], ahead = before, ahead+a.strength[i]
		}
		rest = rest[alike:]
	}
	for i, raw := range a.raw {
		for j := range a.sorter.Dominators(i) {
			if violations == nil || violations[j] == violations[i] {
				raw += a.strength[j]
			}
		}
		a.raw[i] = raw
	}
}

// leastDominated returns the n members with the least raw fitness, and any that tie with them: a density is less than 1.
func (a *strengthSelection) leastDominated(n int) []int {
	a.contenders = a.contenders[:0]
	cut := a.raw[a.least.order.Of(a.raw)[n-1]]
	for i, raw := range a.raw {
		if raw <= cut {
			a.contenders = append(a.contenders, i)
		}
	}
	return a.contenders
}

// nthLeast returns the n-th least of some values that are not negative, counting from 1.
// It tries limits, starting with a guess, as if the count grew in proportion to the limit.
func nthLeast(values points.Row, n int, guess float64) float64 {
	// The answer is from low to high. There are fewer values below low, and more up to high, than n.
	low, high, fewer, more := 0.0, math.Inf(1), 0, len(values)
	for low < high {
		if !(guess >= low && guess < high) {
			guess = low
		}
		count, before, after := values.Split(guess)
		switch {
		case count == n:
			return before
		case count == n-1:
			return after
		case count < n:
			low, fewer = after, count
		default:
			high, more = before, count
		}
		if math.IsInf(high, 1) {
			guess = low * float64(n) / float64(fewer+1)
		} else {
			guess = low + (high-low)*float64(n-fewer-1)/float64(more-fewer-1)
		}
	}
	return low
}
