package benchmarks

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/released"
)

// OperatorDefinition names a user's operator, for the setting "operator".
type OperatorDefinition struct {
	Name, Summary string
	// Version must change whenever the operator's results do.
	Version string
	// New makes the operator for one run.
	New func() engine.Operator
}

// Catalog is the problems, operators and algorithms that a sweep can name. Once filled, it
// may be read from many goroutines.
type Catalog struct {
	problems  []Definition
	operators []OperatorDefinition
	// algorithms has only the added ones.
	algorithms []engine.Algorithm
}

// NewCatalog returns a catalog of the built-in problems and algorithms.
func NewCatalog() *Catalog {
	return &Catalog{problems: builtIn()}
}

// Problems lists the built-in problems, then the added ones.
func (c *Catalog) Problems() []Definition { return slices.Clone(c.problems) }

// Operators lists the added operators.
func (c *Catalog) Operators() []OperatorDefinition { return slices.Clone(c.operators) }

// Problem finds the problem with exactly this name.
func (c *Catalog) Problem(name string) (Definition, bool) {
	for _, d := range c.problems {
		if d.Name == name {
			return d, true
		}
	}
	return Definition{}, false
}

// Operator finds the added operator with exactly this name.
func (c *Catalog) Operator(name string) (OperatorDefinition, bool) {
	for _, d := range c.operators {
		if d.Name == name {
			return d, true
		}
	}
	return OperatorDefinition{}, false
}

// Reserves reports whether a user's problem cannot have this name: it is that of
// an added problem, or of one that release 0.1.0 had built in.
func (c *Catalog) Reserves(name string) bool {
	d, found := c.Problem(name)
	return found && (d.Version != "" || slices.Contains(released.ReservedProblems, name))
}

// AddProblem adds a problem of the user's own. It takes the place of a built-in
// one of that name, unless the catalog Reserves the name.
func (c *Catalog) AddProblem(d Definition) error {
	if err := checkIdentity("problem", d.Name, d.Version, c.Reserves(d.Name)); err != nil {
		return err
	}
	if d.New == nil || d.Dimension == nil || d.Objectives < 2 {
		return fmt.Errorf("problem %q needs New, Dimension and at least 2 Objectives", d.Name)
	}
	c.problems = append(slices.DeleteFunc(c.problems, func(other Definition) bool { return other.Name == d.Name }), d)
	return nil
}

// AddOperator adds an operator of the user's own.
func (c *Catalog) AddOperator(d OperatorDefinition) error {
	_, taken := c.Operator(d.Name)
	if err := checkIdentity("operator", d.Name, d.Version, taken || slices.Contains(released.Operators, d.Name)); err != nil {
		return err
	}
	if d.New == nil {
		return fmt.Errorf("operator %q needs New", d.Name)
	}
	c.operators = append(c.operators, d)
	return nil
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9_.-]{0,62}$`)

func checkIdentity(kind, name, version string, taken bool) error {
	switch {
	case !validName.MatchString(name):
		return fmt.Errorf("%s %q: a name is a lower-case letter, then up to 62 of a-z, 0-9, '_', '.' and '-'", kind, name)
	case taken:
		return fmt.Errorf("there is already a %s %q", kind, name)
	case version == "":
		return fmt.Errorf("%s %q needs a Version, so that its runs can be told from those of a later one", kind, name)
	}
	return nil
}
