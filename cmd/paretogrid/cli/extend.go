package cli

import (
	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

// WithProblem adds a problem that sweeps can name. The coordinator and the
// workers that run it must all be built with it.
func WithProblem(problem benchmarks.Definition) Option {
	return func(a *app) error { return a.catalog.AddProblem(problem) }
}

// WithOperator adds an operator that variants can name in the setting "operator".
// The coordinator and the workers that run it must all be built with it.
func WithOperator(operator benchmarks.OperatorDefinition) Option {
	return func(a *app) error { return a.catalog.AddOperator(operator) }
}

// WithAlgorithm adds an algorithm that variants can name like a built-in one.
// The coordinator and the workers that run it must all be built with it.
func WithAlgorithm(algorithm engine.Algorithm) Option {
	return func(a *app) error { return a.catalog.AddAlgorithm(algorithm) }
}
