package evaluator

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func pythonSpec(t testing.TB, python, problem string) string {
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	return fmt.Sprintf(`toy="%s" testdata/toy.py %s`, python, problem)
}

func TestPythonHelper(t *testing.T) {
	python := testenv.Need(t, "python3")
	wantEveryBitBack(t, startPool(t, pythonSpec(t, python, "echo")))

	if f := mustRun(t, startPool(t, pythonSpec(t, python, "noisy")), 0.5); f[0] != 0.5 {
		t.Errorf("printing was taken for the answer: %v", f)
	}

	_, err := runOnce(t.Context(), startPool(t, pythonSpec(t, python, "divides")), 0)
	wantError(t, err, "the program says: ZeroDivisionError", "return 1 / x[0], 0")
}

func TestPythonHelperWrapsPymooProblems(t *testing.T) {
	python := testenv.Python(t, "numpy")
	pool := startPool(t, pythonSpec(t, python, "pymoo"))
	if f := mustRun(t, pool, 0.25, 1); !slices.Equal(f, []float64{2, 0.5}) {
		t.Errorf("got %v", f)
	}
	_, err := runOnce(t.Context(), pool, 0.25, 1.5)
	wantError(t, err, "the sweep's bounds are wider than the problem's")
	_, err = runOnce(t.Context(), pool, 0, 0, 0)
	wantError(t, err, "the program has 2 objectives and 2 variables")

	_, err = Start(t.Context(), []string{pythonSpec(t, python, "integers")}, Options{})
	wantError(t, err, "toy has mixed or discrete variables")
	_, err = Start(t.Context(), []string{pythonSpec(t, python, "mixed-vars")}, Options{})
	wantError(t, err, "toy has mixed or discrete variables")
}

func TestPymooProblemsOfEveryKind(t *testing.T) {
	python := testenv.Python(t, "numpy")
	for problem, c := range map[string]struct{ x, f, g []float64 }{
		"inequality":      {[]float64{0.25, 1}, []float64{2, 0.5}, []float64{-0.25}},
		"old-constraints": {[]float64{0.25, 1}, []float64{2, 0.5}, []float64{-0.25}},
		"both-kinds":      {[]float64{0.25, 1}, []float64{2, 0.5}, []float64{-0.25, 0.75 - 1e-4}},
		"as-objective":    {[]float64{0.75, 1}, []float64{0.25, 2}, nil},
		"real-vars":       {[]float64{0.25, 1}, []float64{2, 0.5}, nil},
		"float32":         {[]float64{0.1, 0.7}, []float64{2 * float64(float32(0.7)), 2 * float64(float32(0.1))}, nil},
	} {
		f, g, err := openConstrained(t, startPool(t, pythonSpec(t, python, problem)), len(c.g))(c.x...)
		if err != nil || !slices.Equal(f, c.f) || !slices.Equal(g, c.g) {
			t.Errorf("%s: got %v and %v, %v; want %v and %v", problem, f, g, err, c.f, c.g)
		}
	}
}

func TestPythonFunctionsWithConstraintsAndFailures(t *testing.T) {
	python := testenv.Need(t, "python3")
	pool := startPool(t, pythonSpec(t, python, "constrained"))
	_, _, err := pool.Open(t.Context(), toy(2))
	wantError(t, err, "the program has constraints: 1, but the sweep declares 0")

	evaluate := openConstrained(t, pool, 1)
	if _, _, err := evaluate(0, 0); err == nil || engine.IsFatal(err) {
		t.Errorf("an exception gave %v", err)
	}
	for _, second := range []float64{0, 1} { // In one sequence, and in two.
		if f, g, err := evaluate(0.5, second); err != nil || !slices.Equal(f, []float64{2, second}) || g[0] != -0.5 {
			t.Errorf("got %v and %v, %v", f, g, err)
		}
	}
	_, _, err = evaluate(1, 0)
	if wantError(t, err, "no licence"); !engine.IsFatal(err) {
		t.Errorf("sys.exit could be rejected: %v", err)
	}
}

// The programs compute nothing, so the time is the protocol's at both ends.
func BenchmarkEvaluation(b *testing.B) {
	for _, program := range []string{"go-decimal", "go-hex", "python"} {
		for _, dimension := range []int{10, 1000} {
			b.Run(fmt.Sprintf("%s/variables=%d", program, dimension), func(b *testing.B) {
				flag := map[string]string{"go-decimal": spec("none"), "go-hex": spec("hex")}[program]
				if program == "python" {
					flag = pythonSpec(b, testenv.Need(b, "python3"), "echo")
				}
				problem, release := open(b, startPool(b, flag), dimension)
				defer release()
				x, f, random := make([]float64, dimension), make([]float64, 2), engine.NewRandom(1)
				for i := range x {
					x[i] = random.Float64()
				}
				for b.Loop() {
					if err := problem.Evaluate(x, f); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
