package engine

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// bowls has a bowl around a different centre for each objective.
type bowls struct {
	shape Shape
	calls int
	// after may spoil an evaluation.
	after func(x, f []float64) error
}

func (p *bowls) Shape() Shape { return p.shape }

func (p *bowls) Evaluate(x, f []float64) error {
	p.calls++
	for k := range f {
		f[k] = numeric.SumSquares(x, float64(k)/8)
	}
	if p.after != nil {
		return p.after(x, f)
	}
	return nil
}

func configOf(variant string, population, evaluations int, seed uint64) Config {
	settings, _ := Variant(variant)
	return Config{Settings: settings, Population: population, Evaluations: evaluations, Seed: seed}
}

// finish resets an optimizer, runs it to the end and returns its variables.
func finish(t *testing.T, o *Optimizer, problem Problem, config Config) []float64 {
	t.Helper()
	if err := o.Reset(problem, config); err != nil {
		t.Fatal(err)
	}
	for !o.Done() {
		if err := o.Step(); err != nil {
			t.Fatal(err)
		}
	}
	return slices.Concat(o.Variables()...)
}

func TestBudgetIsSpentExactly(t *testing.T) {
	for _, variant := range Variants() {
		for _, budget := range []int{300, 301, 650, 1000} {
			problem, o := &bowls{shape: Box(2, 5, 0, 1)}, new(Optimizer)
			finish(t, o, problem, configOf(variant.Name, 300, budget, 1))
			if err := o.Step(); err != nil || problem.calls != budget || o.Evaluations() != budget {
				t.Errorf("%s: %d evaluations of %d, error %v", variant.Name, problem.calls, budget, err)
			}
		}
	}
}

func TestRunsAreTheSameOnEveryLevelAndAfterOtherRuns(t *testing.T) {
	used := new(Optimizer)
	for _, variant := range Variants() {
		problem, config := &bowls{shape: Box(3, 37, -1, 1)}, configOf(variant.Name, 28, 1500, 7)
		want := finish(t, new(Optimizer), problem, config)
		simd.Each(func(level simd.Level) {
			if other := finish(t, used, problem, configOf(variant.Name, 28, 1490, 6)); slices.Equal(other, want) {
				t.Errorf("%s: the seed has no effect", variant.Name)
			}
			if !slices.Equal(finish(t, used, problem, config), want) {
				t.Errorf("%s differs on %v after another run", variant.Name, level)
			}
			finish(t, used, &bowls{shape: Box(2, 3, 0, 1)}, configOf("type3-2", 10, 100, 1))
		})
	}
}

func TestVariantsWithOneSeedShareTheirStart(t *testing.T) {
	problem := &bowls{shape: Box(2, 5, 0, 1)}
	want := finish(t, new(Optimizer), problem, configOf("moead", 10, 10, 3))
	other := configOf("moead-de", 10, 10, 3)
	other.Settings.MutationProbability = new(0.0)
	if !slices.Equal(finish(t, new(Optimizer), problem, other), want) {
		t.Error("the starts differ")
	}
}

func TestEveryVariantConvergesWithinItsBounds(t *testing.T) {
	shape := Shape{2, []float64{-9, 0.05, -9, 3}, []float64{9, 0.05, 9, 9}}
	problem := &bowls{shape: shape, after: func(x, _ []float64) error {
		for i, value := range x {
			if !(value >= shape.Lower[i] && value <= shape.Upper[i]) {
				t.Fatalf("%v is out of bounds", x)
			}
		}
		return nil
	}}
	for _, variant := range Variants() {
		for x := range slices.Chunk(finish(t, new(Optimizer), problem, configOf(variant.Name, 40, 20_000, 1)), 4) {
			if math.Abs(x[0]) > 0.5 || x[1] != 0.05 || x[3] > 3.05 {
				t.Fatalf("%s ended at %v", variant.Name, x)
			}
		}
	}
}

func TestSharedWeightsGiveTheSameOffersAsPackedOnes(t *testing.T) {
	problem, config, o := &bowls{shape: Box(3, 5, 0, 1)}, configOf("type2-2", 91, 2000, 1), new(Optimizer)
	want := finish(t, o, problem, config)
	for i, g := range o.population.neighbourhoods {
		o.population.neighbourhoods[i] = group{g.members, o.population.everyone.weights, g.members}
	}
	if !slices.Equal(finish(t, o, problem, config), want) {
		t.Error("the runs differ")
	}
}

