package rivals

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/engine"
)

var gde3Algorithm = engine.Algorithm{
	Name: "gde3", Title: "GDE3", Citation: "Kukkonen and Lampinen, 2005",
	Summary: "differential evolution, with NSGA-II's survival",
	Parameters: []engine.Parameter{
		{Name: "deRate", Summary: "CR: the chance that a variable changes", Default: 0.5, Most: 1},
		{Name: "deScaleMin", Summary: "the least F, which is drawn for each trial", Most: 2},
		{Name: "deScaleMax", Summary: "the greatest F", Default: 1, Most: 2},
	},
	MaxPopulation: maxSorted,
	Accepts: func(settings map[string]string, population int) error {
		if population < 4 {
			return fmt.Errorf("population must be from 4 to %d for gde3, got %d", maxSorted, population)
		}
		if least, most := numberIn(settings, "deScaleMin"), numberIn(settings, "deScaleMax"); least > most {
			return fmt.Errorf("deScaleMin must be at most deScaleMax, which is %v, got %v", most, least)
		}
		return nil
	},
	New: func(run *engine.Run) (engine.Strategy, error) {
		return &gde3{
			pool: pool{run: run}, rate: run.Number("deRate"), leastScale: run.Number("deScaleMin"), mostScale: run.Number("deScaleMax"),
			variables: make([]int, len(run.Shape.Lower)),
		}, nil
	},
}

// numberIn reads a resolved setting. One that is left to its Formula is 0.
func numberIn(settings map[string]string, name string) float64 {
	value, _ := strconv.ParseFloat(settings[name], 64)
	return value
}

// gde3 is GDE3 as pymoo has it: Kukkonen and Lampinen, "GDE3: The Third Evolution Step of
// Generalized Differential Evolution", IEEE Congress on Evolutionary Computation, 2005.
type gde3 struct {
	pool
	rate, leastScale, mostScale float64
	crowded                     crowdedSelection
	variables                   []int
}

func (a *gde3) Step() ([]*engine.Solution, error) {
	if !a.started() {
		err := a.start()
		return a.members, err
	}
	trials := make([]*engine.Solution, len(a.members))
	for i := range trials {
		trials[i] = a.trial(i)
	}
	if err := a.add(trials); err != nil {
		return nil, err
	}
	a.keep(a.undefeated(a.run.Population))
	a.keep(a.crowded.survivors(a.members, a.run.Population))
	return a.members, nil
}

// trial gives some variables of member i the values base + F·(first − second), from three
// other members. Each variable's F has a jitter of its own.
func (a *gde3) trial(i int) *engine.Solution {
	random, picks := a.run.Random, [4]int{i}
	for n := 1; n < len(picks); {
		if picks[n] = a.anyone(); !slices.Contains(picks[:n], picks[n]) {
			n++
		}
	}
	base, first, second := a.members[picks[1]].X(), a.members[picks[2]].X(), a.members[picks[3]].X()
	trial, scale := a.run.Copy(a.members[i]), uniform(random, a.leastScale, a.mostScale)
	x, lower, upper := trial.X(), a.run.Shape.Lower, a.run.Shape.Upper
	for _, j := range a.chooseVariables() {
		jitter := 1 + float64(1e-4*(random.Float64()-0.5))
		switch x[j] = base[j] + float64(scale*jitter*(first[j]-second[j])); {
		case x[j] < lower[j]:
			x[j] = uniform(random, lower[j], base[j])
		case x[j] > upper[j]:
			x[j] = uniform(random, upper[j], base[j])
		}
	}
	a.run.Clip(trial) // Only rounding can have left a variable outside.
	return trial
}

// chooseVariables takes each with probability CR, and at least one.
func (a *gde3) chooseVariables() []int {
	n := 0
	for j := range a.variables {
		a.variables[n] = j
		n += bit(a.run.Random.Float64() < a.rate)
	}
	if n == 0 {
		a.variables[0], n = a.run.Random.IntN(len(a.variables)), 1
	}
	return a.variables[:n]
}

// undefeated lists each of the first n members and then its trial, but for one that the other outranks.
func (a *gde3) undefeated(n int) []int {
	left := make([]int, 0, 2*n)
	for i, member := range a.members[:n] {
		tried := n+i < len(a.members)
		if !tried || !outranks(a.members[n+i], member) {
			left = append(left, i)
		}
		if tried && !outranks(member, a.members[n+i]) {
			left = append(left, n+i)
		}
	}
	return left
}
