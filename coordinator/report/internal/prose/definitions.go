package prose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// Definitions says how each indicator was measured, and against what.
func (s *Text) Definitions() []string { return s.DefinitionsOn(Rows{}) }

// DefinitionsOn is Definitions for some rows.
func (s *Text) DefinitionsOn(rows Rows) []string {
	in := rows.shown()
	var distances, volumes, imported []string
	var withFronts []int
	for k, indicator := range s.Indicators {
		scored, hasImports := s.scoredInstances(k, in)
		switch row, _ := ours.Lookup(indicator.Name); {
		case scored == nil:
		case row.Needs == ours.NeedsReferencePoint:
			volumes = append(volumes, row.Definition+": "+s.byProblem(scored, describeHypervolume)+".")
		default:
			distances, withFronts = append(distances, row.Definition), append(withFronts, scored...)
		}
		if scored == nil && hasImports {
			imported = append(imported, indicator.Label)
		}
	}
	var definitions []string
	if len(distances) > 0 {
		slices.Sort(withFronts)
		withFronts = slices.Compact(withFronts)
		definitions = append(definitions, sentences(distances...)+" The reference front has "+s.byProblem(withFronts, describeFront)+". "+s.describeScale(withFronts))
	}
	definitions = append(definitions, volumes...)
	if len(imported) > 0 {
		definitions = append(definitions, "Imported values of "+phrase.List(imported)+" are as their files give them; a CSV file does not record the formula or the reference front.")
	}
	return definitions
}

// scoredInstances lists the shown instances on which we know how an indicator was
// measured, and says whether others have values of it.
func (s *Text) scoredInstances(k int, in shown) (scored []int, hasImports bool) {
	known := map[int]bool{}
	for _, p := range s.Parts() {
		if in(p.Instance, k) {
			known[p.Instance] = known[p.Instance] || p.Spec != nil && p.Columns[k] >= 0 || s.Instances[p.Instance].Extent(k) != study.NoRuns
			hasImports = hasImports || p.Spec == nil && p.Columns[k] >= 0
		}
	}
	for i, instance := range s.Instances {
		if needs := s.Indicators[k].Needs; known[i] && (needs == ours.NeedsFront || needs == ours.NeedsReferencePoint && instance.Volume != nil) {
			scored = append(scored, i)
		}
	}
	return scored, hasImports
}

func (s *Text) describeScale(instances []int) string {
	pooled := slices.DeleteFunc(slices.Clone(instances), func(i int) bool { return !s.Instances[i].Pooled })
	switch len(pooled) {
	case 0:
		return "Objectives are not normalised."
	case len(instances):
		return "Each objective is first normalised by its range on that front."
	}
	return "Objectives are normalised by their range on a pooled front, and otherwise not."
}

// byProblem lists the descriptions with the problems that each holds for, or
// the instances, where a problem has more than one.
func (s *Text) byProblem(instances []int, describe func(study.Instance) string) string {
	descriptions := map[string][]string{}
	for _, i := range instances {
		instance := s.Instances[i]
		descriptions[instance.Problem] = phrase.AppendNew(descriptions[instance.Problem], describe(instance))
	}
	var groups phrase.Grouping[string]
	for _, i := range instances {
		instance := s.Instances[i]
		name := instance.ProblemTitle
		if len(descriptions[instance.Problem]) > 1 {
			name = instance.Title
		}
		groups.Add(describe(instance), name)
	}
	return listGroups(groups, "%[2]s for %[1]s")
}

func describeFront(instance study.Instance) string {
	points := phrase.Count(instance.FrontSize, "point")
	switch {
	case instance.Pooled:
		return points + " pooled from all runs"
	case instance.FrontFile != "":
		return points + " from " + instance.FrontFile
	}
	return points
}

func describeHypervolume(instance study.Instance) string {
	hv := instance.Volume
	own := instance.InUserSign([][]float64{hv.GetReference(), hv.GetIdeal(), hv.GetNadir()})
	reference, scale, method := own[0], "on the objectives as they are", "exact"
	if len(hv.GetIdeal()) > 0 {
		reference, scale = hv.GetReference(), fmt.Sprintf("after mapping the ideal point %s to 0 and the nadir point %s to 1", vector(own[1]), vector(own[2]))
	}
	if hv.GetPlatemo() {
		reference = hv.GetReference()
		scale = "after PlatEMO's mapping to (f - l) / (1.1 (u - l)), where l is the least of 0 and the population's values, and u is " + vector(hv.GetNadir())
	}
	if samples := phrase.Count(int(hv.GetSamples()), "sample"); ours.IsLegacy(hv) {
		method = "an estimate from " + samples + ", by the legacy method"
	} else if hv.GetSamples() > 0 {
		method = "an estimate from " + samples
	}
	return fmt.Sprintf("%s %s (%s)", vector(reference), scale, method)
}

func vector(values []float64) string {
	var items []string
	for _, value := range values {
		items = append(items, fmt.Sprintf("%.4g", value))
	}
	if len(phrase.Distinct(items)) == 1 && len(items) > 3 {
		items = []string{items[0], "…", items[0]}
	}
	return "(" + strings.Join(items, ", ") + ")"
}
