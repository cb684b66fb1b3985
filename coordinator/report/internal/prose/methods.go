package study

import (
	"fmt"
	"slices"
	"strings"
)

// Methods returns paragraphs for a paper: what was run, measured and tested.
func (s *Study) Methods() []string {
	return slices.DeleteFunc([]string{
		sentences(s.describeInputs(), s.describeInstances()),
		s.describeVariants(),
		sentences(s.Definitions()...),
		s.describeTests(),
	}, func(paragraph string) bool { return paragraph == "" })
}

func sentences(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// IndicatorList writes "IGD+ and IGD".
func (s *Study) IndicatorList() string {
	var labels []string
	for _, indicator := range s.Indicators {
		labels = append(labels, indicator.Label)
	}
	return list(labels)
}

func (s *Study) describeInputs() string {
	var parts, files []string
	for _, in := range s.inputs {
		if slices.ContainsFunc(in.parts, func(p *part) bool { return p.ref == nil || in.sweep.GetRuns() == 0 }) {
			files = appendNew(files, in.name)
		}
		if in.sweep.GetRuns() == 0 || !slices.ContainsFunc(in.parts, func(p *part) bool { return p.ref != nil }) {
			continue
		}
		sweep, seeds := in.sweep, "independent seeds"
		if sweep.GetPaired() {
			seeds = "seeds that the variants share"
		}
		parts = append(parts, fmt.Sprintf("The sweep %s ran each variant %s on each instance with paretogrid %s (engine revision %d), using %s derived from the seed %d. %s",
			sweep.GetName(), Count(int(sweep.GetRuns()), "time"), sweep.GetToolVersion(), sweep.GetEngineRevision(), seeds, sweep.GetSeed(), s.describeScoring(in)))
	}
	if len(files) > 0 {
		parts = append(parts, "Results were imported from "+list(files)+".")
	}
	return sentences(distinct(parts)...)
}

func (s *Study) describeScoring(in *input) string {
	// The two files of an export have one name, and only one has traces.
	traced := slices.ContainsFunc(s.parts(), func(p *part) bool { return p.in.name == in.name && slices.Max(p.columns) >= 0 })
	otherAlgorithms := slices.ContainsFunc(in.parts, func(p *part) bool { return in.variants[p.variant].Spec.GetAlgorithm() != "" })
	switch every := in.sweep.GetScoring().GetEvery(); {
	case every == 0 || !traced:
		return "The final population was scored."
	case otherAlgorithms:
		return "The population was scored at the start, along the way and at the end, and runs are compared at equal evaluations."
	case every == 1:
		return "The population was scored after every generation."
	default:
		return fmt.Sprintf("The population was scored at the start, every %d generations and at the end.", every)
	}
}

// grouping gathers members under the description that they share.
type grouping[T any] struct {
	descriptions []string
	members      map[string][]T
}

func (g *grouping[T]) add(description string, member T) {
	if g.members == nil {
		g.members = map[string][]T{}
	}
	if g.members[description] == nil {
		g.descriptions = append(g.descriptions, description)
	}
	g.members[description] = append(g.members[description], member)
}

// listGroups formats each group from its names and its description.
func listGroups(g grouping[string], format string) string {
	const most = 12
	var items []string
	for _, description := range g.descriptions[:min(most, len(g.descriptions))] {
		items = append(items, fmt.Sprintf(format, list(distinct(g.members[description])), description))
	}
	if len(g.descriptions) > most {
		items = append(items, "and "+number(len(g.descriptions)-most)+" more")
	}
	return strings.Join(items, "; ")
}

func (s *Study) describeInstances() string {
	var groups grouping[string]
	var constrained, rejecting []string
	for _, instance := range s.Instances {
		if spec := instance.Spec; spec != nil {
			groups.add(fmt.Sprintf("%d objectives, population %d and %s", instance.Objectives, instance.Population,
				Count(int(spec.GetEvaluations()), "evaluation")), instance.Title)
			if spec.GetConstraints() > 0 {
				constrained = appendNew(constrained, instance.ProblemTitle)
			}
			if spec.GetRejectFailures() {
				rejecting = appendNew(rejecting, instance.ProblemTitle)
			}
		}
	}
	if groups.members == nil {
		return ""
	}
	text := "The instances, with d variables, were " + listGroups(groups, "%s, with %s") + ". Every evaluation counts towards the budget."
	if constrained != nil {
		text += " On " + list(constrained) + ", only solutions that meet every constraint were scored."
	}
	if rejecting != nil {
		text += " On " + list(rejecting) + ", an evaluation that failed counted as the worst solution, and as infeasible."
	}
	if !s.Options.Budget.IsZero() {
		text += " Results are those last scored within " + s.Options.Budget.String() + "."
	}
	return text
}

func (s *Study) describeTests() string {
	if len(s.Variants) < 2 {
		return ""
	}
	adjustment, centre := "without adjustment for multiple comparisons", "mean"
	if s.Options.Holm {
		adjustment = "after Holm's adjustment over " + HolmFamily
	}
	if s.Options.Median {
		centre = "median"
	}
	text := fmt.Sprintf("Each variant was compared with %s by the %s at level %g, %s. "+
		"The p-values are exact for samples of fewer than 50 without ties, and otherwise come from the normal approximation with tie and continuity corrections. "+
		"Effect sizes are Vargha and Delaney's A12.", s.Variants[s.Baseline].Title, s.TestName(), s.Options.Level, adjustment)
	if s.hasInfeasibleRuns() {
		text += " A run without a feasible solution ranks below every run that has one. Means are of the feasible runs, and medians of all."
		if !s.Options.Median {
			centre = "share of feasible runs and then their mean,"
		}
	}
	if slices.ContainsFunc(s.Rankings, func(r Ranking) bool { return r.Instances > 1 }) {
		text += " Across instances, the variants were ranked by their " + centre + " and compared by the Friedman test with Nemenyi's critical difference."
	}
	return text
}
