package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// mask has a bit for each variable.
type mask []bool

func randomMask(random *engine.Random, dimension int) mask {
	m := make(mask, dimension)
	for j := range m {
		m[j] = random.IntN(2) == 1
	}
	return m
}

// variables lists those whose bits are set, or those whose bits are not.
func (m mask) variables(set bool) []int {
	list, n := make([]int, len(m)), 0
	for j, value := range m {
		list[n] = j
		n += bit(value == set)
	}
	return list[:n]
}

// crossedWith is one-point crossover, and then a flip of each bit with probability 1/d.
func (m mask) crossedWith(other mask, random *engine.Random) mask {
	cut := 1 + random.IntN(len(m))
	child := slices.Concat(m[:cut], other[cut:])
	for j := range child {
		if random.IntN(len(child)) == 0 {
			child[j] = !child[j]
		}
	}
	return child
}

// maskSearch is what the trials of one search for masks are made from, and those trials.
type maskSearch struct {
	best *engine.Solution
	// reach has a quarter of the population's range in each variable.
	reach  []float64
	trials []*engine.Solution
}

// searchMasks runs NSGA-II on the masks, for a low sum with few bits. Its trials then compete with the population.
func (a *lerd) searchMasks() error {
	search := a.newMaskSearch()
	var scores [][]float64
	var masks []mask
	newcomers := a.masks
	for generation := 0; generation <= a.maskGenerations; generation++ {
		scored, err := a.score(newcomers, search)
		if err != nil {
			return err
		}
		if a.run.Done() {
			break
		}
		masks, scores = append(masks, newcomers...), append(scores, scored...)
		fronts := a.crowded.sorter.SortPoints(scores, nil, len(a.masks))
		survivors := a.crowded.fill(fronts, a.crowded.sorter.Crowding(), mostCrowding(2), len(a.masks))
		masks, scores = picked(masks, survivors), picked(scores, survivors)
		if a.masks = masks; generation < a.maskGenerations {
			newcomers = a.breedMasks()
		}
	}
	a.survive(search.trials)
	return nil
}

func (a *lerd) newMaskSearch() *maskSearch {
	best, costs := 0, a.rankBySums()
	least, most := slices.Clone(a.members[0].X()), slices.Clone(a.members[0].X())
	for i, s := range a.members {
		if costs[i].below(costs[best]) {
			best = i
		}
		for j, x := range s.X() {
			least[j], most[j] = min(least[j], x), max(most[j], x)
		}
	}
	for j := range most {
		most[j] = (most[j] - least[j]) / 4
	}
	return &maskSearch{best: a.members[best], reach: most}
}

func (a *lerd) breedMasks() []mask {
	mate := func() mask { return a.masks[tournament(a.run.Random, a.crowded.costs)] }
	children := make([]mask, len(a.masks))
	for i := range children {
		children[i] = mate().crossedWith(mate(), a.run.Random)
	}
	return children
}

// score gives each mask two objectives: the least sum of its trials, and its number of set bits.
func (a *lerd) score(masks []mask, search *maskSearch) ([][]float64, error) {
	if len(search.trials) > maxSorted {
		// More would be too many to sort, so only those that could survive are kept.
		search.trials = picked(search.trials, a.crowded.survivors(search.trials, a.run.Population))
		a.retain(a.members, search.trials)
	}
	scores, trials := make([][]float64, len(masks)), make([]*engine.Solution, 0, len(masks)*a.samples)
	for m, mask := range masks {
		variables := mask.variables(true)
		scores[m] = []float64{math.Inf(1), float64(len(variables))}
		for range a.samples {
			trials = append(trials, a.trial(variables, search))
		}
	}
	trials, err := a.evaluate(trials...)
	for i, trial := range trials {
		score := scores[i/a.samples]
		score[0] = min(score[0], a.sum(trial))
	}
	search.trials = append(search.trials, trials...)
	return scores, err
}

// trial is the best member with some variables replaced by draws from 0 to their reach.
// As in the authors' program, the draws are not added to anything, so they pull towards 0.
func (a *lerd) trial(variables []int, search *maskSearch) *engine.Solution {
	trial := a.run.Copy(search.best)
	for _, j := range variables {
		trial.X()[j] = a.run.Random.Float64() * search.reach[j]
	}
	a.run.Clip(trial)
	return trial
}
