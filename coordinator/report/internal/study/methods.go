package study

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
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
		if in.file != nil {
			files = append(files, in.name)
			continue
		}
		sweep, seeds := in.sweep, "independent seeds"
		if sweep.GetPaired() {
			seeds = "seeds that the variants share"
		}
		parts = append(parts, fmt.Sprintf("The sweep %s ran each variant %s on each instance with paretogrid %s (engine revision %d), using %s derived from the seed %d. %s",
			sweep.GetName(), Count(int(sweep.GetRuns()), "time"), sweep.GetToolVersion(), sweep.GetEngineRevision(), seeds, sweep.GetSeed(), describeScoring(sweep)))
	}
	if len(files) > 0 {
		parts = append(parts, "Final values were imported from "+list(files)+".")
	}
	return sentences(distinct(parts)...)
}

func describeScoring(sweep *v1.Sweep) string {
	switch every := sweep.GetScoring().GetEvery(); every {
	case 0:
		return "The final population was scored."
	case 1:
		return "The population was scored after every generation."
	default:
		return fmt.Sprintf("The population was scored at the start, every %d generations and at the end.", every)
	}
}

// grouping gathers names under the description that they share.
type grouping struct {
	descriptions []string
	names        map[string][]string
}

func (g *grouping) add(description, name string) {
	if g.names == nil {
		g.names = map[string][]string{}
	}
	if g.names[description] == nil {
		g.descriptions = append(g.descriptions, description)
	}
	g.names[description] = append(g.names[description], name)
}

// list formats each group from its names and its description.
func (g *grouping) list(format string) string {
	const most = 12
	var items []string
	for _, description := range g.descriptions[:min(most, len(g.descriptions))] {
		items = append(items, fmt.Sprintf(format, list(distinct(g.names[description])), description))
	}
	if len(g.descriptions) > most {
		items = append(items, "and "+number(len(g.descriptions)-most)+" more")
	}
	return strings.Join(items, "; ")
}

func (s *Study) describeInstances() string {
	var groups grouping
	for _, instance := range s.Instances {
		if spec := instance.Spec; spec != nil {
			groups.add(fmt.Sprintf("%d objectives, population %d and %s", instance.Objectives, instance.Population,
				Count(int(spec.GetEvaluations()), "evaluation")), instance.Label)
		}
	}
	if groups.names == nil {
		return ""
	}
	text := "The instances, with d variables, were " + groups.list("%s, with %s") + ". Every evaluation counts towards the budget."
	if !s.Options.Budget.IsZero() {
		text += " Results are those last scored within " + s.Options.Budget.String() + "."
	}
	return text
}

// settingsOf returns all of a variant's settings that apply and do not depend on the instance.
func settingsOf(spec *v1.Variant) map[string]string {
	settings, err := engine.Variant(spec.GetBase())
	for name, value := range spec.GetSettings() {
		if err == nil {
			err = settings.Set(name, value)
		}
	}
	if err == nil {
		return settings.Values()
	}
	// Another release wrote the sweep, so only what it recorded is known.
	recorded := map[string]string{"base": spec.GetBase()}
	maps.Copy(recorded, spec.GetSettings())
	return recorded
}

func (s *Study) describeVariants() string {
	var names []string
	var settings []map[string]string
	for _, variant := range s.Variants {
		if variant.Spec != nil {
			names, settings = append(names, variant.Name), append(settings, settingsOf(variant.Spec))
		}
	}
	if len(names) == 0 {
		return ""
	}
	shared := maps.Clone(settings[0])
	for _, own := range settings {
		maps.DeleteFunc(shared, func(name, value string) bool { return own[name] != value })
	}
	var groups grouping
	for v, own := range settings {
		maps.DeleteFunc(own, func(name, _ string) bool { return shared[name] != "" })
		if listed := settingList(own); listed != "" {
			groups.add(listed, names[v])
		}
	}
	text := "The variants run by paretogrid are MOEA/D, with or without the move operator of Chen, Pang and Ishibuchi. They share " + settingList(shared) + "."
	if groups.names != nil {
		text += " They differ in: " + groups.list("%s (%s)") + "."
	}
	return text + " Unless given here, a neighbourhood is a tenth of the population, rounded up, and the mutation probability is 1/d; " +
		"a candidate is made with probability 0.5 for the scope self and otherwise 5/|scope|, and shared moves weigh 1/|scope|."
}

func settingList(settings map[string]string) string {
	var items []string
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		switchedOff := settings[name] == "0" && slices.Contains([]string{"decay", "randomness", "replacementLimit"}, name)
		if !switchedOff {
			items = append(items, name+" = "+settings[name])
		}
	}
	return strings.Join(items, ", ")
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
	return fmt.Sprintf("Each variant was compared with %s by the %s at level %g, %s. "+
		"The p-values are exact for samples of fewer than 50 without ties, and otherwise come from the normal approximation with tie and continuity corrections. "+
		"Effect sizes are Vargha and Delaney's A12. Across instances, the variants were ranked by their %s and compared by the Friedman test with Nemenyi's critical difference.",
		s.Variants[s.Baseline].Name, s.TestName(), s.Options.Level, adjustment, centre)
}
