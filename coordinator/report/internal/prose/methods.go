package prose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// Methods returns paragraphs for a paper: what was run, measured and tested.
func (s *Text) Methods() []string {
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
func (s *Text) IndicatorList() string {
	var labels []string
	for _, indicator := range s.Indicators {
		labels = append(labels, indicator.Label)
	}
	return phrase.List(labels)
}

func (s *Text) describeInputs() string {
	var parts, files []string
	for _, in := range s.Inputs {
		if slices.ContainsFunc(in.Parts, func(p *study.Part) bool { return p.Ref == nil || in.Sweep.GetRuns() == 0 }) {
			files = phrase.AppendNew(files, in.Name)
		}
		if in.Sweep.GetRuns() == 0 || !slices.ContainsFunc(in.Parts, func(p *study.Part) bool { return p.Ref != nil }) {
			continue
		}
		sweep, seeds := in.Sweep, "independent seeds"
		if sweep.GetPaired() {
			seeds = "seeds that the variants share"
		}
		parts = append(parts, fmt.Sprintf("The sweep %s ran each variant %s on each instance with paretogrid %s (engine revision %d), using %s derived from the seed %d. %s",
			sweep.GetName(), phrase.Count(int(sweep.GetRuns()), "time"), sweep.GetToolVersion(), sweep.GetEngineRevision(), seeds, sweep.GetSeed(), s.describeScoring(in)))
	}
	if len(files) > 0 {
		parts = append(parts, "Results were imported from "+phrase.List(files)+".")
	}
	return sentences(phrase.Distinct(parts)...)
}

func (s *Text) describeScoring(in *study.Input) string {
	// The two files of an export have one name, and only one has traces.
	traced := slices.ContainsFunc(s.Parts(), func(p *study.Part) bool { return p.Input.Name == in.Name && slices.Max(p.Columns) >= 0 })
	unevenGenerations := slices.ContainsFunc(in.Parts, func(p *study.Part) bool {
		return !cell.MethodOf(nil, in.Variants[p.Variant].Spec).Traits().EvenGenerations
	})
	switch every := in.Sweep.GetScoring().GetEvery(); {
	case every == 0 || !traced:
		return "The final population was scored."
	case unevenGenerations:
		return "The population was scored at the start, along the way and at the end, and runs are compared at equal evaluations."
	case every == 1:
		return "The population was scored after every generation."
	default:
		return fmt.Sprintf("The population was scored at the start, every %d generations and at the end.", every)
	}
}

// listGroups formats each group from its names and its description.
func listGroups(g phrase.Grouping[string], format string) string {
	const most = 12
	var items []string
	for _, description := range g.Descriptions[:min(most, len(g.Descriptions))] {
		items = append(items, fmt.Sprintf(format, phrase.List(phrase.Distinct(g.Members[description])), description))
	}
	if len(g.Descriptions) > most {
		items = append(items, "and "+phrase.Number(len(g.Descriptions)-most)+" more")
	}
	return strings.Join(items, "; ")
}

func (s *Text) describeInstances() string {
	var groups phrase.Grouping[string]
	var constrained, rejecting []string
	for _, instance := range s.Instances {
		if spec := instance.Spec; spec != nil {
			groups.Add(fmt.Sprintf("%d objectives, population %d and %s", instance.Objectives, instance.Population,
				phrase.Count(int(spec.GetEvaluations()), "evaluation")), instance.Title)
			if spec.GetConstraints() > 0 {
				constrained = phrase.AppendNew(constrained, instance.ProblemTitle)
			}
			if spec.GetRejectFailures() {
				rejecting = phrase.AppendNew(rejecting, instance.ProblemTitle)
			}
		}
	}
	if groups.Members == nil {
		return ""
	}
	text := "The instances, with d variables, were " + listGroups(groups, "%s, with %s") + ". Every evaluation counts towards the budget."
	if constrained != nil {
		text += " On " + phrase.List(constrained) + ", only solutions that meet every constraint were scored."
	}
	if rejecting != nil {
		text += " On " + phrase.List(rejecting) + ", an evaluation that failed counted as the worst solution, and as infeasible."
	}
	if !s.Options.Budget.IsZero() {
		text += " Results are those last scored within " + s.Options.Budget.String() + "."
	}
	return text
}

func (s *Text) describeTests() string {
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
	if s.HasInfeasibleRuns() {
		text += " A run without a feasible solution ranks below every run that has one. Means are of the feasible runs, and medians of all."
		if !s.Options.Median {
			centre = "share of feasible runs and then their mean,"
		}
	}
	if slices.ContainsFunc(s.Rankings, func(r study.Ranking) bool { return r.Instances > 1 }) {
		text += " Across instances, the variants were ranked by their " + centre + " and compared by the Friedman test with Nemenyi's critical difference."
	}
	return text
}

// HolmFamily names the comparisons that are adjusted together.
const HolmFamily = "the variants of each row (one instance and indicator)"

// TestName names the test that the verdicts come from.
func (s *Text) TestName() string {
	if s.Paired {
		return "two-sided Wilcoxon signed-rank test"
	}
	return "two-sided Wilcoxon rank-sum test"
}
