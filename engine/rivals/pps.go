package rivals

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

var ppsAlgorithm = engine.Algorithm{
	Name: "pps", Title: "PPS", Citation: "Fan et al., 2019",
	Summary: "MOEA/D-DE that pushes past the constraints, and then pulls back",
	Parameters: []engine.Parameter{
		{Name: "stallWindow", Summary: "l: the generations over which a stall is judged", Default: 20, Least: 2, Most: 10_000, Whole: true},
		{Name: "stallThreshold", Summary: "the greatest relative change that ends pushing", Default: 0.1, Most: 1},
		{Name: "relaxUntil", Summary: "the share of the generations after which ε is 0", Default: 0.9, Most: 1},
		{Name: "feasibleShare", Summary: "α: ε decays while a smaller share of the population is feasible", Default: 0.95, Most: 1},
		{Name: "relaxDecay", Summary: "τ: the share of ε that one such generation takes off", Default: 0.05, Most: 1},
		{Name: "relaxPower", Summary: "c: otherwise ε follows (share of the time left)^c", Default: 2, Most: 100},
		{Name: "neighbours", Summary: "neighbourhood size; a tenth of the population, rounded up, unless set", Formula: "N/10", Least: 2, Most: maxSorted, Whole: true},
		{Name: "matingProbability", Summary: "chance of mating in the neighbourhood, not the population", Default: 0.9, Most: 1},
		{Name: "replacementLimit", Summary: "most solutions that one child replaces; 0 is no limit", Default: 2, Most: maxSorted, Whole: true},
		{Name: "deScale", Summary: "differential evolution's F", Default: 0.5, Most: 1e6},
		{Name: "deRate", Summary: "differential evolution's CR", Default: 1, Most: 1},
	},
	Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	Accepts: func(settings map[string]string, population int) error {
		if neighbours := int(numberIn(settings, "neighbours")); neighbours > population {
			return fmt.Errorf("neighbours must be at most the population, %d, got %d", population, neighbours)
		}
		return nil
	},
	New: newPPS,
}

// pps is PPS-MOEA/D: Fan, Li, Cai, Li, Wei, Zhang, Deb and Goodman, "Push and Pull Search for Solving
// Constrained Multi-objective Optimization Problems", Swarm and Evolutionary Computation 44, 2019.
type pps struct {
	commons
	subproblems
	nearby, scale, rate float64
	replacementLimit    int
	stage               ppsStage

	members, archive []*engine.Solution
	archiving        archiveSelection
}

func newPPS(run *engine.Run) (engine.Strategy, error) {
	n, objectives := run.Population, run.Shape.Objectives
	a := &pps{
		commons: commons{run: run}, subproblems: subproblems{weights: engine.Weights(objectives, n), ideal: newIdealPoint(objectives)},
		nearby: run.Number("matingProbability"), scale: run.Number("deScale"), rate: run.Number("deRate"),
		replacementLimit: cmp.Or(int(run.Number("replacementLimit")), n),
		stage: ppsStage{
			window: int(run.Number("stallWindow")), threshold: run.Number("stallThreshold"),
			deadline:      float64(run.Number("relaxUntil") * float64((run.Budget+n-1)/n)),
			feasibleShare: run.Number("feasibleShare"), decay: run.Number("relaxDecay"), power: run.Number("relaxPower"),
		},
	}
	a.link(a.weights, cmp.Or(int(run.Number("neighbours")), usualNeighbours(n)))
	return a, nil
}

func (a *pps) Step() (_ []*engine.Solution, err error) {
	if a.members == nil {
		a.members, err = a.sample()
		a.ideal.lower(a.members...)
	} else {
		a.stage.advance(a.run.Evaluations()/a.run.Population, a.ideal, a.members)
		for i := 0; i < len(a.members) && err == nil && !a.run.Done(); i++ {
			err = a.breed(i)
		}
	}
	if err != nil {
		return nil, err
	}
	pool := slices.Concat(a.archive, a.members)
	if best := picked(pool, a.archiving.survivors(pool, a.run.Population)); best[0].Feasible() {
		a.archive = best
	}
	if a.retain(a.members, a.archive); a.archive == nil {
		return a.members, nil
	}
	return a.archive, nil
}

// breed makes subproblem i's child, and offers it to its mates in random order, the parents first.
func (a *pps) breed(i int) error {
	random := a.run.Random
	mates := a.mates(random, i, a.nearby)
	child := a.run.Differential(a.members[i], a.members[mates[0]], a.members[mates[1]], a.scale)
	if a.rate < 1 {
		for j, kept := range a.members[i].X() {
			if random.Float64() >= a.rate {
				child.X()[j] = kept
			}
		}
	}
	a.run.Mutate(child)
	if _, err := a.evaluate(child); err != nil {
		return err
	}
	a.ideal.lower(child)
	for place, replaced := 0, 0; place < len(mates) && replaced < a.replacementLimit; place++ {
		if place >= 2 {
			drawAt(random, mates, place)
		}
		if j := mates[place]; a.replaces(child, a.members[j], a.weights[j]) {
			a.members[j], replaced = child, replaced+1
		}
	}
	return nil
}

func (a *pps) replaces(child, member *engine.Solution, weight []float64) bool {
	if rejected(child) || rejected(member) {
		return rejected(member)
	}
	if a.stage.pulling {
		if child.Violation() < member.Violation() {
			return true
		}
		if child.Violation() > max(member.Violation(), a.stage.epsilon) {
			return false
		}
	}
	return a.tchebycheff(child, weight) <= a.tchebycheff(member, weight)
}

func (a *pps) tchebycheff(s *engine.Solution, weight []float64) (value float64) {
	for k, f := range s.F() {
		value = max(value, weight[k]*(f-a.ideal[k]))
	}
	return value
}

// ppsStage decides when pushing ends, and how much violation pulling then tolerates.
type ppsStage struct {
	window                                           int
	threshold, deadline, feasibleShare, decay, power float64

	pulling               bool
	epsilon, firstEpsilon float64
	// corners has the ideal point and the population's maxima, for each generation of the window.
	corners [][]float64
}

// advance comes before the children of generation k, which counts from 1.
func (s *ppsStage) advance(k int, ideal []float64, members []*engine.Solution) {
	if float64(k) >= s.deadline {
		s.pulling, s.epsilon = true, 0
		return
	}
	feasible, worst := 0, 0.0
	for _, member := range members {
		if feasible += bit(member.Violation() <= 1e-6); !rejected(member) {
			worst = max(worst, member.Violation())
		}
	}
	if !s.pulling && s.stalled(ideal, members) {
		s.pulling, s.epsilon, s.firstEpsilon = true, worst, worst
	}
	switch {
	case !s.pulling:
	case float64(feasible)/float64(len(members)) < s.feasibleShare:
		s.epsilon *= 1 - s.decay
	default:
		s.epsilon = s.firstEpsilon * numeric.Pow(1-float64(k)/s.deadline, s.power)
	}
}

// stalled records a generation's corners, and reports whether they have hardly moved within the window.
func (s *ppsStage) stalled(ideal []float64, members []*engine.Solution) bool {
	var e extent
	e.measure(members, len(ideal))
	now := slices.Concat(ideal, e.most)
	if s.corners = append(s.corners, now); len(s.corners) < s.window {
		return false
	}
	change := 0.0 // It is NaN, and so no stall, if every evaluation had failed.
	for i, old := range s.corners[0] {
		change = max(change, math.Abs(now[i]-old)/max(math.Abs(old), 1e-6))
	}
	s.corners = s.corners[1:]
	return change <= s.threshold
}
