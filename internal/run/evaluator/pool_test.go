package evaluator

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func startPool(t testing.TB, spec string) *Pool {
	t.Helper()
	pool, err := Start(t.Context(), []string{spec}, Options{Timeout: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return pool
}

func open(t testing.TB, pool *Pool, dimension int) (engine.Problem, func()) {
	t.Helper()
	problem, release, err := pool.Open(t.Context(), toy(dimension))
	if err != nil {
		t.Fatal(err)
	}
	return problem, release
}

// runOnce is a run of one evaluation.
func runOnce(ctx context.Context, pool *Pool, x ...float64) ([]float64, error) {
	problem, release, err := pool.Open(ctx, toy(len(x)))
	if err != nil {
		return nil, err
	}
	defer release()
	f := make([]float64, 2)
	return f, problem.Evaluate(x, f)
}

func mustRun(t *testing.T, pool *Pool, x ...float64) []float64 {
	t.Helper()
	f, err := runOnce(t.Context(), pool, x...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got %v, want an error with %q", err, part)
		}
	}
}

func wantEveryBitBack(t *testing.T, pool *Pool) {
	t.Helper()
	for _, value := range []float64{1.0 / 3, math.Copysign(0, -1), 5e-324, -1e150, math.Nextafter(1, 0)} {
		if got := mustRun(t, pool, 0, value)[0]; math.Float64bits(got) != math.Float64bits(value) {
			t.Errorf("sent %v, got %v back", value, got)
		}
	}
}

func TestNumbersKeepEveryBit(t *testing.T) {
	wantEveryBitBack(t, startPool(t, spec("none")))
	wantEveryBitBack(t, startPool(t, spec("hex")))
}

func TestProgramIsKeptBetweenRunsAndNotShared(t *testing.T) {
	pool := startPool(t, spec("none"))
	if got := pool.Offers(); !slices.Equal(got, []string{"toy@1.0 beta"}) {
		t.Errorf("offers %q", got)
	}
	first := mustRun(t, pool, 0)[1]
	if second := mustRun(t, pool, 0, 0)[1]; second != first {
		t.Errorf("process %v was replaced by %v", first, second)
	}
	_, release := open(t, pool, 1)
	defer release()
	if beside := mustRun(t, pool, 0)[1]; beside == first {
		t.Error("two runs share a process")
	}
}

func TestConcurrentRunsGetTheirOwnAnswers(t *testing.T) {
	pool := startPool(t, spec("none"))
	var slots sync.WaitGroup
	for slot := range 4 {
		slots.Go(func() {
			for run := range 50 {
				want := float64(100*slot + run)
				if f, err := runOnce(t.Context(), pool, 0, want); err != nil || f[0] != want {
					t.Errorf("got %v, %v, want %v", f, err, want)
				}
			}
		})
	}
	slots.Wait()
}

// Both the requests and the printing are larger than a pipe holds.
func TestPrintingDoesNoHarm(t *testing.T) {
	problem, release := open(t, startPool(t, spec("prints")), 50_000)
	defer release()
	x, f := slices.Repeat([]float64{1}, 50_000), make([]float64, 2)
	for want := range 3 {
		x[len(x)-1] = float64(want)
		if err := problem.Evaluate(x, f); err != nil || f[0] != float64(want) {
			t.Fatalf("got %v, %v, want %v", f, err, want)
		}
	}
}

func TestFaultFailsThatRunAlone(t *testing.T) {
	for want, spec := range map[string]string{
		"ended without answering (exit status 3)": spec("crashes"),
		"ended without answering (exit status 0)": spec("cut-short"),
		`objective 2 is "NaN", not a finite`:      spec("answers", "1 0 NaN"),
		`objective 1 is "-inf", not a finite`:     spec("answers", "1 -inf 0"),
		`objective 1 is "0,5", not a finite`:      spec("answers", "1 0,5 0"),
		"want 2 objectives, got 1":                spec("answers", "1 0"),
		"want 2 objectives, got 3":                spec("answers", "1 0 0 0"),
		`got "@paretogrid 2 0 0"`:                 spec("answers", "2 0 0"),
		"the program says: no licence":            spec("answers", "error no licence"),
	} {
		t.Run(want, func(t *testing.T) {
			pool := startPool(t, spec)
			_, err := runOnce(t.Context(), pool, 1, 0.25)
			wantError(t, err, "problem toy", want, "x = [1 0.25]", "mesh step 999\n", "diverged")
			if text := err.Error(); len(text) > 1000 || !utf8.ValidString(text) || strings.Contains(text, "\x1b") {
				t.Errorf("the message is long or not plain text: %q", text)
			}
			mustRun(t, pool, 0, 0.25)
		})
	}
}

func TestHangMeetsTheTimeLimit(t *testing.T) {
	t.Parallel()
	pool := startPool(t, spec("hangs"))
	problem, release := open(t, pool, 1)
	problem.(*session).process.timeout = time.Second
	err := problem.Evaluate([]float64{1}, make([]float64, 2))
	release()
	wantError(t, err, "no answer within 1s (--problem-timeout)", "diverged")
	mustRun(t, pool, 0)
}

func TestCancellingEndsAWait(t *testing.T) {
	pool := startPool(t, spec("hangs"))
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := runOnce(ctx, pool, 1); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a run: got %v", err)
	}
	if _, err := Start(ctx, []string{spec("silent")}, Options{}); !errors.Is(err, context.DeadlineExceeded) || badinput.Is(err) {
		t.Errorf("the start: got %v", err)
	}
}