func TestEvaluationsAllocateNothing(t *testing.T) {
	front, _ := NewFront(Weights(3, 1000))
	for _, variant := range Variants() {
		problem, config, o := &bowls{shape: Box(3, 20, 0, 1)}, configOf(variant.Name, 28, 5000, 1), new(Optimizer)
		finish(t, o, problem, config)
		if err := o.Reset(problem, config); err != nil {
			t.Fatal(err)
		}
		scorer := front.NewScorer()
		fiftyGenerations := func() {
			for range 50 {
				_ = o.Step()
				scorer.Score(o.Objectives())
			}
		}
		if allocations := testing.AllocsPerRun(1, fiftyGenerations); allocations > 0 || len(o.population.pool.all) > 7*28+16 {
			t.Errorf("%s: %v allocations, %d solutions", variant.Name, allocations, len(o.population.pool.all))
		}
	}
}

func TestFailuresEndTheRun(t *testing.T) {
	for want, spoil := range map[string]func(f []float64) error{
		"evaluation 15: objective 2 is NaN at x = [0.25, 0.25]":  func(f []float64) error { f[1] = math.NaN(); return nil },
		"evaluation 15: objective 1 is -Inf at x = [0.25, 0.25]": func(f []float64) error { f[0] = math.Inf(-1); return nil },
		"evaluation 15: out of licences":                         func([]float64) error { return errors.New("out of licences") },
	} {
		problem := &bowls{shape: Box(2, 2, 0.25, 0.25)}
		problem.after = func(_, f []float64) error {
			if problem.calls < 15 {
				return nil
			}
			return spoil(f)
		}
		o, _ := New(problem, configOf("type1-1", 10, 100, 1))
		if err := errors.Join(o.Step(), o.Step(), o.Step()); err == nil || err.Error() != want+"\n"+want || !o.Done() || problem.calls != 15 {
			t.Errorf("after %d evaluations got %v, want %s twice", problem.calls, err, want)
		}
	}
}

type operatorFunc func(child []float64, m Mating)

func (f operatorFunc) Vary(child []float64, m Mating) { f(child, m) }

func TestOwnOperatorIsClippedAndChecked(t *testing.T) {
	problem, config, value := &bowls{shape: Box(2, 1, 0, 1)}, configOf("moead", 10, 20, 1), -5.0
	config.Settings.Operator, config.Settings.MutationProbability = "mine", new(0.0)
	config.Operator = operatorFunc(func(child []float64, _ Mating) { child[0] = value })
	if got := finish(t, new(Optimizer), problem, config); slices.Min(got) != 0 {
		t.Errorf("ended at %v, want some on the lower bound", got)
	}
	value = math.NaN()
	o, _ := New(problem, config)
	if err := errors.Join(o.Step(), o.Step()); err == nil || err.Error() != "operator mine made variable 1 NaN" {
		t.Errorf("got %v", err)
	}
}

func TestNewRefusesBadConfigs(t *testing.T) {
	for want, spoil := range map[string]func(*Config, *Shape){
		"population must be from 3":                         func(c *Config, _ *Shape) { c.Population = 2 },
		"such as 91 or 105 for 3 objectives, got 100":       func(c *Config, _ *Shape) { c.Population = 100 },
		"evaluations must be at least the population, 91":   func(c *Config, _ *Shape) { c.Evaluations = 90 },
		"neighbours must be a whole number of at least 2":   func(c *Config, _ *Shape) { c.Settings.Neighbours = new(1) },
		"neighbours must be at most the population, 91":     func(c *Config, _ *Shape) { c.Settings.Neighbours = new(92) },
		"scalarizer must be one of":                         func(c *Config, _ *Shape) { c.Settings = Settings{} },
		"operator must be sbx or de without":                func(c *Config, _ *Shape) { c.Settings.Operator = "mine" },
		"variable 2: bounds must be in order":               func(_ *Config, s *Shape) { s.Lower[1] = 2 },
		"a problem needs both bounds for each of at least ": func(_ *Config, s *Shape) { s.Upper = nil },
	} {
		config, shape := configOf("moead", 91, 1000, 1), Box(3, 2, 0, 1)
		spoil(&config, &shape)
		if _, err := New(&bowls{shape: shape}, config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
