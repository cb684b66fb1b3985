package rivals

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/internal/simd"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// bowls has a bowl around a different centre for each objective.
type bowls struct {
	shape       engine.Shape
	constraints int
	calls       int
	// after may change an evaluation.
	after func(x, f, g []float64) error
}

func (p *bowls) Shape() engine.Shape           { return p.shape }
func (p *bowls) Constraints() int              { return p.constraints }
func (p *bowls) Evaluate(x, f []float64) error { return p.EvaluateConstrained(x, f, nil) }

func (p *bowls) EvaluateConstrained(x, f, g []float64) error {
	p.calls++
	for k := range f {
		f[k] = numeric.SumSquares(x, 0) - x[k%len(x)]
	}
	if p.after != nil {
		return p.after(x, f, g)
	}
	return nil
}

// finish runs an algorithm to its end. A version turns on the Host's checks of bounds and members.
func finish(t *testing.T, host *engine.Host, algorithm engine.Algorithm, problem engine.Problem, config engine.HostConfig) []float64 {
	t.Helper()
	algorithm.Version = "audited"
	err := host.Reset(algorithm, problem, config)
	for err == nil && !host.Done() {
		if err = host.Step(); len(host.Members()) > config.Population {
			t.Fatalf("%s has %d members", algorithm.Name, len(host.Members()))
		}
	}
	if err != nil {
		t.Fatalf("%s: %v", algorithm.Name, err)
	}
	return slices.Concat(host.Variables()...)
}

func TestBudgetIsSpentExactly(t *testing.T) {
	for _, algorithm := range All() {
		for _, size := range [][3]int{{2, 3, 3}, {2, 3, 50}, {3, 15, 16}, {3, 15, 700}, {2, 64, 3001}, {4, 20, 333}, {7, 7, 100}} {
			if algorithm.Name == "gde3" { // A trial needs four members.
				size[1], size[2] = max(size[1], 4), max(size[2], 4)
			}
			problem, host := &bowls{shape: engine.Box(size[0], 7, -1, 1)}, new(engine.Host)
			finish(t, host, algorithm, problem, engine.HostConfig{Population: size[1], Evaluations: size[2]})
			if err := host.Step(); err != nil || problem.calls != size[2] || host.Evaluations() != size[2] {
				t.Errorf("%s: %d evaluations of %d, error %v", algorithm.Name, problem.calls, size[2], err)
			}
		}
	}
}

func TestRunsAreTheSameOnEveryLevelAndAfterOtherRuns(t *testing.T) {
	used := new(engine.Host)
	for _, algorithm := range All() {
		problem, config := &bowls{shape: engine.Box(3, 37, -1, 1)}, engine.HostConfig{Population: 36, Evaluations: 2500, Seed: 7}
		want, other := finish(t, new(engine.Host), algorithm, problem, config), config
		other.Seed++
		simd.Each(func(level simd.Level) {
			if slices.Equal(finish(t, used, algorithm, problem, other), want) {
				t.Errorf("%s: the seed has no effect", algorithm.Name)
			}
			if !slices.Equal(finish(t, used, algorithm, problem, config), want) {
				t.Errorf("%s differs on %v after another run", algorithm.Name, level)
			}
		})
	}
}

