package rivals

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var arMOEAAlgorithm = engine.Algorithm{
	Name: "ar-moea", Title: "AR-MOEA", Citation: "Tian et al., 2018",
	Summary: "an indicator like IGD, on reference points that adapt to the front's shape",
	Crosses: true, Mutates: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		objectives := run.Shape.Objectives
		// A population below M has no lattice of its own, and takes the axes.
		lattice := engine.Weights(objectives, max(run.Population, objectives))
		return &arMOEA{pool: pool{run: run}, lattice: lattice, references: lattice, ideal: newIdealPoint(objectives)}, nil
	},
}

// arMOEA is AR-MOEA: Tian, Cheng, Zhang and Jin, "An Indicator-Based Multiobjective Evolutionary
// Algorithm With Reference Point Adaptation for Better Versatility", IEEE TEVC 22(4), 2018.
type arMOEA struct {
	pool
	// archive has non-dominated objective vectors. The references are relative to the ideal point.
	lattice, archive, references [][]float64
	// ideal and nadir come from feasible solutions. nadir is nil until there is one.
	ideal idealPoint
	nadir []float64

	constraints feasibleFirst
	sorter      engine.Sorter
	indicator   igdNS
	spread      spread
	translated  matrix
	stretched   matrix
}

func (a *arMOEA) Step() (_ []*engine.Solution, err error) {
	parents := len(a.members)
	if a.started() {
		costs := a.rankMates()
		err = a.breed(func() int { return a.tournament(costs) })
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.adapt(a.constraints.part(a.members[parents:]))
	a.keep(a.constraints.choose(a.members, a.run.Population, a.byLosses))
	return a.members, nil
}

// rankMates prefers less violation, and then the feasible member whose loss would be greater.
func (a *arMOEA) rankMates() []cost {
	costs := make([]cost, len(a.members))
	for i, s := range a.members {
		costs[i].major = s.Violation()
	}
	if feasible := a.constraints.part(a.members); len(feasible) > 1 {
		a.indicator.measure(a.relative(objectivesOf(feasible)), a.references)
		losses := a.indicator.losses()
		for place, i := range a.constraints.at {
			costs[i].minor = -losses[place]
		}
	}
	return costs
}

// relative returns some points less the ideal one, valid until the next call.
func (a *arMOEA) relative(points [][]float64) [][]float64 {
	a.ideal.translate(&a.translated, points)
	return a.translated.rows()
}

// byLosses keeps the fronts before the last, and deletes that one's member of least loss until n are left.
func (a *arMOEA) byLosses(set []*engine.Solution, n int) []int {
	fronts := a.sorter.Sort(set, n)
	survivors, last := slices.Concat(fronts[:len(fronts)-1]...), fronts[len(fronts)-1]
	a.indicator.measure(a.relative(objectivesOf(picked(set, last))), a.references)
	for range len(survivors) + len(last) - n {
		a.indicator.remove(a.indicator.losses().LeastAt())
	}
	survivors = append(survivors, picked(last, marked(nil, a.indicator.alive))...)
	slices.Sort(survivors)

	var e extent
	e.measure(picked(set, survivors), len(a.ideal))
	a.nadir = e.most
	for k, least := range a.ideal {
		if a.nadir[k]-least < 1e-6 {
			a.nadir[k] = least + 1
		}
	}
	return survivors
}

// adapt takes new feasible solutions into the archive. The references become the points of the stretched
// lattice that the archive comes near, and as many of its own vectors as make up for the others.
func (a *arMOEA) adapt(feasible []*engine.Solution) {
	a.admit(feasible)
	if len(a.archive) < 2 {
		a.references = a.lattice
		return
	}
	size, vectors, points := len(a.lattice), a.relative(a.archive), a.stretchedLattice()
	a.indicator.measure(vectors, points)
	contributing := a.indicator.contributing()
	valid := picked(points, a.indicator.pointsNearestTo(contributing))
	if len(vectors) > 3*size {
		kept := a.farthestFirst(vectors, contributing, 3*size)
		a.archive, vectors = picked(a.archive, kept), picked(vectors, kept)
	}
	candidates := slices.Concat(valid, vectors)
	a.references = picked(candidates, a.farthestFirst(candidates, firstPositions(len(valid)), size))
	for r, reference := range a.references {
		a.references[r] = slices.Clone(reference)
	}
}

// admit leaves the archive without dominated vectors and repeats, in lexical order.
func (a *arMOEA) admit(feasible []*engine.Solution) {
	a.ideal.lower(feasible...)
	for _, s := range feasible {
		a.archive = append(a.archive, slices.Clone(s.F()))
	}
	a.archive = engine.NonDominated(a.archive)
	slices.SortFunc(a.archive, slices.Compare)
	if a.nadir == nil && len(a.archive) > 0 {
		a.nadir = slices.Clone(a.archive[0])
		for _, vector := range a.archive {
			for k, value := range vector {
				a.nadir[k] = max(a.nadir[k], value)
			}
		}
	}
}

func (a *arMOEA) stretchedLattice() [][]float64 {
	a.stretched.resize(len(a.lattice), len(a.ideal))
	for j, weight := range a.lattice {
		for k, w := range weight {
			a.stretched.row(j)[k] = w * min(a.nadir[k]-a.ideal[k], farthestEntry)
		}
	}
	return a.stretched.rows()
}

// farthestFirst returns the positions of some first vectors, and of others by angle until there are n.
func (a *arMOEA) farthestFirst(vectors [][]float64, first []int, n int) []int {
	a.spread.reset(vectors)
	for _, i := range first {
		a.spread.choose(i)
	}
	a.spread.growTo(n)
	return marked(nil, a.spread.chosen)
}
