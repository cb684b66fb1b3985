package engine

import (
	"fmt"
	"strings"
)

// NamedVariant is a built-in variant.
type NamedVariant struct {
	Name, Summary string
	Settings      Settings
}

// Variants returns plain MOEA/D-PBI, the seven variants of Chen, Pang and
// Ishibuchi as their text defines them, and MOEA/D-DE.
func Variants() []NamedVariant {
	return []NamedVariant{
		{"moead", "MOEA/D-PBI with no move operator", plainSettings()},
		{"type1-1", "own latest move", moving(ScopeSelf, MemoryNone)},
		{"type1-2", "own latest move and the last one before it", moving(ScopeSelf, MemoryImproved)},
		{"type1-2*", "own moves of this generation and the one before", moving(ScopeSelf, MemoryPrevious)},
		{"type2-1", "the neighbourhood's latest moves", moving(ScopeNeighbourhood, MemoryNone)},
		{"type2-2", "the neighbourhood's latest moves and the last ones before", moving(ScopeNeighbourhood, MemoryImproved)},
		{"type3-1", "the population's latest moves", moving(ScopePopulation, MemoryNone)},
		{"type3-2", "the population's latest moves and the last ones before", moving(ScopePopulation, MemoryImproved)},
		{"moead-de", "MOEA/D-DE (Li and Zhang, 2009), with Tchebycheff", differentialSettings()},
	}
}

// Variant returns the settings of the built-in variant with exactly this name.
func Variant(name string) (Settings, error) {
	var names []string
	for _, variant := range Variants() {
		if variant.Name == name {
			return variant.Settings, nil
		}
		names = append(names, variant.Name)
	}
	return Settings{}, fmt.Errorf("variant must be one of %s, got %q", strings.Join(names, ", "), name)
}

// plainSettings must never change: stored runs are keyed by their differences from it.
func plainSettings() Settings {
	return Settings{
		Scalarizer: PBI, Theta: 5, MatingProbability: 1,
		Operator: SBX, CrossoverIndex: 20, CrossoverProbability: 1, DEScale: 0.5, DERate: 1, MutationIndex: 20,
		Scope: ScopeNone, Memory: MemoryNone, Eta: 1, Alpha: 1,
	}
}

func moving(scope Scope, memory Memory) Settings {
	s := plainSettings()
	s.Scope, s.Memory = scope, memory
	return s
}

func differentialSettings() Settings {
	s := plainSettings()
	s.Operator, s.Scalarizer, s.MatingProbability, s.ReplacementLimit = DE, Tchebycheff, 0.9, 2
	return s
}
