package engine

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Algorithm describes an algorithm outside the MOEA/D family. Package rivals has
// the built-in ones, and yours fills in the same fields. A Host runs it.
type Algorithm struct {
	Name, Summary string
	// Title is the name as papers write it, such as "NSGA-II", and Citation its paper, such as
	// "Deb et al., 2002". Both may be empty. Reports show an algorithm of your own under its Name.
	Title, Citation string
	// Version is empty for a built-in algorithm. Change yours whenever its results
	// change. With a version, a Host also checks that every solution is within the
	// bounds when it is evaluated, and unchanged when it is a member.
	Version string
	// Parameters are the algorithm's own settings.
	Parameters []Parameter
	// Crosses says that it calls Run.Cross or Run.CrossTwo. It then has the settings
	// crossoverIndex, crossoverProbability and operator, which may name a user's Operator.
	Crosses bool
	// CrossoverIndex is the default of that setting. Zero leaves it at 20.
	CrossoverIndex float64
	// Mutates says that it calls Run.Mutate. It then has mutationIndex and mutationProbability.
	Mutates bool
	// Lattice says that the population must be the size of a weight lattice: see PopulationSizes.
	Lattice bool
	// MaxPopulation limits the population. Zero leaves the engine's limit of 2²⁰.
	MaxPopulation int
	// ScaleSensitive says that its results suffer where objectives differ greatly in range.
	ScaleSensitive bool
	// Accepts, which may be nil, reports why settings that are each valid do not suit one
	// another or the population. It is given those of Resolve.
	Accepts func(settings map[string]string, population int) error
	// New returns the Strategy of one run. It evaluates nothing.
	New func(run *Run) (Strategy, error)
}

// Strategy is an algorithm's state in one run.
type Strategy interface {
	// Step makes one generation, and returns the population after it: at least one
	// solution, each of them evaluated. The first call makes the start. Step is not
	// called again once the budget is spent, or after it has returned an error.
	Step() (population []*Solution, err error)
}

// ErrStop is what a Strategy's Step returns to end a run before its budget does.
// The population returned with it is the result; if there is none, the one before is.
var ErrStop = errors.New("the algorithm has stopped")

// sharedSettings names the settings that the algorithm has in common with MOEA/D.
func (a Algorithm) sharedSettings() (names []string) {
	if a.Crosses {
		names = append(names, "operator", "crossoverIndex", "crossoverProbability")
	}
	if a.Mutates {
		names = append(names, "mutationIndex", "mutationProbability")
	}
	return names
}

// Validate reports the first thing that makes the description unusable.
func (a Algorithm) Validate() error {
	if a.Name == "" || a.New == nil {
		return fmt.Errorf("an algorithm needs a Name and a New, and %q lacks one", a.Name)
	}
	taken := a.sharedSettings()
	for _, p := range a.Parameters {
		if p.Name == "" || slices.Contains(taken, p.Name) {
			return fmt.Errorf("algorithm %s: each setting needs a name of its own, got %q", a.Name, p.Name)
		}
		if _, err := p.clean(p.defaultText()); err != nil && p.Formula == "" {
			return fmt.Errorf("algorithm %s: the default of %w", a.Name, err)
		}
		taken = append(taken, p.Name)
	}
	return nil
}

// Settings describes every setting of the algorithm, its Parameters first.
func (a Algorithm) Settings() (all []Setting) {
	for _, p := range a.Parameters {
		all = append(all, Setting{p.Name, p.Summary, len(p.Choices) == 0, slices.Clone(p.Choices)})
	}
	for _, name := range a.sharedSettings() {
		row, _ := findSetting(name)
		if name == "operator" {
			row.Summary = "what makes a child: " + crossovers
		}
		all = append(all, row.Setting)
	}
	return all
}

const crossovers = "sbx or an operator of your own"

// Check returns a setting's value in its one clean spelling. A value out of
// range is a *SettingError.
func (a Algorithm) Check(name, value string) (string, error) {
	if i := slices.IndexFunc(a.Parameters, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return a.Parameters[i].clean(value)
	}
	if !slices.Contains(a.sharedSettings(), name) {
		return "", fmt.Errorf("%s has no setting %q", a.Name, name)
	}
	if name == "operator" && value == DE {
		return "", &SettingError{name, crossovers, value}
	}
	var settings Settings
	err := settings.Set(name, value)
	row, _ := findSetting(name)
	return row.field.get(&settings), err
}

// Applies reports whether the algorithm has the named setting, and whether that
// has any effect given the others.
func (a Algorithm) Applies(name string, settings map[string]string) bool {
	if !slices.Contains(a.sharedSettings(), name) {
		return slices.ContainsFunc(a.Parameters, func(p Parameter) bool { return p.Name == name })
	}
	variation := plainSettings()
	if operator, set := settings["operator"]; set {
		variation.Operator = operator
	}
	return variation.Applies(name)
}

// Resolve returns every setting that applies in a run with this many variables,
// with defaults for those not given. Its error joins those of Check.
func (a Algorithm) Resolve(settings map[string]string, dimension int) (map[string]string, error) {
	resolved := a.defaults(dimension)
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		value, err := a.Check(name, settings[name])
		resolved[name], errs = value, append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	maps.DeleteFunc(resolved, func(name, _ string) bool { return !a.Applies(name, settings) })
	return resolved, nil
}

// Identity is Resolve without the settings that have their defaults, so a setting
// that is added later changes no identity.
func (a Algorithm) Identity(settings map[string]string, dimension int) (map[string]string, error) {
	resolved, err := a.Resolve(settings, dimension)
	defaults := a.defaults(dimension)
	maps.DeleteFunc(resolved, func(name, value string) bool { return value == defaults[name] })
	return resolved, err
}

func (a Algorithm) defaults(dimension int) map[string]string {
	defaults, variation := map[string]string{}, plainVariation(dimension)
	variation.CrossoverIndex = cmp.Or(a.CrossoverIndex, variation.CrossoverIndex)
	for _, name := range a.sharedSettings() {
		row, _ := findSetting(name)
		defaults[name] = row.field.get(&variation)
	}
	for _, p := range a.Parameters {
		defaults[p.Name] = p.defaultText()
	}
	return defaults
}

// plainVariation has the defaults of crossover and mutation.
func plainVariation(dimension int) Settings {
	settings := plainSettings()
	settings.MutationProbability = new(onePerVariable(settings, runSize{dimension: dimension}))
	return settings
}

// CheckRun is CheckPopulation, and then Accepts. It leaves invalid settings for Check to report.
func (a Algorithm) CheckRun(settings map[string]string, population, objectives int) error {
	if err := a.CheckPopulation(population, objectives); err != nil || a.Accepts == nil {
		return err
	}
	if resolved, err := a.Resolve(settings, 1); err == nil {
		return a.Accepts(resolved, population)
	}
	return nil
}

// CheckPopulation reports why the algorithm cannot have a population of this size.
func (a Algorithm) CheckPopulation(population, objectives int) error {
	most := maxPopulation
	if a.MaxPopulation > 0 {
		most = min(most, a.MaxPopulation)
	}
	if population < minPopulation || population > most {
		return fmt.Errorf("population must be from %d to %d for %s, got %d", minPopulation, most, a.Name, population)
	}
	if a.Lattice {
		return checkLattice(population, objectives)
	}
	return nil
}
