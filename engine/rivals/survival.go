package rivals

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// Survival chooses from a pool of one or more evaluated solutions, and returns the
// positions of at most Run.Population. They are valid until its next call. It handles
// constraints and failed evaluations as the algorithm that it comes from does.
// It serves one run, so make it in your Algorithm's New.
type Survival func(pool []*engine.Solution) (survivors []int)

// NSGA2Survival takes whole fronts while they fit, and then the least crowded of the next.
func NSGA2Survival(run *engine.Run) Survival {
	var crowded crowdedSelection
	return func(pool []*engine.Solution) []int { return crowded.survivors(pool, run.Population) }
}

// NSGA3Survival takes whole fronts, and then fills the emptiest niches. It remembers the
// ideal point of all its pools. The Algorithm must have Lattice set.
func NSGA3Survival(run *engine.Run) Survival {
	a := newNSGA3(run)
	return func(pool []*engine.Solution) []int {
		a.members = pool
		return a.survivors(min(run.Population, len(pool)))
	}
}

// SPEA2Survival goes by the strength of dominators, and then by distance to neighbours.
// It needs 8n² bytes for a pool of n.
func SPEA2Survival(run *engine.Run) Survival {
	a := new(spea2)
	return func(pool []*engine.Solution) []int {
		a.members = pool
		return a.survivors(run.Population)
	}
}

// IBEASurvival deletes the least fit by the additive ε-indicator, with κ = 0.05.
func IBEASurvival(run *engine.Run) Survival {
	a := &ibea{pool: pool{run: run}, kappa: usualKappa}
	return func(pool []*engine.Solution) []int {
		a.members = pool
		return a.survivors(run.Population)
	}
}

// RVEASurvival keeps at most one solution for each vector of the lattice, by angle-penalised
// distance with α = 2. The vectors are never adapted. The Algorithm must have Lattice set.
func RVEASurvival(run *engine.Run) Survival {
	var guided guidedSelection
	guided.setVectors(engine.Weights(run.Shape.Objectives, run.Population))
	return func(pool []*engine.Solution) []int { return guided.survivors(pool, run.Progress()*run.Progress()) }
}

// ArchiveSurvival keeps only the non-dominated among the least violating, and of too many
// the least crowded. It is the archive of SMPSO and PPS.
func ArchiveSurvival(run *engine.Run) Survival {
	var archive archiveSelection
	return func(pool []*engine.Solution) []int { return archive.survivors(pool, run.Population) }
}

// archiveSelection keeps the solutions that no other outranks. Copies stay.
type archiveSelection struct {
	// costs has each survivor's negated crowding distance, as it was before any were cut.
	costs []cost

	constraints feasibleFirst
	sorter      engine.Sorter
	least       leastValues
}

// survivors lists at most n, the least crowded first.
func (a *archiveSelection) survivors(members []*engine.Solution, n int) []int {
	best := a.constraints.partUpTo(slices.Min(violationsOf(members)), members)
	front := a.sorter.SortPoints(objectivesOf(best), nil, 1)[0]
	crowding, most := a.sorter.Crowding(), mostCrowding(len(best[0].F()))
	front = a.least.of(front, min(n, len(front)), func(i int) float64 { return -min(crowding[i], most) })
	a.costs = resized(a.costs, len(front))
	for place, i := range front {
		a.costs[place] = cost{major: -crowding[i]}
	}
	return picked(a.constraints.at, front)
}
