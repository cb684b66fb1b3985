// Package engine is what every search shares, and MOEA/D (Zhang and Li, 2007) with the
// move operator of Chen, Pang and Ishibuchi, "New Solution Creation Operator in MOEA/D
// for Faster Convergence". It also has the indicators IGD and IGD+.
//
// A run is a loop over a Search's Step. The first step makes a random population.
// Between steps, a Scorer may measure the population against a Front. Every evaluation
// goes through one evaluator, which counts it, checks it and stops at the budget.
//
// An Optimizer is the Search of the MOEA/D family. Each later step makes a child for
// every subproblem and offers it to its neighbours (optimizer.go, breeder.go,
// population.go). With the move operator, it then makes candidates from the moves of
// that generation (moves.go, candidate.go).
//
// A Host is the Search of any other Algorithm: one of package rivals, or your own. The
// algorithm makes and evaluates solutions through its Run, and returns its population
// from each step, which the Host checks. A Sorter finds fronts for it, and package
// points has quick comparisons in objective space.
//
// The package has no I/O, clock or changing global state. A run is a pure function of
// its problem and configuration, and gives the same bits on every machine.
package engine

// Revision rises with any change that alters a bit of any result.
const Revision = 1
