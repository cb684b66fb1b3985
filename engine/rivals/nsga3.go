package rivals

import (
	"github.com/paretogrid/paretogrid/engine"
)

var nsga3Algorithm = engine.Algorithm{
	Name: "nsga3", Title: "NSGA-III", Citation: "Deb and Jain, 2014",
	Summary: "non-dominated fronts, then niches around reference rays",
	Crosses: true, Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) { return newNSGA3(run), nil },
}

// nsga3 is NSGA-III: Deb and Jain, "An Evolutionary Many-Objective Optimization
// Algorithm Using Reference-Point-Based Nondominated Sorting Approach, Part I",
// IEEE TEVC 18(4), 2014.
type nsga3 struct {
	pool
	rays rays
	// ideal is the least value of each objective over all feasible evaluations.
	ideal idealPoint

	sorter engine.Sorter
	// leading is the members of the fronts that hold N. scaled and attached have a row for each.
	leading  []int
	scaled   matrix
	attached []attachment
	chosen   []bool
	plane    hyperplane
	niches   niches
}

func newNSGA3(run *engine.Run) *nsga3 {
	a := &nsga3{pool: pool{run: run}, ideal: newIdealPoint(run.Shape.Objectives)}
	a.rays.set(engine.Weights(run.Shape.Objectives, run.Population))
	return a
}

func (a *nsga3) Step() (_ []*engine.Solution, err error) {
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

// survivors takes whole fronts while they fit in n, and fills up from the next by niching.
func (a *nsga3) survivors(n int) []int {
	a.ideal.lowerByFeasible(a.members)
	fronts := a.sorter.Sort(a.members, n)
	last := fronts[len(fronts)-1]
	a.leading, a.chosen = a.leading[:0], zeroed(a.chosen, len(a.members))
	for _, front := range fronts {
		a.leading = append(a.leading, front...)
	}
	// An infeasible front holds equal violations, and its earliest members survive.
	sure := n
	if len(a.leading) > n && a.members[last[0]].Feasible() {
		sure = len(a.leading) - len(last)
		a.normalise()
		a.attached = a.rays.attach(a.attached, &a.scaled, len(a.leading))
		for _, place := range a.niches.fill(a.attached, sure, n-sure, a.rays.count, a.run.Random) {
			a.chosen[a.leading[place]] = true
		}
	}
	for _, i := range a.leading[:sure] {
		a.chosen[i] = true
	}
	a.leading = marked(a.leading, a.chosen)
	return a.leading
}

// normalise moves the ideal point to the origin, and the intercepts to 1.
func (a *nsga3) normalise() {
	a.scaled.resize(len(a.leading), len(a.ideal))
	for place, i := range a.leading {
		row := a.scaled.row(place)
		for k, value := range a.members[i].F() {
			row[k] = value - a.ideal[k]
		}
	}
	factors := a.plane.inverseIntercepts(&a.scaled, len(a.leading))
	for place := range a.leading {
		row := a.scaled.row(place)
		for k, factor := range factors {
			row[k] *= factor
		}
	}
}
