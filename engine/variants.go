package engine

import (
	"fmt"
	"strings"
)

// NamedVariant is a built-in variant.
type NamedVariant struct {
	Name, Summary string
	Settings      Settings
	// Title is the name as papers write it, and Citation the paper that defines the variant.
	Title, Citation string
}

// Variants returns plain MOEA/D-PBI, the seven variants of Chen, Pang and
// Ishibuchi as their text defines them, MOEA/D-DE, and MOEA/D with Tchebycheff.
func Variants() []NamedVariant {
	const movePaper = "Chen, Pang and Ishibuchi"
	return []NamedVariant{
		{"moead", "PBI with no move operator", plainSettings(), "MOEA/D", "Zhang and Li, 2007"},
		{"type1-1", "own latest move", moving(ScopeSelf, MemoryNone), "Type1-1", movePaper},
		{"type1-2", "own latest move and the last one before it", moving(ScopeSelf, MemoryImproved), "Type1-2", movePaper},
		{"type1-2*", "own moves of this generation and the one before", moving(ScopeSelf, MemoryPrevious), "Type1-2*", movePaper},
		{"type2-1", "the neighbourhood's latest moves", moving(ScopeNeighbourhood, MemoryNone), "Type2-1", movePaper},
		{"type2-2", "the neighbourhood's latest moves and the last ones before", moving(ScopeNeighbourhood, MemoryImproved), "Type2-2", movePaper},
		{"type3-1", "the population's latest moves", moving(ScopePopulation, MemoryNone), "Type3-1", movePaper},
		{"type3-2", "the population's latest moves and the last ones before", moving(ScopePopulation, MemoryImproved), "Type3-2", movePaper},
		{"moead-de", "differential evolution, with Tchebycheff", differentialSettings(), "MOEA/D-DE", "Li and Zhang, 2009"},
		{"moead-tch", "Zhang and Li's own set-up: Tchebycheff, with 20 neighbours", tchebycheffSettings(), "MOEA/D-TCH", "Zhang and Li, 2007"},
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

func tchebycheffSettings() Settings {
	s := plainSettings()
	s.Scalarizer, s.Neighbours = Tchebycheff, new(20)
	return s
}
