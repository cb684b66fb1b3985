package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// place lists the positions of a set that belong to each ray, and returns each solution's Tchebycheff
// value under its ray's weight. A rejected solution belongs to no ray, and its value is +Inf.
func (a *cTAEA) place(set []*engine.Solution) (onRay [][]int, values []float64) {
	a.ideal.translate(&a.translated, objectivesOf(set))
	for i, s := range set {
		if rejected(s) {
			clear(a.translated.row(i))
		}
	}
	a.attached = a.rays.attach(a.attached, &a.translated, len(set))
	onRay, values = make([][]int, len(a.weights)), make([]float64, len(set))
	for i, s := range set {
		if rejected(s) {
			values[i] = math.Inf(1)
			continue
		}
		ray := a.attached[i].ray
		onRay[ray] = append(onRay[ray], i)
		for k, f := range s.F() {
			values[i] = max(values[i], (f-a.ideal[k])/max(a.weights[ray][k], 1e-4))
		}
	}
	return onRay, values
}

// converging chooses the next convergence archive.
func (a *cTAEA) converging(pool []*engine.Solution, n int) []int {
	var split feasibleFirst
	if feasible := split.part(pool); len(feasible) > n {
		leading := picked(split.at, slices.Concat(a.sorter.Sort(feasible, n)...))
		return picked(leading, a.thin(picked(pool, leading), n))
	}
	// The infeasible fill up, by fronts of violation and value.
	others, survivors := picked(pool, split.others), split.at
	_, values := a.place(others)
	pairs := make([][]float64, len(others))
	for i, s := range others {
		pairs[i] = []float64{s.Violation(), values[i]}
	}
	for _, front := range a.sorter.SortPoints(pairs, nil, n-len(survivors)) {
		if room := n - len(survivors); len(front) > room {
			front = a.least.of(front, room, func(i int) float64 { return others[i].Violation() })
		}
		survivors = append(survivors, picked(split.others, front)...)
	}
	return survivors
}

// thin deletes until n are left. Each time, every fullest ray names a member, and the one of greatest value goes.
func (a *cTAEA) thin(set []*engine.Solution, n int) []int {
	onRay, values := a.place(set)
	a.distances.measure(set, firstPositions(len(set)))
	for range len(set) - n {
		fullest := 0
		for _, members := range onRay {
			fullest = max(fullest, len(members))
		}
		worst, itsRay := -1, 0
		for ray, members := range onRay {
			if len(members) < fullest {
				continue
			}
			if named := a.name(members, values); worst < 0 || values[named] > values[worst] {
				worst, itsRay = named, ray
			}
		}
		onRay[itsRay] = slices.DeleteFunc(onRay[itsRay], func(i int) bool { return i == worst })
		a.distances.remove(worst)
	}
	return marked(nil, a.distances.alive)
}

// name returns a ray's member of greatest value. But if the ray's two closest members are closer
// to each other than that one is to anyone, it returns the one of them with the greater value.
func (a *cTAEA) name(members []int, values []float64) int {
	named := members[0]
	for _, i := range members[1:] {
		if values[i] > values[named] {
			named = i
		}
	}
	closest := a.distances.nearest[named]
	for place, i := range members {
		if a.distances.nearest[i] >= closest {
			continue
		}
		row := a.distances.row(i)
		for _, j := range members[place+1:] {
			if row[j] < closest {
				if closest, named = row[j], i; values[j] > values[i] {
					named = j
				}
			}
		}
	}
	return named
}

// diversifying chooses the next diversity archive. In round t, a ray that has c members of the
// convergence archive gives up to t − c more of its own, so the rays that are empty there come first.
func (a *cTAEA) diversifying(pool []*engine.Solution, n int) []int {
	taken, _ := a.place(a.convergence)
	onRay, values := a.place(pool)
	placed := 0
	for _, members := range onRay {
		placed += len(members)
	}
	survivors, wanted := make([]int, 0, n), min(n, placed)
	for round := 1; len(survivors) < wanted; round++ {
		for ray, members := range onRay {
			for range min(round-len(taken[ray]), len(members), wanted-len(survivors)) {
				best := leastUndominated(pool, onRay[ray], values)
				survivors, onRay[ray] = append(survivors, onRay[ray][best]), slices.Delete(onRay[ray], best, best+1)
			}
		}
	}
	for i := 0; len(survivors) < n; i++ {
		if rejected(pool[i]) {
			survivors = append(survivors, i)
		}
	}
	return survivors
}

// leastUndominated returns the first place in a list of a member of least value that none in the list dominates.
// There is one, since a dominator's value on the same ray is no greater.
func leastUndominated(pool []*engine.Solution, members []int, values []float64) int {
	least := math.Inf(1)
	for _, i := range members {
		least = min(least, values[i])
	}
	return slices.IndexFunc(members, func(i int) bool {
		return values[i] == least && !slices.ContainsFunc(members, func(j int) bool { return dominates(pool[j].F(), pool[i].F()) })
	})
}
