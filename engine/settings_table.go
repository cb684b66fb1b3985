package engine

import (
	"fmt"
	"slices"
)

// Setting describes a field of Settings under the name that sweep files use.
type Setting struct {
	Name, Summary string
	// Numeric settings take numbers. The others take one of Choices, or any
	// name where Choices is empty.
	Numeric bool
	Choices []string
}

type settingRow struct {
	Setting
	field   settingField
	applies func(Settings) bool
	// sizedDefault fills in the field where it is nil. A fixed default is in plainSettings instead.
	sizedDefault func(Settings, runSize) float64
}

func row(name, summary string, field settingField, applies func(Settings) bool) settingRow {
	return settingRow{Setting: Setting{name, summary, field.numeric, field.choices}, field: field, applies: applies}
}

func (r settingRow) byDefault(value func(Settings, runSize) float64) settingRow {
	r.sizedDefault = value
	return r
}

func (r settingRow) defaultText(s Settings, population, dimension int) string {
	return r.field.format(r.sizedDefault(s, runSize{population, dimension}))
}

func always(Settings) bool    { return true }
func usesPBI(s Settings) bool { return s.Scalarizer != Tchebycheff }
func usesSBX(s Settings) bool { return s.Operator == SBX }
func usesDE(s Settings) bool  { return s.Operator == DE }

const (
	maxCoefficient = 1e6
	maxIndex       = 1e3
)

var settingTable = []settingRow{
	row("scalarizer", "how objectives become one value",
		choice(func(s *Settings) *Scalarizer { return &s.Scalarizer }, PBI, PBIPlatEMO, Tchebycheff), always),
	row("theta", "PBI's penalty",
		number(func(s *Settings) *float64 { return &s.Theta }, maxCoefficient), usesPBI),
	row("normalise", "divide each objective by its range in the population",
		toggle(func(s *Settings) *bool { return &s.Normalise }, "false", "true"), always),
	row("neighbours", "neighbourhood size; a tenth of the population unless set",
		optional(func(s *Settings) **int { return &s.Neighbours }, wholeFrom(2)), always).byDefault(defaultNeighbours),
	row("matingProbability", "chance of mating in the neighbourhood, not the population",
		number(func(s *Settings) *float64 { return &s.MatingProbability }, 1), always),
	row("replacementLimit", "most solutions that one offer replaces; 0 is no limit",
		plain(func(s *Settings) *int { return &s.ReplacementLimit }, wholeFrom(0)), always),
	row("operator", "what makes a child: sbx, de, or an operator of your own",
		choice(func(s *Settings) *string { return &s.Operator }), always),
	row("crossoverIndex", "SBX's distribution index",
		number(func(s *Settings) *float64 { return &s.CrossoverIndex }, maxIndex), usesSBX),
	row("crossoverProbability", "chance that SBX is applied to a child",
		number(func(s *Settings) *float64 { return &s.CrossoverProbability }, 1), usesSBX),
	row("deScale", "differential evolution's F",
		number(func(s *Settings) *float64 { return &s.DEScale }, maxCoefficient), usesDE),
	row("deRate", "differential evolution's CR",
		number(func(s *Settings) *float64 { return &s.DERate }, 1), usesDE),
	row("mutationIndex", "polynomial mutation's distribution index",
		number(func(s *Settings) *float64 { return &s.MutationIndex }, maxIndex), always),
	row("mutationProbability", "chance that a variable mutates; 1/d unless set",
		optional(func(s *Settings) **float64 { return &s.MutationProbability }, numberUpTo(1)), always).byDefault(onePerVariable),
	row("scope", "whose moves make a candidate",
		choice(func(s *Settings) *Scope { return &s.Scope }, ScopeNone, ScopeSelf, ScopeNeighbourhood, ScopePopulation), always),
	row("memory", "which earlier generation's moves are recalled",
		choice(func(s *Settings) *Memory { return &s.Memory }, MemoryNone, MemoryImproved, MemoryPrevious), Settings.moves),
	row("record", "when a solution's own move is kept for recall: always, or if it drew a candidate",
		toggle(func(s *Settings) *bool { return &s.RecordDrawn }, "always", "drawn"), Settings.recalls),
	row("eta", "weight of a solution's latest move",
		number(func(s *Settings) *float64 { return &s.Eta }, maxCoefficient), Settings.moves),
	row("alpha", "weight of its recalled move",
		number(func(s *Settings) *float64 { return &s.Alpha }, maxCoefficient), Settings.recalls),
	row("etaShared", "weight of the scope's latest moves; 1/|scope| unless set",
		optional(func(s *Settings) **float64 { return &s.EtaShared }, numberUpTo(maxCoefficient)), Settings.sharesMoves).byDefault(onePerScopeMember),
	row("alphaShared", "weight of the scope's recalled moves; 1/|scope| unless set",
		optional(func(s *Settings) **float64 { return &s.AlphaShared }, numberUpTo(maxCoefficient)),
		func(s Settings) bool { return s.sharesMoves() && s.recalls() }).byDefault(onePerScopeMember),
	row("probability", "chance of a candidate; 0.5 for type 1, else 5/|scope|, unless set",
		optional(func(s *Settings) **float64 { return &s.Probability }, numberUpTo(1)), Settings.moves).byDefault(defaultProbability),
	row("decay", "coefficients shrink as (1 − share of budget spent)^decay",
		number(func(s *Settings) *float64 { return &s.Decay }, 100), Settings.moves),
	row("randomness", "each coefficient is scaled by a uniform draw from 1 ± randomness",
		number(func(s *Settings) *float64 { return &s.Randomness }, 1), Settings.moves),
}

