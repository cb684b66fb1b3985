package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
)

var ageMOEA2Algorithm = engine.Algorithm{
	Name: "age-moea2", Title: "AGE-MOEA-II", Citation: "Panichella, 2022",
	Summary: "fronts, then distances along a surface that is fitted to the first, for many objectives",
	Crosses: true, Mutates: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) { return &ageMOEA2{pool: pool{run: run}}, nil },
}

// ageMOEA2 is AGE-MOEA-II: Panichella, "An Improved Pareto Front Modeling Algorithm for Large-scale
// Many-Objective Optimization", GECCO 2022. It is NSGA-II with a score in place of crowding distance.
type ageMOEA2 struct {
	pool
	crowded crowdedSelection

	rounded, scaled matrix
	plane           hyperplane
	surface         surface
}

func (a *ageMOEA2) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		err = a.breed(func() int { return a.tournament(a.crowded.costs) })
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.survivors(a.run.Population))
	return a.members, nil
}

func (a *ageMOEA2) survivors(n int) []int {
	objectives, scores := a.round(), make([]float64, len(a.members))
	fronts := a.crowded.sorter.SortPoints(objectives, violationsOf(a.members), n)
	ideal := leastOf(objectives)
	for rank, front := range fronts {
		switch {
		case rejected(a.members[front[0]]):
		case rank == 0:
			for place, score := range a.scoreFirst(picked(objectives, front)) {
				scores[front[place]] = score
			}
		default:
			ideal.translate(&a.scaled, picked(objectives, front))
			for place, i := range front {
				scores[i] = 1 / a.surface.norm(a.scaled.row(place))
			}
		}
	}
	return a.crowded.fill(fronts, scores, math.Inf(1), n)
}

// round returns the members' objectives to 12 decimals.
func (a *ageMOEA2) round() [][]float64 {
	a.rounded.resize(len(a.members), a.run.Shape.Objectives)
	for i, s := range a.members {
		row := a.rounded.row(i)
		for k, value := range s.F() {
			if row[k] = value; math.Abs(value) < 0x1p53/1e12 {
				row[k] = math.Round(float64(value*1e12)) / 1e12
			}
		}
	}
	return a.rounded.rows()
}

func leastOf(points [][]float64) idealPoint {
	least := newIdealPoint(len(points[0]))
	for _, point := range points {
		least.lowerTo(point)
	}
	return least
}

// scoreFirst scales the first front by its intercepts, fits the surface to it, and scores its members.
func (a *ageMOEA2) scoreFirst(front [][]float64) []float64 {
	leastOf(front).translate(&a.scaled, front)
	a.scaled.stretch(a.plane.inverseIntercepts(&a.scaled, len(front)))
	scaled := a.scaled.rows()
	a.surface.fit(central(scaled))
	return a.surface.scores(scaled, a.plane.extremes)
}

// central is the shortest vector, but for those nearest to the axes. Of at most M it is the first.
func central(vectors [][]float64) []float64 {
	objectives := len(vectors[0])
	if len(vectors) <= objectives {
		return vectors[0]
	}
	// shortest leaves an axis out of the lengths, and so finds the vector that is nearest to it.
	shortest := func(without int, aside []bool) int {
		best, least := -1, 0.0
		for i, vector := range vectors {
			squares := 0.0
			for k, value := range vector {
				if k != without {
					squares += float64(value * value)
				}
			}
			if (aside == nil || !aside[i]) && (best < 0 || squares < least) {
				best, least = i, squares
			}
		}
		return best
	}
	aside := make([]bool, len(vectors))
	for axis := range objectives {
		aside[shortest(axis, nil)] = true
	}
	return vectors[shortest(-1, aside)]
}
