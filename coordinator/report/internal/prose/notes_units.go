package prose

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// noteUnits warns where objectives in real units differ so much in range that a variant or an indicator sees only one.
func (s *Text) noteUnits() {
	for i, cells := range s.Rows() {
		own, lopsided := cell.Problem(s.Instances[i].Spec).Own(), ""
		if !own {
			if lopsided = s.lopsidedFront(i); lopsided == "" {
				continue
			}
			s.noteDistances(i, lopsided)
		}
		var settable, others []string
		for _, runs := range cells {
			variant := s.Variants[runs.Variant]
			if variant.Spec == nil {
				continue
			}
			switch traits := cell.MethodOf(s.Options.Catalog, variant.Spec).Traits(); {
			case !traits.ScaleSensitive, traits.Normalises && variant.Spec.GetSettings()["normalise"] == "true":
			case traits.Normalises:
				settable = append(settable, variant.Title)
			default:
				others = append(others, variant.Title)
			}
		}
		if len(settable)+len(others) == 0 {
			continue
		}
		if own {
			lopsided = ours.Lopsided(sampledRanges(cells))
		}
		remedy := ""
		if _, penalised := s.Instances[i].PooledOutlier(); lopsided == "" || penalised {
			continue
		}
		if len(settable) > 0 {
			remedy += " Give " + phrase.List(settable) + " the setting normalise: true."
		}
		if len(others) > 0 {
			remedy += " For " + phrase.List(others) + ", choose units in which the ranges are alike."
		}
		s.noteOn([]subject{{instance: i, indicator: wholeInstance}},
			"On %s, %s. A variant that depends on units may all but ignore the narrow one, and its results then say little about it.%s",
			s.Instances[i].Title, lopsided, remedy)
	}
}

// lopsidedFront describes the front of a built-in problem in real units. The scaled suites are scored as they are by custom.
func (s *Text) lopsidedFront(i int) string {
	if !s.InRealUnits(i) {
		return ""
	}
	// A front that cannot be had is reported by whatever needs it.
	front, _ := s.ReferenceFront(i)
	return ours.Lopsided(ours.Ranges(front))
}

// noteDistances leaves out a pooled front, to which distances are normalised.
func (s *Text) noteDistances(i int, lopsided string) {
	var rows []subject
	var labels []string
	for k, indicator := range s.Indicators {
		if indicator.Needs == ours.NeedsFront && !s.Instances[i].Pooled {
			rows, labels = append(rows, subject{instance: i, indicator: k}), append(labels, indicator.Label)
		}
	}
	s.noteOn(rows, "On the front of %s, %s, so %s will all but ignore the narrow one. Compare by HV, which --rescore hv gives.",
		s.Instances[i].Title, lopsided, phrase.List(labels))
}

// sampledRanges is the extent of the first few final fronts of each cell.
func sampledRanges(cells []*study.CellRuns) []float64 {
	const runsPerCell = 5
	var points [][]float64
	for _, cell := range cells {
		for _, run := range cell.Runs[:min(len(cell.Runs), runsPerCell)] {
			// A front that cannot be read is reported by whatever needs it. Advice can do without.
			front, _ := cell.Front(run.Number)
			points = append(points, front...)
		}
	}
	ranges := ours.Ranges(points)
	if len(ranges) > 0 && slices.Max(ranges) == 0 {
		// Every run has ended on one point, so only the objectives' sizes are left to go by.
		for k, value := range points[0] {
			ranges[k] = math.Abs(value)
		}
	}
	return ranges
}
