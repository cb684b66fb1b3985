package prose

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// noteWarnings tells of what may make a verdict wrong.
func (s *Text) noteWarnings() {
	s.noteRunWarnings()
	s.noteCells("Warning: some runs are identical on ", func(cell *study.CellRuns) string {
		if cell.Copies == 0 {
			return ""
		}
		return fmt.Sprintf("%d of %d", cell.Copies, len(cell.Runs))
	}, ". The tests take them as independent, and so overstate the evidence. An algorithm should draw its random numbers from its run's seed.")
	for i := range s.Instances {
		s.noteOutlier(i)
	}
}

func (s *Text) noteRunWarnings() {
	const most = 10
	var warned phrase.Grouping[*study.CellRuns]
	for _, cell := range s.Cells() {
		for _, text := range cell.Warnings {
			warned.Add(text, cell)
		}
	}
	for n, text := range warned.Descriptions {
		if n == most {
			s.notef("The runs have %s besides.", phrase.Count(len(warned.Descriptions)-most, "other warning"))
			return
		}
		var variants []string
		var rows []subject
		for _, cell := range warned.Members[text] {
			variants = phrase.AppendNew(variants, s.Variants[cell.Variant].Title)
			rows = append(rows, subject{instance: cell.Instance, indicator: wholeInstance})
		}
		s.noteListing("Warning for "+phrase.List(variants)+" on ", rows, ": "+text)
	}
}

func (s *Text) noteOutlier(i int) {
	instance := s.Instances[i]
	outlier, found := instance.PooledOutlier()
	if !found {
		return
	}
	var values []string
	for _, value := range instance.InUserSign([][]float64{outlier.Point})[0] {
		values = append(values, fmt.Sprintf("%.4g", value))
	}
	s.noteOn([]subject{{instance: i, indicator: wholeInstance}},
		"Warning: on %s the point (%s) sets the range of %s, at %.2g times that of most others, so the scores all but ignore this objective. "+
			"If that value is a penalty, return NaN in its place, and give the problem onFailure: reject.",
		instance.Title, strings.Join(values, ", "), cmp.Or(instance.ObjectiveName(outlier.Objective), fmt.Sprint("objective ", outlier.Objective+1)), outlier.Times)
}
