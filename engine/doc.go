// Package engine is MOEA/D (Zhang and Li, 2007) with the move operator of Chen,
// Pang and Ishibuchi, "New Solution Creation Operator in MOEA/D for Faster
// Convergence", and the indicators IGD and IGD+.
//
// A run is a loop over Step. The first step makes a random population. Each later
// one makes a child for every subproblem and offers it to its neighbours
// (optimizer.go, breeder.go, population.go). With the move operator, it then makes
// candidates from the moves of that generation (moves.go, candidate.go). Between
// steps, a Scorer may measure the population against a Front.
//
// The package has no I/O, clock or changing global state. A run is a pure function of
// its Problem and Config, and gives the same bits on every machine.
package engine

// Revision rises with any change that alters a bit of any result.
const Revision = 1
