package rivals

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func TestTheLeastViolatingSurviveUnlessEnoughAreFeasible(t *testing.T) {
	_, pool := strategyOf[*vaea](t, vaeaAlgorithm, 2, 3, failure, row{0, 0, 2}, row{1, 1}, row{0, 0, 1}, row{2, 2})
	last := func(feasible []*engine.Solution, _ int) []int { return []int{len(feasible) - 1} }
	expectPositions(t, new(feasibleFirst).choose(pool, 4, last), 2, 4, 3, 1)
	expectPositions(t, new(feasibleFirst).choose(pool, 1, last), 4)
}

func TestThetaDEATakesLevelsOfEachRay(t *testing.T) {
	// Scaled, members 2 and 3 are (0.5, 0.5) and (0.3, 0.55), with the values 0.707 and 0.601 + 0.177θ.
	// Member 4 is (0.05, 0.7), and would beat member 0 if the axis had a θ of 5.
	a, pool := strategyOf[*thetaDEA](t, thetaDEAAlgorithm, 2, 3, row{1, 1000}, row{11, 0}, row{6, 500}, row{4, 550}, row{1.5, 700}, row{50, 5000})
	a.members = pool
	expectPositions(t, a.survivors(3), 0, 1, 2)
	expect(t, "values", row{a.value(2), a.value(3)}, "[0.7071 1.485]")
	expect(t, "nadir", a.nadir, "[11 1000]")
	fourths := map[int]int{}
	for range 40 {
		fourths[a.survivors(4)[3]]++
	}
	if fourths[3] == 0 || fourths[4] == 0 || len(fourths) != 2 {
		t.Errorf("the second level gave %v", fourths)
	}
	a.thetas[1] = 0
	expectPositions(t, a.survivors(3), 0, 1, 3)
}

func TestThetaDEAPicksExtremesInUnitsOfTheLastNadir(t *testing.T) {
	// The first axis goes to member 0 in raw units, and to member 1 once the third objective counts a hundredth.
	a, _ := strategyOf[*thetaDEA](t, thetaDEAAlgorithm, 3, 3)
	a.ideal, a.nadir = idealPoint{0, 0, 0}, row{1, 1, 100}
	a.normalise([][]float64{{1, 0.1, 0}, {1, 0, 1}, {0, 1, 0}, {0, 0, 100}})
	expectPositions(t, a.plane.extremes, 1, 2, 3)
	expect(t, "nadir", a.nadir, "[1.01 1 100]")
}

func TestVaEAAddsTheWidestAngleAndThenExchanges(t *testing.T) {
	// The first four are the extremes and the least sums, at 90°, 0°, 80.5° and 18.4°. Member 4, at 47.4° with
	// the sum 0.94, is farthest from them. Member 5 displaces it only from within 15°, and with a smaller sum.
	for _, c := range []struct {
		last row
		want int
	}{{row{3.5, 5}, 5}, {row{3.5, 5.95}, 4}, {row{3, 5.9}, 4}} {
		a, pool := strategyOf[*vaea](t, vaeaAlgorithm, 2, 5, row{0, 10}, row{10, 0}, row{1, 6}, row{6, 2}, row{4.5, 4.9}, c.last)
		expectPositions(t, a.byAngles(pool, 5), 0, 1, 2, 3, c.want)
		expectPositions(t, a.byAngles(pool, 3), 0, 1, 2)
	}
	// The first front is chosen whole. Of the second, the member at 45° is farthest from it.
	a, pool := strategyOf[*vaea](t, vaeaAlgorithm, 2, 3, row{1, 10}, row{9, 9}, row{0, 8}, row{10, 1}, row{8, 0})
	expectPositions(t, a.byAngles(pool, 3), 2, 4, 1)
}