func TestEverySettingChangesTheRun(t *testing.T) {
	values := map[string]string{
		"crossoverIndex": "3", "crossoverProbability": "0.5", "mutationIndex": "3", "mutationProbability": "0.5", "operator": "midpoint",
		"kappa": "2", "penaltyRate": "9", "adaptEvery": "0", "references": "3", "weightVectors": "5", "switchAt": "0", "referenceFactor": "3",
		"deRate": "0.2", "deScale": "0.9", "deScaleMin": "0.5", "deScaleMax": "2", "constriction": "positive", "mutationShare": "0.5",
		"stallWindow": "5", "stallThreshold": "0.001", "relaxUntil": "0.5", "feasibleShare": "0", "relaxDecay": "0.9", "relaxPower": "9",
		"neighbours": "5", "matingProbability": "0.5", "replacementLimit": "0", "theta": "0",
		"directions": "3", "archive": "nsga2", "zeroDirection": "upper", "masks": "3", "samples": "1", "maskGenerations": "0",
	}
	for _, algorithm := range All() {
		problem, plain := &bowls{shape: engine.Box(3, 9, -1, 1)}, engine.HostConfig{Population: 15, Evaluations: 3000}
		if algorithm.Name == "pps" { // Its stages differ only where there are constraints.
			problem.constraints, problem.after = 1, func(x, _, g []float64) error { g[0] = 0.1 - x[5]; return nil }
		}
		want := finish(t, new(engine.Host), algorithm, problem, plain)
		for _, setting := range algorithm.Settings() {
			config := plain
			if config.Settings = map[string]string{setting.Name: values[setting.Name]}; setting.Name == "operator" {
				config.Operator = midpoint{}
			}
			if slices.Equal(finish(t, new(engine.Host), algorithm, problem, config), want) {
				t.Errorf("%s ignores %s", algorithm.Name, setting.Name)
			}
		}
	}
}

type midpoint struct{}

func (midpoint) Vary(child []float64, m engine.Mating) {
	for i := range child {
		child[i] = (m.First[i] + m.Second[i]) / 2
	}
}

// The bowls' own optima are all infeasible, and so is nearly all of the start.
func TestFeasibleSolutionsArePreferred(t *testing.T) {
	for _, algorithm := range All() {
		edge := 0.8
		if algorithm.Name == "c-taea" {
			// It mates from the archive that ignores constraints. So it mostly misses a region this far off, as pymoo's does.
			edge = 0.2
		}
		problem := &bowls{shape: engine.Box(2, 4, -1, 1), constraints: 2, after: func(x, _, g []float64) error {
			g[0], g[1] = edge-x[2], x[3]+edge
			return nil
		}}
		host := new(engine.Host)
		finish(t, host, algorithm, problem, engine.HostConfig{Population: 20, Evaluations: 6000})
		feasible := slices.DeleteFunc(slices.Clone(host.Members()), func(s *engine.Solution) bool { return !s.Feasible() })
		if len(feasible) == 0 || !algorithm.Lattice && len(feasible) < 20 {
			t.Errorf("%s ends with %d feasible members", algorithm.Name, len(feasible))
		}
		if !slices.ContainsFunc(feasible, func(s *engine.Solution) bool { return s.G()[0] > -0.05 && s.G()[1] > -0.05 }) {
			t.Errorf("%s has not found the edge of the feasible region", algorithm.Name)
		}
	}
}

func TestAwkwardProblemsDoNotStopARun(t *testing.T) {
	for name, after := range map[string]func(x, f, g []float64) error{
		"half fail":       func(x, f, _ []float64) error { f[0] += 0 * math.Sqrt(x[1]); return nil },
		"all fail":        func(_, _, _ []float64) error { return errors.New("no") },
		"flat":            func(_, f, _ []float64) error { clear(f); return nil },
		"one flat":        func(_, f, _ []float64) error { f[1] = -5; return nil },
		"few values":      func(_, f, _ []float64) error { f[0], f[1] = math.Round(f[0]), math.Round(f[1]); return nil },
		"a large penalty": func(x, f, _ []float64) error { f[0] += max(0, x[1]) * 1e200; f[1] -= max(0, x[1]) * 1e200; return nil },
		"the whole range": func(x, f, _ []float64) error { f[0], f[1] = x[0]*math.MaxFloat64, -x[0]*math.MaxFloat64; return nil },
		"tiny":            func(_, f, _ []float64) error { f[0], f[1] = f[0]*1e-310, f[1]*1e-200; return nil },
	} {
		for _, algorithm := range All() {
			for _, objectives := range []int{2, 3} {
				t.Run(fmt.Sprint(name, "/", algorithm.Name, "/", objectives), func(t *testing.T) {
					var want []float64
					simd.Each(func(level simd.Level) {
						problem, host := &bowls{shape: engine.Box(objectives, 3, -1, 1), after: after}, new(engine.Host)
						got := finish(t, host, algorithm, problem, engine.HostConfig{Population: 10, Evaluations: 1500, RejectFailures: true})
						if want == nil {
							want = got
						}
						if !slices.Equal(got, want) || name == "half fail" && (host.Rejected() == 0 || slices.ContainsFunc(host.Members(), rejected)) {
							t.Errorf("on %v, %d were rejected, and it ended at %v", level, host.Rejected(), host.Objectives())
						}
					})
				})
			}
		}
	}
}

