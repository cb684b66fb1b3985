package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

var cTAEAAlgorithm = engine.Algorithm{
	Name: "c-taea", Title: "C-TAEA", Citation: "Li et al., 2019",
	Summary:    "an archive for convergence, and one for diversity that ignores the constraints",
	Parameters: []engine.Parameter{{Name: "mutationShare", Summary: "chance that a child goes through mutation", Default: 0.9, Most: 1}},
	Crosses:    true, CrossoverIndex: 30, Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxPaired,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &cTAEA{
			commons: commons{run: run}, mutationShare: run.Number("mutationShare"),
			weights: engine.Weights(run.Shape.Objectives, run.Population), ideal: newIdealPoint(run.Shape.Objectives),
		}
		a.rays.set(a.weights)
		return a, nil
	},
}

// cTAEA is C-TAEA as pymoo has it: Li, Chen, Fu and Yao, "Two-Archive Evolutionary Algorithm for
// Constrained Multiobjective Optimization", IEEE TEVC 23(2), 2019. Its archives are in ctaea_archives.go.
type cTAEA struct {
	commons
	mutationShare          float64
	convergence, diversity []*engine.Solution

	weights [][]float64
	rays    rays
	// ideal is over all evaluations, feasible or not.
	ideal idealPoint

	sorter     engine.Sorter
	least      leastValues
	translated matrix
	attached   []attachment
	distances  truncation
}

func (a *cTAEA) Step() (_ []*engine.Solution, err error) {
	var children []*engine.Solution
	if a.convergence == nil {
		children, err = a.sample()
	} else {
		children, err = a.evaluate(a.children()...)
	}
	if err != nil {
		return nil, err
	}
	a.ideal.lower(children...)
	pool := slices.Concat(a.convergence, children)
	a.convergence = picked(pool, a.converging(pool, a.run.Population))
	pool = slices.Concat(a.diversity, children)
	a.diversity = picked(pool, a.diversifying(pool, a.run.Population))
	a.retain(a.convergence, a.diversity)
	return a.convergence, nil
}

// children makes N, each again and again until its variables are new.
func (a *cTAEA) children() []*engine.Solution {
	const mostTries = 100
	n, both := a.run.Population, slices.Concat(a.convergence, a.diversity)
	var leading [2]int
	for _, i := range a.sorter.SortPoints(objectivesOf(both), nil, 1)[0] {
		leading[i/n]++
	}
	first := a.diversity
	if leading[0] > leading[1] {
		first = a.convergence
	}
	var known designs
	for _, s := range both {
		known.add(s)
	}
	children := make([]*engine.Solution, 0, n)
	for tries := 1; len(children) < n; tries++ {
		second := a.diversity
		if a.run.Random.IntN(2*n) < leading[0] {
			second = a.convergence
		}
		child := a.child(a.mate(first), a.mate(second))
		if tries < mostTries && known.has(child) {
			a.run.Recycle(child)
			continue
		}
		known.add(child)
		children, tries = append(children, child), 0
	}
	return children
}

// mate is the winner of two uniform draws. Where neither is better, the first is as good as a coin's choice.
func (a *cTAEA) mate(archive []*engine.Solution) *engine.Solution {
	first, second := archive[a.run.Random.IntN(len(archive))], archive[a.run.Random.IntN(len(archive))]
	if rejected(first) || second.Feasible() && outranks(second, first) {
		return second
	}
	return first
}

func (a *cTAEA) child(first, second *engine.Solution) *engine.Solution {
	if a.run.Random.IntN(2) == 1 {
		first, second = second, first
	}
	child := a.run.Cross(first, second)
	if a.run.Random.Float64() < a.mutationShare {
		a.run.Mutate(child)
	}
	return child
}

// designs is a set of solutions by their variables, whose sums tell most of them apart.
type designs struct {
	solutions []*engine.Solution
	sums      []uint64
}

func (d *designs) add(s *engine.Solution) {
	d.solutions, d.sums = append(d.solutions, s), append(d.sums, math.Float64bits(numeric.Sum(s.X())))
}

func (d *designs) has(s *engine.Solution) bool {
	sum := math.Float64bits(numeric.Sum(s.X()))
	for i, other := range d.sums {
		if other == sum && slices.Equal(d.solutions[i].X(), s.X()) {
			return true
		}
	}
	return false
}
