package study

import (
	"fmt"
	"math"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func TestLoggedCurves(t *testing.T) {
	for name, c := range map[string]struct {
		// runs has each run's evaluations and values by turns.
		runs      [][]float64
		medians   string
		notFinite bool
	}{
		"holds the last value":      {runs: [][]float64{{0, 1, 15, 2, 40, 3}}, medians: "0:1 10:1 20:2 30:2 40:3 "},
		"starts with the last run":  {runs: [][]float64{{10, 1, 40, 2}, {25, 5}, {10, 9}}, medians: "30:5 40:5 "},
		"ends where logging does":   {runs: [][]float64{{10, 1, 24, 2}, {10, 3}}, medians: "10:2 20:2 24:2.5 "},
		"ends at a budget":          {runs: [][]float64{{30, 1, 50, 2}}, medians: "30:1 "},
		"has nothing within it":     {runs: [][]float64{{50, 2}}},
		"leaves out a run with NaN": {runs: [][]float64{{10, 1, 20, math.NaN(), 30, 1}, {10, 3, 30, 5}}, medians: "10:2 20:3 30:3 ", notFinite: true},
	} {
		sampler := logSampler{counts: []int{0, 10, 20, 30, 40}, samples: make([][]float64, 5)}
		for _, run := range c.runs {
			var points []engine.LogPoint
			for i := 0; i < len(run); i += 2 {
				points = append(points, engine.LogPoint{Evaluations: int(run[i]), Value: run[i+1]})
			}
			sampler.add(points)
		}
		logged, got := sampler.curve(len(c.runs)), ""
		for _, point := range logged.Curve {
			got += fmt.Sprintf("%d:%v ", point.Evaluations, point.Median)
		}
		if got != c.medians || logged.NotFinite != c.notFinite {
			t.Errorf("%s: got %q and %v, want %q", name, got, logged.NotFinite, c.medians)
		}
	}
}
