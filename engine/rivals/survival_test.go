package rivals

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/engine/points"
)

// mirror has its variables as objectives, but for the last, which is its constraint.
type mirror struct{ objectives int }

func (p mirror) Shape() engine.Shape           { return engine.Box(p.objectives, p.objectives+1, -1e6, 1e6) }
func (mirror) Constraints() int                { return 1 }
func (p mirror) Evaluate(x, f []float64) error { return p.EvaluateConstrained(x, f, nil) }

func (mirror) EvaluateConstrained(x, f, g []float64) error {
	copy(g, x[copy(f, x):])
	return nil
}

// strategyOf starts an algorithm, and evaluates rows of objectives, each followed by a violation or not.
func strategyOf[S engine.Strategy](t *testing.T, algorithm engine.Algorithm, objectives, population int, rows ...[]float64) (strategy S, solutions []*engine.Solution) {
	t.Helper()
	construct := algorithm.New
	algorithm.New = func(run *engine.Run) (engine.Strategy, error) {
		for _, row := range rows {
			s := run.Blank()
			clear(s.X()[copy(s.X(), row):])
			solutions = append(solutions, s)
		}
		made, err := construct(run)
		if strategy = made.(S); err == nil {
			_, err = run.Evaluate(solutions...)
		}
		return made, err
	}
	if _, err := engine.NewHost(algorithm, mirror{objectives}, engine.HostConfig{Population: population, Evaluations: max(population, len(rows)), RejectFailures: true}); err != nil {
		t.Fatal(err)
	}
	return strategy, solutions
}

type row = []float64

func expect(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprintf("%.4g", got); text != want {
		t.Errorf("%s: got %s, want %s", what, text, want)
	}
}

func expectPositions(t *testing.T, got []int, want ...int) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got the members %v, want %v", got, want)
	}
}

func TestNSGA2KeepsFrontsAndThenTheLeastCrowded(t *testing.T) {
	// The second front's inner members have the distances 0.2 + 0.5, 0.5 + 0.5 and 0.8 + 0.5.
	a, pool := strategyOf[*nsga2](t, nsga2Algorithm, 2, 4,
		row{1, 11}, row{2, 7}, row{3, 6}, row{7, 2}, row{11, 1}, row{0, 0}, row{12, 12}, row{-1, -1, 2}, row{20, 20, 1})
	expectPositions(t, a.crowded.survivors(pool, 4), 0, 3, 4, 5)
	expect(t, "costs", a.crowded.costs, "[{1 -Inf} {1 -1.3} {1 -Inf} {0 -Inf}]")
	expectPositions(t, a.crowded.survivors(pool, 5), 0, 2, 3, 4, 5)
	expectPositions(t, a.crowded.survivors(pool, 8), 0, 1, 2, 3, 4, 5, 6, 8)
}

func TestNSGA3FillsEmptyNichesWithTheNearest(t *testing.T) {
	// Less the ideal point (1, 10) and over the intercepts (4, 400), these are (0, 1), (0.1, 0.9),
	// (0.4, 0.6), (0.52, 0.5), (0.9, 0.05) and (1, 0), around the rays (0, 1), (1, 1) and (1, 0).
	a, pool := strategyOf[*nsga3](t, nsga3Algorithm, 2, 3, row{1, 410}, row{1.4, 370}, row{2.6, 250}, row{3.08, 210}, row{4.6, 30}, row{5, 10})
	a.members = pool
	expectPositions(t, a.survivors(3), 0, 3, 5)
	expect(t, "inverse intercepts", a.plane.inverse, "[0.25 0.0025]")
}

func TestNSGA3PrefersTheRayWithFewestSurvivors(t *testing.T) {
	// The first front fills the outer niches, so the second gives its member of the middle one.
	a, pool := strategyOf[*nsga3](t, nsga3Algorithm, 2, 3, row{0.01, 1.1}, row{0, 1}, row{1, 0}, row{1.1, 0.01}, row{1.05, 1.05})
	a.members = pool
	expectPositions(t, a.survivors(3), 1, 2, 4)
}

