package runner

import (
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// tracer chooses the generations of a run that are scored, and passes their values on.
type tracer struct {
	scored func(evaluations uint64, values []float64) error
	// every is scoreEvery. Outside the MOEA/D family a generation may be of any
	// length, so it counts populations' worth of evaluations: stride is that many.
	every, stride int
	// before is the evaluations at the end of the generation before.
	before int

	// A user's algorithm may end with a generation that evaluates nothing, and takes
	// the place of the one before. So its rows are held until they are known to stand.
	holds           bool
	heldEvaluations int
	held            []float64
}

func newTracer(work *v1.Cell, scored func(uint64, []float64) error) *tracer {
	t := &tracer{scored: scored, every: int(work.GetScoring().GetEvery()), holds: cell.Algorithm(work).Own()}
	if !cell.MethodOf(nil, work).Traits().EvenGenerations {
		t.stride = t.every * int(work.GetInstance().GetPopulation())
	}
	return t
}

// due is called after each generation. The last is scored whatever it says.
func (t *tracer) due(search engine.Search) bool {
	before, now := t.before, search.Evaluations()
	t.before = now
	switch {
	case t.scored == nil || t.every == 0:
		return false
	case search.Generation() == 1:
		return true
	case t.stride == 0:
		return search.Generation()%t.every == 0
	}
	// The second rule keeps every generation of an algorithm whose generations fall a little short of the stride.
	return now/t.stride > before/t.stride || 2*(now-before) > t.stride
}

func (t *tracer) add(search engine.Search, values []float64) error {
	if t.scored == nil {
		return nil
	}
	now := search.Evaluations()
	if t.heldEvaluations > 0 && t.heldEvaluations < now {
		if err := t.scored(uint64(t.heldEvaluations), t.held); err != nil {
			return err
		}
	}
	if t.holds && !search.Done() {
		t.heldEvaluations, t.held = now, append(t.held[:0], values...)
		return nil
	}
	return t.scored(uint64(now), values)
}
