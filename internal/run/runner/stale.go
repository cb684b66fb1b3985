package runner

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

const staleWarning = "Its result is a population from long before the end of the run, and later evaluations count for nothing. " +
	"An algorithm should report its population after each generation, the last included."

// freshness notices an algorithm that has stopped reporting its population. One that merely
// finds nothing better goes on reporting, so its last step is no longer than the others.
type freshness struct {
	// before has the objectives after the last step, and now is memory for the next.
	before, now    []float64
	spent, longest int
}

// stale follows a step, and reports whether it was the last, was long, and left the population as it was.
func (w *freshness) stale(search engine.Search, population int) bool {
	w.now = w.now[:0]
	for _, member := range search.Members() {
		w.now = append(w.now, member.F()...)
	}
	step := search.Evaluations() - w.spent
	stale := search.Done() && step > max(w.longest, population, search.Evaluations()/10) && slices.Equal(w.before, w.now)
	w.before, w.now, w.spent, w.longest = w.now, w.before, search.Evaluations(), max(w.longest, step)
	return stale
}