func TestSpreadKnowsEachCandidatesNearest(t *testing.T) {
	var s spread
	s.reset([][]float64{{1, 0}, {5, 5}, {1, 3}, {0, 0}})
	s.choose(0)
	s.choose(1)
	s.release(1)
	degrees := func(i int) float64 { return angle(s.gaps[i]) * 180 / math.Pi }
	expect(t, "angles", row{degrees(1), degrees(2), degrees(3)}, "[45 71.57 90]")
	s.growTo(3)
	expectPositions(t, s.open, 1)
	expect(t, "angle", degrees(1), "26.57")
}

func toThousandths(values []float64) (rounded []float64) {
	for _, value := range values {
		rounded = append(rounded, math.Round(value*1000)/1000+0)
	}
	return rounded
}

func TestARMOEADeletesTheLeastLoss(t *testing.T) {
	// The points slide to (0, 4), (2, 2) and (4, 0). Member 3 is no point's nearest, and is 1.118 from the first.
	// Without member 2, its point would be 1.803 from member 3, which would then contribute.
	a, pool := strategyOf[*arMOEA](t, arMOEAAlgorithm, 2, 3, row{1, 5}, row{5, 1}, row{3, 3}, row{2, 4.5}, row{0, 0, 1})
	a.members, a.ideal = pool, idealPoint{1, 1}
	costs := a.rankMates()
	expect(t, "losses", toThousandths(a.indicator.losses()[:4]), "[0 2.828 0.685 -1.118]")
	expect(t, "costs", costs[3:], "[{0 1.118} {1 0}]")
	expectPositions(t, a.byLosses(pool[:4], 3), 0, 1, 2)
	expect(t, "losses", toThousandths(a.indicator.losses()[:4]), "[2.828 2.828 2.828 +Inf]")
	expect(t, "nadir", a.nadir, "[5 5]")
	a.byLosses(pool[:1], 1)
	expect(t, "nadir with no range", a.nadir, "[2 5]")
}

func TestARMOEALossesFollowTheDefinition(t *testing.T) {
	random := engine.NewRandom(1)
	var g igdNS
	indicator := func(without int) (sum float64) {
		between := func(i, r int) float64 {
			return math.Hypot(g.members.row(i)[0]-g.points.row(r)[0], g.members.row(i)[1]-g.points.row(r)[1])
		}
		set := slices.DeleteFunc(marked(nil, g.alive), func(i int) bool { return i == without })
		idle := slices.Clone(set)
		for r := range g.neighbours {
			nearest := slices.MinFunc(set, func(i, j int) int { return int(math.Copysign(1, between(i, r)-between(j, r))) })
			sum, idle = sum+between(nearest, r), slices.DeleteFunc(idle, func(i int) bool { return i == nearest })
		}
		for _, i := range idle {
			least := math.Inf(1)
			for r := range g.neighbours {
				least = min(least, between(i, r))
			}
			sum += least
		}
		return sum
	}
	for range 30 {
		members := make([][]float64, 3+random.IntN(15))
		for i := range members {
			members[i] = row{random.Float64(), random.Float64()}
		}
		g.measure(members, engine.Weights(2, 2+random.IntN(20)))
		for range len(members) - 1 {
			losses := g.losses()
			for _, i := range marked(nil, g.alive) {
				if want := indicator(i) - indicator(-1); math.Abs(losses[i]-want) > 1e-12 {
					t.Fatalf("member %d of %v: got the loss %v, want %v", i, members, losses[i], want)
				}
			}
			g.remove(losses.LeastAt())
		}
	}
}

func TestARMOEAReplacesPointsThatNoMemberComesNear(t *testing.T) {
	// The lattice is stretched to (0, 4), (1, 3), (2, 2), (3, 1) and (4, 0). Only its ends are a member's nearest.
	a, pool := strategyOf[*arMOEA](t, arMOEAAlgorithm, 2, 5, row{5, 1}, row{1, 5}, row{1.2, 4.9}, row{6, 6}, row{1, 5})
	a.adapt(pool)
	expect(t, "archive", a.archive, "[[1 5] [1.2 4.9] [5 1]]")
	expect(t, "references", a.references, "[[4e-06 4] [4 4e-06] [0 4] [0.2 3.9] [4 0]]")
}

