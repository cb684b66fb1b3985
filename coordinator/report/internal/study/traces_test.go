package study_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// workedFolder has three runs each of "fast", "lucky" and moead, whose median final value is 5.
func workedFolder(t *testing.T, indicator string, sign float64) string {
	t.Helper()
	evaluations := [][]uint64{{10, 25, 40, 100}, {10, 25, 40, 100}, {10, 50, 80, 100}}
	values := [][][]float64{
		{{9, 5, 2, 1}, {9, 7, 3, 2}, {9, 8, 7, 6}},
		{{9, 1, 1, 1}, {9, 9, 9, 9}, {9, 8, 8, 8}},
		{{9, 4, 4, 4}, {9, 6, 5, 5}, {9, 8, 7, 7}},
	}
	sweep := studytest.Sweep(t, smallProblem+"runs: 3\nindicators: ["+indicator+"]\nvariants: [{name: fast, base: type1-1}, {name: lucky, base: type3-1}, moead]")
	return studytest.Folder(t, sweep, func(_ *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace {
		trace := &v1.Trace{Evaluations: evaluations[cell.GetVariant()]}
		for _, value := range values[cell.GetVariant()][run-1] {
			trace.Values = append(trace.Values, sign*value)
		}
		return trace
	})
}

func budget(t *testing.T, text string) study.Options {
	t.Helper()
	parsed, err := study.ParseBudget(text)
	if err != nil {
		t.Fatal(err)
	}
	return study.Options{Budget: parsed}
}

func TestSpeedUpCountsRunsThatNeverGetThere(t *testing.T) {
	for indicator, sign := range map[string]float64{"igd": 1, "hv": -1} {
		s := open(t, study.Options{}, workedFolder(t, indicator, sign))
		for v, want := range []study.SpeedUp{
			{Runs: 3, Reached: 2, Evaluations: 40, Factor: 2},
			{Runs: 3, Reached: 1, Evaluations: math.Inf(1)},
			{Runs: 3, Reached: 2, Evaluations: 80, Factor: 1},
		} {
			equal(t, indicator+" of "+s.Variants[v].Name, s.Cell(0, v).Results[0].SpeedUp, want)
		}
		run, _ := s.MedianRun(s.Cell(0, 1), 0)
		equal(t, "median run", run.Number, 3)
	}
}

func TestCurvesAlignOnEvaluationsAndAgreeWithBudgets(t *testing.T) {
	dir := workedFolder(t, "igd", 1)
	s := open(t, study.Options{}, dir)
	fast, baseline := s.Cell(0, 0).Results[0].Curve, s.Cell(0, 2).Results[0].Curve
	medians := map[int][2]float64{}
	for n, point := range fast {
		equal(t, "count", point.Evaluations, baseline[n].Evaluations)
		medians[point.Evaluations] = [2]float64{point.Median, baseline[n].Median}
	}
	for count, want := range map[int][2]float64{10: {9, 9}, 20: {9, 9}, 30: {7, 9}, 40: {3, 9}, 50: {3, 6}, 100: {2, 5}} {
		equal(t, fmt.Sprint("medians at ", count), medians[count], want)
		cut := open(t, budget(t, fmt.Sprint(count)), dir)
		equal(t, fmt.Sprint("medians within ", count), [2]float64{cut.Cell(0, 0).Results[0].Median, cut.Cell(0, 2).Results[0].Median}, want)
	}
}

func TestSmallerBudget(t *testing.T) {
	dir := workedFolder(t, "igd", 1)
	s := open(t, budget(t, "50%"), dir)
	equal(t, "values", s.Cell(0, 0).Values(0), []float64{2, 3, 7})
	equal(t, "evaluations", s.Instances[0].Evaluations, 50)
	equal(t, "speed-up", s.Cell(0, 0).Results[0].SpeedUp, study.SpeedUp{Runs: 3, Reached: 2, Evaluations: 40, Factor: 1.25})
	wantNote(t, open(t, budget(t, "1e3"), dir), "end before 1,000 evaluations")

	refused(t, "less than the first generation", budget(t, "9"), dir)
	refused(t, "scoreEvery: final", budget(t, "50"), folder(t, smallSweep+"scoreEvery: final"))
	refused(t, "only final values", budget(t, "50"), studytest.File(t, "a.csv", header+"a,p,1,1\n"))
	for _, text := range []string{"0", "-5", "101%", "half", "1.5", "NaN%"} {
		if _, err := study.ParseBudget(text); err == nil {
			t.Errorf("the budget %q was taken", text)
		}
	}
}

func TestInstancesCutToOneBudgetAreShownOnce(t *testing.T) {
	options := budget(t, "90")
	options.Problems = []string{"dtlz2"}
	s := open(t, options, folder(t, mixedSweep))
	equal(t, "labels", labels(s), []string{"dtlz2 d=10"})
	wantNote(t, s, "the shortest is shown")
}

func TestCurvesAreBoundedHoweverLongTheRun(t *testing.T) {
	for _, evaluations := range []int{10, 11, 395, 1980, 1991, 200_003} {
		s := open(t, study.Options{}, folder(t, fmt.Sprintf(
			"runs: 2\nvariants: [moead]\nproblems: [{name: dtlz2, objectives: 2, population: 10, evaluations: %d}]", evaluations)))
		r := s.Cell(0, 0).Results[0]
		last := r.Curve[len(r.Curve)-1]
		ordered := slices.IsSortedFunc(r.Curve, func(a, b study.Point) int { return a.Evaluations - b.Evaluations })
		if len(r.Curve) > 200 || !ordered || r.Curve[0].Evaluations != 10 || last.Evaluations != evaluations || last.Summary != r.Summary {
			t.Errorf("%d evaluations: %d points from %+v to %+v", evaluations, len(r.Curve), r.Curve[0], last)
		}
	}
}

func TestFinalScoresGiveOnePointAndNoSpeedUp(t *testing.T) {
	r := open(t, study.Options{}, folder(t, smallSweep+"scoreEvery: final")).Cell(0, 0).Results[0]
	equal(t, "curve", r.Curve, study.Curve{{Evaluations: 100, Summary: r.Summary}})
	equal(t, "speed-up", r.SpeedUp, study.SpeedUp{})
}
