package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

const header = "variant,problem,run,igd\n"

func open(t *testing.T, options study.Options, inputs ...string) *prose.Text {
	t.Helper()
	s, err := study.Open(t.Context(), inputs, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	if err := s.ReadTraces(t.Context()); err != nil {
		t.Fatal(err)
	}
	return prose.Of(s)
}

func openCSV(t *testing.T, options study.Options, text string) *prose.Text {
	t.Helper()
	return open(t, options, studytest.File(t, "mine.csv", text))
}

func refused(t *testing.T, want string, options study.Options, inputs ...string) {
	t.Helper()
	_, err := study.Open(t.Context(), inputs, options)
	if err == nil || !badinput.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want bad input with %q", err, want)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func hasNote(s *prose.Text, text string) bool {
	return slices.ContainsFunc(s.Notes, func(note string) bool { return strings.Contains(note, text) })
}

func wantNote(t *testing.T, s *prose.Text, text string) {
	t.Helper()
	if !hasNote(s, text) {
		t.Errorf("no note has %q: %q", text, s.Notes)
	}
}

func variantNames(s *prose.Text) []string {
	var names []string
	for _, variant := range s.Variants {
		names = append(names, variant.Name)
	}
	return names
}

func labels(s *prose.Text) []string {
	var names []string
	for _, instance := range s.Instances {
		names = append(names, instance.Label)
	}
	return names
}

// steps returns n values from first, one apart.
func steps(first float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = first + float64(i)
	}
	return values
}

func TestVerdictFollowsTheRanksPastAnOutlier(t *testing.T) {
	text := header + studytest.Rows("a,p", append(steps(1, 29), 1e6)...) + studytest.Rows("b,p", steps(101, 30)...)
	r := openCSV(t, study.Options{}, text).Cell(0, 0).Results[0]
	if r.Verdict != study.Better || !r.Disagrees || !r.Worst || r.A12 != 29.0/30 {
		t.Errorf("by the mean: %+v", r)
	}
	r = openCSV(t, study.Options{Median: true}, text).Cell(0, 0).Results[0]
	if r.Verdict != study.Better || r.Disagrees || !r.Best {
		t.Errorf("by the median: %+v", r)
	}
}

func TestEqualValuesTieAndNoneIsBest(t *testing.T) {
	same := slices.Repeat([]float64{2}, 31)
	r := openCSV(t, study.Options{}, header+studytest.Rows("a,p", same...)+studytest.Rows("b,p", same...)).Cell(0, 0).Results[0]
	if r.Verdict != study.Tie || r.P != 1 || r.Best || r.Worst {
		t.Errorf("got %+v", r)
	}
}

func TestTooFewRunsGetANote(t *testing.T) {
	runs := func(n int) string {
		return header + studytest.Rows("a,p", steps(1, n)...) + studytest.Rows("b,p", []float64{10, 20, 30, 40, 50}[:n]...)
	}
	wantNote(t, openCSV(t, study.Options{}, runs(3)), "no result can reach 0.05")
	wantNote(t, openCSV(t, study.Options{Level: 0.01}, runs(4)), "no result can reach 0.01")
	wantNote(t, openCSV(t, study.Options{Test: study.SignedRank}, runs(5)), "no result can reach 0.05")
	equal(t, "notes on 4 runs", openCSV(t, study.Options{}, runs(4)).Notes, nil)
}

func TestUnevenAndEmptyCells(t *testing.T) {
	s := openCSV(t, study.Options{}, header+studytest.Rows("a,p", steps(1, 31)...)+studytest.Rows("b,p", steps(50, 17)...)+studytest.Rows("a,q", 1, 2))
	equal(t, "runs", []int{s.Cell(0, 0).Results[0].N, s.Cell(0, 1).Results[0].N, s.Cell(1, 1).Results[0].N}, []int{31, 17, 0})
	equal(t, "verdicts", []study.Verdict{s.Cell(0, 0).Results[0].Verdict, s.Cell(1, 0).Results[0].Verdict}, []study.Verdict{study.Better, study.Untested})
	equal(t, "ranked instances", s.Rankings[0].Instances, 1)
}

func TestHolmAndLevelDecideTheVerdict(t *testing.T) {
	// Four runs apart from four give p = 2/70, and a family of two doubles that.
	text := header + studytest.Rows("a,p", steps(1, 4)...) + studytest.Rows("b,p", steps(21, 4)...) + studytest.Rows("MOEAD,p", steps(11, 4)...)
	for _, c := range []struct {
		options study.Options
		want    []study.Verdict
	}{
		{study.Options{}, []study.Verdict{study.Better, study.Worse, study.Untested}},
		{study.Options{Holm: true}, []study.Verdict{study.Tie, study.Tie, study.Untested}},
		{study.Options{Holm: true, Level: 0.1}, []study.Verdict{study.Better, study.Worse, study.Untested}},
		{study.Options{Baseline: "B"}, []study.Verdict{study.Better, study.Untested, study.Better}},
	} {
		s := openCSV(t, c.options, text)
		var got []study.Verdict
		for v := range s.Variants {
			got = append(got, s.Cell(0, v).Results[0].Verdict)
		}
		equal(t, "verdicts", got, c.want)
		equal(t, "adjusted p", s.Cell(0, 0).Results[0].AdjustedP, 4.0/70)
	}
}