func TestAGEMOEA2ScoresAlongTheFittedSurface(t *testing.T) {
	// The first front is on a circle, at 90°, 0°, 53.1°, 16.3° and 73.7°. An angle δ is a geodesic of 4·sin(δ/4).
	// Member 2 scores 0.641 + 0.919, and then member 3 scores 0.284 + 0.641. Member 5 is 20 from the origin.
	a, pool := strategyOf[*ageMOEA2](t, ageMOEA2Algorithm, 2, 4, row{0, 10}, row{10, 0}, row{6, 8}, row{9.6, 2.8}, row{2.8, 9.6}, row{12, 16}, failure)
	a.members = pool
	expectPositions(t, a.survivors(4), 0, 1, 2, 3)
	expect(t, "q", a.surface.q, "2")
	a.survivors(7)
	expect(t, "costs", a.crowded.costs, "[{0 -Inf} {0 -Inf} {0 -1.56} {0 -0.9243} {0 -0} {1 -0.05} {2 -0}]")
	// On a line, both ends are √½ from the projection of (0.25, 0.25), whose norm is a half.
	line := surface{q: 1}
	expect(t, "scores", line.scores([][]float64{{0, 1}, {1, 0}, {0.9, 0.1}, {0.25, 0.25}}, []int{1, 0}), "[+Inf +Inf 0 2.828]")
}

func TestAGEMOEA2GuardsItsCurvature(t *testing.T) {
	var fitted []float64
	// The last two have the roots 69 and 0.075, and the two before them have none.
	for _, point := range []row{{0.25, 0, 0.25}, {0.5, 0}, {1, 0.5}, {0.99, 0.99}, {1e-4, 1e-4}} {
		var s surface
		s.fit(point)
		fitted = append(fitted, s.q)
	}
	expect(t, "q", fitted, "[0.5 1 1 20 1]")
}

func TestDGEAPreselectsLeadersAndFollowers(t *testing.T) {
	// The fronts are {0, 1}, {2, 3, 4} and {5, 6}. Member 2 is shorter than member 4, on the same vector.
	a, pool := strategyOf[*dgea](t, dgeaAlgorithm, 2, 3,
		row{0, 10}, row{10, 0}, row{1, 11}, row{10, 10}, row{0.5, 13}, row{13, 13}, row{30, 10}, row{1, 8}, failure)
	preselect := func(directions int, members []*engine.Solution) []int {
		a.pool, a.directions = members, directions
		leaders, followers := a.preselect(0)
		return slices.Concat(leaders, []int{-1}, followers)
	}
	expectPositions(t, preselect(2, pool[:7]), 0, 1, -1, 2, 3)
	// The first front is now too small, so later fronts are candidates too.
	expectPositions(t, preselect(3, pool[:7]), 0, 1, -1, 2, 3, 6)
	// A first front that holds N is itself the candidates.
	expectPositions(t, preselect(2, picked(pool, []int{0, 1, 7})), 2, 1, -1)
	expectPositions(t, preselect(2, picked(pool, []int{0, 1, 8})), 0, 1, -1)
}

func TestDGEADrawsAlongADirection(t *testing.T) {
	// In steps of (2, 0), the leaders are at 0, 1 and 2. With one follower, their deviation of 1 grows by (1 + 1)/4.
	a, pool := strategyOf[*dgea](t, dgeaAlgorithm, 2, 3, row{1, 1}, row{3, 6}, row{5, 1}, row{3, 1})
	sigma, _ := a.deviation(pool[:3], pool[0], pool[3], 1)
	expect(t, "σ", sigma, "1.5")
	// A lone leader is its own end. Mutation moves a third of the variables.
	for want, upper := range map[float64]*engine.Solution{1: nil, 1e6: a.run.Blank()} {
		if a.upper = upper; upper != nil {
			copy(upper.X(), a.run.Shape.Upper)
		}
		children := a.children(pool[:1], nil)
		if len(children) != 10 || !slices.ContainsFunc(children, func(s *engine.Solution) bool { return s.X()[0] == want }) {
			t.Errorf("none of %d children starts from %v", len(children), want)
		}
	}
}

