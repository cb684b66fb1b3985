package prose

import (
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// noteSources warns where the inputs may not measure the same thing.
func (s *Text) noteSources() {
	for _, note := range s.Sources.Skipped {
		s.notef("%s", note)
	}
	var revisions []uint32
	var described []string
	for _, in := range s.Inputs {
		if in.Sweep != nil && len(in.Parts) > 0 {
			revisions = phrase.AppendNew(revisions, in.Sweep.GetEngineRevision())
			described = phrase.AppendNew(described, fmt.Sprintf("revision %d in %s", in.Sweep.GetEngineRevision(), in.Name))
		}
		for _, note := range in.Notes {
			s.noteOn(instancesOf(in.Parts), "%s", note)
		}
	}
	if len(revisions) > 1 {
		s.notef("This report mixes engine revisions, whose results may differ: %s.", phrase.List(described))
	}
	var warnings phrase.Grouping[subject]
	for i, cells := range s.Rows() {
		for k := range s.Indicators {
			if s.Instances[i].Extent(k) != study.AllRuns {
				for _, warning := range s.compareSources(i, k, sourcesOf(cells, k)) {
					warnings.Add(warning, subject{instance: i, indicator: k})
				}
			}
		}
	}
	for _, warning := range warnings.Descriptions {
		s.noteOn(warnings.Members[warning], "%s", warning)
	}
}

// sourcesOf returns the parts that a row's values of an indicator come from.
func sourcesOf(cells []*study.CellRuns, k int) (sources []*study.Part) {
	for _, cell := range cells {
		for _, p := range cell.Parts {
			if p.Columns[k] >= 0 || p.Unscored {
				sources = append(sources, p)
			}
		}
	}
	return sources
}

// isForeign reports whether another tool may have computed the part's values of an indicator.
func isForeign(p *study.Part, k int) bool {
	return p.Input.Foreign && p.Ref == nil && p.Columns[k] >= 0
}

func (s *Text) compareSources(i, k int, sources []*study.Part) (warnings []string) {
	instance, indicator := s.Instances[i], s.Indicators[k]
	var names []string
	foreign, undescribed := false, false
	for _, p := range sources {
		names = phrase.AppendNew(names, p.Input.Name)
		foreign, undescribed = foreign || isForeign(p, k), undescribed || p.Spec == nil && p.Columns[k] >= 0
		if p.Spec != nil && p.Spec != instance.Spec && p.Columns[k] >= 0 {
			warnings = phrase.AppendNew(warnings, otherReferences(instance, indicator, p))
		}
	}
	// Every release has measured HV exactly up to this many objectives.
	const alwaysExact = 4
	switch {
	case len(names) < 2:
	case foreign:
		warnings = append(warnings, fmt.Sprintf("%s comes from %s, which may define it differently.%s", indicator.Label, phrase.List(names), definitionAdvice(indicator)))
	case undescribed && indicator.Needs == ours.NeedsReferencePoint && instance.Objectives > alwaysExact:
		warnings = append(warnings, fmt.Sprintf("HV comes from %s, and a CSV file does not say whether its values are exact or estimates. "+
			"To be sure, give the final fronts and add --rescore hv.", phrase.List(names)))
	}
	return slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" })
}

func definitionAdvice(indicator study.Indicator) string {
	const rescore = " To be sure, give the final fronts and add --rescore, or score them with \"paretogrid score\"."
	if row, _ := ours.Lookup(indicator.Name); row.Elsewhere != "" {
		return " " + row.Elsewhere + rescore
	}
	return ""
}

// otherReferences warns if a part was measured against something else than its instance.
func otherReferences(instance study.Instance, indicator study.Indicator, p *study.Part) string {
	const remedy = " --rescore measures them all alike."
	switch size := int(p.Spec.GetFrontSize()); {
	case indicator.Needs == ours.NeedsFront && size > 0 && size != instance.FrontSize:
		return "The inputs use reference fronts of different sizes, so their distances to them may not be comparable." + remedy
	case indicator.Needs == ours.NeedsReferencePoint && p.Spec.GetHypervolume() != nil && !study.SameBox(p.Spec.GetHypervolume(), instance.Volume):
		return "The inputs measure HV with different reference points or normalisation, so their values are not comparable." + remedy
	}
	return ""
}

// noteDeclarations warns if two sweeps mean different problems by one name.
func (s *Text) noteDeclarations() {
	for _, p := range s.Parts() {
		a, b := s.Instances[p.Instance].Spec, p.Spec
		if b == nil || a == b {
			continue
		}
		x, y := a.GetDeclaration(), b.GetDeclaration()
		otherFront := !slices.Equal(x.GetFront(), y.GetFront()) && len(y.GetFront()) > 0 && !s.Options.Rescores()
		if a.GetVersion() != b.GetVersion() || !slices.Equal(x.GetLower(), y.GetLower()) || !slices.Equal(x.GetUpper(), y.GetUpper()) || otherFront ||
			a.GetConstraints() != b.GetConstraints() || !slices.Equal(a.GetMaximise(), b.GetMaximise()) {
			s.noteOn(instancesOf([]*study.Part{p}), "The inputs declare %s differently (versions %q and %q), so their results may not be comparable.",
				a.GetProblem(), a.GetVersion(), b.GetVersion())
		}
	}
}

// noteRescoring tells what scoring after the fact has changed and cannot give.
func (s *Text) noteRescoring() {
	var pooled, untraced, leftOut, remeasured, lost, unsigned []subject
	for i, cells := range s.Rows() {
		instance := s.Instances[i]
		for k, indicator := range s.Indicators {
			row := subject{instance: i, indicator: k}
			if instance.MixedEfforts && indicator.Needs == ours.NeedsReferencePoint && instance.Cut {
				lost = append(lost, row)
			} else if instance.MixedEfforts && indicator.Needs == ours.NeedsReferencePoint {
				remeasured = append(remeasured, row)
			}
			if instance.Extent(k) == study.NoRuns {
				continue
			}
			if instance.SignsAssumed {
				unsigned = append(unsigned, row)
			}
			if instance.Pooled && (indicator.Needs == ours.NeedsFront || instance.VolumeFromFront) {
				pooled = append(pooled, row)
			} else if slices.ContainsFunc(cells, func(cell *study.CellRuns) bool { return lacksTraces(cell, k) }) {
				untraced = append(untraced, subject{i, k, indicator.Label})
			}
			if row.detail = s.variantsWithoutFronts(cells, k); row.detail != "" {
				leftOut = append(leftOut, row)
			}
		}
	}
	s.noteListing("Runs on ", pooled, " are scored against the pooled non-dominated points of all runs, with each objective normalised by the range of those. "+
		"These values change when runs or variants are added, so they compare only within this report. They have no curves or speed-ups.")
	s.noteListing("Every objective of ", unsigned, " is assumed to be minimised. Name those that are not with --maximise, such as --maximise 1,2.")
	s.noteListing("Values that are measured from final populations alone have no curve or speed-up: ", untraced, ".")
	s.noteListing("Runs without final fronts cannot be scored like the others, and are left out on ", leftOut, ".")
	s.noteListing("The inputs measure HV on ", remeasured, " with different efforts or estimates. So that no row mixes them, all runs are measured with the most exact.")
	s.noteListing("The inputs measure HV on ", lost, " with different efforts or estimates. So that no row mixes them, only runs that were measured with the most exact are shown.")
}

// lacksTraces reports whether a cell has traces, but not all of them of this indicator.
func lacksTraces(c *study.CellRuns, k int) bool {
	return slices.ContainsFunc(c.Parts, func(p *study.Part) bool { return p.HasTraces() && p.Every > 0 && p.Columns[k] < 0 })
}

func (s *Text) variantsWithoutFronts(cells []*study.CellRuns, k int) string {
	var names []string
	for _, cell := range cells {
		if slices.ContainsFunc(cell.Runs, func(run study.Run) bool { return run.Front == nil && math.IsNaN(run.Values[k]) }) {
			names = append(names, s.Variants[cell.Variant].Title)
		}
	}
	return phrase.List(names)
}
