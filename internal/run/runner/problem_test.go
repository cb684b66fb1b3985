package runner

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// shop has a cost x₁ and a gain of gainSign·x₁·x₂. It is feasible where x₁ is at least least, and fails where x₂ < 0.05.
type shop struct{ gainSign, least float64 }

func (shop) Shape() engine.Shape             { return engine.Box(2, 2, 0, 1) }
func (shop) Constraints() int                { return 1 }
func (s shop) Evaluate(x, f []float64) error { return s.EvaluateConstrained(x, f, make([]float64, 1)) }

func (s shop) EvaluateConstrained(x, f, g []float64) error {
	if x[1] < 0.05 {
		return errors.New("closed")
	}
	f[0], f[1], g[0] = x[0], s.gainSign*x[0]*x[1], s.least-x[0]
	return nil
}

// run runs the shop under the name of a built-in problem, which it takes over.
func (s shop) run(t *testing.T, options Options, change func(*v1.Instance)) (Outcome, error) {
	catalog := benchmarks.NewCatalog()
	err := catalog.AddProblem(benchmarks.Definition{
		Name: "mw2", Version: "1", Objectives: 2, Dimension: func(int) int { return 2 },
		New:   func(benchmarks.Size) engine.Problem { return s },
		Front: func(int) [][]float64 { return [][]float64{{0.5, s.gainSign * 0.5}, {1, s.gainSign}} },
	})
	if err != nil {
		t.Fatal(err)
	}
	instance := &v1.Instance{
		Problem: "mw2", Version: "1", Objectives: 2, Dimension: 2, Population: 40, Evaluations: 800,
		Constraints: 1, RejectFailures: true, Maximise: []bool{false, s.gainSign > 0},
		Hypervolume: &v1.Hypervolume{Reference: []float64{2, 2}},
	}
	change(instance)
	return New(catalog, options).Run(t.Context(), &v1.Cell{Instance: instance, Scoring: &v1.Scoring{Indicators: []string{"igd_plus", "hv"}}}, 1, nil)
}

func asItIs(*v1.Instance) {}

func TestMaximisingIsMinimisingTheNegative(t *testing.T) {
	told := uint64(0)
	maximised, err := shop{1, 0.5}.run(t, Options{Rejected: func(*v1.Instance, error) { told++ }}, asItIs)
	negated, otherErr := shop{-1, 0.5}.run(t, Options{}, asItIs)
	if err := errors.Join(err, otherErr); err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(maximised.Objectives, negated.Objectives, slices.Equal) || !slices.Equal(maximised.Values, negated.Values) || maximised.Values[0] > 0.02 {
		t.Errorf("got %v, and negated by hand %v", maximised, negated)
	}
	if maximised.Rejected == 0 || maximised.Rejected != told {
		t.Errorf("%d evaluations were rejected, and %d told of", maximised.Rejected, told)
	}
}

func TestOnlyFeasibleMembersCount(t *testing.T) {
	first, err := shop{1, 0.5}.run(t, Options{}, func(instance *v1.Instance) { instance.Evaluations = 40 })
	infeasible := func(f []float64) bool { return !(f[0] >= 0.5 && f[0] <= 1) }
	if err != nil || len(first.Objectives) == 0 || len(first.Objectives) == 40 || slices.ContainsFunc(first.Objectives, infeasible) {
		t.Errorf("a random population gives %v, %v", first.Objectives, err)
	}
	none, err := shop{1, 2}.run(t, Options{}, asItIs)
	if err != nil || len(none.Objectives) != 0 || !slices.Equal(none.Values, []float64{math.Inf(1), math.Inf(-1)}) {
		t.Errorf("with nothing feasible: got %v, %v", none, err)
	}
}

func TestAProblemsFaultsAreNamed(t *testing.T) {
	for want, change := range map[string]func(*v1.Instance){
		"closed\nto count such designs as the worst and go on, give the problem onFailure: reject": func(i *v1.Instance) { i.RejectFailures = false },
		"has 1 constraints as an engine.ConstrainedProblem":                                        func(i *v1.Instance) { i.Constraints = 0 },
	} {
		if _, err := (shop{1, 0.5}).run(t, Options{}, change); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestABuiltInStillRunsWhereItsNameIsTaken(t *testing.T) {
	outcome, err := shop{1, 2}.run(t, Options{}, func(instance *v1.Instance) { instance.Version, instance.Maximise = "", nil })
	if err != nil || len(outcome.Objectives) == 0 {
		t.Errorf("got %v, %v", outcome, err)
	}
}

func TestMinusFrontsOfTwoDimensionsStayApart(t *testing.T) {
	runner := New(benchmarks.NewCatalog(), Options{})
	for dimension, want := range map[uint32]float64{5: -2, 13: -4} {
		front, err := runner.ReferenceFront(&v1.Instance{Problem: "minus-dtlz2", Objectives: 2, Dimension: dimension})
		if err != nil || math.Abs(front[0][1]-want) > 1e-9 {
			t.Errorf("%d variables: the front starts at %v, want %v: %v", dimension, front[0], want, err)
		}
	}
}
