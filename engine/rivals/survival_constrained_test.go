package rivals

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

// failure is a row whose evaluation is rejected.
var failure = row{math.NaN()}

func positionsIn(pool, members []*engine.Solution) (positions []int) {
	for _, s := range members {
		positions = append(positions, slices.Index(pool, s))
	}
	return positions
}

func TestGDE3ComparesEachMemberWithItsOwnTrial(t *testing.T) {
	// The trials are worse, better, equal, less violating, and worse with an equal violation.
	a, pool := strategyOf[*gde3](t, gde3Algorithm, 2, 5,
		row{1, 1}, row{2, 2}, row{3, 3}, row{0, 0, 2}, row{0, 0, 2},
		row{2, 1}, row{1, 2}, row{3, 3}, row{9, 9, 1}, row{1, 0, 2})
	a.members = pool
	expectPositions(t, a.undefeated(5), 0, 6, 2, 7, 8, 4)
	a.members = pool[:7]
	expectPositions(t, a.undefeated(5), 0, 6, 2, 3, 4)
}

func TestTheArchiveIsThinnedOnceByCrowding(t *testing.T) {
	// The copies have the distances 0.2 + 0.5 and 0.5 + 0.2, and member 3 has 0.8 + 0.8.
	a, pool := strategyOf[*smpso](t, smpsoAlgorithm, 2, 4,
		row{0, 10}, row{2, 8}, row{2, 8}, row{7, 3}, row{10, 0}, row{8, 8}, row{-1, -1, 2}, row{5, 5, 1}, row{6, 6, 1}, row{4, 7, 1}, failure)
	expectPositions(t, a.archive.survivors(pool, 9), 0, 4, 3, 1, 2)
	expectPositions(t, a.archive.survivors(pool, 4), 0, 4, 3, 1)
	expect(t, "costs", a.archive.costs, "[{-Inf 0} {-Inf 0} {-1.6 0} {-0.7 0}]")
	// Between equal violations, objectives decide.
	expectPositions(t, a.archive.survivors(pool[6:], 4), 1, 3)
}

func TestSMPSOLimitsSpeedAndStopsAtABound(t *testing.T) {
	// The bounds are ±10⁶. The second variable passes one, and the third would move by 3.6·10⁶.
	a, pool := strategyOf[*smpso](t, smpsoAlgorithm, 2, 3, row{0, 9e5, -9e5}, row{10, 9e5, -9e5}, row{20, 1e6, 9e5})
	a.particles, a.bests = pool[:1], pool[1:2]
	copy(a.velocities.row(0), row{4, 2e5, 0})
	expect(t, "position", a.fly(0, pool[2], 1, 0.5, 1, 2).X(), "[52 1e+06 1e+05]")
	expect(t, "velocity", a.velocities.row(0), "[52 300 1e+06]")
	expect(t, "χ", row{a.constriction(4), a.constriction(4.5)}, "[1 -0.5]")
}

func TestSMPSOReplacesABestThatDoesNotCoverTheParticle(t *testing.T) {
	_, pool := strategyOf[*smpso](t, smpsoAlgorithm, 2, 3, row{1, 1, 1}, row{0, 9, 1}, row{9, 9}, row{1, 1, 1}, row{1, 2, 1}, row{0, 0, 2}, failure)
	better := slices.DeleteFunc(firstPositions(len(pool)), func(i int) bool { return !improvesOn(pool[i], pool[0]) })
	expectPositions(t, better, 1, 2)
}

func TestCCMORatesEachPopulationByItsOwnDominance(t *testing.T) {
	a, pool := strategyOf[*ccmo](t, ccmoAlgorithm, 2, 5, row{0, 4}, row{3, 0}, row{3, 4}, row{0, 0, 1}, row{6, 0, 1}, row{-3, 0, 2}, failure)
	// The strengths are 4, 4, 3, 2, 1 and 0. The second nearest neighbours are 4, 3, 4, 3, 5 and 5 away.
	a.survive(&a.main, pool)
	expectPositions(t, positionsIn(pool, a.main.members), 0, 1, 2, 3, 4)
	expect(t, "costs", a.main.costs, "[{0.1667 0} {0.2 0} {8.167 0} {11.2 0} {13.14 0}]")
	// Without constraints the strengths are 1, 2, 0, 4, 0 and 5.
	a.survive(&a.auxiliary, pool)
	expectPositions(t, positionsIn(pool, a.auxiliary.members), 5, 3, 0, 1, 4)
	expect(t, "costs", a.auxiliary.costs, "[{0.1429 0} {5.2 0} {9.167 0} {9.2 0} {11.14 0}]")

	a.main.members = pool[6:]
	a.survive(&a.main, pool[3:6])
	expectPositions(t, positionsIn(pool, a.main.members), 3, 4, 5, 6)
}