func TestDirectionOfIndicators(t *testing.T) {
	rows := studytest.Rows("a,p", steps(11, 5)...) + studytest.Rows("b,p", steps(1, 5)...)
	for _, c := range []struct {
		column  string
		options study.Options
		want    study.Verdict
	}{
		{"HV", study.Options{}, study.Better},
		{"IGD+", study.Options{}, study.Worse},
		{"Accuracy", study.Options{Maximise: []string{"accuracy"}}, study.Better},
		{"Accuracy", study.Options{Minimise: []string{"ACCURACY"}}, study.Worse},
	} {
		s := openCSV(t, c.options, "variant,problem,run,"+c.column+"\n"+rows)
		r, better := s.Cell(0, 0).Results[0], c.want == study.Better
		if r.Verdict != c.want || r.Best != better || (r.A12 == 1) != better || (s.Rankings[0].MeanRanks[0] == 1) != better {
			t.Errorf("%s: got %+v and %+v, want %s", c.column, r, s.Rankings[0], c.want)
		}
	}
	unknown := studytest.File(t, "mine.csv", "variant,problem,run,nhv\n"+rows)
	refused(t, `--maximise "nhv" or --minimise "nhv"`, study.Options{}, unknown)
	refused(t, "both", study.Options{Maximise: []string{"nhv"}, Minimise: []string{"nhv"}}, unknown)
}

func TestFriedmanRanksOverInstances(t *testing.T) {
	s := openCSV(t, study.Options{}, header+"a,p,1,1\nb,p,1,2\nc,p,1,3\na,q,1,5\nb,q,1,9\nc,q,1,7\na,incomplete,1,1\n")
	r := s.Rankings[0]
	equal(t, "mean ranks", r.MeanRanks, []float64{1, 2.5, 2.5})
	if r.Instances != 2 || r.Statistic != 3 || math.Abs(r.P-math.Exp(-1.5)) > 1e-12 || math.Abs(r.CriticalDifference-2.343) > 1e-3 {
		t.Errorf("got %+v", r)
	}
}

const mixedSweep = `
runs: 5
variants: [type1-2, type1-2*, type3-1, moead]
problems:
  - {name: mdmp-2d, population: 56, evaluations: 560}
  - {name: mdmp, dimensions: [10], population: 56, evaluations: 560}
  - {name: dtlz1, objectives: 3, dimensions: [10, 20], population: 15, evaluations: 150}
  - {name: dtlz2, objectives: 3, dimensions: [10], population: 15, evaluations: 150}
  - {name: dtlz2, objectives: 3, dimensions: [10], population: 15, evaluations: 300}
`

func TestLabelsFamiliesAndChoices(t *testing.T) {
	dir := studytest.Folder(t, studytest.Sweep(t, mixedSweep), studytest.Converging)
	s := open(t, study.Options{}, dir)
	equal(t, "labels", labels(s), []string{"mdmp-2d d=2", "mdmp d=10", "dtlz1 d=10", "dtlz1 d=20", "dtlz2 d=10 FE=150", "dtlz2 d=10 FE=300"})
	equal(t, "groups", s.Groups, []study.Group{{Name: "mdmp-2d", Title: "MDMP-2D", Instances: []int{0}}, {Name: "mdmp", Title: "MDMP", Instances: []int{1}}, {Name: "dtlz", Title: "DTLZ", Instances: []int{2, 3, 4, 5}}})
	equal(t, "notes", s.Notes, nil)

	s = open(t, study.Options{Variants: []string{"type3*, Type1-2*"}, Problems: []string{"DTLZ*:20", "mdmp"}, Indicators: []string{"igd"}}, dir)
	equal(t, "variants", variantNames(s), []string{"type3-1", "type1-2*", "moead"})
	equal(t, "labels", labels(s), []string{"mdmp d=10", "dtlz1 d=20"})
	equal(t, "values", s.Cell(1, 0).Values(0), open(t, study.Options{}, dir).Cell(3, 2).Values(1))

	refused(t, `did you mean "moead"`, study.Options{Baseline: "moed"}, dir)
	refused(t, `unknown variant "nsga"`, study.Options{Variants: []string{"moead,nsga"}}, dir)
	refused(t, "dimension 7", study.Options{Problems: []string{"dtlz1:7"}}, dir)
	refused(t, "level", study.Options{Level: 5}, dir)
	refused(t, "direction cannot be changed", study.Options{Maximise: []string{"igd"}}, dir)
	refused(t, "not a result folder", study.Options{}, t.TempDir())
}

func TestMethodsStateSettingsFormulaAndFrontSize(t *testing.T) {
	s := open(t, study.Options{Holm: true}, studytest.Folder(t, studytest.Sweep(t, mixedSweep), studytest.Converging))
	methods := strings.Join(s.Methods(), "\n")
	for _, want := range []string{
		"5 times", "engine revision", "population 56 and 560 evaluations", "scalarizer = pbi", "memory = previous",
		"mean Euclidean distance", "9,870 points for DTLZ1 and DTLZ2", "rank-sum test at level 0.05", prose.HolmFamily,
	} {
		if !strings.Contains(methods, want) {
			t.Errorf("the methods lack %q:\n%s", want, methods)
		}
	}
}
