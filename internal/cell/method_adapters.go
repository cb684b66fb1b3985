package cell

import (
	"fmt"
	"maps"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// MOEAD is the Method of a built-in variant of MOEA/D, which an engine.Optimizer runs.
type MOEAD struct{ Base string }

const plainVariant = "moead"

var (
	moeadSettings = engine.AllSettings()
	plainMOEAD    = engine.Variants()[0]
)

// Apply returns the variant's settings with some changed.
func (m MOEAD) Apply(given map[string]string) (engine.Settings, error) {
	settings, err := engine.Variant(m.Base)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if err == nil {
			err = settings.Set(name, given[name])
		}
	}
	return settings, err
}

// Traits implements Method.
func (m MOEAD) Traits() Traits {
	return Traits{
		Part: algorithmPart("", "", BuiltIn), Base: m.Base, Title: plainMOEAD.Title, Citation: plainMOEAD.Citation,
		Lattice: true, EvenGenerations: true, ScaleSensitive: true, Normalises: true,
	}
}

// Settings implements Method.
func (MOEAD) Settings() []engine.Setting { return moeadSettings }

// Check implements Method.
func (MOEAD) Check(name, value string) (string, error) {
	return value, new(engine.Settings).Set(name, value)
}

// Effective implements Method.
func (m MOEAD) Effective(given map[string]string) (settings map[string]string, operator string) {
	applied, _ := m.Apply(given)
	return onlyThose(given, applied.Applies), applied.Operator
}

// CheckSize implements Method.
func (m MOEAD) CheckSize(given map[string]string, size Size) error {
	// Only neighbours that are given can be too many.
	if given["neighbours"] == "" {
		return nil
	}
	settings, _ := m.Apply(given)
	_, err := settings.Resolve(size.Population, size.Dimension)
	return err
}

// Changes implements Method.
func (m MOEAD) Changes(given map[string]string, size Size) map[string]string {
	if settings, err := m.Apply(given); err == nil {
		if settings.Neighbours != nil && given["neighbours"] == "" {
			// A variant's own number gives way to a smaller population.
			settings.Neighbours = new(min(*settings.Neighbours, size.Population))
		}
		if changes, err := settings.Identity(size.Population, size.Dimension); err == nil {
			return changes
		}
	}
	// The sweep was stored by a later release. "base" is no setting, so
	// the run is refused, and not made with other settings.
	return map[string]string{"base": m.Base}
}

// Resolve implements Method. A cell's Changes have the defaults that depend on its size.
func (m MOEAD) Resolve(given map[string]string, _ int) (map[string]string, error) {
	settings, err := m.Apply(given)
	return settings.Values(), err
}

// Hosted is the Method of an algorithm in Go, built in or the user's, which an engine.Host runs.
type Hosted struct{ Algorithm engine.Algorithm }

// Traits implements Method.
func (h Hosted) Traits() Traits {
	a := h.Algorithm
	t := Traits{Part: algorithmPart(a.Name, a.Version, Go), Title: a.Name, Lattice: a.Lattice, ScaleSensitive: a.ScaleSensitive}
	if !t.Part.Own() {
		t.Base, t.Title, t.Citation = a.Name, a.Title, a.Citation
	}
	return t
}

// Settings implements Method.
func (h Hosted) Settings() []engine.Setting { return h.Algorithm.Settings() }

// Check implements Method.
func (h Hosted) Check(name, value string) (string, error) { return h.Algorithm.Check(name, value) }

// Effective implements Method.
func (h Hosted) Effective(given map[string]string) (settings map[string]string, operator string) {
	// One that does not cross may have a parameter of this name.
	if h.Algorithm.Crosses {
		operator = given["operator"]
	}
	return onlyThose(given, func(name string) bool { return h.Algorithm.Applies(name, given) }), operator
}

// CheckSize implements Method.
func (h Hosted) CheckSize(given map[string]string, size Size) error {
	return h.Algorithm.CheckRun(given, size.Population, size.Objectives)
}

// Changes implements Method.
func (h Hosted) Changes(given map[string]string, size Size) map[string]string {
	if changes, err := h.Algorithm.Identity(given, size.Dimension); err == nil {
		if size.Objectives == 2 && h.Traits().Base == smsEMOA {
			delete(changes, referenceFactor) // Both ends always stay, so it has no effect.
		}
		return changes
	}
	return given
}

// Resolve implements Method.
func (h Hosted) Resolve(given map[string]string, dimension int) (map[string]string, error) {
	settings, err := h.Algorithm.Resolve(given, max(dimension, 1))
	if err == nil && dimension == 0 && h.Algorithm.Mutates && given["mutationProbability"] == "" {
		settings["mutationProbability"] = "1/d"
	}
	return settings, err
}

// Program is the Method of an algorithm that is known only by its name and version: an
// outside program's, or one that only another program has. Its settings stay as they are given.
type Program struct{ Name, Version string }

// Traits implements Method.
func (p Program) Traits() Traits {
	t := Traits{Part: algorithmPart(p.Name, p.Version, Outside), Title: p.Name}
	if !t.Part.Own() {
		t.Base = p.Name
	}
	return t
}

// Settings implements Method. A program has parameters instead.
func (Program) Settings() []engine.Setting { return nil }

// Check implements Method.
func (p Program) Check(name, _ string) (string, error) {
	return "", fmt.Errorf("%s has no setting %q", p.Name, name)
}

// Effective implements Method.
func (Program) Effective(given map[string]string) (settings map[string]string, operator string) {
	return maps.Clone(given), ""
}

// CheckSize implements Method.
func (p Program) CheckSize(_ map[string]string, size Size) error {
	return engine.Algorithm{Name: p.Name}.CheckPopulation(size.Population, size.Objectives)
}

// Changes implements Method.
func (Program) Changes(given map[string]string, _ Size) map[string]string { return given }

// Resolve implements Method.
func (Program) Resolve(given map[string]string, _ int) (map[string]string, error) {
	return copyOf(given), nil
}
