package prose

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// family is the variants of one algorithm.
type family struct {
	titles   []string
	settings []map[string]string
}

// describeVariants has a few sentences for each algorithm that is shown.
func (s *Text) describeVariants() string {
	var algorithms phrase.Grouping[study.Variant]
	for _, variant := range s.Variants {
		if variant.Spec != nil {
			algorithms.Add(algorithmTitle(variant.Spec), variant)
		}
	}
	var texts []string
	for _, title := range algorithms.Descriptions {
		var f family
		for _, variant := range algorithms.Members[title] {
			settings := cell.VariantSettings(variant.Spec)
			if size := variant.Spec.GetPopulation(); size != 0 {
				settings["population"] = fmt.Sprint(size)
			}
			if operator := cell.Operator(variant.Spec); operator.Own() {
				settings["operator"] += " (version " + operator.Version + ")"
			}
			f.titles, f.settings = append(f.titles, variant.Title), append(f.settings, settings)
		}
		if _, hasMoves := cell.MethodOf(nil, algorithms.Members[title][0].Spec).(cell.MOEAD); hasMoves {
			texts = append(texts, f.describeDecomposition(title))
		} else {
			texts = append(texts, f.describe(title))
		}
	}
	return sentences(texts...)
}

func algorithmTitle(spec *v1.Variant) string {
	traits := cell.MethodOf(nil, spec).Traits()
	if traits.Part.Own() {
		return fmt.Sprintf("the user's own algorithm %s (version %s)", traits.Part.Name, traits.Part.Version)
	}
	return traits.Cited()
}

func (f family) describe(algorithm string) string {
	shared := maps.Clone(f.settings[0])
	for _, own := range f.settings {
		maps.DeleteFunc(shared, func(name, value string) bool { return own[name] != value })
	}
	var differences phrase.Grouping[string]
	for v, own := range f.settings {
		own = maps.Clone(own)
		maps.DeleteFunc(own, func(name, _ string) bool { _, isShared := shared[name]; return isShared })
		if listed := settingList(own); listed != "" {
			differences.Add(listed, f.titles[v])
		}
	}
	text := "The variants " + phrase.List(f.titles) + " are " + algorithm
	if len(f.titles) == 1 {
		text = "The variant " + f.titles[0] + " is " + algorithm
	}
	if listed := settingList(shared); listed != "" {
		text += ", with " + listed
	}
	if differences.Members != nil {
		text += ". They differ in: " + listGroups(differences, "%s (%s)")
	}
	return text + "."
}

// describeDecomposition speaks of the move operator only if a variant has it.
func (f family) describeDecomposition(algorithm string) string {
	withScope := func(scopes ...engine.Scope) (count int) {
		for _, settings := range f.settings {
			if slices.Contains(scopes, engine.Scope(settings["scope"])) {
				count++
			}
		}
		return count
	}
	own, shared := withScope(engine.ScopeSelf), withScope(engine.ScopeNeighbourhood, engine.ScopePopulation)
	defaults := []string{"a neighbourhood is a tenth of the population, rounded up", "the mutation probability is 1/d"}
	switch own + shared {
	case 0:
		for _, settings := range f.settings {
			delete(settings, "scope")
		}
	case len(f.settings):
		algorithm += " with the move operator of Chen, Pang and Ishibuchi"
	default:
		algorithm += " with or without the move operator of Chen, Pang and Ishibuchi"
	}
	if own > 0 {
		defaults = append(defaults, "a candidate is made with probability 0.5 for the scope self")
	}
	if shared > 0 {
		defaults = append(defaults, "a candidate from shared moves is made with probability 5/|scope|", "such moves weigh 1/|scope|")
	}
	return f.describe(algorithm) + " Unless given here, " + strings.Join(defaults, "; ") + "."
}

// switchedOff has the values at which a setting is not worth a word.
var switchedOff = map[string]string{"decay": "0", "randomness": "0", "replacementLimit": "0", "normalise": "false", "record": "always"}

func settingList(settings map[string]string) string {
	var items []string
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if off, can := switchedOff[name]; !can || settings[name] != off {
			items = append(items, name+" = "+settings[name])
		}
	}
	return strings.Join(items, ", ")
}