func TestAFailedEvaluationEndsTheRun(t *testing.T) {
	for _, algorithm := range All() {
		for _, at := range []int{1, 5, 25} {
			problem := &bowls{shape: engine.Box(2, 3, -1, 1)}
			problem.after = func(_, f, _ []float64) error {
				if problem.calls == at {
					f[1] = math.NaN()
				}
				return nil
			}
			host, err := engine.NewHost(algorithm, problem, engine.HostConfig{Population: 10, Evaluations: 100})
			for err == nil && !host.Done() {
				err = host.Step()
			}
			if failure, ok := errors.AsType[*engine.EvaluationError](err); !ok || failure.Number != at || problem.calls != at {
				t.Errorf("%s: after %d evaluations got %v", algorithm.Name, problem.calls, err)
			}
		}
	}
}

func TestSettingsMustSuitEachOtherAndThePopulation(t *testing.T) {
	for _, c := range []struct {
		algorithm   engine.Algorithm
		name, value string
		population  int
		want        string
	}{
		{gde3Algorithm, "deRate", "1", 3, "population must be from 4 to 10000 for gde3, got 3"},
		{gde3Algorithm, "deScaleMin", "1.5", 4, "deScaleMin must be at most deScaleMax, which is 1, got 1.5"},
		{gde3Algorithm, "deScaleMin", "1", 4, "<nil>"},
		{ppsAlgorithm, "neighbours", "21", 20, "neighbours must be at most the population, 20, got 21"},
		{ppsAlgorithm, "neighbours", "20", 20, "<nil>"},
		{dgeaAlgorithm, "archive", "spea2", 2001, "population must be at most 2000 for dgea with the archive spea2, got 2001"},
	} {
		config := engine.HostConfig{Settings: map[string]string{c.name: c.value}, Population: c.population, Evaluations: c.population}
		if _, err := engine.NewHost(c.algorithm, &bowls{shape: engine.Box(2, 3, -1, 1)}, config); fmt.Sprint(err) != c.want {
			t.Errorf("%s with %s %s: got %v, want %s", c.algorithm.Name, c.name, c.value, err, c.want)
		}
	}
}

func TestDefaultsOfAnAlgorithmsOwn(t *testing.T) {
	for _, c := range []struct {
		algorithm          engine.Algorithm
		name, shown, value string
	}{{cTAEAAlgorithm, "crossoverIndex", "30", "30"}, {ppsAlgorithm, "neighbours", "N/10", "4"}} {
		problem, config := &bowls{shape: engine.Box(2, 3, -1, 1)}, engine.HostConfig{Population: 31, Evaluations: 300}
		want := finish(t, new(engine.Host), c.algorithm, problem, config)
		config.Settings = map[string]string{c.name: c.value}
		resolved, _ := c.algorithm.Resolve(nil, 3)
		if resolved[c.name] != c.shown || !slices.Equal(finish(t, new(engine.Host), c.algorithm, problem, config), want) {
			t.Errorf("the %s of %s is shown as %s, or is not %s", c.name, c.algorithm.Name, resolved[c.name], c.value)
		}
	}
}
