package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var thetaDEAAlgorithm = engine.Algorithm{
	Name: "theta-dea", Title: "θ-DEA", Citation: "Yuan et al., 2016",
	Summary:    "levels by penalised distance along each reference ray, for many objectives",
	Parameters: []engine.Parameter{{Name: "theta", Summary: "θ, the penalty on the distance from a ray", Default: 5, Most: 1e6}},
	Crosses:    true, Mutates: true, Lattice: true, MaxPopulation: maxSorted,
	New: newThetaDEA,
}

// thetaDEA is θ-DEA: Yuan, Xu, Wang and Yao, "A New Dominance Relation-Based Evolutionary
// Algorithm for Many-Objective Optimization", IEEE TEVC 20(1), 2016.
type thetaDEA struct {
	pool
	rays rays
	// thetas has each ray's penalty.
	thetas []float64
	// ideal and nadir come from feasible solutions. nadir is nil until there is one.
	ideal idealPoint
	nadir []float64

	constraints feasibleFirst
	sorter      engine.Sorter
	scaled      matrix
	plane       hyperplane
	attached    []attachment
	least       leastValues
}

func newThetaDEA(run *engine.Run) (engine.Strategy, error) {
	a := &thetaDEA{pool: pool{run: run}, ideal: newIdealPoint(run.Shape.Objectives)}
	weights := engine.Weights(run.Shape.Objectives, run.Population)
	a.rays.set(weights)
	a.thetas = slices.Repeat([]float64{run.Number("theta")}, len(weights))
	for j, weight := range weights {
		entries := 0
		for _, w := range weight {
			entries += bit(w > 1e-4)
		}
		if entries == 1 {
			a.thetas[j] = 1e6 // Members on the axes keep the intercepts true.
		}
	}
	return a, nil
}

func (a *thetaDEA) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		err = a.breed(a.lessViolating)
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.survivors(a.run.Population))
	return a.members, nil
}

func (a *thetaDEA) survivors(n int) []int {
	feasible := a.constraints.part(a.members)
	a.ideal.lower(feasible...)
	if a.nadir == nil && len(feasible) > 0 {
		var e extent
		e.measure(feasible, len(a.ideal))
		a.nadir = e.most
	}
	return a.constraints.choose(a.members, n, a.byLevels)
}

// byLevels chooses among the fronts that hold n. A member's level is its place on its ray, by
// d₁ + θd₂. Whole levels survive while they fit, and then random members of the next.
func (a *thetaDEA) byLevels(set []*engine.Solution, n int) []int {
	leading := slices.Concat(a.sorter.Sort(set, n)...)
	slices.Sort(leading)
	a.normalise(objectivesOf(picked(set, leading)))
	a.attached = a.rays.attach(a.attached, &a.scaled, len(leading))
	onRay, levels := make([]int, a.rays.count), make([][]int, len(leading))
	for _, place := range a.least.of(firstPositions(len(leading)), len(leading), a.value) {
		level := &onRay[a.attached[place].ray]
		levels[*level] = append(levels[*level], leading[place])
		*level++
	}
	survivors := make([]int, 0, n)
	for _, level := range levels {
		if room := n - len(survivors); len(level) > room {
			level = drawSome(a.run.Random, level, room)
		}
		survivors = append(survivors, level...)
	}
	slices.Sort(survivors)
	return survivors
}

// value is d₁ + θd₂, the distances along and across the ray.
func (a *thetaDEA) value(place int) float64 {
	at := a.attached[place]
	cos, sin := 1-float64(at.chord/2), math.Sqrt(squaredSine(at.chord))
	return at.length * (cos + float64(a.thetas[at.ray]*sin))
}

// normalise is NSGA-III's, but picks the extremes in units of the last nadir, and then moves the nadir to the intercepts.
func (a *thetaDEA) normalise(objectives [][]float64) {
	factors := make([]float64, len(a.ideal))
	for k, least := range a.ideal {
		if factors[k] = 1 / (a.nadir[k] - least); !usable(factors[k]) {
			factors[k] = 1
		}
	}
	a.ideal.translate(&a.scaled, objectives)
	a.scaled.stretch(factors)
	a.plane.findExtremes(&a.scaled, len(objectives), 1)
	a.ideal.translate(&a.scaled, objectives)
	factors = a.plane.throughExtremes(&a.scaled, len(objectives))
	a.scaled.stretch(factors)
	for k, least := range a.ideal {
		a.nadir[k] = least + 1/factors[k]
	}
}
