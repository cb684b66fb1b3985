package attain

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSurfacesMatchMoocore(t *testing.T) {
	data, err := os.ReadFile("testdata/attainment.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatal("no cases: ", err)
	}
	for line := range strings.Lines(string(data)) {
		var c struct {
			Sets, Surfaces [][][]float64
			Percentiles    []float64
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		var levels []int
		for _, percentile := range c.Percentiles {
			levels = append(levels, Level(len(c.Sets), percentile))
		}
		if diff := cmp.Diff(c.Surfaces, Surfaces(c.Sets, levels...)); diff != "" {
			t.Errorf("percentiles %v (-want +got):\n%s", c.Percentiles, diff)
		}
	}
}

func TestAnInfeasibleRunCountsAndAttainsNothing(t *testing.T) {
	got := Surfaces([][][]float64{{{1, 4}}, nil, {{2, 3}}}, 1, 2, 3)
	if diff := cmp.Diff([][][]float64{{{1, 4}, {2, 3}}, {{2, 4}}, nil}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSharesWorkedByHand(t *testing.T) {
	// From 2^20 to 1, each target is half the one before.
	halving, _ := NewTargets(1<<20, 1, false)
	// From 0 to 20, the targets are the whole numbers.
	rising, _ := NewTargets(0, 20, true)
	for _, c := range []struct {
		targets Targets
		runs    [][]float64
	}{
		{halving, [][]float64{{1 << 20, 1000, 5000, 1}, {math.Inf(1), math.Inf(1), 30_000, 30_000}}},
		{rising, [][]float64{{0, 10.5, 7, 20}, {math.Inf(-1), math.Inf(-1), 5.5, 5.5}}},
	} {
		tally := NewTally(c.targets, []int{10, 25, 30, 40})
		for _, run := range c.runs {
			tally.Add(len(run), func(row int) (int, float64) { return 10 * (row + 1), run[row] })
		}
		if got, want := tally.Shares(), []float64{0, 10.0 / 40, 15.0 / 40, 25.0 / 40}; !slices.Equal(got, want) {
			t.Errorf("maximised %v: got %v, want %v", c.targets.maximised, got, want)
		}
	}
}

func TestThereAreNoTargetsWithoutProgress(t *testing.T) {
	for _, ends := range [][2]float64{{1, 1}, {1, 2}, {math.Inf(1), 1}, {math.Inf(1), math.Inf(1)}} {
		if _, ok := NewTargets(ends[0], ends[1], false); ok {
			t.Errorf("there are targets from %v to %v", ends[0], ends[1])
		}
	}
}
