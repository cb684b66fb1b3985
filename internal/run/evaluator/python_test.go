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

	for problem, want := range map[string]string{
		"inequality":      "toy has constraints",
		"equality":        "toy has constraints",
		"old-constraints": "toy has constraints",
		"integers":        "toy has mixed or discrete variables",
	} {
		_, err := Start(t.Context(), []string{pythonSpec(t, python, problem)}, Options{})
		wantError(t, err, want)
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