func TestNormalHasItsMoments(t *testing.T) {
	const n = 100_000
	random, moments := engine.NewRandom(1), make([]float64, 4)
	for range n {
		x := normal(random)
		for k := range moments {
			moments[k] += math.Pow(x, float64(k+1)) / n
		}
	}
	// The powers' own variances are 1, 2, 15 and 96.
	for k, want := range [][2]float64{{0, 1}, {1, 2}, {0, 15}, {3, 96}} {
		if math.Abs(moments[k]-want[0]) > 4*math.Sqrt(want[1]/n) {
			t.Errorf("moment %d is %v", k+1, moments[k])
		}
	}
}

func TestLERDDividesByStretchedWeights(t *testing.T) {
	// The weights are (0, 100), (5, 50) and (10, 0). Under the second, members 2 and 3 both have the value 0.8.
	a, pool := strategyOf[*lerd](t, lerdAlgorithm, 2, 3, row{10, 0}, row{0, 100}, row{4, 40}, row{3, 40}, row{0, 0, 1}, row{0, 0})
	a.members = pool[:3]
	a.decompose()
	expectPositions(t, positionsIn(pool, a.members), 1, 2, 0)
	expect(t, "value", a.value(pool[2], 1), "0.8")
	a.offer(pool[3], a.everyone)
	a.offer(pool[4], a.everyone)
	expectPositions(t, positionsIn(pool, a.members), 1, 3, 0)
	a.offer(pool[5], a.everyone)
	expectPositions(t, positionsIn(pool, a.members), 5, 5, 5)
}

func TestLERDTrialsReplaceVariablesOfTheLeastSum(t *testing.T) {
	a, pool := strategyOf[*lerd](t, lerdAlgorithm, 2, 3, row{110, 0}, row{100, 100}, row{104, 40}, row{120, -50})
	a.members = pool[:3]
	search := a.newMaskSearch()
	expect(t, "sums", row{a.sum(pool[0]), a.sum(search.best), a.sum(pool[3])}, "[1 0.8 1.5]")
	expect(t, "reach", search.reach, "[2.5 25 0]")
	if x := a.trial([]int{0}, search).X(); x[0] <= 0 || x[0] >= 2.5 || x[1] != 40 {
		t.Errorf("the trial is %v", x)
	}
}

func TestLERDSpendsARoundAsThePaperDoes(t *testing.T) {
	// The start and 20 sweeps; 630 trials, 20 groups and 20 + 630/10 sweeps; and the next trials.
	want := slices.Concat(slices.Repeat([]int{10}, 21), []int{630}, slices.Repeat([]int{10}, 20+83), []int{630})
	host, err := engine.NewHost(lerdAlgorithm, &bowls{shape: engine.Box(2, 5, -1, 1)}, engine.HostConfig{Population: 10, Evaluations: 9999})
	var costs []int
	for err == nil && len(costs) < len(want) {
		before := host.Evaluations()
		err = host.Step()
		costs = append(costs, host.Evaluations()-before)
	}
	if !slices.Equal(costs, want) {
		t.Errorf("the generations cost %v; %v", costs, err)
	}
}

func TestLERDKeepsTheBestOfTooManyTrials(t *testing.T) {
	least := math.Inf(1)
	problem := &bowls{shape: engine.Box(2, 5, -1, 1)}
	problem.after = func(_, f, _ []float64) error {
		if problem.calls == 300 {
			f[0] = -99
		}
		least = min(least, f[0])
		return nil
	}
	host, settings := new(engine.Host), map[string]string{"masks": "100", "samples": "20", "maskGenerations": "9"}
	finish(t, host, lerdAlgorithm, problem, engine.HostConfig{Settings: settings, Population: 10, Evaluations: 13_000})
	if got := leastOf(host.Objectives())[0]; got != least {
		t.Errorf("the least first objective is %v, and a trial had %v", got, least)
	}
}
