package study

import (
	"fmt"
	"math"
	"slices"

	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// noteSources warns where the inputs may not measure the same thing.
func (s *Study) noteSources() {
	var revisions []uint32
	var described []string
	for _, in := range s.inputs {
		if in.sweep != nil && len(in.parts) > 0 {
			revisions = appendNew(revisions, in.sweep.GetEngineRevision())
			described = appendNew(described, fmt.Sprintf("revision %d in %s", in.sweep.GetEngineRevision(), in.name))
		}
		for _, note := range in.fileNotes() {
			s.noteOn(instancesOf(in.parts), "%s", note)
		}
	}
	if len(revisions) > 1 {
		s.notef("This report mixes engine revisions, whose results may differ: %s.", list(described))
	}
	var warnings grouping[subject]
	for i, cells := range s.rows() {
		for k := range s.Indicators {
			if s.Instances[i].extent(k) != allRuns {
				for _, warning := range s.compareSources(i, k, sourcesOf(cells, k)) {
					warnings.add(warning, subject{instance: i, indicator: k})
				}
			}
		}
	}
	for _, warning := range warnings.descriptions {
		s.noteOn(warnings.members[warning], "%s", warning)
	}
}

func (in *input) fileNotes() []string {
	switch {
	case in.file != nil:
		return in.file.Notes
	case in.series != nil:
		return in.series.Notes
	}
	return nil
}

// sourcesOf returns the parts that a row's values of an indicator come from.
func sourcesOf(cells []*CellRuns, k int) (sources []*part) {
	for _, cell := range cells {
		for _, p := range cell.parts {
			if p.columns[k] >= 0 || p.unscored {
				sources = append(sources, p)
			}
		}
	}
	return sources
}

// foreign reports whether another tool may have computed the part's values of an indicator.
func (p *part) foreign(k int) bool { return p.in.foreign && p.ref == nil && p.columns[k] >= 0 }

func (s *Study) compareSources(i, k int, sources []*part) (warnings []string) {
	instance, indicator := s.Instances[i], s.Indicators[k]
	var names []string
	foreign, undescribed := false, false
	for _, p := range sources {
		names = appendNew(names, p.in.name)
		foreign, undescribed = foreign || p.foreign(k), undescribed || p.spec == nil && p.columns[k] >= 0
		if p.spec != nil && p.spec != instance.Spec && p.columns[k] >= 0 {
			warnings = appendNew(warnings, otherReferences(instance, indicator, p))
		}
	}
	// Every release has measured HV exactly up to this many objectives.
	const alwaysExact = 4
	switch {
	case len(names) < 2:
	case foreign:
		warnings = append(warnings, fmt.Sprintf("%s comes from %s, which may define it differently.%s", indicator.Label, list(names), definitionAdvice(indicator)))
	case undescribed && indicator.needs == ours.NeedsReferencePoint && instance.Objectives > alwaysExact:
		warnings = append(warnings, fmt.Sprintf("HV comes from %s, and a CSV file does not say whether its values are exact or estimates. "+
			"To be sure, give the final fronts and add --rescore hv.", list(names)))
	}
	return slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" })
}

func definitionAdvice(indicator Indicator) string {
	const rescore = " To be sure, give the final fronts and add --rescore, or score them with \"paretogrid score\"."
	if row, _ := ours.Lookup(indicator.Name); row.Elsewhere != "" {
		return " " + row.Elsewhere + rescore
	}
	return ""
}

// otherReferences warns if a part was measured against something else than its instance.
func otherReferences(instance Instance, indicator Indicator, p *part) string {
	const remedy = " --rescore measures them all alike."
	switch size := int(p.spec.GetFrontSize()); {
	case indicator.needs == ours.NeedsFront && size > 0 && size != instance.frontSize:
		return "The inputs use reference fronts of different sizes, so their distances to them may not be comparable." + remedy
	case indicator.needs == ours.NeedsReferencePoint && p.spec.GetHypervolume() != nil && !sameBox(p.spec.GetHypervolume(), instance.volume):
		return "The inputs measure HV with different reference points or normalisation, so their values are not comparable." + remedy
	}
	return ""
}

func sameBox(a, b *v1.Hypervolume) bool {
	return slices.Equal(a.GetIdeal(), b.GetIdeal()) && slices.Equal(a.GetNadir(), b.GetNadir()) && slices.Equal(a.GetReference(), b.GetReference())
}

// noteDeclarations warns if two sweeps mean different problems by one name.
func (s *Study) noteDeclarations() {
	for _, p := range s.parts() {
		a, b := s.Instances[p.instance].Spec, p.spec
		if b == nil || a == b {
			continue
		}
		x, y := a.GetDeclaration(), b.GetDeclaration()
		otherFront := !slices.Equal(x.GetFront(), y.GetFront()) && len(y.GetFront()) > 0 && !s.Options.rescores()
		if a.GetVersion() != b.GetVersion() || !slices.Equal(x.GetLower(), y.GetLower()) || !slices.Equal(x.GetUpper(), y.GetUpper()) || otherFront ||
			a.GetConstraints() != b.GetConstraints() || !slices.Equal(a.GetMaximise(), b.GetMaximise()) {
			s.noteOn(instancesOf([]*part{p}), "The inputs declare %s differently (versions %q and %q), so their results may not be comparable.",
				a.GetProblem(), a.GetVersion(), b.GetVersion())
		}
	}
}

// noteRescoring tells what scoring after the fact has changed and cannot give.
func (s *Study) noteRescoring() {
	var pooled, untraced, leftOut, remeasured, lost []subject
	for i, cells := range s.rows() {
		instance := s.Instances[i]
		for k, indicator := range s.Indicators {
			row := subject{instance: i, indicator: k}
			if instance.mixedEfforts && indicator.needs == ours.NeedsReferencePoint && instance.Cut {
				lost = append(lost, row)
			} else if instance.mixedEfforts && indicator.needs == ours.NeedsReferencePoint {
				remeasured = append(remeasured, row)
			}
			if instance.extent(k) == noRuns {
				continue
			}
			if instance.Pooled && (indicator.needs == ours.NeedsFront || instance.volumeFromFront) {
				pooled = append(pooled, row)
			} else if slices.ContainsFunc(cells, func(cell *CellRuns) bool { return cell.lacksTraces(k) }) {
				untraced = append(untraced, subject{i, k, indicator.Label})
			}
			if row.detail = s.variantsWithoutFronts(cells, k); row.detail != "" {
				leftOut = append(leftOut, row)
			}
		}
	}
	s.noteListing("Runs on ", pooled, " are scored against the pooled non-dominated points of all runs, with each objective normalised by the range of those. "+
		"These values change when runs or variants are added, so they compare only within this report. They have no curves or speed-ups.")
	s.noteListing("Values that are measured from final populations alone have no curve or speed-up: ", untraced, ".")
	s.noteListing("Runs without final fronts cannot be scored like the others, and are left out on ", leftOut, ".")
	s.noteListing("The inputs measure HV on ", remeasured, " with different efforts. So that no row mixes them, all runs are measured with the greatest.")
	s.noteListing("The inputs measure HV on ", lost, " with different efforts. So that no row mixes them, only runs that were measured with the greatest are shown.")
}

// lacksTraces reports whether a cell has traces, but not all of them of this indicator.
func (c *CellRuns) lacksTraces(k int) bool {
	return slices.ContainsFunc(c.parts, func(p *part) bool { return p.hasTraces() && p.every > 0 && p.columns[k] < 0 })
}

func (s *Study) variantsWithoutFronts(cells []*CellRuns, k int) string {
	var names []string
	for _, cell := range cells {
		if slices.ContainsFunc(cell.Runs, func(run Run) bool { return run.front == nil && math.IsNaN(run.Values[k]) }) {
			names = append(names, s.Variants[cell.Variant].Title)
		}
	}
	return list(names)
}
