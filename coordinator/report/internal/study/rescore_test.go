package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	frontsHeader = "variant,problem,run,f1,f2\n"
	tracesHeader = "variant,problem,run,spent,igd\n"
)

func TestPooledValuesDoNotDependOnUnitsOrChosenVariants(t *testing.T) {
	for _, fronts := range []string{
		"a,beam,1,0,1\na,beam,1,1,0\nb,beam,1,1,1\nb,beam,2,,\n",
		"a,beam,1,500,0.25\na,beam,1,1524,0\nb,beam,1,1524,0.25\nb,beam,2,,\n",
	} {
		s := openCSV(t, study.Options{Rescore: []string{"IGD+,epsilon", "hv"}}, frontsHeader+fronts)
		equal(t, "the pooled front's own set", s.Cell(0, 0).Runs[0].Values[:2], []float64{0, 0})
		equal(t, "IGD+", s.Cell(0, 1).Values(0), []float64{1, math.Inf(1)})
		if hv := s.Cell(0, 1).Values(2); math.Abs(hv[0]-0.01) > 1e-12 || !math.IsInf(hv[1], -1) {
			t.Errorf("HV is %v", hv)
		}
		wantNote(t, s, "change when runs or variants are added")
		alone := openCSV(t, study.Options{Variants: []string{"b"}}, frontsHeader+fronts)
		equal(t, "IGD+ of b alone", alone.Cell(0, 0).Values(0), s.Cell(0, 1).Values(0))
	}
}

func TestAFlatPooledFrontTakesTheRangeOfTheRuns(t *testing.T) {
	s := openCSV(t, study.Options{}, frontsHeader+"a,p,1,0,0\nb,p,1,300,0\nc,p,1,600,0\n")
	equal(t, "IGD+", s.Cell(0, 1).Values(0), []float64{0.5})
}

func TestAFrontFileLosesItsDominatedPoints(t *testing.T) {
	options := study.Options{Front: studytest.File(t, "front.txt", "0 1\n1 0\n3 3\n")}
	s := open(t, options, studytest.File(t, "a.csv", frontsHeader+"a,p,1,0,1\na,p,1,1,0\n"), studytest.File(t, "b.csv", header+"b,p,1,7\n"))
	equal(t, "IGD", s.Cell(0, 0).Values(0), []float64{0})
	equal(t, "runs of b", s.Cell(0, 1).Results[0].N, 0)
	wantNote(t, s, "Dominated points were dropped")
	wantNote(t, s, "left out on p (b)")
	refused(t, "choose one with --problems", options, studytest.File(t, "a.csv", frontsHeader+"a,p,1,0,1\na,q,1,1,0\n"))
	options.Budget = budget(t, "50%").Budget
	refused(t, "only final populations", options, folder(t, smallSweep))
}

func TestEstimatesAndExactVolumesNeverShareARow(t *testing.T) {
	const hv = smallProblem + "runs: 2\nindicators: [hv]\n"
	const box = "hypervolume: {normalise: false, reference: 10"
	estimated := folder(t, hv+"variants: [type1-1]\n"+box+", samples: 50}")
	wantText := func(texts []string, text string) {
		if !strings.Contains(strings.Join(texts, " "), text) {
			t.Errorf("%q lack %q", texts, text)
		}
	}
	wantText(open(t, study.Options{}, estimated).Definitions(), "an estimate from 50 samples")
	s := open(t, study.Options{}, estimated, folder(t, hv+"variants: [moead]\n"+box+"}"))
	equal(t, "exact values of the stored points", s.Cell(0, 0).Values(0), []float64{99, 96})
	equal(t, "curve of estimates", len(s.Cell(0, 0).Results[0].Curve), 0)
	wantText(s.Definitions(), "(exact)")
	wantNote(t, s, "no row mixes them")
}

func TestInfeasibleRunsRankLastAndAreNeverDropped(t *testing.T) {
	inf := math.Inf(1)
	text := header + studytest.Rows("lucky,p", 1, inf, inf, inf, inf, inf, inf, inf) + studytest.Rows("none,p", inf, inf, inf, inf, inf, inf, inf, inf) +
		studytest.Rows("moead,p", steps(10, 8)...)
	for _, median := range []bool{false, true} {
		s := openCSV(t, study.Options{Median: median}, text)
		lucky := s.Cell(0, 0).Results[0]
		if lucky.N != 8 || lucky.Feasible != 1 || lucky.Mean != 1 || lucky.Verdict != study.Worse || lucky.A12 != 1.0/8 || lucky.Best {
			t.Errorf("one lucky run: %+v", lucky)
		}
		equal(t, "ranks", s.Rankings[0].MeanRanks, []float64{2, 3, 1})
		wantNote(t, s, "no feasible solution")
	}
	refused(t, "only +Inf can stand", study.Options{}, studytest.File(t, "a.csv", header+"a,p,1,-Inf\n"))
}

func TestNoSpeedUpTowardsAnEmptyTarget(t *testing.T) {
	for want, text := range map[string]string{
		"random start":      tracesHeader + "a,p,1,10,5\na,p,1,20,1\nmoead,p,1,10,5\nmoead,p,1,20,6\n",
		"feasible":          tracesHeader + "a,p,1,10,5\na,p,1,20,1\nmoead,p,1,10,Inf\nmoead,p,1,20,Inf\n",
		"hypervolume's box": "variant,problem,run,spent,hv\na,p,1,10,0\na,p,1,20,0\nmoead,p,1,10,0\nmoead,p,1,20,0\n",
	} {
		s := openCSV(t, study.Options{}, text)
		equal(t, want, s.Cell(0, 0).Results[0].SpeedUp, study.SpeedUp{})
		if notes := s.SpeedUpNotes(prose.Rows{}); len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("want a note with %q, got %q", want, notes)
		}
		equal(t, "note on the box", hasNote(s, "No run ends inside"), want == "hypervolume's box")
	}
}

