package main

import (
	"cmp"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var crowdedDEAlgorithm = engine.Algorithm{
	Name: "crowded-de", Version: "1", Summary: "differential evolution, with NSGA-II's survival", Mutates: true,
	Parameters: []engine.Parameter{{Name: "scale", Summary: "the weight of a difference", Default: 0.5, Least: 0, Most: 2}},
	New: func(run *engine.Run) (engine.Strategy, error) {
		return &crowdedDE{run: run, scale: run.Number("scale")}, nil
	},
}

type crowdedDE struct {
	run        *engine.Run
	scale      float64
	population []*engine.Solution
	sorter     engine.Sorter
}

func (a *crowdedDE) Step() ([]*engine.Solution, error) {
	children, err := a.run.Evaluate(a.children()...)
	if err != nil {
		return nil, err
	}
	pool := slices.Concat(a.population, children)
	fronts := a.sorter.Sort(pool, a.run.Population)
	crowding := a.sorter.Crowding()
	slices.SortStableFunc(fronts[len(fronts)-1], func(i, j int) int { return cmp.Compare(crowding[j], crowding[i]) })
	a.population = nil
	for _, i := range slices.Concat(fronts...)[:a.run.Population] {
		a.population = append(a.population, pool[i])
	}
	return a.population, a.run.Log("non-dominated", float64(len(fronts[0])))
}

func (a *crowdedDE) children() (children []*engine.Solution) {
	if a.population == nil {
		return a.run.Sample(a.run.Population)
	}
	pick := func() *engine.Solution { return a.population[a.run.Random.IntN(len(a.population))] }
	for _, parent := range a.population {
		child := a.run.Differential(parent, pick(), pick(), a.scale)
		a.run.Mutate(child)
		children = append(children, child)
	}
	return children
}
