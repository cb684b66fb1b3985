package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

var rveaAlgorithm = engine.Algorithm{
	Name: "rvea", Title: "RVEA", Citation: "Cheng et al., 2016",
	Summary: "one survivor for each reference vector, by angle-penalised distance",
	Parameters: []engine.Parameter{
		{Name: "penaltyRate", Summary: "α: the angle's penalty grows as (share of budget spent)^α", Default: 2, Most: 100},
		{Name: "adaptEvery", Summary: "fr: the share of the budget between adaptations of the vectors; 0 is never", Default: 0.1, Most: 1},
	},
	Crosses: true, Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &rvea{pool: pool{run: run}, lattice: engine.Weights(run.Shape.Objectives, run.Population), alpha: run.Number("penaltyRate")}
		a.period = int(math.Ceil(run.Number("adaptEvery") * float64(run.Budget) / float64(run.Population)))
		a.guided.setVectors(a.lattice)
		return a, nil
	},
}

// rvea is RVEA: Cheng, Jin, Olhofer and Sendhoff, "A Reference Vector Guided
// Evolutionary Algorithm for Many-Objective Optimization", IEEE TEVC 20(5), 2016.
type rvea struct {
	pool
	lattice [][]float64
	alpha   float64
	// period is the time between adaptations, in units of N evaluations.
	period int
	guided guidedSelection
}

func (a *rvea) Step() ([]*engine.Solution, error) {
	if !a.started() {
		err := a.start()
		return a.members, err
	}
	if err := a.breed(a.anyone); err != nil {
		return nil, err
	}
	a.keep(a.guided.survivors(a.members, numeric.Pow(a.run.Progress(), a.alpha)))
	if n := a.run.Population; a.period > 0 && (a.run.Evaluations()+n-1)/n%a.period == 0 {
		a.adapt()
	}
	return a.members, nil
}

// adapt stretches the lattice by the population's ranges, unless one of them is zero.
func (a *rvea) adapt() {
	var e extent
	e.measure(a.members, a.run.Shape.Objectives)
	vectors := make([][]float64, len(a.lattice))
	for j, weight := range a.lattice {
		vectors[j] = slices.Clone(weight)
		for k := range weight {
			if !e.varies(k) {
				return
			}
			vectors[j][k] *= e.most[k] - e.least[k]
		}
	}
	a.guided.setVectors(vectors)
}

// guidedSelection is RVEA's survival.
type guidedSelection struct {
	rays rays
	// gaps has γ, each vector's least angle to another.
	gaps []float64

	extent     extent
	translated matrix
	attached   []attachment
	costs      []cost
	best       []int
}

func (g *guidedSelection) setVectors(vectors [][]float64) {
	g.rays.set(vectors)
	g.gaps = resized(g.gaps, len(vectors))
	for j, vector := range vectors {
		// Objectives in very different units can make two vectors equal.
		g.gaps[j] = max(g.rays.gap(j, vector), 0x1p-500)
	}
}

// survivors gives each vector that has members the one with the least violation, and of
// those the least angle-penalised distance, (1 + M·weight·θ/γ)·‖f − least‖.
func (g *guidedSelection) survivors(members []*engine.Solution, weight float64) []int {
	g.extent.measure(members, len(members[0].F()))
	return g.survivorsFrom(g.extent.least, members, weight)
}

// survivorsFrom is survivors with another origin, which no member is below.
func (g *guidedSelection) survivorsFrom(least []float64, members []*engine.Solution, weight float64) []int {
	objectives := len(least)
	g.translated.resize(len(members), objectives)
	for i, s := range members {
		row := g.translated.row(i)
		for k, value := range s.F() {
			row[k] = value - least[k]
		}
		if rejected(s) {
			clear(row)
		}
	}
	g.attached, g.costs = g.rays.attach(g.attached, &g.translated, len(members)), resized(g.costs, len(members))
	for i, a := range g.attached {
		penalty := float64(objectives) * weight * angle(a.chord) / g.gaps[a.ray]
		g.costs[i] = cost{members[i].Violation(), (1 + penalty) * a.length}
	}
	if survivors := g.bestOfEachVector(members); len(survivors) > 0 {
		return survivors
	}
	// Every evaluation was rejected. The newest solutions carry the search on.
	g.best = g.best[:0]
	for i := max(0, len(members)-len(g.gaps)); i < len(members); i++ {
		g.best = append(g.best, i)
	}
	return g.best
}

func (g *guidedSelection) bestOfEachVector(members []*engine.Solution) []int {
	// A vector starts with a stand-in, after the members, that only a rejected member does not beat.
	nobody := len(members)
	g.costs, g.best = append(g.costs, cost{math.Inf(1), math.Inf(-1)}), resized(g.best, len(g.gaps))
	for j := range g.best {
		g.best[j] = nobody
	}
	for i, a := range g.attached {
		best := g.best[a.ray]
		g.best[a.ray] = best + (i-best)*bit(g.costs[i].below(g.costs[best]))
	}
	n := 0
	for _, i := range g.best {
		g.best[n] = i
		n += bit(i != nobody)
	}
	return g.best[:n]
}
