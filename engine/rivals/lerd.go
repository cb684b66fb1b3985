package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var lerdAlgorithm = engine.Algorithm{
	Name: "lerd", Title: "LERD", Citation: "He et al., 2024",
	Summary: "evolved groups of variables, in turn with MOEA/D-DE, for many variables",
	Parameters: []engine.Parameter{
		{Name: "masks", Summary: "K, the number of masks, each of which splits the variables in two", Default: 10, Least: 2, Most: 100, Whole: true},
		{Name: "samples", Summary: "trial solutions that score one mask", Default: 3, Least: 1, Most: 20, Whole: true},
		{Name: "maskGenerations", Summary: "G, the generations of the search for masks in each round", Default: 20, Most: 1000, Whole: true},
	},
	Mutates: true, Lattice: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &lerd{
			commons: commons{run: run}, lattice: engine.Weights(run.Shape.Objectives, run.Population),
			masks: make([]mask, int(run.Number("masks"))), samples: int(run.Number("samples")), maskGenerations: int(run.Number("maskGenerations")),
		}
		a.plan = append([]func() error{a.start}, a.sweeps(20)...)
		return a, nil
	},
}

// lerd is LERD: He, Cheng, Li, Tan and Jin, "Large-Scale Multiobjective Optimization via Reformulated
// Decision Variable Analysis", IEEE TEVC 28(1), 2024. Its search for masks is in lerd_masks.go.
type lerd struct {
	commons
	subproblems
	lattice                  [][]float64
	samples, maskGenerations int

	members []*engine.Solution
	masks   []mask
	// plan has the generations that are left of the present round.
	plan    []func() error
	crowded crowdedSelection
	extent  extent
}

func (a *lerd) Step() ([]*engine.Solution, error) {
	if len(a.plan) == 0 {
		a.plan = a.round()
	}
	err := a.plan[0]()
	a.plan = a.plan[1:]
	a.retain(a.members)
	return a.members, err
}

func (a *lerd) start() (err error) {
	a.members, err = a.sample()
	for m := range a.masks {
		a.masks[m] = randomMask(a.run.Random, len(a.run.Shape.Lower))
	}
	return err
}

// round searches for masks, evolves both groups of variables of each, and then spends as much again on sweeps.
func (a *lerd) round() []func() error {
	plan := []func() error{a.searchMasks}
	for m := range a.masks {
		for _, set := range []bool{true, false} {
			plan = append(plan, func() error { return a.evolveGroup(a.masks[m].variables(set)) })
		}
	}
	n := a.run.Population
	spent := len(a.masks) * ((a.maskGenerations+1)*a.samples + 2*n)
	return append(plan, a.sweeps((spent+n-1)/n)...)
}

// survive is NSGA-II's survival, from the population and some newcomers.
func (a *lerd) survive(newcomers []*engine.Solution) {
	pool := slices.Concat(a.members, newcomers)
	a.members = picked(pool, a.crowded.survivors(pool, a.run.Population))
}

// rankBySums measures the population's ranges, and returns each member's violation and sum.
func (a *lerd) rankBySums() []cost {
	a.extent.measure(a.members, a.run.Shape.Objectives)
	costs := make([]cost, len(a.members))
	for i, s := range a.members {
		costs[i] = cost{s.Violation(), a.sum(s)}
	}
	return costs
}

// sum is that of the objectives, each scaled by the population's range. It is +Inf for a rejected solution.
func (a *lerd) sum(s *engine.Solution) (sum float64) {
	if rejected(s) {
		return math.Inf(1)
	}
	for k, value := range s.F() {
		// A range that overflows, or that of a population of failures, adds nothing.
		if width := a.extent.most[k] - a.extent.least[k] + 1e-6; usable(width) {
			sum += min(max((value-a.extent.least[k])/width, -1e300), 1e300)
		}
	}
	return sum
}

// evolveGroup makes N copies of tournament winners. In child i, the group's variables are those of xᵢ + 0.5(a − b).
func (a *lerd) evolveGroup(group []int) error {
	random, costs := a.run.Random, a.rankBySums()
	anyone := func() *engine.Solution { return a.members[random.IntN(len(a.members))] }
	mutation := float64(a.run.Shape.Objectives) / (2 * float64(len(group)) * float64(len(a.run.Shape.Lower)))
	children := make([]*engine.Solution, len(a.members))
	for i, member := range a.members {
		child := a.run.Copy(a.members[tournament(random, costs)])
		donor := a.run.Differential(member, anyone(), anyone(), 0.5)
		for _, j := range group {
			if child.X()[j] = donor.X()[j]; random.Float64() < mutation {
				a.run.MutateVariable(child, j)
			}
		}
		a.run.Recycle(donor)
		children[i] = child
	}
	children, err := a.evaluate(children...)
	a.survive(children)
	return err
}

// sweeps plans a series of MOEA/D-DE's generations, which is set up afresh.
func (a *lerd) sweeps(n int) []func() error {
	plan := slices.Repeat([]func() error{a.sweep}, n)
	plan[0] = func() error {
		a.decompose()
		return a.sweep()
	}
	return plan
}

// decompose stretches the lattice by the population's ranges, and lets each member in turn take its best free weight.
func (a *lerd) decompose() {
	n, objectives := len(a.lattice), a.run.Shape.Objectives
	a.extent.measure(a.members, objectives)
	a.ideal = slices.Clone(a.extent.least)
	ranges := make([]float64, objectives)
	for k := range ranges {
		if ranges[k] = a.extent.most[k] - a.extent.least[k]; !usable(ranges[k]) {
			ranges[k] = 1
		}
	}
	weights, shrunk := matrix{slices.Concat(a.lattice...), objectives}, matrix{make([]float64, n*objectives), objectives}
	weights.stretch(ranges)
	widest := slices.Max(ranges)
	for i, w := range weights.values {
		weights.values[i], shrunk.values[i] = max(w, math.SmallestNonzeroFloat64), w/widest
	}
	a.weights = weights.rows()
	a.link(shrunk.rows(), usualNeighbours(n))

	placed, free := make([]*engine.Solution, n), firstPositions(n)
	for _, s := range a.members {
		best, least := 0, math.Inf(1)
		for place, j := range free {
			if value := a.value(s, j); value < least {
				best, least = place, value
			}
		}
		placed[free[best]] = s
		free = slices.Delete(free, best, best+1)
	}
	a.members = placed
}

// value is maxₖ (fₖ − zₖ)/wₖ, under weight j.
func (a *lerd) value(s *engine.Solution, j int) (value float64) {
	if rejected(s) {
		return math.Inf(1)
	}
	for k, f := range s.F() {
		value = max(value, (f-a.ideal[k])/a.weights[j][k])
	}
	return value
}

// sweep makes a child for each subproblem, which replaces all its mates that it equals or beats.
func (a *lerd) sweep() error {
	for i := 0; i < len(a.members) && !a.run.Done(); i++ {
		mates := a.mates(a.run.Random, i, 0.9)
		child := a.run.Differential(a.members[i], a.members[mates[0]], a.members[mates[1]], 0.5)
		a.run.Mutate(child)
		if _, err := a.evaluate(child); err != nil {
			return err
		}
		a.offer(child, mates)
	}
	return nil
}

func (a *lerd) offer(child *engine.Solution, mates []int32) {
	a.ideal.lower(child)
	for _, j := range mates {
		member := a.members[j]
		if !(cost{member.Violation(), a.value(member, int(j))}).below(cost{child.Violation(), a.value(child, int(j))}) {
			a.members[j] = child
		}
	}
}
