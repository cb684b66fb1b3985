package indicator

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

func meterOfAll(t *testing.T, front [][]float64, reference []float64) *Meter {
	t.Helper()
	indexed, err := engine.NewFront(front)
	if err != nil {
		t.Fatal(err)
	}
	volume, err := hypervolume.New(hypervolume.Config{Reference: reference, Samples: hypervolume.DefaultSamples(len(reference))})
	if err != nil {
		t.Fatal(err)
	}
	meter, err := NewMeter([]string{"gd", "gd_plus", "epsilon", IGD, IGDPlus, HV}, References{Front: indexed.NewScorer(), Points: front, Volume: volume})
	if err != nil {
		t.Fatal(err)
	}
	return meter
}

func TestIndicatorsMatchMoocore(t *testing.T) {
	data, err := os.ReadFile("testdata/more-indicators.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	cases := 0
	for line := range bytes.Lines(data) {
		var c struct {
			Points, Front [][]float64
			Reference     []float64
			GD, IGD, HV   float64
			GDPlus        float64 `json:"gd_plus"`
			IGDPlus       float64 `json:"igd_plus"`
			Epsilon       float64 `json:"epsilon_additive"`
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		cases++
		got, want := meterOfAll(t, c.Front, c.Reference).Measure(c.Points), []float64{c.GD, c.GDPlus, c.Epsilon, c.IGD, c.IGDPlus, c.HV}
		if hypervolume.DefaultSamples(len(c.Reference)) > 0 {
			got, want = got[:5], want[:5] // An estimate has tests of its own.
		}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(b)) }) {
			t.Errorf("line %d: got %v, want %v", cases, got, want)
		}
	}
	if cases != 8 {
		t.Errorf("%d cases, want 8", cases)
	}
}

func TestNoPointsScoreWorstAndHugeOnesStayFinite(t *testing.T) {
	meter, inf := meterOfAll(t, [][]float64{{0, 0}}, []float64{1, 1}), math.Inf(1)
	if got := meter.Measure(nil); !slices.Equal(got, []float64{inf, inf, inf, inf, inf, -inf}) {
		t.Errorf("no points score %v", got)
	}
	if got := meter.Measure([][]float64{{1e200, 0}}); !slices.Equal(got[:3], []float64{1e200, 1e200, 1e200}) {
		t.Errorf("a penalty scores %v", got)
	}
}
