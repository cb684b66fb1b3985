package evaluator

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// startWalker returns a runner that has testdata/walker.py as its algorithm and as its problem.
func startWalker(t *testing.T, timeout time.Duration, modules ...string) *runner.Runner {
	t.Helper()
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	command := fmt.Sprintf(`walker="%s" testdata/walker.py `, testenv.Python(t, modules...))
	pool, err := Start(t.Context(), []string{command + "problem"}, Options{Algorithms: []string{command + "algorithm"}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	// Starting Python is not what is timed.
	pool.find(algorithmKind, "walker").idle[0].timeout, pool.options.AlgorithmTimeout = timeout, timeout
	return runner.New(benchmarks.NewCatalog(), runner.Options{External: pool.Open, ExternalAlgorithm: pool.OpenAlgorithm})
}

func walkerCell(manner string) *v1.Cell {
	return &v1.Cell{
		Algorithm: "walker", AlgorithmVersion: "1", Parameters: map[string]string{"manner": `"` + manner + `"`},
		Instance: &v1.Instance{Problem: "zdt1", Objectives: 2, Dimension: 3, Population: 10, Evaluations: 45},
		Scoring:  &v1.Scoring{Indicators: []string{"igd"}, Every: 1},
	}
}

func walk(t *testing.T, r *runner.Runner, cell *v1.Cell) (outcome runner.Outcome, trace []uint64) {
	t.Helper()
	outcome, err := r.Run(t.Context(), cell, 1<<40+7, func(evaluations uint64, _ []float64) error {
		trace = append(trace, evaluations)
		return nil
	})
	if err != nil {
		t.Fatalf("%v: %v", cell.Parameters, err)
	}
	return outcome, trace
}

func TestWaysOfSearching(t *testing.T) {
	r := startWalker(t, 0)
	plain, _ := walk(t, r, walkerCell("plain"))
	for manner, want := range map[string]struct {
		trace   []uint64
		members int
	}{
		"plain":          {[]uint64{10, 20, 30, 40, 45}, 5},
		"prints":         {[]uint64{10, 20, 30, 40, 45}, 5},
		"overflows":      {[]uint64{10, 20, 30, 40, 45}, 5},
		"ignores done":   {[]uint64{10, 20, 30, 40, 45}, 5},
		"reports twice":  {[]uint64{10, 20, 30, 40, 45}, 5},
		"stops early":    {[]uint64{10, 20}, 10},
		"one at a time":  {[]uint64{1, 10, 20, 30, 40, 45}, 1},
		"reports once":   {[]uint64{10, 45}, 10},
		"keeps archives": {[]uint64{10, 20, 30, 40, 45}, 45},
	} {
		outcome, trace := walk(t, r, walkerCell(manner))
		if !slices.Equal(trace, want.trace) || len(outcome.Objectives) != want.members {
			t.Errorf("%s: got %d members and the trace %v, want %v", manner, len(outcome.Objectives), trace, want)
		}
		if want.members == 5 && !slices.EqualFunc(outcome.Objectives, plain.Objectives, slices.Equal) {
			t.Errorf("%s: got %v, want %v", manner, outcome.Objectives, plain.Objectives)
		}
	}
}

func TestArraysAreAnsweredInKind(t *testing.T) {
	r := startWalker(t, 0, "numpy")
	lists, _ := walk(t, r, walkerCell("plain"))
	if arrays, _ := walk(t, r, walkerCell("arrays")); !slices.EqualFunc(arrays.Objectives, lists.Objectives, slices.Equal) {
		t.Errorf("got %v, want %v", arrays.Objectives, lists.Objectives)
	}
}

func TestFaultsFailTheirRunAlone(t *testing.T) {
	r := startWalker(t, 0)
	for manner, want := range map[string]string{
		"crashes":       "exit status 7",
		"raises":        "KeyError: 'scale'",
		"nan":           "after 10 evaluations: in row 2 of a batch, variable 3 is NaN",
		"out of bounds": "in row 2 of a batch, variable 3 is 1.5, outside its bounds [0, 1]",
		"short row":     "want a row of 3 variables for each solution, but row 2 is",
		"invents":       "row 2 of a reported population was never evaluated",
		"past budget":   "row 6 of a reported population was never evaluated",
		"reports none":  "the program reports 0",
		"never reports": "without reporting a population",
	} {
		_, err := r.Run(t.Context(), walkerCell(manner), 1, nil)
		wantError(t, err, "algorithm walker", want, "walking: "+manner)
	}
	walk(t, r, walkerCell("plain"))
}

func TestAProgramThatGetsNowhereRunsOutOfTime(t *testing.T) {
	for _, manner := range []string{"hangs", "spins"} {
		_, err := startWalker(t, time.Second).Run(t.Context(), walkerCell(manner), 1, nil)
		wantError(t, err, "1s (--algorithm-timeout)")
	}
}

func TestAnAbandonedRunLeavesNothingForTheNext(t *testing.T) {
	r := startWalker(t, 0)
	before, _ := walk(t, r, walkerCell("plain"))
	if err := r.Replay(t.Context(), walkerCell("plain"), 1, func(engine.Search) bool { return false }); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	_, err := r.Run(ctx, walkerCell("hangs"), 1, nil)
	wantError(t, err, context.DeadlineExceeded.Error())
	if after, _ := walk(t, r, walkerCell("plain")); !slices.EqualFunc(after.Objectives, before.Objectives, slices.Equal) {
		t.Errorf("got %v, want %v", after.Objectives, before.Objectives)
	}
}

func TestAnOutsideProblemWithConstraintsAndFailures(t *testing.T) {
	cell := walkerCell("checks values")
	cell.Scoring.Indicators = nil
	cell.Instance = &v1.Instance{
		Problem: "walker", Version: "1", Objectives: 2, Dimension: 3, Population: 10, Evaluations: 100,
		Constraints: 1, RejectFailures: true, Maximise: []bool{false, true},
		Declaration: &v1.Declaration{Lower: []float64{0}, Upper: []float64{1}},
	}
	outcome, _ := walk(t, startWalker(t, 0), cell)
	infeasible := func(f []float64) bool { return f[0] > 0.5 || f[1] > 0 }
	if outcome.Rejected == 0 || len(outcome.Objectives) == 0 || slices.ContainsFunc(outcome.Objectives, infeasible) {
		t.Errorf("got %+v", outcome)
	}
}

func TestMistakesInTheProtocol(t *testing.T) {
	sh := testenv.Need(t, "sh")
	for lines, want := range map[string]string{
		"evaluate 2;0 0 0 1;1 1;report 1;1 1 1;done": "",
		"evaluate 1;0 0 0 0":                         "but got more",
		"evaluate 1;0 0;report 1":                    `want 3 numbers, but after 2 got "report"`,
		"evaluate 1;0,0,0":                           `got "0,0,0"`,
		"evaluate 1;error no licence":                "the program says: no licence",
		"evaluate 0 0 0":                             `want "evaluate COUNT"`,
		"evaluate 1 bytes 0":                         "are 24 bytes, got 0",
		"evaluate 99999999999":                       "past the limit",
		"evaluate 1 shared -8":                       "not within the",
		"evaluate 1 shared 16777200":                 "not within the",
		"tell 1":                                     `got "@paretogrid tell 1"`,
	} {
		script := "printf '@paretogrid %s\\r\\n' 'algorithm 1 walker 1' ready '" + strings.ReplaceAll(lines, ";", "' '") + "'; cat >/dev/null"
		pool, err := Start(t.Context(), nil, Options{Algorithms: []string{fmt.Sprintf(`walker="%s" -c "%s"`, sh, script)}})
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := runner.New(benchmarks.NewCatalog(), runner.Options{ExternalAlgorithm: pool.OpenAlgorithm}).Run(t.Context(), walkerCell(""), 1, nil)
		pool.Close()
		if want != "" {
			wantError(t, err, want)
		} else if err != nil || len(outcome.Objectives) != 1 || outcome.Objectives[0][0] != 1 {
			t.Errorf("got %v and %v", outcome, err)
		}
	}
}

func TestAProgramOfTheOtherKindIsRefused(t *testing.T) {
	_, err := Start(t.Context(), nil, Options{Algorithms: []string{pythonSpec(t, testenv.Python(t), "echo")}})
	wantError(t, err, "--algorithm toy=", "this program is for --problem")
}

func TestTheLedgerForgetsWhatWasNamedLongestAgo(t *testing.T) {
	l, err := newLedger(&engine.Run{Shape: engine.Box(2, 1, 0, 100), Population: 3})
	if err != nil {
		t.Fatal(err)
	}
	l.pageSize = 4
	row := func(i int) []byte { return binary.LittleEndian.AppendUint64(nil, math.Float64bits(float64(i))) }
	solution := l.blank()
	recall := func(i int) bool {
		copyRow(solution.X(), row(i))
		return l.recall(solution)
	}
	for i := range 20 {
		l.put(l.digest(row(i)), []float64{float64(i), 7}, nil)
		if !recall(0) || !slices.Equal(solution.F(), []float64{0, 7}) {
			t.Fatalf("after %d solutions, the first has the values %v", i+1, solution.F())
		}
	}
	if recall(1) || !recall(17) || !strings.Contains(l.whyUnknown(), "the last 4 solutions") {
		t.Errorf("the ledger has %v and %v", l.recent, l.older)
	}
}
