package rivals

import (
	"math"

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
	sorter      engine.Sorter
	// These have an entry for each feasible member of the pool.
	strength, raw, fitness []float64
	alive                  []bool
	table                  points.Table
	distances              points.Row
	// lastReach is the squared distance found for the last density, and a guess at the next.
	lastReach float64

	least      leastValues
	contenders []int
	poolCosts  []cost
	truncation truncation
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
		a.choose(feasible, min(n, len(feasible)))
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

// choose marks n of a set as alive, and finds their fitness. Densities are the
// costly part, so it finds them only for members that may survive.
func (a *spea2) choose(set []*engine.Solution, n int) {
	a.alive, a.raw, a.fitness = zeroed(a.alive, len(set)), zeroed(a.raw, len(set)), resized(a.fitness, len(set))
	contenders := a.sorter.Sort(set, 1)[0]
	if len(contenders) > n {
		contenders = a.truncation.reduce(set, contenders, n)
	} else {
		contenders = a.leastDominated(len(set), n)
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

// leastDominated finds each raw fitness, the sum of its dominators' strengths. It returns
// the n members with the least, and any that tie with them: a density is less than 1.
func (a *spea2) leastDominated(size, n int) []int {
	a.strength, a.contenders = zeroed(a.strength, size), a.contenders[:0]
	for i := range size {
		for j := range a.sorter.Dominators(i) {
			a.strength[j]++
		}
	}
	for i := range size {
		raw := 0.0
		for j := range a.sorter.Dominators(i) {
			raw += a.strength[j]
		}
		a.raw[i] = raw
	}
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

// truncation thins a front. It holds scratch space.
type truncation struct {
	table points.Table
	// between has the squared distances of all pairs, and nearest the least of each row.
	// Those from a member to itself, and to a deleted one, are +Inf.
	between matrix
	nearest points.Row
	alive   []bool
	tied    []uint64
	left    []int
}

// reduce deletes members of a front until n are left, each time the one whose ascending
// list of distances to the others is lexicographically least. Of equals it deletes the earlier.
func (t *truncation) reduce(set []*engine.Solution, front []int, n int) []int {
	t.measure(set, front)
	for range len(front) - n {
		t.remove(t.mostCrowded())
	}
	t.left = marked(t.left, t.alive)
	for i, place := range t.left {
		t.left[i] = front[place]
	}
	return t.left
}

func (t *truncation) measure(set []*engine.Solution, front []int) {
	t.table.Reset(len(front), len(set[0].F()), math.Inf(1))
	t.nearest, t.alive = t.nearest.Filled(len(front), math.Inf(1)), resized(t.alive, len(front))
	t.tied = resized(t.tied, (len(t.nearest)+63)/64)
	t.between.resize(len(front), len(t.nearest))
	for place, i := range front {
		t.table.Set(place, set[i].F())
	}
	for place, i := range front {
		row := t.row(place)
		t.table.SquaredDistances(row, set[i].F())
		row[place], t.alive[place] = math.Inf(1), true
	}
	for place := range front {
		t.findNearest(place)
	}
}

func (t *truncation) row(place int) points.Row { return t.between.row(place) }

// findNearest keeps a living member's value finite, even if the square of its distance is not.
func (t *truncation) findNearest(place int) {
	row := t.row(place)
	t.nearest[place] = min(row[row.LeastAt()], math.MaxFloat64)
}

func (t *truncation) mostCrowded() int {
	worst := t.nearest.LeastAt()
	distance := t.nearest[worst]
	t.nearest.AtMost(t.tied, distance)
	for place := range bitSet(t.tied).places {
		if place != worst && t.precedes(place, worst) {
			worst = place
		}
	}
	return worst
}

// precedes compares two members' ascending lists of distances, a distinct value at a time.
func (t *truncation) precedes(a, b int) bool {
	for reached := t.nearest[a]; !math.IsInf(reached, 1); {
		countA, _, nextA := t.row(a).Split(reached)
		countB, _, nextB := t.row(b).Split(reached)
		if countA != countB {
			return countA > countB
		}
		if nextA != nextB {
			return nextA < nextB
		}
		reached = nextA
	}
	return false
}

func (t *truncation) remove(gone int) {
	t.alive[gone], t.nearest[gone] = false, math.Inf(1)
	for place, distance := range t.row(gone)[:len(t.alive)] {
		t.between.values[place*t.between.width+gone] = math.Inf(1)
		if distance == t.nearest[place] && t.alive[place] {
			t.findNearest(place)
		}
	}
}
