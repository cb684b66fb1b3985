package evaluator

import (
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

// openConstrained starts a run of two variables that rejects failures.
func openConstrained(t *testing.T, pool *Pool, constraints int) func(x ...float64) (f, g []float64, err error) {
	t.Helper()
	instance := toy(2)
	instance.Constraints, instance.RejectFailures = uint32(constraints), true
	problem, release, err := pool.Open(t.Context(), instance)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(release)
	return func(x ...float64) (f, g []float64, err error) {
		f, g = make([]float64, 2), make([]float64, constraints)
		return f, g, problem.(engine.ConstrainedProblem).EvaluateConstrained(x, f, g)
	}
}

func TestOnlyAReportedFailureCanBeRejected(t *testing.T) {
	for _, answer := range []string{"1 0 NaN", "1 -nan 0", "1 -nan(ind) 0", "1 NA NA", "1 1e999 0", "1 -inf 0", "1 nan", "error no mesh"} {
		evaluate := openConstrained(t, startPool(t, spec("answers", answer)), 0)
		if _, _, err := evaluate(1, 0); err == nil || engine.IsFatal(err) {
			t.Errorf("%q gave %v", answer, err)
		}
		if f, _, err := evaluate(0, 0.25); err != nil || f[0] != 0.25 {
			t.Errorf("after %q: got %v, %v", answer, f, err)
		}
	}
	for _, spec := range []string{spec("crashes"), spec("answers", "1 0,5 0"), spec("answers", "1 0"), spec("answers", "2 0 0")} {
		if _, _, err := openConstrained(t, startPool(t, spec), 0)(1, 0); !engine.IsFatal(err) {
			t.Errorf("%s gave %v", spec, err)
		}
	}
}

func TestConstraintsFollowTheObjectives(t *testing.T) {
	if f, g, err := openConstrained(t, startPool(t, spec("answers", "1 1 2 -3 4")), 2)(1, 0); err != nil || f[1] != 2 || g[0] != -3 || g[1] != 4 {
		t.Errorf("got %v and %v, %v", f, g, err)
	}
	for answer, want := range map[string]string{
		"1 1 2 3":     "want 2 objectives and then 2 constraints, got 3 values",
		"1 1 2 3 nan": `constraint 2 is "nan"`,
	} {
		_, _, err := openConstrained(t, startPool(t, spec("answers", answer)), 2)(1, 0)
		wantError(t, err, want)
	}
}
