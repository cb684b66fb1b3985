package scheduler

import (
	"slices"
)

const (
	// HopelessAfter is how many runs of each of its cells a variant may fail, with
	// none stored, before its other runs fail without a try.
	HopelessAfter = 5
	// mostUntried bounds the runs that one Tick fails so.
	mostUntried = 4096
)

// column is a sweep's cells of one variant.
type column struct {
	cells []*cellState
	// works is set once any of them has a stored run.
	works bool
	// failures counts, by cell, the runs that have failed since the sweep was submitted or retried.
	failures map[*cellState]int
}

// columnFor returns nil for a cell that names no variant.
func (w *sweep) columnFor(variant string, c *cellState) *column {
	if variant == "" {
		return nil
	}
	if w.columns[variant] == nil {
		w.columns[variant] = &column{failures: map[*cellState]int{}}
	}
	v := w.columns[variant]
	v.cells, v.works = append(v.cells, c), v.works || c.stored.CountTo(w.runs) > 0
	return v
}

func (v *column) count(c *cellState, stored, failed int) {
	if v == nil {
		return
	}
	if v.works = v.works || stored > 0; failed != 0 {
		v.failures[c] = max(0, v.failures[c]+failed)
	}
}

// rests reports whether the cell's runs wait to see how the variant does on the sweep's other instances.
func (c *cellState) rests(of *sweep) bool {
	return slices.ContainsFunc(c.places, func(p place) bool { return p.sweep == of && p.column.spent(c) })
}

func (v *column) spent(c *cellState) bool {
	return v != nil && !v.works && v.failures[c] >= HopelessAfter
}

func (v *column) hopeless(runs int) bool {
	return v != nil && !v.works && len(v.failures) > 0 &&
		!slices.ContainsFunc(v.cells, func(c *cellState) bool { return !v.spent(c) && c.failed.CountTo(runs) < runs })
}

// endHopeless returns the waiting runs that only hopeless variants want. A run that is under way may yet give hope.
func (s *Scheduler) endHopeless() (lost []Lost) {
	ended := map[*column]bool{}
	for _, w := range s.active {
		for _, v := range w.columns {
			if v.hopeless(w.runs) {
				ended[v] = true
			}
		}
	}
	if len(ended) == 0 {
		return nil
	}
	for _, a := range s.attempts {
		for _, p := range a.cell.places {
			if a.cell.taken.Has(a.id.Run) {
				delete(ended, p.column)
			}
		}
	}
	for _, w := range s.active {
		for c := range w.eachCell {
			for run := c.taken.FirstMissing(); run <= w.runs && len(lost) < mostUntried; run = c.taken.MissingFrom(run + 1) {
				if slices.ContainsFunc(c.places, func(p place) bool { return !p.sweep.cancelled && run <= p.sweep.runs && !ended[p.column] }) {
					break
				}
				a := s.attemptFor(c, run)
				a.storing = true
				s.review(a)
				lost = append(lost, Lost{RunID: a.id})
			}
		}
	}
	return lost
}

// Reopen makes a cell's failed runs wait for a lease again.
func (s *Scheduler) Reopen(key string) {
	if c := s.cells[key]; c != nil {
		s.reopen(c, func(run int) bool { return c.wantedBy(run) != nil })
		s.refreshActive()
	}
}

func (s *Scheduler) reopen(c *cellState, wanted func(run int) bool) {
	for _, run := range slices.Collect(c.failed.All) {
		if !wanted(run) {
			break
		}
		c.failed.Remove(run)
		c.count(run, 0, -1)
		if s.attempts[RunID{c.key, run}] == nil {
			c.requeue(run)
		}
	}
}
