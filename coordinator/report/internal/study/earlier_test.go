package study_test

import (
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
)

func TestAnInterruptedSweepShowsRunsOfAnEarlierScoring(t *testing.T) {
	const withVolume = smallSweep + "runs: 2\nindicators: [hv]\nhypervolume: {normalise: false, reference: 10}\n"
	dir := folder(t, smallSweep+"runs: 2")
	storetest.Fill(t, dir, studytest.Sweep(t, withVolume), nil)
	s := open(t, study.Options{}, dir)
	equal(t, "HV of the stored points", s.Cell(0, 1).Values(0), []float64{99, 96})
	wantNote(t, s, "For 4 runs that the sweep has not yet made")

	storetest.Fill(t, dir, studytest.Sweep(t, withVolume+"seed: 2"), nil)
	equal(t, "runs of another seed", len(open(t, study.Options{}, dir).Cells()), 0)
}