// AllSettings describes every setting.
func AllSettings() []Setting {
	all := make([]Setting, len(settingTable))
	for i, row := range settingTable {
		all[i] = row.Setting
		all[i].Choices = slices.Clone(row.Choices)
	}
	return all
}

func findSetting(name string) (settingRow, bool) {
	for _, row := range settingTable {
		if row.Name == name {
			return row, true
		}
	}
	return settingRow{}, false
}

// Set gives the named setting a value written as text. A value out of range
// is a *SettingError, and changes nothing.
func (s *Settings) Set(name, value string) error {
	row, ok := findSetting(name)
	if !ok {
		return fmt.Errorf("there is no setting %q", name)
	}
	if !row.field.set(s, value) {
		return &SettingError{Setting: name, Want: row.field.want, Got: value}
	}
	return nil
}

// Applies reports whether the named setting has any effect, given the others.
func (s Settings) Applies(name string) bool {
	row, ok := findSetting(name)
	return ok && row.applies(s)
}

// Values returns the settings that apply and are not nil, as Set reads them.
func (s Settings) Values() map[string]string {
	values := map[string]string{}
	for _, row := range settingTable {
		if text := row.field.get(&s); text != "" && row.applies(s) {
			values[row.Name] = text
		}
	}
	return values
}

// Changes returns those Values that differ from the variant "moead".
func (s Settings) Changes() map[string]string {
	changes, defaults := s.Values(), plainSettings()
	for _, row := range settingTable {
		if changes[row.Name] == row.field.get(&defaults) {
			delete(changes, row.Name)
		}
	}
	return changes
}

// keyedAtDefault are the settings whose sized default is part of the keys of
// stored runs. It never grows.
var keyedAtDefault = []string{"neighbours", "mutationProbability", "etaShared", "alphaShared", "probability"}

// Identity returns the resolved settings that identify a variant in a run of
// this size, for good. A setting that a later release adds is absent while it
// has its default, also where that default depends on the size.
func (s Settings) Identity(population, dimension int) (map[string]string, error) {
	resolved, err := s.Resolve(population, dimension)
	if err != nil {
		return nil, err
	}
	changes := resolved.Changes()
	for _, row := range settingTable {
		if row.sizedDefault != nil && !slices.Contains(keyedAtDefault, row.Name) && changes[row.Name] == row.defaultText(resolved, population, dimension) {
			delete(changes, row.Name)
		}
	}
	return changes, nil
}
