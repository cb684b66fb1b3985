package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
)

var smsEMOAAlgorithm = engine.Algorithm{
	Name: "sms-emoa", Title: "SMS-EMOA", Citation: "Beume et al., 2007",
	Summary: "one child at a time, and the least hypervolume contributor goes",
	Crosses: true, Mutates: true, MaxPopulation: maxSorted,
	Parameters: []engine.Parameter{{
		// Stored runs are keyed by their differences from this default, so it stays.
		Name: "referenceFactor", Default: 1.1, Least: 1.01, Most: 100,
		Summary: "the reference point's place, in ranges of the front; 1.5 in a sweep file unless set",
	}},
	New: func(run *engine.Run) (_ engine.Strategy, err error) {
		a := &smsEMOA{pool: pool{run: run}, fronts: newSteadyFronts(run.Population+1, run.Shape.Objectives)}
		a.contributions, err = newContributions(run.Population+1, run.Shape.Objectives, run.Number("referenceFactor"))
		return a, err
	},
}

// smsEMOA is SMS-EMOA: Beume, Naujoks and Emmerich, "SMS-EMOA: Multiobjective
// selection based on dominated hypervolume", EJOR 181(3), 2007.
//
// Its members keep their places, of which there are N + 1, so that fronts
// (smsemoa_fronts.go) and contributions (smsemoa_contributions.go) can be updated.
type smsEMOA struct {
	pool
	places []resident
	// vacant is the place for the next child.
	vacant, infeasible int
	births             int
	fronts             *steadyFronts
	contributions      *contributions
}

// resident is a member and its number in the order of birth, from 1.
type resident struct {
	*engine.Solution
	birth int
}

func (a *smsEMOA) Step() ([]*engine.Solution, error) {
	if !a.started() {
		err := a.start()
		a.settle(a.members)
		return a.members, err
	}
	for step := 0; step < a.run.Population && !a.run.Done(); step++ {
		first, second := a.run.Random.IntN(len(a.members)), a.run.Random.IntN(len(a.members)-1)
		child := a.run.Cross(a.member(first), a.member(second+bit(second >= first)))
		a.run.Mutate(child)
		if _, err := a.run.Evaluate(child); err != nil {
			return nil, err
		}
		a.insert(child)
		a.remove(a.worst())
	}
	for i := range a.members {
		a.members[i] = a.member(i)
	}
	return a.members, nil
}

func (a *smsEMOA) settle(start []*engine.Solution) {
	a.places = make([]resident, len(start)+1)
	for _, s := range start {
		a.insert(s)
		a.vacant++
	}
}

// member counts the places that are not vacant.
func (a *smsEMOA) member(i int) *engine.Solution { return a.places[i+bit(i >= a.vacant)].Solution }

func (a *smsEMOA) insert(s *engine.Solution) {
	a.births++
	a.places[a.vacant] = resident{s, a.births}
	if s.Feasible() {
		a.fronts.insert(a.vacant, s.F())
	} else {
		a.infeasible++
	}
}

func (a *smsEMOA) remove(place int) {
	if a.places[place].Feasible() {
		a.fronts.removeFromWorst(place)
	} else {
		a.infeasible--
	}
	a.run.Recycle(a.places[place].Solution)
	a.vacant = place
}

// worst is the member with the most violation, or if all are feasible, the least
// contributor of the worst front. Of equals it is the oldest.
func (a *smsEMOA) worst() (worst int) {
	if a.infeasible == 0 {
		return a.contributions.least(a.fronts.worst(), a.places)
	}
	highest := cost{major: math.Inf(1)}
	for place, r := range a.places {
		if c := (cost{-r.Violation(), float64(r.birth)}); c.below(highest) {
			worst, highest = place, c
		}
	}
	return worst
}
