package stats

import (
	"math"
	"testing"
)

func TestSummaryOfInfeasibleRuns(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		worst := math.Inf(int(sign))
		s := Summarise([]float64{worst, sign, 3 * sign, worst, 2 * sign})
		if s.N != 5 || s.Feasible != 3 || s.Mean != 2*sign || s.Std != 1 || s.Median != 3*sign || !math.IsNaN(s.IQR()) {
			t.Errorf("three of five feasible: %+v", s)
		}
		if s = Summarise([]float64{worst, 1}); s.Median != worst {
			t.Errorf("one of two feasible: %+v", s)
		}
		if s = Summarise([]float64{worst, worst}); s.Feasible != 0 || !math.IsNaN(s.Mean) || s.Median != worst {
			t.Errorf("none feasible: %+v", s)
		}
	}
}

func TestSignedRankDoesNotDependOnTheUnit(t *testing.T) {
	a, b := []float64{18, 34, 32, 43, 55, 49, 56, 12, 58, 29}, []float64{20, 35, 34, 42, 54, 51, 57, 13, 60, 30}
	whole := SignedRank(a, b)
	near(t, "p", whole.P, 0.036, 0.02)
	for i := range a {
		a[i], b[i] = a[i]/100, b[i]/100
	}
	if hundredths := SignedRank(a, b); hundredths != whole {
		t.Errorf("%+v in hundredths, but %+v in whole numbers", hundredths, whole)
	}
}

func TestSignedRankPutsInfeasibleRunsLast(t *testing.T) {
	inf := math.Inf(1)
	got := SignedRank([]float64{inf, inf, inf, 1, 5}, []float64{inf, 1, 1, 2, 9})
	if want := SignedRank([]float64{99, 99, 99, 1, 5}, []float64{99, 1, 1, 2, 9}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
