// Package engine is MOEA/D (Zhang and Li, 2007) with the move operator of Chen,
// Pang and Ishibuchi, "New Solution Creation Operator in MOEA/D for Faster
// Convergence", and the indicators IGD and IGD+.
//
// It has no I/O, clock or changing global state. A run is a pure function of
// its Problem and Config, and gives the same bits on every machine.
package engine

// Revision rises with any change that alters a bit of any result.
const Revision = 1
