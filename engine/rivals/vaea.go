package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var vaeaAlgorithm = engine.Algorithm{
	Name: "vaea", Title: "VaEA", Citation: "Xiang et al., 2017",
	Summary: "the widest angles between members, with no lattice, for many objectives",
	Crosses: true, Mutates: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) { return &vaea{pool: pool{run: run}}, nil },
}

// vaea is VaEA: Xiang, Zhou, Li and Chen, "A Vector Angle-Based Evolutionary Algorithm
// for Unconstrained Many-Objective Optimization", IEEE TEVC 21(1), 2017.
type vaea struct {
	pool
	constraints feasibleFirst
	sorter      engine.Sorter
	extent      extent
	scaled      matrix
	spread      spread
	least       leastValues
}

func (a *vaea) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		err = a.breed(a.lessViolating)
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.constraints.choose(a.members, a.run.Population, a.byAngles))
	return a.members, nil
}

// byAngles starts from the fronts before the last. It adds the member at the widest angle from
// the chosen, and lets a candidate displace a worse member in nearly its own direction.
func (a *vaea) byAngles(set []*engine.Solution, n int) []int {
	fronts := a.sorter.Sort(set, n)
	leading := slices.Concat(fronts...)
	sure := len(leading) - len(fronts[len(fronts)-1])
	slices.Sort(leading[:sure])
	members := picked(set, leading)
	sums := a.scale(members)
	first := firstPositions(sure)
	if sure == 0 {
		first = slices.Concat(nearestToAxes(members), a.least.of(firstPositions(len(sums)), min(a.scaled.width, len(sums)), func(i int) float64 { return sums[i] }))
	}
	s := &a.spread
	s.reset(a.scaled.rows())
	for _, i := range first {
		if s.count() < n {
			s.choose(i)
		}
	}
	for narrow := math.Pi / float64(2*(n+1)); s.count() < n; {
		if s.choose(s.farthest()); len(s.open) == 0 {
			break
		}
		candidate := s.closest()
		if member := s.nearest[candidate]; sums[candidate] < sums[member] && angle(s.gaps[candidate]) < narrow {
			s.choose(candidate)
			s.release(member)
		}
	}
	return picked(leading, marked(nil, s.chosen))
}

// scale maps each objective to [0, 1], and returns each member's sum of them.
func (a *vaea) scale(members []*engine.Solution) []float64 {
	objectives, sums := len(members[0].F()), make([]float64, len(members))
	a.extent.measure(members, objectives)
	a.scaled.resize(len(members), objectives)
	for i, s := range members {
		a.extent.scale(a.scaled.row(i), s.F())
		for _, value := range a.scaled.row(i) {
			sums[i] += value
		}
	}
	return sums
}

// nearestToAxes gives each axis the member whose raw objectives are at the least angle from it.
func nearestToAxes(members []*engine.Solution) []int {
	objectives := len(members[0].F())
	nearest, cosines, unit := make([]int, objectives), make([]float64, objectives), make([]float64, objectives)
	for i, s := range members {
		for k, value := range s.F() {
			unit[k] = math.Abs(value)
		}
		toUnit(unit, unit)
		for k, value := range s.F() {
			if cosine := math.Copysign(unit[k], value); i == 0 || cosine > cosines[k] {
				nearest[k], cosines[k] = i, cosine
			}
		}
	}
	return nearest
}
