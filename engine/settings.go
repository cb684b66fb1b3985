package engine

import (
	"errors"
	"fmt"
)

// Scalarizer turns objectives into one value under a weight vector.
type Scalarizer string

// The scalarizers.
const (
	// PBI is the penalty-based boundary intersection d1 + θ·d2.
	PBI Scalarizer = "pbi"
	// PBIPlatEMO is PBI left undefined at the ideal point, as PlatEMO has it. A
	// solution there neither replaces another nor is replaced.
	PBIPlatEMO Scalarizer = "pbi-platemo"
	// Tchebycheff is the largest of w·(f − z) over the objectives.
	Tchebycheff Scalarizer = "tchebycheff"
)

// The built-in values of Settings.Operator.
const (
	// SBX is simulated binary crossover.
	SBX = "sbx"
	// DE is the differential evolution of MOEA/D-DE (Li and Zhang, 2009).
	DE = "de"
)

// Scope says whose moves make a subproblem's candidate.
type Scope string

// The scopes: no move operator, then types 1, 2 and 3.
const (
	ScopeNone          Scope = "none"
	ScopeSelf          Scope = "self"
	ScopeNeighbourhood Scope = "neighbourhood"
	ScopePopulation    Scope = "population"
)

// Memory says which earlier generation's moves a candidate repeats.
type Memory string

// The memories.
const (
	MemoryNone Memory = "none"
	// MemoryImproved recalls the latest generation in which the scope improved.
	MemoryImproved Memory = "improved"
	// MemoryPrevious recalls the generation before, improved or not.
	MemoryPrevious Memory = "previous"
)

// Settings define a variant of MOEA/D. Start from Variant, since the zero value
// is not valid. A nil field takes a default that depends on the run's size.
type Settings struct {
	Scalarizer Scalarizer
	// Theta is PBI's penalty.
	Theta float64
	// Normalise divides each objective by its range in the population, anew in
	// each generation, so that the objectives' units do not matter.
	Normalise bool
	// Neighbours is T. Nil is a tenth of the population, rounded up, and at least 2.
	Neighbours *int
	// MatingProbability is the chance that a child's parents, and the solutions
	// that it is offered to, are its neighbourhood and not the whole population.
	MatingProbability float64
	// ReplacementLimit is the most solutions that one offer replaces, visited in
	// random order. Zero is no limit.
	ReplacementLimit int

	// Operator is SBX, DE, or a name for Config.Operator.
	Operator string
	// CrossoverIndex is SBX's distribution index.
	CrossoverIndex float64
	// CrossoverProbability is the chance that SBX is applied to a child.
	CrossoverProbability float64
	// DEScale and DERate are differential evolution's F and CR.
	DEScale, DERate float64
	// MutationIndex is polynomial mutation's distribution index.
	MutationIndex float64
	// MutationProbability is the chance for each variable. Nil is 1/d.
	MutationProbability *float64

	Scope  Scope
	Memory Memory
	// RecordDrawn makes a solution recall its own move only from generations in
	// which it made a candidate. Sweep files write it as "record: drawn".
	RecordDrawn bool
	// Eta and Alpha weigh a solution's own latest and recalled moves.
	Eta, Alpha float64
	// EtaShared and AlphaShared weigh the sums of its scope's moves. Nil is 1/|scope|.
	EtaShared, AlphaShared *float64
	// Probability is the chance of a candidate where the scope improved. Nil is
	// 0.5 for ScopeSelf, and otherwise 5/|scope|, at most 1.
	Probability *float64
	// Decay multiplies the four coefficients by (1 − share of budget spent)^Decay.
	Decay float64
	// Randomness multiplies each coefficient of each candidate by a factor of
	// its own, uniform in 1 ± Randomness.
	Randomness float64
}

// SettingError says that a setting is out of its range.
type SettingError struct {
	// Setting is the name that sweep files use.
	Setting string
	// Want describes the range, and Got is the value received.
	Want, Got string
}

func (e *SettingError) Error() string {
	return fmt.Sprintf("%s must be %s, got %s", e.Setting, e.Want, e.Got)
}

// Resolve returns the settings that a run of this size uses: nil fields that
// apply are filled in, and fields that do not apply are back at their defaults.
// Its error joins a *SettingError for each setting that is out of range.
func (s Settings) Resolve(population, dimension int) (Settings, error) {
	for _, row := range settingTable {
		if row.sizedDefault != nil && row.field.get(&s) == "" {
			row.field.set(&s, row.defaultText(s, population, dimension))
		}
	}
	var errs []error
	resolved := plainSettings()
	for _, row := range settingTable {
		if row.applies(s) {
			errs = append(errs, resolved.Set(row.Name, row.field.get(&s)))
		}
	}
	if *s.Neighbours > population {
		errs = append(errs, &SettingError{"neighbours", fmt.Sprintf("at most the population, %d", population), fmt.Sprint(*s.Neighbours)})
	}
	return resolved, errors.Join(errs...)
}

// runSize is what a default may depend on, besides the settings before it in the table.
type runSize struct{ population, dimension int }

func defaultNeighbours(_ Settings, size runSize) float64 {
	return float64(max(2, (size.population+9)/10))
}

func onePerVariable(_ Settings, size runSize) float64 { return 1 / float64(size.dimension) }

func onePerScopeMember(s Settings, size runSize) float64 { return 1 / s.scopeSize(size) }

func defaultProbability(s Settings, size runSize) float64 {
	if s.sharesMoves() {
		return min(1, 5/s.scopeSize(size))
	}
	return 0.5
}

func (s Settings) scopeSize(size runSize) float64 {
	if s.Scope == ScopeNeighbourhood {
		return float64(max(1, *s.Neighbours))
	}
	return float64(size.population)
}

func (s Settings) moves() bool   { return s.Scope != ScopeNone }
func (s Settings) recalls() bool { return s.moves() && s.Memory != MemoryNone }
func (s Settings) sharesMoves() bool {
	return s.Scope == ScopeNeighbourhood || s.Scope == ScopePopulation
}
