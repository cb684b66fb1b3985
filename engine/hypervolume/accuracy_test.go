package hypervolume_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

var whole = flag.Bool("whole", false, "measure the estimates' errors at every size, as the manual gives them")

// finalPopulation returns a run's objectives, and the customary way to measure them.
func finalPopulation(t *testing.T, algorithmName, problemName string, objectives int) ([][]float64, hypervolume.Config) {
	catalog := benchmarks.NewCatalog()
	algorithm, _ := catalog.Algorithm(algorithmName)
	problem, _ := catalog.Problem(problemName)
	size := benchmarks.Size{Objectives: objectives, Dimension: problem.Dimension(objectives)}
	population := map[int]int{7: 84, 8: 120, 10: 220, 15: 120}[objectives]
	host, err := engine.NewHost(algorithm, problem.New(size), engine.HostConfig{Population: population, Evaluations: 100 * population, Seed: 2})
	for err == nil && !host.Done() {
		err = host.Step()
	}
	if err != nil {
		t.Fatal(err)
	}
	return host.Objectives(), hypervolume.ForFront(problem.ReferenceFront(size))
}

// monteCarlo shares nothing with the estimates. It draws random points from the bounding box, or if
// few of those hit, from the points' own boxes, where each counts as one over the boxes that hold it.
func monteCarlo(points [][]float64, config hypervolume.Config, draws int) (volume, relativeError float64) {
	var boxes [][]float64
	var upTo []float64
	bounds, total := make([]float64, len(config.Reference)), 0.0
	for _, point := range points {
		box := make([]float64, len(point))
		for k := range box {
			box[k] = config.Reference[k] - (point[k]-config.Ideal[k])/(config.Nadir[k]-config.Ideal[k])
		}
		if slices.Min(box) > 0 {
			total += product(box)
			boxes, upTo = append(boxes, box), append(upTo, total)
			for k := range box {
				bounds[k] = max(bounds[k], box[k])
			}
		}
	}
	if len(boxes) == 0 {
		return 0, 0
	}
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, len(bounds))
	// holders draws a point from a box, and counts the boxes that hold it, up to a limit.
	holders := func(from []float64, limit int) (count int) {
		for k := range x {
			x[k] = random.Float64() * from[k]
		}
		for i := 0; i < len(boxes) && count < limit; i++ {
			box, k := boxes[i], 0
			for k < len(x) && x[k] <= box[k] {
				k++
			}
			count += k / len(x)
		}
		return count
	}
	mean := func(draws int, scale float64, draw func() float64) (float64, float64) {
		var sum, squares float64
		for range draws {
			value := draw()
			sum, squares = sum+value, squares+value*value
		}
		return scale * sum / float64(draws), math.Sqrt(max(0, squares/sum/sum-1/float64(draws)))
	}
	hit := func() float64 { return float64(holders(bounds, 1)) }
	if share, _ := mean(1000, 1, hit); share > 0.2 {
		return mean(draws, product(bounds), hit)
	}
	return mean(draws, total, func() float64 {
		return 1 / float64(holders(boxes[sort.SearchFloat64s(upTo, random.Float64()*total)], len(boxes)))
	})
}

func product(values []float64) float64 {
	result := 1.0
	for _, value := range values {
		result *= value
	}
	return result
}

func measure(t *testing.T, config hypervolume.Config, corrected bool, points [][]float64) float64 {
	config.Corrected = corrected
	meter, err := hypervolume.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return meter.Measure(points)
}

// relativeErrors are those of several sets.
type relativeErrors []float64

func (e relativeErrors) rootMeanSquare() (sum float64) {
	for _, value := range e {
		sum += value * value
	}
	return math.Sqrt(sum / float64(len(e)))
}

func (e relativeErrors) String() string {
	return fmt.Sprintf("%.2f%% (at most %.2f%%)", 100*e.rootMeanSquare(), 100*max(slices.Max(e), -slices.Min(e)))
}

func TestErrorsOnFinalPopulations(t *testing.T) {
	algorithms, sizes, draws := []string{"nsga3"}, []int{8, 15}, 100_000
	if *whole {
		algorithms, sizes, draws = []string{"nsga2", "nsga3", "ibea"}, []int{7, 8, 10, 15}, 1_000_000
	}
	for _, problem := range []string{"dtlz2", "wfg4", "idtlz1", "idtlz2", "minus-dtlz1"} {
		var corrected, legacy, own relativeErrors
		for _, objectives := range sizes {
			for _, algorithm := range algorithms {
				points, config := finalPopulation(t, algorithm, problem, objectives)
				want, uncertainty := monteCarlo(points, config, draws)
				got := measure(t, config, true, points)
				if !(math.Abs(got-want) <= 0.02*want) {
					t.Errorf("%s on %s with %d objectives: got %v, want %v", algorithm, problem, objectives, got, want)
				}
				if want > 0 {
					corrected, legacy, own = append(corrected, got/want-1), append(legacy, measure(t, config, false, points)/want-1), append(own, uncertainty)
				}
			}
		}
		if len(corrected) == 0 {
			t.Fatalf("no run on %s has any volume", problem)
		}
		t.Logf("%s, %d sets with a volume: corrected %v, legacy %v, Monte Carlo's standard error %v", problem, len(corrected), corrected, legacy, own)
		// The quick form has too few sets and draws to tell two small errors apart.
		if *whole && corrected.rootMeanSquare() > legacy.rootMeanSquare() {
			t.Errorf("on %s, the legacy estimate is the better", problem)
		}
	}
}
