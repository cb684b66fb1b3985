package stats

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

func readCases[T any](t *testing.T, name string, want int) []T {
	t.Helper()
	file, err := os.Open("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var cases []T
	for decoder := json.NewDecoder(file); decoder.More(); {
		var c T
		if err := decoder.Decode(&c); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, c)
	}
	if len(cases) != want {
		t.Fatalf("%s has %d cases, want %d", name, len(cases), want)
	}
	return cases
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestRankSumMatchesR(t *testing.T) {
	type row struct {
		Case, Method      string
		P, A12            float64
		Variant, Baseline []float64
	}
	for _, c := range readCases[row](t, "rank-sum.jsonl", 43) {
		test, a12 := RankSum(c.Variant, c.Baseline)
		near(t, c.Case+": p", test.P, c.P, 1e-9)
		near(t, c.Case+": A12", a12, c.A12, 1e-9)
		if test.Exact != (c.Method == "exact") || (test.Shift < 0) != (c.A12 > 0.5) {
			t.Errorf("%s: got %+v, want method %s and A12 %v", c.Case, test, c.Method, c.A12)
		}
		if mirrored, _ := RankSum(c.Baseline, c.Variant); mirrored.P != test.P {
			t.Errorf("%s: p is %v one way and %v the other", c.Case, test.P, mirrored.P)
		}
	}
}

func TestOtherTestsMatchR(t *testing.T) {
	type row struct {
		Test, Method                string
		P                           json.RawMessage
		Statistic                   float64
		Variant, Baseline, Adjusted []float64
		MeanRanks                   []float64 `json:"mean_ranks"`
		Rows                        [][]float64
	}
	for _, c := range readCases[row](t, "other-tests.jsonl", 9) {
		if c.P[0] != '[' {
			c.P = []byte("[" + string(c.P) + "]")
		}
		var p []float64
		if err := json.Unmarshal(c.P, &p); err != nil {
			t.Fatal(err)
		}
		switch c.Test {
		case "signed-rank":
			test := SignedRank(c.Variant, c.Baseline)
			near(t, "signed-rank p", test.P, p[0], 1e-9)
			if test.Exact != (c.Method == "exact") {
				t.Errorf("signed-rank: got %+v, want method %s", test, c.Method)
			}
		case "friedman":
			meanRanks, statistic, got := Friedman(c.Rows)
			near(t, "Friedman statistic", statistic, c.Statistic, 1e-9)
			near(t, "Friedman p", got, p[0], 1e-9)
			for i, want := range c.MeanRanks {
				near(t, "mean rank", meanRanks[i], want, 1e-9)
			}
		case "holm":
			for i, got := range Holm(p) {
				near(t, "Holm p", got, c.Adjusted[i], 1e-9)
			}
		default:
			t.Errorf("unknown test %q", c.Test)
		}
	}
}

func TestEqualValuesAreNoEvidence(t *testing.T) {
	same := []float64{0.1, 0.1, 0.1}
	if test := SignedRank(same, same); test.P != 1 || test.Shift != 0 {
		t.Errorf("signed-rank: %+v", test)
	}
	if _, statistic, p := Friedman([][]float64{same, same}); statistic != 0 || p != 1 {
		t.Errorf("Friedman: statistic %v, p %v", statistic, p)
	}
	if s := Summarise(same); s != (Summary{N: 3, Feasible: 3, Mean: 0.1, Q1: 0.1, Median: 0.1, Q3: 0.1}) {
		t.Errorf("summary: %+v", s)
	}
}

func TestLeastP(t *testing.T) {
	low, high := []float64{1, 2, 3, 4}, []float64{10, 20, 30, 40, 50, 60}
	test, _ := RankSum(low, high)
	near(t, "rank-sum", LeastRankSumP(4, 6), test.P, 1e-12)
	near(t, "signed-rank", LeastSignedRankP(4), SignedRank(low, high[:4]).P, 1e-12)
}

func TestSummaryAtAnyScale(t *testing.T) {
	for _, scale := range []float64{1, 1e-300, 1e300} {
		s := Summarise([]float64{8 * scale, scale, 4 * scale, 3 * scale})
		near(t, "mean", s.Mean, 4*scale, 1e-14)
		near(t, "std", s.Std, math.Sqrt(26.0/3)*scale, 1e-14)
		near(t, "median", s.Median, 3.5*scale, 1e-14)
		near(t, "IQR", s.IQR(), (5-2.5)*scale, 1e-14)
	}
	if s := Summarise([]float64{7}); !math.IsNaN(s.Std) || s.Median != 7 {
		t.Errorf("one value: %+v", s)
	}
}

func TestErfcMatchesTheStandardLibrary(t *testing.T) {
	for x := 0.0; x < 26; x += 0.01 {
		near(t, "erfc", erfc(x), math.Erfc(x), 1e-12)
	}
}

func TestCriticalDifference(t *testing.T) {
	// The critical values of Demšar (2006), Table 5a, which has three decimals.
	for _, c := range []struct {
		columns  int
		level, q float64
	}{{2, 0.05, 1.960}, {4, 0.05, 2.569}, {8, 0.05, 3.031}, {10, 0.05, 3.164}, {4, 0.1, 2.291}} {
		want := c.q * math.Sqrt(float64(c.columns*(c.columns+1))/(6*14))
		near(t, "critical difference", CriticalDifference(c.columns, 14, c.level), want, 3e-4)
	}
}
