package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/points"
)

var lmocsoAlgorithm = engine.Algorithm{
	Name: "lmocso", Title: "LMOCSO", Citation: "Tian et al., 2020",
	Summary: "a competitive swarm, for many variables",
	Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &lmocso{pool: pool{run: run}, velocities: pool{run: run}, still: run.Blank()}
		clear(a.still.X())
		a.guided.setVectors(engine.Weights(run.Shape.Objectives, run.Population))
		return a, nil
	},
}

// lmocso is LMOCSO: Tian, Zheng, Zhang and Jin, "Efficient Large-Scale Multiobjective
// Optimization Based on a Competitive Swarm Optimizer", IEEE Trans. Cybernetics 50(8), 2020.
type lmocso struct {
	pool
	// velocities has each member's, in a solution that is never evaluated. still is the zero vector.
	velocities pool
	still      *engine.Solution
	guided     guidedSelection

	costs             []cost
	extent            extent
	scaled            matrix
	table             points.Table
	row               points.Row
	sorter            engine.Sorter
	places            []int
	children, leaders []*engine.Solution
}

func (a *lmocso) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		err = a.compete()
	} else {
		err = a.start()
		for range a.members {
			a.velocities.members = append(a.velocities.members, a.run.Copy(a.still))
		}
	}
	if err != nil {
		return nil, err
	}
	survivors := a.survivors()
	a.keep(survivors)
	a.velocities.keep(survivors)
	return a.members, nil
}

// compete splits the population into random pairs. Each gives a child of its loser,
// which learns from the winner, and a copy of its winner. Both are mutated.
func (a *lmocso) compete() error {
	a.measureFitness()
	order := a.shuffled()
	pairs := max(1, len(order)/2)
	a.children = resized(a.children, 2*pairs)
	a.velocities.members = slices.Grow(a.velocities.members, 2*pairs)[:len(order)+2*pairs]
	velocities := a.velocities.members[len(order):]
	for i := range pairs {
		// A lone member meets itself.
		loser, winner := order[i], order[min(pairs+i, len(order)-1)]
		if a.costs[loser].below(a.costs[winner]) {
			loser, winner = winner, loser
		}
		a.children[i], velocities[i] = a.learn(loser, winner)
		a.children[pairs+i], velocities[pairs+i] = a.run.Copy(a.members[winner]), a.run.Copy(a.velocities.members[winner])
	}
	a.run.Mutate(a.children...)
	return a.add(a.children)
}

// learn gives v′ = r₁v + r₂(x_winner − x), and the clipped x′ = x + v′ + r₁(v′ − v).
func (a *lmocso) learn(loser, winner int) (position, velocity *engine.Solution) {
	run, x, v := a.run, a.members[loser], a.velocities.members[loser]
	r1, r2 := run.Random.Float64(), run.Random.Float64()
	position, velocity = run.Blank(), run.Blank()
	run.AddDifference(velocity, a.still, v, a.still, r1)
	run.AddDifference(velocity, velocity, a.members[winner], x, r2)
	run.AddDifference(position, x, velocity, a.still, 1)
	run.AddDifference(position, position, velocity, v, r1)
	run.Clip(position)
	return position, velocity
}

func (a *lmocso) shuffled() []int {
	a.places = resized(a.places, len(a.members))
	for i := range a.places {
		j := a.run.Random.IntN(i + 1)
		a.places[i] = a.places[j]
		a.places[j] = i
	}
	return a.places
}

// measureFitness finds the shift-based density: with objectives scaled to [0, 1], the
// least ‖max(f(j) − f(i), 0)‖ over the others. Larger is better, and its square ranks alike.
func (a *lmocso) measureFitness() {
	n, objectives := len(a.members), a.run.Shape.Objectives
	a.extent.measure(a.members, objectives)
	a.scaled.resize(n, objectives)
	a.table.Reset(n, objectives, math.Inf(1))
	for i, s := range a.members {
		a.extent.scale(a.scaled.row(i), s.F())
		a.table.Set(i, a.scaled.row(i))
	}
	a.costs, a.row = resized(a.costs, n), a.row.Filled(n, 0)
	for i, s := range a.members {
		a.table.SquaredExcesses(a.row, a.scaled.row(i))
		a.row[i] = math.Inf(1)
		a.costs[i] = cost{s.Violation(), -a.row[a.row.LeastAt()]}
	}
}

// survivors discards each member that is dominated by one with no more violation,
// and gives the rest to RVEA's survival, with α = 2.
func (a *lmocso) survivors() []int {
	a.sorter.Sort(a.members, 0)
	a.leaders, a.places = a.leaders[:0], a.places[:0]
	for i, s := range a.members {
		if !a.outdone(i) {
			a.leaders, a.places = append(a.leaders, s), append(a.places, i)
		}
	}
	survivors := a.guided.survivors(a.leaders, a.run.Progress()*a.run.Progress())
	for i, place := range survivors {
		survivors[i] = a.places[place]
	}
	return survivors
}

func (a *lmocso) outdone(i int) bool {
	for j := range a.sorter.Dominators(i) {
		if a.members[j].Violation() <= a.members[i].Violation() {
			return true
		}
	}
	return false
}
