package benchmarks

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	"github.com/paretogrid/paretogrid/internal/cell/released"
)

// Algorithms lists the algorithms outside the MOEA/D family: the built-in ones, then the added ones.
func (c *Catalog) Algorithms() []engine.Algorithm {
	return append(slices.DeleteFunc(rivals.All(), func(a engine.Algorithm) bool { return c.added(a.Name) }), c.algorithms...)
}

func (c *Catalog) added(name string) bool {
	return slices.ContainsFunc(c.algorithms, func(a engine.Algorithm) bool { return a.Name == name })
}

// Algorithm finds the one of Algorithms with exactly this name.
func (c *Catalog) Algorithm(name string) (engine.Algorithm, bool) {
	for _, a := range c.Algorithms() {
		if a.Name == name {
			return a, true
		}
	}
	return engine.Algorithm{}, false
}

// variantKeys are what a variant in a sweep file has besides settings.
var variantKeys = []string{"name", "latex", "base", "algorithm", "version", "parameters", "population"}

// AddAlgorithm adds an algorithm of the user's own. It takes the place of a built-in
// algorithm or variant of that name, unless release 0.2.0 had that one.
func (c *Catalog) AddAlgorithm(a engine.Algorithm) error {
	if err := checkIdentity("algorithm", a.Name, a.Version, c.added(a.Name) || slices.Contains(released.Methods, a.Name)); err != nil {
		return err
	}
	if err := a.Validate(); err != nil {
		return err
	}
	for _, p := range a.Parameters {
		if slices.Contains(variantKeys, p.Name) {
			return fmt.Errorf("algorithm %s: sweep files have another use for %q, so give the parameter another name", a.Name, p.Name)
		}
	}
	c.algorithms = append(c.algorithms, a)
	return nil
}