func TestUnusableInterceptsGiveWayToTheMaxima(t *testing.T) {
	for want, rows := range map[string][]float64{
		"[0.5 0.25 0.125]":  {2, 0, 0, 0, 4, 0, 0, 0, 8, 1, 1, 9},
		"[0.25 0.2 0.1667]": {1, 1, 1, 4, 2, 2, 2, 5, 2, 2, 2, 6},             // One member is the extreme of every axis.
		"[1 1 2]":           {1, 0, 0, 0, 1, 0, 0.6, 0.6, 0.5, 0.9, 0.9, 0.1}, // The plane meets the third axis below 0.
		"[0.5 0.25 1]":      {2, 0, 0, 0, 4, 0, 1, 1, 0, 1, 1, 0},             // The third objective is flat.
	} {
		expect(t, "inverse intercepts", new(hyperplane).inverseIntercepts(&matrix{rows, 3}, 4), want)
	}
}

func TestSPEA2FillsUpByFitness(t *testing.T) {
	a, pool := strategyOf[*spea2](t, spea2Algorithm, 2, 3, row{0, 3}, row{4, 0}, row{4, 3}, row{4, 6}, row{0, 9}, row{-1, -1, 1})
	a.members = pool[:5]
	// Member 0 dominates 2, 3 and 4; member 1 dominates 2 and 3; member 2 dominates 3.
	expectPositions(t, a.survivors(3), 0, 1, 4)
	expect(t, "raw fitness", a.raw, "[0 0 5 6 3]")
	// The second nearest neighbours are 5, 5 and 6 away.
	expect(t, "costs", a.costs, "[{0 0.1429} {0 0.1429} {0 3.125}]")
	a.members = pool
	expectPositions(t, a.survivors(5), 0, 1, 2, 3, 4)
}

func TestSPEA2TruncatesByNearestNeighbours(t *testing.T) {
	// Along the line, the members are at 0, 4, 5, 7, 10 and 10. The earlier of the last two goes first.
	// Then 4 and 5 tie on their nearest, and 5's second is nearer. Then 7 has 3 and 3, against 4's 3 and 4.
	a, pool := strategyOf[*spea2](t, spea2Algorithm, 2, 3, row{0, 10}, row{4, 6}, row{5, 5}, row{7, 3}, row{10, 0}, row{10, 0})
	a.members = pool
	expectPositions(t, a.survivors(5), 0, 1, 2, 3, 5)
	expectPositions(t, a.survivors(4), 0, 1, 3, 5)
	expectPositions(t, a.survivors(3), 0, 1, 5)
}

func TestNthLeastEqualsASort(t *testing.T) {
	random := engine.NewRandom(1)
	for range 300 {
		n, distinct := 1+random.IntN(60), 1+random.IntN(80)
		values := points.Row(nil).Filled(n, math.Inf(1))
		for i := range n {
			values[i] = math.Exp2(float64(random.IntN(distinct))) - 1
		}
		for i, want := range slices.Sorted(slices.Values(values)) {
			if got := nthLeast(values, i+1, 50*random.Float64()); got != want {
				t.Fatalf("number %d of %v: got %v", i+1, values, got)
			}
		}
	}
}

func TestIBEADeletesTheLeastFitAndUpdates(t *testing.T) {
	// Scaled, these are (0, 1), (0.5, 0.5), (0.55, 0.48), (1, 0), and the third objective is flat.
	a, pool := strategyOf[*ibea](t, ibeaAlgorithm, 3, 3, row{0, 100, 7}, row{1, 50, 7}, row{1.1, 48, 7}, row{2, 0, 7})
	a.members, a.kappa = pool, 0.1
	a.rankMates()
	term := func(indicators ...float64) (sum float64) {
		for _, i := range indicators {
			sum += math.Exp(-i / 0.1)
		}
		return sum
	}
	want := []cost{{0, term(0.5, 0.55, 1)}, {0, term(0.5, 0.05, 0.5)}, {0, term(0.52, 0.02, 0.45)}, {0, term(1, 0.5, 0.48)}}
	expect(t, "costs", a.costs, fmt.Sprintf("%.4g", want))
	expectPositions(t, a.survivors(3), 0, 1, 3)
	expect(t, "updated fitness", -a.fitness[1], fmt.Sprintf("%.4g", term(0.5, 0.5)))
}

