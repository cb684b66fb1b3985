package engine

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

type stepFunc func() ([]*Solution, error)

func (f stepFunc) Step() ([]*Solution, error) { return f() }

func ownAlgorithm(step func(*Run) ([]*Solution, error)) Algorithm {
	return Algorithm{Name: "mine", Version: "1", New: func(run *Run) (Strategy, error) {
		return stepFunc(func() ([]*Solution, error) { return step(run) }), nil
	}}
}

func randomSearch(run *Run) ([]*Solution, error) { return run.Evaluate(run.Sample(run.Population)...) }

func stepToEnd(search Search) (err error) {
	for err == nil && !search.Done() {
		err = search.Step()
	}
	return err
}

func TestHostRefusesWhatWasNotEvaluated(t *testing.T) {
	after := func(spoil func(*Run, []*Solution) []*Solution) func(*Run) ([]*Solution, error) {
		return func(run *Run) ([]*Solution, error) {
			members, err := randomSearch(run)
			return spoil(run, members), err
		}
	}
	proposing := func(value float64) func(*Run) ([]*Solution, error) {
		return func(run *Run) ([]*Solution, error) {
			batch := run.Sample(3)
			batch[2].X()[1] = value
			return run.Evaluate(batch...)
		}
	}
	for want, step := range map[string]func(*Run) ([]*Solution, error){
		"member 11 of generation 1 is not an evaluated": after(func(r *Run, m []*Solution) []*Solution { return append(m, r.Copy(m[0])) }),
		"member 2 of generation 1 is not an evaluated":  after(func(r *Run, m []*Solution) []*Solution { r.Recycle(m[1]); return m }),
		"member 3 of generation 1 was changed":          after(func(_ *Run, m []*Solution) []*Solution { m[2].F()[0] = 0; return m }),
		"member 4 of generation 1 was changed":          after(func(_ *Run, m []*Solution) []*Solution { m[3].X()[1] /= 2; return m }),
		"has no population in generation 1":             after(func(*Run, []*Solution) []*Solution { return nil }),
		"evaluation 3: variable 2 is NaN":               proposing(math.NaN()),
		"variable 2 is 1.5, outside its bounds [0, 1]":  proposing(1.5),
		"was not made by this run":                      func(r *Run) ([]*Solution, error) { return r.Evaluate(new(Solution)) },
		// The budget of 25 ends within the third batch, whose last members are then not evaluated.
		"member 6 of generation 3 is not an evaluated": func(r *Run) ([]*Solution, error) {
			batch := r.Sample(10)
			_, err := r.Evaluate(batch...)
			return batch, err
		},
	} {
		host, _ := NewHost(ownAlgorithm(step), &bowls{shape: Box(2, 2, 0, 1)}, HostConfig{Population: 10, Evaluations: 25})
		if err := stepToEnd(host); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNoAlgorithmPassesItsBudgetOrRunsForEver(t *testing.T) {
	var start []*Solution
	for name, c := range map[string]struct {
		step        func(*Run) ([]*Solution, error)
		evaluations int
		failure     string
	}{
		"greedy": {func(run *Run) ([]*Solution, error) {
			members, err := randomSearch(run)
			for range 100 {
				_, _ = randomSearch(run)
			}
			return members, err
		}, 25, ""},
		"stopping": {func(run *Run) ([]*Solution, error) {
			if run.Evaluations() > 0 {
				return nil, ErrStop
			}
			return randomSearch(run)
		}, 10, ""},
		"idle": {func(run *Run) (_ []*Solution, err error) {
			if run.Evaluations() == 0 {
				start, err = randomSearch(run)
			}
			return start, err
		}, 10, "algorithm mine evaluated nothing in 1000 generations in a row"},
	} {
		problem := &bowls{shape: Box(2, 2, 0, 1)}
		host, _ := NewHost(ownAlgorithm(c.step), problem, HostConfig{Population: 10, Evaluations: 25})
		failure := ""
		if err := stepToEnd(host); err != nil {
			failure = err.Error()
		}
		if failure != c.failure || problem.calls != c.evaluations || host.Evaluations() != c.evaluations || len(host.Members()) != 10 {
			t.Errorf("%s: %d evaluations, %d members, failure %q", name, problem.calls, len(host.Members()), failure)
		}
	}
}

func TestAnAlgorithmStartsWhereMOEADDoes(t *testing.T) {
	problem := &bowls{shape: Box(2, 5, 0, 1)}
	host, _ := NewHost(ownAlgorithm(randomSearch), problem, HostConfig{Population: 10, Evaluations: 10, Seed: 3})
	if err := host.Step(); err != nil || !slices.Equal(slices.Concat(host.Variables()...), finish(t, new(Optimizer), problem, configOf("moead", 10, 10, 3))) {
		t.Errorf("the starts differ; error %v", err)
	}
}

func TestTwoChildrenMirrorEachOther(t *testing.T) {
	host, _ := NewHost(ownAlgorithm(randomSearch), &bowls{shape: Box(2, 2000, -1e6, 1e6)}, HostConfig{Population: 3, Evaluations: 3})
	parents, crossed := host.run.Sample(2), 0
	for i := range 2000 {
		parents[0].x[i], parents[1].x[i] = 1, 3
	}
	one, other := host.run.CrossTwo(parents[0], parents[1])
	for i, x := range one.x {
		if math.Abs(x+other.x[i]-4) > 1e-12 {
			t.Fatalf("variable %d is %v and %v", i, x, other.x[i])
		}
		if x != 1 {
			crossed++
		}
	}
	if crossed < 900 || crossed > 1100 {
		t.Errorf("%d of 2000 variables were crossed", crossed)
	}
}

func TestAlgorithmSettings(t *testing.T) {
	a := ownAlgorithm(randomSearch)
	a.Crosses, a.Mutates = true, true
	a.Parameters = []Parameter{{Name: "size", Default: 3, Least: 1, Most: 9, Whole: true}, {Name: "shift"}, {Name: "mode", Choices: []string{"a", "b"}}}
	given := map[string]string{"size": "3.0", "shift": "-2.50", "mode": "a", "mutationProbability": "0.25", "operator": "own", "crossoverIndex": "5"}
	if got, err := a.Identity(given, 4); err != nil || !maps.Equal(got, map[string]string{"shift": "-2.5", "operator": "own"}) {
		t.Errorf("got %v, %v", got, err)
	}
	for want, c := range map[string][2]string{
		"size must be a whole number from 1 to 9, got 2.5":        {"size", "2.5"},
		"shift must be a number, got Inf":                         {"shift", "Inf"},
		"mode must be one of a, b, got c":                         {"mode", "c"},
		"operator must be sbx or an operator of your own, got de": {"operator", "de"},
		"mutationIndex must be a number from 0 to 1000, got -1":   {"mutationIndex", "-1"},
		`mine has no setting "theta"`:                             {"theta", "1"},
	} {
		if _, err := a.Resolve(map[string]string{c[0]: c[1]}, 4); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if a.Parameters[0].Default = 0; a.Validate() == nil {
		t.Error("a default out of range passed")
	}
}

// fenced is bowls with the constraint x₁ ≥ ½. It counts the batches that it gets.
type fenced struct {
	bowls
	batches int
}

func (*fenced) Constraints() int { return 1 }

func (p *fenced) EvaluateConstrained(x, f, g []float64) error {
	g[0] = 0.5 - x[0]
	return p.Evaluate(x, f)
}

type inBatches struct{ *fenced }

func (p inBatches) EvaluateBatch(x, f, g [][]float64, errs []error) {
	p.batches++
	for i := range x {
		errs[i] = p.EvaluateConstrained(x[i], f[i], g[i])
	}
}

func TestMOEADPrefersFeasibleSolutionsAndRejectsFailures(t *testing.T) {
	for _, variant := range Variants() {
		for _, scalarizer := range []Scalarizer{variant.Settings.Scalarizer, PBIPlatEMO} {
			failures, config := 0, configOf(variant.Name, 20, 4000, 1)
			config.RejectFailures, config.Settings.Scalarizer, config.Settings.Normalise = true, scalarizer, scalarizer == PBIPlatEMO
			problem := &fenced{bowls: bowls{shape: Box(2, 3, -1, 1), after: func(x, _ []float64) error {
				if x[1] < 0.25 {
					failures++
					return errors.New("no mesh")
				}
				return nil
			}}}
			o := new(Optimizer)
			want := finish(t, o, problem, config)
			if o.Rejected() != failures || failures == 0 || slices.ContainsFunc(o.Members(), func(s *Solution) bool { return !s.Feasible() }) {
				t.Errorf("%s: %d of %d failures were counted, and it ended at %v", variant.Name, o.Rejected(), failures, o.Variables())
			}
			if !slices.Equal(finish(t, o, inBatches{problem}, config), want) || problem.batches != 1 {
				t.Errorf("%s differs with %d batches", variant.Name, problem.batches)
			}
		}
	}
}

func TestAFatalErrorIsNeverRejected(t *testing.T) {
	dead, config := errors.New("the simulator has died"), configOf("moead", 10, 100, 1)
	config.RejectFailures = true
	o, _ := New(&bowls{shape: Box(2, 2, 0, 1), after: func(_, _ []float64) error { return Fatal(dead) }}, config)
	err := stepToEnd(o)
	if _, rejectable := errors.AsType[*EvaluationError](err); rejectable || !errors.Is(err, dead) || !IsFatal(err) || o.Evaluations() != 1 {
		t.Errorf("got %v after %d evaluations", err, o.Evaluations())
	}
}
