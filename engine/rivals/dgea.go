package rivals

import (
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

var dgeaAlgorithm = engine.Algorithm{
	Name: "dgea", Title: "DGEA", Citation: "He et al., 2022",
	Summary: "children along directions between members, for many variables",
	Parameters: []engine.Parameter{
		{Name: "directions", Summary: "r, the most directions in a generation", Default: 10, Least: 1, Most: 100, Whole: true},
		{Name: "archive", Summary: "whose survival keeps the archive, which is the result", Choices: []string{"rvea", "nsga2", "ibea", "spea2"}},
		{Name: "zeroDirection", Summary: "where the children of a direction of length 0 start; PlatEMO's is upper", Choices: []string{"stay", "upper"}},
	},
	Mutates: true, Lattice: true, ScaleSensitive: true, MaxPopulation: maxSorted,
	Accepts: func(settings map[string]string, population int) error {
		if settings["archive"] == "spea2" && population > maxPaired {
			return fmt.Errorf("population must be at most %d for dgea with the archive spea2, got %d", maxPaired, population)
		}
		return nil
	},
	New: newDGEA,
}

// dgea is DGEA: He, Cheng and Yazdani, "Adaptive Offspring Generation for Evolutionary Large-Scale
// Multiobjective Optimization", IEEE Trans. Systems, Man, and Cybernetics: Systems 52(2), 2022.
type dgea struct {
	commons
	directions int
	// pool is the population and the latest children. The archive has no effect on the search.
	pool, archive []*engine.Solution
	archiving     Survival
	// upper is the corner of the bounds, or nil unless a direction of length 0 leads there.
	upper *engine.Solution

	sorter engine.Sorter
	guided guidedSelection
	// These three are vectors, and never evaluated.
	zero, direction, offset *engine.Solution
}

func newDGEA(run *engine.Run) (engine.Strategy, error) {
	archives := map[string]func(*engine.Run) Survival{"rvea": RVEASurvival, "nsga2": NSGA2Survival, "ibea": IBEASurvival, "spea2": SPEA2Survival}
	a := &dgea{
		commons: commons{run: run}, directions: int(run.Number("directions")), archiving: archives[run.Choice("archive")](run),
		zero: run.Blank(), direction: run.Blank(), offset: run.Blank(),
	}
	clear(a.zero.X())
	if run.Choice("zeroDirection") == "upper" {
		a.upper = run.Blank()
		copy(a.upper.X(), run.Shape.Upper)
	}
	a.guided.setVectors(engine.Weights(run.Shape.Objectives, run.Population))
	return a, nil
}

func (a *dgea) Step() (_ []*engine.Solution, err error) {
	if a.archive == nil {
		if a.archive, err = a.sample(); err != nil {
			return nil, err
		}
		children, err := a.sample()
		a.pool = slices.Concat(a.archive, children)
		return a.archive, err
	}
	leading, following := a.preselect(a.run.Progress() * a.run.Progress())
	leaders, followers := picked(a.pool, leading), picked(a.pool, following)
	a.retain(leaders, followers, a.archive)
	children, err := a.evaluate(a.children(leaders, followers)...)
	if err != nil {
		return nil, err
	}
	a.pool = slices.Concat(leaders, followers, children)
	offered := slices.Concat(a.archive, children)
	a.archive = picked(offered, a.archiving(offered))
	return a.archive, nil
}

// preselect keeps some fronts whole, and each vector's best of the other candidates.
// Those that it keeps of the first front are the leaders.
func (a *dgea) preselect(weight float64) (leaders, followers []int) {
	fronts := a.sorter.Sort(a.pool, a.run.Population)
	first := fronts[0]
	inFirst := func(i int) bool { _, found := slices.BinarySearch(first, i); return found }
	kept, candidates := slices.Concat(fronts[:len(fronts)-1]...), fronts[len(fronts)-1]
	if len(first) < a.directions {
		kept, candidates = slices.Clone(first), slices.DeleteFunc(firstPositions(len(a.pool)), inFirst)
	}
	// Failed evaluations carry the search on only if there is nothing else.
	if len(kept) == 0 || slices.ContainsFunc(candidates, func(i int) bool { return !rejected(a.pool[i]) }) {
		best := a.guided.survivorsFrom(leastOf(objectivesOf(a.pool)), picked(a.pool, candidates), weight)
		kept = append(kept, picked(candidates, best)...)
	}
	for _, i := range kept {
		if inFirst(i) {
			leaders = append(leaders, i)
		} else {
			followers = append(followers, i)
		}
	}
	return leaders, followers
}

// children are normal draws along lines from one random leader through random ends, which are followers if there are enough.
func (a *dgea) children(leaders, followers []*engine.Solution) (children []*engine.Solution) {
	random, size := a.run.Random, len(leaders)+len(followers)
	start := leaders[random.IntN(len(leaders))]
	ends := drawSome(random, slices.Clone(followers), min(a.directions, len(followers)))
	ends = append(ends, drawSome(random, slices.Clone(leaders), min(a.directions, size)-len(ends))...)
	for _, end := range ends {
		step, hasLength := a.deviation(leaders, start, end, len(followers))
		for range max(a.run.Population/a.directions, 10) {
			if hasLength || a.upper == nil {
				children = append(children, a.run.Differential(start, end, start, step*normal(random)))
			} else {
				children = append(children, a.run.Copy(a.upper))
			}
		}
	}
	a.run.Mutate(children...)
	return children
}

// deviation is σ, in units of end − start: the leaders' standard deviation along that line, widened by the share of followers.
func (a *dgea) deviation(leaders []*engine.Solution, start, end *engine.Solution, followers int) (sigma float64, hasLength bool) {
	a.run.AddDifference(a.direction, a.zero, end, start, 1)
	squaredLength := numeric.SumSquares(a.direction.X(), 0)
	if !usable(squaredLength) || len(leaders) == 1 {
		return 0, squaredLength > 0
	}
	along, count := make([]float64, len(leaders)), float64(len(leaders))
	for i, leader := range leaders {
		a.run.AddDifference(a.offset, a.zero, leader, start, 1)
		along[i] = numeric.Dot(a.offset.X(), a.direction.X()) / squaredLength
	}
	variance := numeric.SumSquares(along, numeric.Sum(along)/count) / (count - 1)
	return math.Sqrt(variance) * (1 + float64(followers+1)/(count+float64(followers))), true
}