func TestRVEAKeepsTheLeastPenalisedOfEachVector(t *testing.T) {
	// Less (1, 1), members 1 and 2 are (3, 3) and (2, 3), of length 4.24 and 3.61. The second
	// is 11.3° from their vector, whose γ is 45°, so its penalty is 1 + 2·weight·0.251.
	a, pool := strategyOf[*rvea](t, rveaAlgorithm, 2, 3, row{1, 9}, row{4, 4}, row{3, 4}, row{9, 1, 2}, row{12, 1, 1}, row{1, 2, 1})
	expectPositions(t, a.guided.survivors(pool, 0.3), 0, 2, 4)
	expectPositions(t, a.guided.survivors(pool, 0.4), 0, 1, 4)
	// Less (1, 4), no member is left for the middle vector.
	expectPositions(t, a.guided.survivors(pool[:3], 0), 0, 2)

	a.members = pool[:2]
	a.adapt()
	expect(t, "γ after stretching by (3, 5)", a.guided.gaps, "[0.5404 0.5404 1.03]")
	a.members = pool[1:3]
	a.adapt()
	expect(t, "γ after a range of zero", a.guided.gaps, "[0.5404 0.5404 1.03]")
}

func TestAngleAgreesWithPackageMath(t *testing.T) {
	for want := 1e-9; want <= math.Pi/2; want *= 1.01 {
		if got := angle(math.Pow(2*math.Sin(want/2), 2)); math.Abs(got-want) > 2e-15*want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestLMOCSOScoresByShiftedDistanceAndDropsTheDominated(t *testing.T) {
	a, pool := strategyOf[*lmocso](t, lmocsoAlgorithm, 2, 3, row{0, 10}, row{2, 4}, row{10, 0}, row{5, 5}, row{6, 0.5, 1})
	a.members = pool[:4]
	a.measureFitness()
	expect(t, "negated squares", a.costs, "[{0 -0.04} {0 -0.1} {0 -0.16} {0 -0}]")
	// Member 3 is on the middle vector, but dominated. The infeasible one loses its vector to member 2.
	a.members = pool
	expectPositions(t, a.survivors(), 0, 1, 2)
}

func TestLSMOFScoresAWeightVectorByHypervolume(t *testing.T) {
	a, pool := strategyOf[*lsmof](t, lsmofAlgorithm, 2, 3, row{5.5, 11}, row{0, 33}, row{0, 0, 1}, row{-10, 11})
	a.nadir = row{10, 20}
	// The box is 11 × 22. The second solution is outside it, and the third infeasible.
	expect(t, "volume", a.volumeOf(pool[:3]), "0.25")
	// The box now starts at −10, where the last solution is.
	expect(t, "volume", a.volumeOf(pool), "0.5")
}

func smsEMOAWith(t *testing.T, objectives int, rows ...[]float64) *smsEMOA {
	a, pool := strategyOf[*smsEMOA](t, smsEMOAAlgorithm, objectives, len(rows)-1, rows...)
	a.settle(pool[:len(rows)-1])
	a.insert(pool[len(rows)-1])
	return a
}

func TestSMSEMOADeletesTheLeastContributorOfTheWorstFront(t *testing.T) {
	for name, c := range map[string]struct {
		objectives, want int
		rows             [][]float64
	}{
		"areas of 8, 3 and 8":    {2, 2, [][]float64{{0, 10}, {1, 6}, {3, 5}, {6, 3}, {10, 0}}},
		"the oldest of equals":   {2, 1, [][]float64{{0, 3}, {2, 1}, {1, 2}, {3, 0}}},
		"an equal child":         {2, 3, [][]float64{{0, 3}, {1, 2.9}, {3, 0}, {3, 0}}},
		"the worst front":        {2, 2, [][]float64{{5, 9}, {9, 5}, {8, 8}, {0, 1}, {1, 0}, {0.5, 0.99}}},
		"the greatest violation": {2, 1, [][]float64{{9, 9}, {0, 0, 2}, {5, 5, 1}, {1, 1}}},
		// The reference point is 11. The last member alone dominates 1 × 1 × 0.5 and three slabs of 1, 0.5 and 0.5; the others each have 9 or more.
		"three objectives": {3, 3, [][]float64{{0, 10, 10}, {10, 0, 10}, {10, 10, 0}, {9, 9, 9.5}}},
	} {
		if got := smsEMOAWith(t, c.objectives, c.rows...).worst(); got != c.want {
			t.Errorf("%s: deleted member %d, want %d", name, got, c.want)
		}
	}
}

func TestRaysEstimateATinyShare(t *testing.T) {
	// All of the cube is dominated but a rod of section 0.2⁷, and then a cube of side 0.2.
	const objectives = 8
	var cuts [][]float64
	for k := 1; k < objectives; k++ {
		cut := make([]float64, objectives)
		cut[k] = 0.2
		cuts = append(cuts, cut)
	}
	if ratio := newRayEstimate(objectives).undominated(cuts) / math.Pow(0.2, objectives-1); ratio < 0.2 || ratio > 2 {
		t.Errorf("the estimate is %v times the share", ratio)
	}
	cuts = append(cuts, row{0.2, 0, 0, 0, 0, 0, 0, 0})
	if ratio := newRayEstimate(objectives).undominated(cuts) / math.Pow(0.2, objectives); math.Abs(ratio-1) > 1e-12 {
		t.Errorf("the estimate of a box is %v times its share", ratio)
	}
}

// leastByDefinition sorts anew, and measures the worst front without each member in turn.
func leastByDefinition(t *testing.T, residents []resident) (losses map[int]float64, least float64) {
	var solutions []*engine.Solution
	for _, r := range residents {
		solutions = append(solutions, r.Solution)
	}
	fronts := new(engine.Sorter).Sort(solutions, len(solutions))
	front := fronts[len(fronts)-1]
	var rows [][]float64
	for _, i := range front {
		rows = append(rows, solutions[i].F())
	}
	exact := hypervolume.ForFront(rows)
	exact.Samples = 0
	meter, err := hypervolume.New(exact)
	if err != nil {
		t.Fatal(err)
	}
	losses, least = map[int]float64{}, math.Inf(1)
	for place, i := range front {
		losses[i] = meter.Measure(rows) - meter.Measure(slices.Delete(slices.Clone(rows), place, place+1))
		least = min(least, losses[i])
	}
	return losses, least
}

func TestUpdatedContributionsEqualThoseMeasuredAnew(t *testing.T) {
	const population, steps = 12, 500
	for objectives := 3; objectives <= 5; objectives++ {
		random := engine.NewRandom(uint64(objectives))
		rows := make([][]float64, population+steps)
		for i := range rows {
			// The points lie on a simplex, but for one in ten, and slowly draw nearer.
			sum := 0.0
			for range objectives {
				rows[i] = append(rows[i], random.Float64())
				sum += rows[i][len(rows[i])-1]
			}
			scale := 2 - float64(i)/steps/8 + float64(random.IntN(10)/9)*(random.Float64()-0.3)
			for k := range rows[i] {
				rows[i][k] *= scale / sum
			}
		}
		a, pool := strategyOf[*smsEMOA](t, smsEMOAAlgorithm, objectives, population, rows...)
		a.settle(pool[:population])
		for step, child := range pool[population:] {
			a.insert(child)
			losses, least := leastByDefinition(t, a.places)
			loser := a.worst()
			if loss, inFront := losses[loser]; !inFront || loss > least+1e-12 {
				t.Fatalf("%d objectives, step %d: deleted member %d of %v", objectives, step, loser, losses)
			}
			a.remove(loser)
		}
	}
}
