package engine

// Search is one run of an algorithm, stepped from outside: an *Optimizer for the
// MOEA/D family, and a *Host for any other. It is not safe for concurrent use.
// The slices that it returns must not be changed, and are valid until the next Step.
type Search interface {
	// Step runs one generation, or as much of it as the budget allows. Once it
	// has failed, it returns the same error for ever.
	Step() error
	// Done reports whether the run is over: its budget is spent, it has failed,
	// or its algorithm has stopped early.
	Done() bool
	// Generation is the number of Steps so far.
	Generation() int
	// Evaluations is the number of evaluations so far, and Rejected how many of them failed.
	Evaluations() int
	Rejected() int
	// Members is the population, feasible or not. Its size may change from Step to Step.
	Members() []*Solution
	// Objectives and Variables have a row for each of Members.
	Objectives() [][]float64
	Variables() [][]float64
}

var _, _ Search = (*Optimizer)(nil), (*Host)(nil)

// rows lists one part of each solution, in memory that it reuses.
type rows [][]float64

func (r *rows) of(solutions []*Solution, part func(*Solution) []float64) [][]float64 {
	*r = (*r)[:0]
	for _, s := range solutions {
		*r = append(*r, part(s))
	}
	return *r
}
