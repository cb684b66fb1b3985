package study

import (
	"fmt"
	"slices"
	"strings"

	ours "github.com/paretogrid/paretogrid/internal/run/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Definitions says how each indicator was measured, and against what.
func (s *Study) Definitions() []string {
	var distances, volumes, imported []string
	for k, indicator := range s.Indicators {
		scored := slices.ContainsFunc(s.inputs, func(in *input) bool { return in.sweep != nil && in.columns[k] >= 0 })
		switch row, _ := ours.Lookup(indicator.Name); {
		case !scored:
			imported = append(imported, indicator.Label)
		case row.Needs == ours.NeedsReferencePoint:
			volumes = append(volumes, row.Definition+": "+s.byProblem(describeHypervolume)+".")
		default:
			distances = append(distances, row.Definition)
		}
	}
	var definitions []string
	if len(distances) > 0 {
		definitions = append(definitions, sentences(distances...)+" The reference front has "+s.byProblem(describeFront)+".")
	}
	definitions = append(definitions, volumes...)
	if len(imported) > 0 {
		definitions = append(definitions, "Imported values of "+list(imported)+" are as their files give them; a CSV file does not record the formula or the reference front.")
	}
	return definitions
}

// byProblem lists the descriptions with the problems that each holds for, or
// the instances, where a problem has more than one.
func (s *Study) byProblem(describe func(*v1.Instance) string) string {
	descriptions := map[string][]string{}
	for _, instance := range s.Instances {
		descriptions[instance.Problem] = appendNew(descriptions[instance.Problem], describe(instance.Spec))
	}
	var groups grouping
	for _, instance := range s.Instances {
		name := instance.Problem
		if len(descriptions[name]) > 1 {
			name = instance.Label
		}
		if description := describe(instance.Spec); description != "" {
			groups.add(description, name)
		}
	}
	return groups.list("%[2]s for %[1]s")
}

func describeFront(spec *v1.Instance) string {
	if spec.GetFrontSize() == 0 {
		return ""
	}
	return Count(int(spec.GetFrontSize()), "point")
}

func describeHypervolume(spec *v1.Instance) string {
	hv := spec.GetHypervolume()
	if hv == nil {
		return ""
	}
	scale, method := "on the objectives as they are", "exact"
	if len(hv.GetIdeal()) > 0 {
		scale = fmt.Sprintf("after mapping the ideal point %s to 0 and the nadir point %s to 1", vector(hv.GetIdeal()), vector(hv.GetNadir()))
	}
	if hv.GetSamples() > 0 {
		method = "an estimate from " + Count(int(hv.GetSamples()), "sample")
	}
	return fmt.Sprintf("%s %s (%s)", vector(hv.GetReference()), scale, method)
}

func vector(values []float64) string {
	var items []string
	for _, value := range values {
		items = append(items, fmt.Sprintf("%.4g", value))
	}
	if len(distinct(items)) == 1 && len(items) > 3 {
		items = []string{items[0], "…", items[0]}
	}
	return "(" + strings.Join(items, ", ") + ")"
}
