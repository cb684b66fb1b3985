package rivals

import (
	"github.com/paretogrid/paretogrid/engine"
)

var nsga2Algorithm = engine.Algorithm{
	Name: "nsga2", Title: "NSGA-II", Citation: "Deb et al., 2002",
	Summary: "non-dominated fronts, then crowding distance",
	Crosses: true, Mutates: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) { return &nsga2{pool: pool{run: run}}, nil },
}

// nsga2 is NSGA-II: Deb, Pratap, Agarwal and Meyarivan, "A Fast and Elitist
// Multiobjective Genetic Algorithm: NSGA-II", IEEE TEVC 6(2), 2002.
type nsga2 struct {
	pool
	crowded crowdedSelection
}

func (a *nsga2) Step() (_ []*engine.Solution, err error) {
	if a.started() {
		err = a.breed(func() int { return a.tournament(a.crowded.costs) })
	} else {
		err = a.start()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.crowded.survivors(a.members, a.run.Population))
	return a.members, nil
}

// crowdedSelection is NSGA-II's survival.
type crowdedSelection struct {
	// costs has each survivor's front and negated crowding distance, as they were in the pool.
	costs []cost

	sorter    engine.Sorter
	rank      []int
	chosen    []bool
	positions []int
	least     leastValues
}

// survivors takes whole fronts while they fit in n, and then the least crowded of the next.
func (c *crowdedSelection) survivors(members []*engine.Solution, n int) []int {
	fronts := c.sorter.Sort(members, n)
	return c.fill(fronts, c.sorter.Crowding(), mostCrowding(len(members[0].F())), n)
}

// mostCrowding is above every finite crowding distance. It stands in for infinity, as finite values sort more quickly.
func mostCrowding(objectives int) float64 { return float64(objectives + 1) }

// fill takes whole fronts while they fit in n, and then the highest scores of the next. Scores above most tie.
func (c *crowdedSelection) fill(fronts [][]int, scores []float64, most float64, n int) []int {
	c.chosen, c.rank = zeroed(c.chosen, len(scores)), resized(c.rank, len(scores))
	for rank, front := range fronts {
		if len(front) > n {
			front = c.least.of(front, n, func(i int) float64 { return -min(scores[i], most) })
		}
		for _, i := range front {
			c.chosen[i], c.rank[i] = true, rank
		}
		n -= len(front)
	}
	c.positions = marked(c.positions, c.chosen)
	c.costs = resized(c.costs, len(c.positions))
	for place, i := range c.positions {
		c.costs[place] = cost{float64(c.rank[i]), -scores[i]}
	}
	return c.positions
}