func TestStartRefuses(t *testing.T) {
	for want, specs := range map[string][]string{
		"want NAME=COMMAND":               {"python3 toy.py --level=2"},
		"the command is empty":            {"toy= "},
		`no closing "`:                    {`toy=python3 "toy.py`},
		"no shell runs the command":       {"toy=cd there && ./toy"},
		"no-such-program":                 {"toy=no-such-program"},
		"already a --problem toy":         {spec("none"), spec("none")},
		`the problem "other", not "toy"`:  {spec("other-name")},
		`speaks protocol "2"`:             {spec("other-protocol")},
		"must name a version":             {spec("no-version")},
		"program says: toy has constrain": {spec("refuses")},
	} {
		_, err := Start(t.Context(), specs, Options{})
		wantError(t, err, "--problem", want)
		if !badinput.Is(err) {
			t.Errorf("%v is not marked as bad input", err)
		}
	}
	_, err := Start(t.Context(), []string{spec("silent")}, Options{Timeout: 50 * time.Millisecond})
	wantError(t, err, "no answer within 50ms")
}

func TestOpenChecksNameVersionAndSizes(t *testing.T) {
	pool := startPool(t, spec("other-size"))
	_, _, err := pool.Open(t.Context(), toy(3))
	wantError(t, err, "the program has 2 objectives and 7 variables, but the sweep declares 2 and 3")

	instance := toy(7)
	instance.Version = "2"
	_, _, err = pool.Open(t.Context(), instance)
	wantError(t, err, `the sweep declares version "2", but the program has "1.0 beta"`)

	instance.Problem = "python3"
	_, _, err = pool.Open(t.Context(), instance)
	wantError(t, err, "needs --problem python3=COMMAND")
}

func TestProgramEditedMidSweepIsNotTakenForTheOldOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "version")
	setVersion := func(version string) {
		if err := os.WriteFile(path, []byte(version), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	setVersion("1.0 beta")
	pool := startPool(t, spec("versioned", path))
	_, release := open(t, pool, 1)
	defer release()
	setVersion("2")
	_, err := runOnce(t.Context(), pool, 0)
	wantError(t, err, `version changed from "1.0 beta" to "2"`)
}

func TestSplitWords(t *testing.T) {
	got, err := splitWords(` C:\py\python.exe  "my problems/变体.py" --mesh='a "b" $c' '' `)
	want := []string{`C:\py\python.exe`, "my problems/变体.py", `--mesh=a "b" $c`, ""}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}