func TestPPSPushesUntilAStallAndThenRelaxes(t *testing.T) {
	_, pool := strategyOf[*pps](t, ppsAlgorithm, 2, 3, row{-20, 2}, row{-10, 1, 4}, row{-10, 2, 8}, failure)
	halfFeasible, infeasible := pool[:2], pool[1:]
	stage := ppsStage{window: 3, threshold: 0.1, deadline: 10, feasibleShare: 0.5, decay: 0.75, power: 2}
	late := stage
	for _, step := range []struct {
		k       int
		least   float64
		members []*engine.Solution
		pulling bool
		epsilon string
	}{
		{1, -20, infeasible, false, "0"},
		{2, -30, infeasible, false, "0"},
		{3, -30, infeasible, false, "0"},     // A change of 10/20 since generation 1.
		{4, -32, infeasible, true, "2"},      // One of 2/30. ε starts at 8, and decays at once.
		{5, -99, infeasible, true, "0.5"},    // Pulling never ends.
		{6, -99, halfFeasible, true, "1.28"}, // 8·(1 − 6/10)²
		{10, -99, infeasible, true, "0"},
	} {
		if stage.advance(step.k, row{step.least, 1}, step.members); stage.pulling != step.pulling {
			t.Errorf("in generation %d, pulling is %v", step.k, stage.pulling)
		}
		expect(t, "ε", stage.epsilon, step.epsilon)
	}
	if late.advance(10, row{0, 0}, infeasible); !late.pulling {
		t.Error("a run that never stalled is still pushing at the deadline")
	}
}

func TestPPSOffers(t *testing.T) {
	// The member's value is 2. The children's are 2, 3, 1, 1, 3 and 3.
	a, pool := strategyOf[*pps](t, ppsAlgorithm, 2, 3, row{4, 1, 2}, row{1, 4, 2}, row{6, 0, 2}, row{2, 2, 3}, row{2, 2, 5}, row{6, 6, 1}, row{6, 6, 3}, failure)
	a.ideal = idealPoint{0, 0}
	replacing := func(member int) []int {
		return slices.DeleteFunc(firstPositions(len(pool))[1:], func(i int) bool { return !a.replaces(pool[i], pool[member], row{0.5, 0.5}) })
	}
	expectPositions(t, replacing(0), 1, 3, 4)
	expectPositions(t, replacing(7), 1, 2, 3, 4, 5, 6, 7)
	a.stage.pulling = true
	expectPositions(t, replacing(0), 1, 5)
	a.stage.epsilon = 3
	expectPositions(t, replacing(0), 1, 3, 5)
}

// cTAEAWith has the ideal point at the origin, and the rays (0, 1), (1, 1) and (1, 0).
func cTAEAWith(t *testing.T, rows ...[]float64) (*cTAEA, []*engine.Solution) {
	a, pool := strategyOf[*cTAEA](t, cTAEAAlgorithm, 2, 3, rows...)
	a.ideal = idealPoint{0, 0}
	return a, pool
}

func TestCTAEAThinsTheFullestRay(t *testing.T) {
	// The middle ray's values are 12, 11.6 and 13. The first two are closer than the third is to anyone.
	a, pool := cTAEAWith(t, row{0, 10}, row{10, 0}, row{4, 6}, row{4.2, 5.8}, row{6.5, 3.5})
	expectPositions(t, a.converging(pool, 4), 0, 1, 3, 4)
	expectPositions(t, a.converging(pool, 3), 0, 1, 3)
	// Member 4 now has a close neighbour on the next ray, and goes itself.
	a, pool = cTAEAWith(t, row{0, 10}, row{10, 0}, row{4, 6}, row{4.5, 5.5}, row{7, 3}, row{7.2, 2.8})
	expectPositions(t, a.converging(pool, 5), 0, 1, 2, 3, 5)
	// The first front is on one ray, so it loses a member though the second front is whole.
	a, pool = cTAEAWith(t, row{4, 5}, row{6, 4}, row{4, 20}, row{20, 4})
	expectPositions(t, a.converging(pool, 3), 0, 2, 3)
}

func TestCTAEAFillsUpByFrontsOfViolationAndValue(t *testing.T) {
	// The pairs are (3, 2), (1, 8), (2, 10) and (2.5, 4). The second dominates the third.
	a, pool := cTAEAWith(t, row{0, 10}, row{1, 1, 3}, row{4, 4, 1}, row{5, 5, 2}, row{2, 2, 2.5}, failure)
	expectPositions(t, a.converging(pool, 3), 0, 2, 4)
	expectPositions(t, a.converging(pool, 4), 0, 1, 2, 4)
	expectPositions(t, a.converging(pool, 5), 0, 1, 2, 4, 3)
}

func TestCTAEADiversifiesWhereConvergenceIsThin(t *testing.T) {
	// The rays have 2, 1 and 0 of the other archive, so the last gives 1 in round 1, and 2 in round 2.
	// Members 1 and 6 have equal values, and the later dominates.
	a, pool := cTAEAWith(t, row{0, 5}, row{3, 3}, row{9, 0}, row{7, 0}, row{8, 0}, row{6, 0, 1}, row{3, 2}, failure)
	a.convergence = picked(pool, []int{0, 0, 1})
	expectPositions(t, a.diversifying(pool, 3), 5, 6, 3)
	expectPositions(t, a.diversifying(pool, 8), 5, 6, 3, 4, 0, 1, 2, 7)
}

func TestCTAEAPaysForNoCopyOfAMember(t *testing.T) {
	// Without crossover, two children in three are copies.
	seen := map[[3]float64]bool{}
	problem := &bowls{shape: engine.Box(2, 3, -1, 1), after: func(x, _, _ []float64) error { seen[[3]float64(x)] = true; return nil }}
	settings := map[string]string{"crossoverProbability": "0", "mutationShare": "0.5"}
	finish(t, new(engine.Host), cTAEAAlgorithm, problem, engine.HostConfig{Settings: settings, Population: 10, Evaluations: 200})
	if len(seen) != 200 {
		t.Errorf("200 evaluations had %d designs", len(seen))
	}
}
