package engine

// Operator makes a child in place of the built-in crossovers. The optimizer
// then clips the child to the bounds and mutates it. One run uses an Operator
// from one goroutine.
type Operator interface {
	// Vary writes every variable of child. For a run to be repeatable, all its
	// randomness must come from mating.Random.
	Vary(child []float64, mating Mating)
}

// Mating is what an Operator may read, and must not change or keep.
type Mating struct {
	// Current is the solution of the subproblem whose turn it is.
	Current []float64
	// First and Second belong to two different subproblems of the mating pool.
	First, Second []float64
	Shape         Shape
	// Progress is the share of the budget that is spent, from 0 to 1.
	Progress float64
	Random   *Random
}
