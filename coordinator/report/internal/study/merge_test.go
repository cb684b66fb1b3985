package study_test

import (
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	smallProblem = "problems: [{name: dtlz2, objectives: 2, dimensions: [5], population: 10, evaluations: 100}]\n"
	smallSweep   = smallProblem + "variants: [type1-1, moead]\n"
)

func folder(t *testing.T, sweep string) string {
	t.Helper()
	return studytest.Folder(t, studytest.Sweep(t, sweep), studytest.Converging)
}

func TestRunsInTwoFoldersCountOnce(t *testing.T) {
	larger := folder(t, smallSweep+"runs: 9")
	s, alone := open(t, study.Options{}, folder(t, smallSweep+"runs: 5"), larger), open(t, study.Options{}, larger)
	equal(t, "results", s.Cell(0, 0).Results, alone.Cell(0, 0).Results)
	wantNote(t, s, "repeats 10 earlier runs")
}

func TestOneNameForTwoThingsMakesTwoColumns(t *testing.T) {
	first := folder(t, smallSweep+"runs: 5")
	otherRevision := studytest.Sweep(t, smallSweep+"runs: 5")
	otherRevision.EngineRevision++
	for name, second := range map[string]string{
		"seed":     folder(t, smallSweep+"runs: 5\nseed: 2"),
		"settings": folder(t, "runs: 5\nvariants: [type1-1, moead]\ndefaults: {theta: 2}\nproblems: [{name: dtlz1, population: 15, evaluations: 30}]"),
		"revision": studytest.Folder(t, otherRevision, studytest.Converging),
		"values":   studytest.File(t, "theirs.csv", header+"type1-1,dtlz2,1,7\nmoead,dtlz2,1,8\n"),
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, study.Options{}, first, second)
			equal(t, "columns, baseline and runs", []int{len(s.Variants), s.Baseline, len(s.Cell(0, 1).Runs)}, []int{4, 1, 5})
			wantNote(t, s, "kept apart as "+s.Variants[2].Name)
			equal(t, "note on revisions", hasNote(s, "mixes engine revisions"), name == "revision")
		})
	}
}

func TestAnotherToolsSummaryJoinsOurRow(t *testing.T) {
	jMetal := studytest.File(t, "QualityIndicatorSummary.csv", "Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue\n"+
		"NSGAII,DTLZ2,IGD,0,5.57E-4\nNSGAII,DTLZ2,IGD,1,6E-4\nNSGAII,DTLZ2,NHV,0,0.1\nNSGAII,DTLZ2,NHV,1,0.2\n")
	s := open(t, study.Options{}, jMetal, folder(t, smallSweep+"runs: 5"))
	equal(t, "labels", labels(s), []string{"dtlz2 d=5"})
	equal(t, "baseline", s.Variants[s.Baseline].Name, "moead")
	equal(t, "values", s.Cell(0, 0).Values(0), []float64{5.57e-4, 6e-4})
	equal(t, "first run", s.Cell(0, 0).Runs[0].Number, 1)
	equal(t, "A12", s.Cell(0, 0).Results[0].A12, 1)
	wantNote(t, s, "may define it differently")
	wantNote(t, s, "does not give the full size")

	twoSizes := folder(t, "runs: 2\nvariants: [moead]\nproblems: [{name: dtlz2, dimensions: [10, 20], population: 15, evaluations: 30}]")
	refused(t, "dimension 10 and 20", study.Options{}, twoSizes, jMetal)
	s = open(t, study.Options{Problems: []string{"dtlz2:20"}}, twoSizes, jMetal)
	equal(t, "labels", labels(s), []string{"dtlz2 d=20"})
	equal(t, "imported runs", len(s.Cell(0, 1).Runs), 2)
}

func TestFilesOfOneStudyArePooled(t *testing.T) {
	s := open(t, study.Options{},
		studytest.File(t, "a.csv", header+"x,p,0,1\nx,p,1,2\n"),
		studytest.File(t, "b.csv", header+"x,P,2,3\n"))
	equal(t, "values", s.Cell(0, 0).Values(0), []float64{1, 2, 3})
	wantNote(t, s, "pooled")
}

func TestSpellingsWithinAFileAreOneName(t *testing.T) {
	s := openCSV(t, study.Options{}, header+"Caf\u00e9,\u00c9,1,1\nCAFE\u0301,e\u0301,2,2\n")
	equal(t, "variants", variantNames(s), []string{"Café"})
	equal(t, "values", s.Cell(0, 0).Values(0), []float64{1, 2})
}

func TestRunGivenTwiceUnderTwoSpellingsIsRefused(t *testing.T) {
	refused(t, "run 1", study.Options{}, studytest.File(t, "a.csv", header+"x,zdt-1,1,1\nx,zdt1,1,2\n"))
}

func TestPairedSweepUsesTheSignedRankTest(t *testing.T) {
	// The runs scatter widely, but the variant is a little better in every pair.
	tracer := func(_ *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace {
		value := float64(100*run) + float64(cell.GetVariant()*uint32(run))
		return &v1.Trace{Evaluations: []uint64{100}, Values: []float64{value, value}}
	}
	paired := studytest.Folder(t, studytest.Sweep(t, smallSweep+"runs: 8\npaired: true"), tracer)
	r := open(t, study.Options{}, paired).Cell(0, 0).Results[0]
	if r.Verdict != study.Better || r.P != 2.0/256 {
		t.Errorf("paired: %+v", r)
	}
	equal(t, "as rank-sum", open(t, study.Options{Test: study.RankSum}, paired).Cell(0, 0).Results[0].Verdict, study.Tie)

	s := open(t, study.Options{}, paired, folder(t, smallProblem+"variants: [type3-1]\nruns: 8\npaired: true\nseed: 2"))
	equal(t, "paired across seeds", s.Paired, false)
	wantNote(t, s, "tested as unpaired")
}

func TestMissingAndFailedRunsAreNoted(t *testing.T) {
	sweep := studytest.Sweep(t, smallSweep+"runs: 5")
	dir := studytest.Folder(t, sweep, func(s *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace {
		if cell.GetVariant() == 1 || run == 2 {
			return nil
		}
		return studytest.Converging(s, cell, run)
	})
	storetest.Fill(t, dir, sweep, nil, store.Failure{Cell: sweep.GetCells()[0].GetKey(), Run: 2, Message: "objective 1 is NaN"})
	s := open(t, study.Options{}, dir)
	equal(t, "variants", variantNames(s), []string{"type1-1", "moead"})
	wantNote(t, s, "4 of its 10 runs")
	wantNote(t, s, `run 2 of type1-1 on dtlz2: "objective 1 is NaN"`)
	wantNote(t, s, "Nothing is tested")
}
