package benchmarks_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

// finals runs each cell of a sweep file, and returns its mean value of the first indicator, and of its narrowest
// span of an objective as a share of the front's.
func finals(t *testing.T, text string) (values, spans []float64) {
	catalog := benchmarks.NewCatalog()
	s, _, err := sweep.Resolve(sweep.Source{Text: []byte(text)}, catalog, sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	runs := runner.New(catalog, runner.Options{})
	values, spans = make([]float64, len(s.Cells)), make([]float64, len(s.Cells))
	for i, ref := range s.Cells {
		front, err := runs.ReferenceFront(s.Instances[ref.Instance])
		for run := 1; err == nil && run <= int(s.Runs); run++ {
			var outcome runner.Outcome
			if outcome, err = runs.Run(t.Context(), sweep.Cell(s, ref), sweep.Seed(ref, run), nil); err != nil {
				break
			}
			span, whole := math.Inf(1), indicator.Ranges(front)
			for k, extent := range indicator.Ranges(outcome.Objectives) {
				span = min(span, extent/whole[k])
			}
			values[i] += outcome.Values[0] / float64(s.Runs)
			spans[i] += span / float64(s.Runs)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	t.Logf("values %.4f, spans %.2f", values, spans)
	return values, spans
}

func TestSMSEMOAKeepsItsSpread(t *testing.T) {
	const sweep = "indicators: [hv]\nscoreEvery: final\nvariants: [sms-emoa, {base: sms-emoa, referenceFactor: 1.1}, ibea]\n"
	hv, spans := finals(t, sweep+"runs: 2\nproblems: {name: minus-dtlz2, objectives: 5, population: 126}")
	if spans[0] < 0.85 || spans[1] > 0.7 || hv[0] < hv[2] {
		t.Errorf("on an inverted front, the spans are %v and the volumes %v", spans, hv)
	}
	if hv, _ = finals(t, sweep+"runs: 3\nproblems: dtlz2"); math.Abs(hv[0]/hv[1]-1) > 0.005 {
		t.Errorf("on DTLZ2, the volumes are %v", hv)
	}
}

func TestTchebycheffIsTheStrongerWithTwoObjectives(t *testing.T) {
	igd, _ := finals(t, "{runs: 3, scoreEvery: final, variants: [moead-tch, moead, random], problems: zdt1}")
	if !slices.IsSorted(igd) {
		t.Errorf("IGD+ is %v", igd)
	}
}

// recorded keeps all that a problem has returned.
type recorded struct {
	engine.Problem
	tried [][]float64
}

func (r *recorded) Evaluate(x, f []float64) error {
	err := r.Problem.Evaluate(x, f)
	r.tried = append(r.tried, slices.Clone(f))
	return err
}

func TestRandomSearchEndsWithTheBestOfAllItTried(t *testing.T) {
	catalog := benchmarks.NewCatalog()
	algorithm, _ := catalog.Algorithm("random")
	zdt1, _ := catalog.Problem("zdt1")
	problem := &recorded{Problem: zdt1.New(benchmarks.Size{Objectives: 2, Dimension: 30})}
	host, err := engine.NewHost(algorithm, problem, engine.HostConfig{Population: 100, Evaluations: 2050})
	for err == nil && !host.Done() {
		err = host.Step()
	}
	if err != nil {
		t.Fatal(err)
	}
	if got, want := engine.NonDominated(host.Objectives()), engine.NonDominated(problem.tried); len(problem.tried) != 2050 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// rescaled multiplies objective m by unit^(m−1).
type rescaled struct {
	engine.Problem
	unit float64
}

func (p rescaled) Evaluate(x, f []float64) error {
	err := p.Problem.Evaluate(x, f)
	for k := range f {
		f[k] *= math.Pow(p.unit, float64(k))
	}
	return err
}

// The manual and the warning on units say so.
func TestUnitsMatterToNSGA3(t *testing.T) {
	catalog := benchmarks.NewCatalog()
	algorithm, _ := catalog.Algorithm("nsga3")
	dtlz1, _ := catalog.Problem("dtlz1")
	front, _ := engine.NewFront(dtlz1.Front(5))
	medianIGD := func(unit float64) float64 {
		problem := rescaled{dtlz1.New(benchmarks.Size{Objectives: 5, Dimension: 9}), unit}
		values := make([]float64, 21)
		for seed := range values {
			host, err := engine.NewHost(algorithm, problem, engine.HostConfig{Population: 126, Evaluations: 21_000, Seed: uint64(seed)})
			for err == nil && !host.Done() {
				err = host.Step()
			}
			if err != nil {
				t.Fatal(err)
			}
			var points [][]float64
			for _, f := range host.Objectives() {
				point := slices.Clone(f)
				for k := range point {
					point[k] /= math.Pow(unit, float64(k))
				}
				points = append(points, point)
			}
			values[seed] = front.NewScorer().Score(points).IGDPlus
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	medians := []float64{medianIGD(1), medianIGD(10), medianIGD(1000)}
	if t.Logf("the medians of IGD+ are %.3f", medians); !slices.IsSorted(medians) || medians[2] < 2*medians[0] || !algorithm.ScaleSensitive {
		t.Error("units matter less than the manual says, or nothing warns of them")
	}
}
