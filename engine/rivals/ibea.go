package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
	"github.com/paretogrid/paretogrid/engine/points"
)

var ibeaAlgorithm = engine.Algorithm{
	Name: "ibea", Title: "IBEA", Citation: "Zitzler and Künzli, 2004",
	Summary: "fitness from the additive epsilon indicator",
	// Below the least κ, e^(1/κ) would overflow.
	Parameters: []engine.Parameter{{Name: "kappa", Summary: "κ, the scaling factor of fitness", Default: usualKappa, Least: 0.002, Most: 1000}},
	Crosses:    true, Mutates: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		return &ibea{pool: pool{run: run}, kappa: run.Number("kappa")}, nil
	},
}

const usualKappa = 0.05

// ibea is adaptive IBEA: Zitzler and Künzli, "Indicator-Based Selection in
// Multiobjective Search", PPSN VIII, 2004.
//
// With objectives scaled to [0, 1], I(i, j) = maxₖ (fₖ(i) − fₖ(j)), and the paper's c,
// the greatest |I|, is 1. Member i lowers the fitness of j by
//
//	exp(−I(i, j)/κ) = minₖ exp(−fₖ(i)/κ)·exp(fₖ(j)/κ),
//
// so a generation needs an exponential for each member and objective, and not for each pair.
type ibea struct {
	pool
	kappa float64
	costs []cost

	constraints feasibleFirst
	extent      extent
	// rising holds exp(f/κ), and falling exp(−f/κ), for each feasible member.
	rising  points.Table
	falling matrix
	fitness points.Row
	alive   []bool
}

func (a *ibea) Step() ([]*engine.Solution, error) {
	if !a.started() {
		err := a.start()
		return a.members, err
	}
	a.rankMates()
	if err := a.breed(func() int { return a.tournament(a.costs) }); err != nil {
		return nil, err
	}
	a.keep(a.survivors(a.run.Population))
	return a.members, nil
}

// rankMates finds the fitness within the population alone.
func (a *ibea) rankMates() {
	a.measure(a.constraints.part(a.members))
	a.costs = resized(a.costs, len(a.members))
	for i, s := range a.members {
		a.costs[i] = cost{major: s.Violation()}
	}
	for place, i := range a.constraints.at {
		a.costs[i].minor = -a.fitness[place]
	}
}

// survivors deletes the least fit member, and its terms from the others' fitness, until n are left.
func (a *ibea) survivors(n int) []int {
	feasible := a.constraints.part(a.members)
	a.measure(feasible)
	for range len(feasible) - n {
		worst := a.fitness.LeastAt()
		a.rising.AddLeastProducts(a.fitness, a.falling.row(worst), 1)
		a.fitness[worst], a.alive[worst] = math.Inf(1), false
	}
	return a.constraints.survivors(a.members, a.alive, n)
}

// measure finds F(j) = −Σ exp(−I(i, j)/κ), over all i of a set but j.
func (a *ibea) measure(set []*engine.Solution) {
	objectives := a.run.Shape.Objectives
	a.extent.measure(set, objectives)
	a.rising.Reset(len(set), objectives, 0)
	a.falling.resize(len(set), objectives)
	a.fitness, a.alive = a.fitness.Filled(len(set), math.Inf(1)), resized(a.alive, len(set))
	for i, s := range set {
		a.extent.scale(a.falling.row(i), s.F())
		a.fitness[i], a.alive[i] = 0, true
	}
	for k := range objectives {
		rising, varies := a.rising.Objective(k), a.extent.varies(k)
		for i := range set {
			value := &a.falling.row(i)[k]
			rising[i] = numeric.Exp(*value / a.kappa)
			// An objective that does not vary is left out, by a product that is never the least.
			if *value = 1 / rising[i]; !varies {
				*value = numeric.Exp(1 / a.kappa)
			}
		}
	}
	for i := range set {
		own := a.fitness[i]
		a.rising.AddLeastProducts(a.fitness, a.falling.row(i), -1)
		a.fitness[i] = own
	}
}
