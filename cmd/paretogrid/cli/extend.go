package cli

import "github.com/paretogrid/paretogrid/benchmarks"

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
