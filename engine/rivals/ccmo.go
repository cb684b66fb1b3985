package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var ccmoAlgorithm = engine.Algorithm{
	Name: "ccmo", Title: "CCMO", Citation: "Tian et al., 2021",
	Summary: "two populations that share children, of which one ignores the constraints",
	Crosses: true, Mutates: true, ScaleSensitive: true, MaxPopulation: maxPaired,
	New: func(run *engine.Run) (engine.Strategy, error) {
		return &ccmo{commons: commons{run: run}, main: ratedPopulation{constrained: true}}, nil
	},
}

// ccmo is CCMO: Tian, Zhang, Xiao, Zhang and Jin, "A Coevolutionary Framework for
// Constrained Multiobjective Optimization Problems", IEEE TEVC 25(1), 2021.
type ccmo struct {
	commons
	main, auxiliary ratedPopulation

	failures  feasibleFirst
	selection strengthSelection
}

// ratedPopulation has its members in order of SPEA2's fitness, as that was in their pool.
type ratedPopulation struct {
	constrained bool
	members     []*engine.Solution
	costs       []cost
}

func (a *ccmo) Step() ([]*engine.Solution, error) {
	if a.main.members == nil {
		return a.start()
	}
	children := slices.Concat(a.childrenOf(&a.main), a.childrenOf(&a.auxiliary))
	a.run.Mutate(children...)
	children, err := a.evaluate(children...)
	if err != nil {
		return nil, err
	}
	a.survive(&a.main, children)
	a.survive(&a.auxiliary, children)
	a.retain(a.main.members, a.auxiliary.members)
	return a.main.members, nil
}

func (a *ccmo) start() ([]*engine.Solution, error) {
	for _, population := range []*ratedPopulation{&a.main, &a.auxiliary} {
		start, err := a.sample()
		if err != nil {
			return nil, err
		}
		a.survive(population, start)
	}
	return a.main.members, nil
}

func (a *ccmo) childrenOf(p *ratedPopulation) []*engine.Solution {
	mate := func() *engine.Solution { return p.members[tournament(a.run.Random, p.costs)] }
	children := make([]*engine.Solution, a.run.Population/2)
	for i := range children {
		children[i] = a.run.Cross(mate(), mate())
	}
	return children
}

// survive is SPEA2's survival under the population's own dominance. Failed evaluations fill what room is left.
func (a *ccmo) survive(p *ratedPopulation, children []*engine.Solution) {
	pool, n := slices.Concat(p.members, children), a.run.Population
	fitness := slices.Repeat([]float64{math.Inf(1)}, len(pool))
	if rated := a.failures.partUpTo(math.MaxFloat64, pool); len(rated) > 0 {
		var violations []float64
		if p.constrained {
			violations = violationsOf(rated)
		}
		a.selection.choose(rated, violations, min(n, len(rated)))
		for place, i := range a.failures.at {
			fitness[i] = a.selection.fitness[place]
		}
	}
	survivors := a.failures.survivors(pool, a.selection.alive, n)
	survivors = a.selection.least.of(survivors, len(survivors), func(i int) float64 { return fitness[i] })
	p.members, p.costs = picked(pool, survivors), resized(p.costs, len(survivors))
	for place, i := range survivors {
		p.costs[place] = cost{major: fitness[i]}
	}
}
