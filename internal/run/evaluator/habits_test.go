package evaluator

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// startScript returns a pool with a script as its algorithm and testdata/walker.py as its problem, and a runner that has it.
func startScript(t *testing.T, script string) (*Pool, *runner.Runner) {
	t.Helper()
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	command := fmt.Sprintf(`walker="%s" testdata/`, testenv.Python(t, "numpy"))
	pool, err := Start(t.Context(), []string{command + "walker.py problem"}, Options{Algorithms: []string{command + script}, AlgorithmTimeout: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool, runner.New(benchmarks.NewCatalog(), runner.Options{External: pool.Open, ExternalAlgorithm: pool.OpenAlgorithm})
}

func habitCell(habit string) *v1.Cell {
	work := walkerCell("")
	work.Parameters = map[string]string{"habit": `"` + habit + `"`}
	return work
}

// declaredCell has walker.py's problem, which fails where the third variable is above 0.8.
func declaredCell(habit string, lower, upper float64) *v1.Cell {
	work := habitCell(habit)
	work.Scoring.Indicators = nil
	work.Instance = &v1.Instance{
		Problem: "walker", Version: "1", Objectives: 2, Dimension: 3, Population: 10, Evaluations: 50, Constraints: 1,
		Declaration: &v1.Declaration{Lower: []float64{lower}, Upper: []float64{upper}},
	}
	return work
}

func wantSameRuns(t *testing.T, r *runner.Runner, first, second *v1.Cell) {
	t.Helper()
	a, _ := walk(t, r, first)
	if b, _ := walk(t, r, second); len(a.Objectives) == 0 || !slices.EqualFunc(a.Objectives, b.Objectives, slices.Equal) {
		t.Errorf("%v gave %v, and then %v", first.Parameters, a.Objectives, b.Objectives)
	}
}

func TestHabitsOfPythonAlgorithms(t *testing.T) {
	_, r := startScript(t, "habits.py")
	// The first of these runs is the first to import NumPy.
	wantSameRuns(t, r, habitCell("global_generators"), habitCell("global_generators"))
	one, _ := walk(t, r, habitCell("global_generators"))
	if other, err := r.Run(t.Context(), habitCell("global_generators"), 2, func(uint64, []float64) error { return nil }); err != nil || slices.Equal(one.Objectives[0], other.Objectives[0]) {
		t.Errorf("another seed gave %v, %v", other.Objectives, err)
	}

	threads := habitCell("threads")
	threads.Instance.Evaluations = 505
	if _, trace := walk(t, r, threads); trace[len(trace)-1] != 505 {
		t.Errorf("threads gave the trace %v", trace)
	}
	if outcome, _ := walk(t, r, declaredCell("float32", -0.1, 0.3)); !slices.Equal(outcome.Objectives[0], []float64{-0.1, 0.3}) {
		t.Errorf("clipping in float32 gave %v", outcome.Objectives)
	}
	if outcome, _ := walk(t, r, habitCell("boxed")); outcome.Objectives[0][0] != 0.5 {
		t.Errorf("an array of one element gave %v", outcome.Objectives)
	}
	for _, habit := range []string{"forks", "process_pool"} {
		_, err := r.Run(t.Context(), habitCell(habit), 1, nil)
		wantError(t, err, "pass run.evaluate a batch")
	}
}

func TestWarningsAboutParameters(t *testing.T) {
	pool, _ := startScript(t, "habits.py")
	for _, c := range []struct{ habit, name, value, want string }{
		{"gets", "scael", "2", "The program never read the parameter scael, so it has no effect. It asked for scale."},
		{"gets", "adapt", `"no"`, `The parameter adapt is the text "no", which the program took for true. Write false, without quotes.`},
		{"nests", "local", `{"search": "Off"}`, `The parameter search is the text "Off", which the program took for true. Write false, without quotes.`},
		{"gets", "adapt", "false", ""},
		{"gets", "scale", `"no"`, ""},
		{"compares", "adapt", `"off"`, ""},
		{"unpacks", "eta", `"no"`, ""},
		{"iterates", "eta", "1", ""},
		{"merges", "eta", "1", ""},
		{"copies", "eta", "1", ""},
		{"dumps", "eta", `"no"`, ""},
		{"branches", "rate", "1", ""},
	} {
		work := habitCell(c.habit)
		if work.Parameters[c.name] = c.value; c.habit == "branches" {
			work.Parameters["adapt"] = "false"
		}
		ctx, warnings := cell.WithWarnings(t.Context())
		algorithm, release, err := pool.OpenAlgorithm(ctx, work)
		if err != nil {
			t.Fatal(err)
		}
		host, err := engine.NewHost(algorithm, failing{1}, engine.HostConfig{Population: 10, Evaluations: 10})
		if err == nil {
			err = host.Step()
		}
		release()
		if got := strings.Join(warnings.Texts(), "\n"); err != nil || got != c.want {
			t.Errorf("%v: got %q, %v", c, got, err)
		}
	}
}

func TestPymooAlgorithmsAreRepeatable(t *testing.T) {
	_, r := startScript(t, "standin/algorithm.py auto")
	for _, habit := range []string{"remembers", "holds a lock", "makes generators"} {
		wantSameRuns(t, r, habitCell(habit), habitCell(habit))
	}
}

func TestTheResultOfAPymooAlgorithm(t *testing.T) {
	for result, want := range map[string][2]int{"auto": {10, 5}, "population": {10, 10}, "optimum": {2, 5}} {
		_, r := startScript(t, "standin/algorithm.py "+result)
		for i, habit := range []string{"plain", "keeps an archive"} {
			if outcome, _ := walk(t, r, habitCell(habit)); len(outcome.Objectives) != want[i] {
				t.Errorf("result=%s, %s: got %d members, want %d", result, habit, len(outcome.Objectives), want[i])
			}
		}
	}
	_, err := Start(t.Context(), nil, Options{Algorithms: []string{fmt.Sprintf(`walker="%s" testdata/standin/algorithm.py best`, testenv.Python(t, "numpy"))}})
	wantError(t, err, `"population" or "optimum", got 'best'`)
}

// failing is a problem without constraints that fails where the first variable is above a limit.
type failing struct{ above float64 }

func (failing) Shape() engine.Shape { return engine.Box(2, 3, 0, 1) }

func (p failing) Evaluate(x, f []float64) error {
	if copy(f, x); x[0] > p.above {
		return errUnfinished
	}
	return nil
}

func TestARejectedDesignIsInfeasibleToPymoo(t *testing.T) {
	pool, _ := startScript(t, "standin/algorithm.py auto")
	run := func(habit string, problem failing, reject bool) runner.Outcome {
		work := declaredCell(habit, 0, 1)
		work.Instance.Constraints, work.Instance.RejectFailures = 0, reject
		outcome, _ := walk(t, runner.New(benchmarks.NewCatalog(), runner.Options{
			ExternalAlgorithm: pool.OpenAlgorithm,
			External:          func(context.Context, *v1.Instance) (engine.Problem, func(), error) { return problem, func() {}, nil },
		}), work)
		return outcome
	}
	if outcome := run("meets rejections", failing{0.3}, true); outcome.Rejected == 0 || len(outcome.Objectives) != 10 {
		t.Errorf("%d of 10 members are feasible, after %d rejections", len(outcome.Objectives), outcome.Rejected)
	}
	if fail, reject := run("plain", failing{1}, false), run("plain", failing{1}, true); !slices.EqualFunc(fail.Objectives, reject.Objectives, slices.Equal) {
		t.Errorf("with nothing rejected, got %v and %v", fail.Objectives, reject.Objectives)
	}
}

func TestTracebacksAndStacksAreWhole(t *testing.T) {
	python := testenv.Need(t, "python3")
	wantWhole := func(err error, ends ...string) {
		t.Helper()
		if wantError(t, err, ends...); err != nil && strings.Count(err.Error(), "in ascend") != 10 {
			t.Errorf("want 10 frames of ascend: %v", err)
		}
	}
	traceback := []string{"in deep", "KeyError: 'mesh'", "the direct cause", "ValueError: no solution"}
	_, err := Start(t.Context(), []string{pythonSpec(t, python, "cannot-start")}, Options{})
	wantWhole(err, traceback...)

	pool := startPool(t, pythonSpec(t, python, "deep"))
	_, err = runOnce(t.Context(), pool, 0)
	wantWhole(err, traceback...)
	_, _, err = openConstrained(t, pool, 0)(0)
	wantWhole(err, traceback...)

	// The shell stands for any wrapper.
	pool = startPool(t, fmt.Sprintf(`toy=%s -c '"%s" testdata/toy.py deep; true'`, testenv.Need(t, "sh"), python))
	pool.programs[0].idle[0].timeout = time.Second
	_, err = runOnce(t.Context(), pool, 1)
	wantWhole(err, "no answer within 1s", "in <lambda>", "in deep")
}

func TestArraysOfOneElementAreNumbers(t *testing.T) {
	if f := mustRun(t, startPool(t, pythonSpec(t, testenv.Python(t, "numpy"), "nested")), 0.5); !slices.Equal(f, []float64{0.5, 7}) {
		t.Errorf("got %v", f)
	}
}

func TestOutputIsPassedOn(t *testing.T) {
	var output bytes.Buffer
	pool, err := Start(t.Context(), []string{pythonSpec(t, testenv.Need(t, "python3"), "noisy")}, Options{Output: &output})
	if err != nil {
		t.Fatal(err)
	}
	mustRun(t, pool, 0.5)
	pool.Close()
	lines := strings.Split(regexp.MustCompile(`\[\d+\]`).ReplaceAllString(output.String(), ""), "\n")
	if slices.Sort(lines); !slices.Equal(lines, []string{"", "toy: @paretogrid 1 7 7", "toy: @paretogrid 1 8 8", "toy: @paretogrid 1 9 9", "toy: loading"}) {
		t.Errorf("got %q", lines)
	}
}