func TestUnevenGenerationsAndEarlyStops(t *testing.T) {
	traces := [][]*v1.Trace{
		{{Evaluations: []uint64{10, 11, 12, 30}, Values: []float64{9, 8, 4, 3}}, {Evaluations: []uint64{60, 100}, Values: []float64{7, 1}}},
		{{Evaluations: []uint64{10, 96, 100}, Values: []float64{9, 4, 4}}, {Evaluations: []uint64{10, 96, 100}, Values: []float64{9, 4, 4}}},
	}
	sweep := studytest.Sweep(t, smallProblem+"runs: 2\nindicators: [igd]\nvariants: [{base: nsga2, population: 8}, moead]")
	dir := studytest.Folder(t, sweep, func(_ *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace { return traces[cell.GetVariant()][run-1] })
	s := open(t, study.Options{}, dir)
	r := s.Cell(0, 0).Results[0]
	equal(t, "speed-up", r.SpeedUp, study.SpeedUp{Runs: 2, Reached: 2, Evaluations: 12, Factor: 8})
	equal(t, "first point, where both runs have a value", []float64{float64(r.Curve[0].Evaluations), r.Curve[0].Mean}, []float64{60, 5})
	equal(t, "generations", r.Generations, []study.GenerationMean{
		{Evaluations: 35, Mean: 8}, {Evaluations: 55.5, Mean: 4.5}, {Evaluations: 56, Mean: 2.5}, {Evaluations: 65, Mean: 2},
	})
	wantNote(t, s, "1 of 2 runs, the first after 30 evaluations")
	wantNote(t, s, "has its own population of 8")

	s = open(t, budget(t, "90"), dir)
	equal(t, "values within 90", s.Cell(0, 0).Values(0), []float64{3, 7})
	wantNote(t, s, "after as few as 10 evaluations")
	refused(t, "which takes 60", budget(t, "50"), dir)
}

func TestNotesAndMethodsSpeakOnlyOfWhatIsShown(t *testing.T) {
	dir := folder(t, "runs: 5\nvariants: [moead, moead-de, nsga2, type1-1]\n"+
		"problems: [{name: zdt1, population: 10, evaluations: 30}, {name: dtlz2, objectives: 2, population: 10, evaluations: 30}]")
	s := open(t, study.Options{Variants: []string{"moead-de", "NSGA-II"}}, dir, studytest.File(t, "theirs.csv", header+"moead-de,zdt1,9,1\n"))
	methods := strings.Join(s.Methods(), " ")
	if strings.Contains(methods, "move") || strings.Contains(methods, "scope") || !strings.Contains(methods, "NSGA-II (Deb") {
		t.Errorf("the methods are: %s", methods)
	}
	doubts := func(rows prose.Rows) bool {
		return slices.ContainsFunc(s.NotesOn(rows), func(note string) bool { return strings.Contains(note, "define it differently") })
	}
	equal(t, "warned rows", []bool{doubts(prose.Rows{Instances: []int{0}}), doubts(prose.Rows{Instances: []int{1}}), doubts(prose.Rows{Indicators: []int{0}})},
		[]bool{true, false, false})
	if text := strings.Join(s.DefinitionsOn(prose.Rows{Instances: []int{1}}), " "); strings.Contains(text, "ZDT1") || !strings.Contains(text, "DTLZ2") {
		t.Errorf("DTLZ2's definitions are: %s", text)
	}
	scored := studytest.File(t, "scored.csv", "variant,problem,objectives,run,igd_plus,igd\nx,zdt1,2,1,1,1\n")
	equal(t, "a warning about score's own output", hasNote(open(t, study.Options{}, dir, scored), "define it differently"), false)
}

func TestProblemsAreChosenByObjectives(t *testing.T) {
	text := "variant,problem,objectives,dimension,run,igd\na,dtlz1,3,30,1,1\na,dtlz2,10,30,1,1\na,dtlz2,3,30,1,1\n"
	for pattern, want := range map[string]int{"*:M=3": 2, "dtlz2:m=10:30": 1, "DTLZ2 M=3 d=30": 1} {
		equal(t, pattern, len(openCSV(t, study.Options{Problems: []string{pattern}}, text).Instances), want)
	}
	refused(t, "objectives 4", study.Options{Problems: []string{"dtlz2:M=4"}}, studytest.File(t, "a.csv", text))
}

func TestTheTwoEstimatesNeverShareARow(t *testing.T) {
	const hv = smallProblem + "runs: 2\nindicators: [hv]\nhypervolume: {normalise: false, reference: 10, "
	legacy := folder(t, hv+"samples: 500, estimate: legacy}\nvariants: [type1-1]")
	if got := strings.Join(open(t, study.Options{}, legacy).Definitions(), " "); !strings.Contains(got, "by the legacy method") {
		t.Errorf("the definitions are %q", got)
	}
	s := open(t, study.Options{}, legacy, folder(t, hv+"samples: 50}\nvariants: [moead]"))
	equal(t, "corrected values of the stored points", s.Cell(0, 0).Values(0), []float64{99, 96})
	wantNote(t, s, "no row mixes them")
	refused(t, "needs --rescore hv", study.Options{Convention: "platemo"}, legacy)
	refused(t, "platemo", study.Options{Convention: "plato", Rescore: []string{"hv"}}, legacy)
}
