package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/points"
)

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
