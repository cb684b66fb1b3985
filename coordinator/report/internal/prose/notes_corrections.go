package prose

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// noteLegacyVolumes warns where the legacy estimate of HV is off by more than the corrected one can be.
func (s *Text) noteLegacyVolumes() {
	const tolerated = 0.02
	k := slices.IndexFunc(s.Indicators, func(i study.Indicator) bool { return i.Needs == ours.NeedsReferencePoint })
	var rows []subject
	for i, instance := range s.Instances {
		if instance.LegacyError > tolerated {
			rows = append(rows, subject{i, k, fmt.Sprintf("by up to %.1f%%", 100*instance.LegacyError)})
		}
	}
	s.noteListing("HV is a legacy estimate, and a run's final value differs from the corrected one on ", rows,
		". Verdicts there may be wrong. For corrected final values, report with --rescore hv.")
}

// noteNarrowReference tells of runs of SMS-EMOA that an earlier release's sweep made.
func (s *Text) noteNarrowReference() {
	var rows []subject
	for i, cells := range s.Rows() {
		for _, runs := range cells {
			if variant := s.Variants[runs.Variant]; cell.NarrowByDefault(variant.Spec, s.Instances[i].Objectives) {
				rows = append(rows, subject{instance: i, indicator: wholeInstance})
			}
		}
	}
	s.noteOn(rows, "SMS-EMOA has an earlier release's reference point (referenceFactor 1.1), with which it covers only the middle of an inverted front. "+
		"Running the sweep again makes new runs with the present one.")
}
