package benchmarks

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestWFGWithMorePositionsMatchesPymoo(t *testing.T) {
	type row struct {
		Problem       string
		Objectives, K int
		X, F          []float64
	}
	for line, row := range readRows[row](t, "testdata/wfg-positions.jsonl") {
		definition, _, err := named(t, row.Problem).With(row.Objectives, map[string]string{"k": fmt.Sprint(row.K)})
		if err != nil {
			t.Fatal(err)
		}
		size := Size{row.Objectives, len(row.X)}
		problem := build(t, definition, size)
		if f := valuesAt(t, problem, row.Objectives, row.X); !near(f, row.F, 1e-10) {
			t.Errorf("line %d, %s: got %v, want %v", line+1, row.Problem, f, row.F)
		}
		checkContract(t, definition, size)
		for _, x := range samplesOf(problem.Shape(), 3) {
			if f := valuesAt(t, problem, row.Objectives, x); math.IsNaN(slices.Min(f)) || slices.Min(f) < 0 {
				t.Errorf("%s gives %v at %v", row.Problem, f, x)
			}
		}
	}
}
