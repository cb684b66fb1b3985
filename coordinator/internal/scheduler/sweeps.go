package scheduler

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
)

// SweepSpec describes a sweep.
type SweepSpec struct {
	Name string
	// Runs is the number of runs of each cell.
	Runs int
	// Cells have distinct keys.
	Cells     []CellSpec
	Cancelled bool
}

// CellSpec describes a cell and its runs in the store. Failed and Seconds
// are ignored for a cell that the scheduler knows already.
type CellSpec struct {
	Key string
	// Search, unless empty, is the same for cells that share a record of their evaluations.
	// A run is leased for one of those at a time, so that the others can catch up from it.
	Search string
	// Variant, unless empty, is the same for a sweep's cells of one variant, which ends early if they only fail.
	Variant string
	// Needs is what a worker must offer.
	Needs []string
	// Fallible is set if a run may fail on one worker and finish on another.
	Fallible bool
	// Cost is positive, and about proportional to the time of a run.
	Cost           float64
	Stored, Failed runset.Set
	// Seconds is the mean time of the stored runs, or zero.
	Seconds float64
}

type sweep struct {
	name      string
	runs      int
	cancelled bool
	queues    []*queue
	columns   map[string]*column

	total, stored, failed int
	// held is the total weight of its leases. used is the time that its finished runs took.
	held time.Duration
	used float64
}

func (w *sweep) over() bool { return w.cancelled || w.stored+w.failed == w.total }

// queue is a sweep's cells of one group, the costliest first.
type queue struct {
	group *group
	cells []*cellState
	// No cell before the cursor has a waiting run.
	cursor   int
	openCost float64
}

// head returns the first cell with a waiting run, or nil.
func (q *queue) head(runs int) *cellState {
	for ; q.cursor < len(q.cells); q.cursor++ {
		if c := q.cells[q.cursor]; c.taken.FirstMissing() <= runs {
			return c
		}
	}
	return nil
}

// Submit adds a sweep in place of any with its name. Leases that both have go on.
func (s *Scheduler) Submit(spec SweepSpec) {
	added := &sweep{name: spec.Name, runs: spec.Runs, cancelled: spec.Cancelled, total: spec.Runs * len(spec.Cells), columns: map[string]*column{}}
	if len(s.active) > 0 {
		// It starts level with the least served sweep, and so cannot claim the time before it came.
		added.used = slices.MinFunc(s.active, func(a, b *sweep) int { return cmp.Compare(a.used, b.used) }).used
	}
	specs := slices.Clone(spec.Cells)
	slices.SortStableFunc(specs, func(a, b CellSpec) int { return cmp.Compare(b.Cost, a.Cost) })
	for _, cellSpec := range specs {
		added.include(s.cellFor(cellSpec), cellSpec.Variant)
	}
	if old := s.sweep(spec.Name); old != nil {
		s.remove(old)
	}
	s.sweeps, s.submitted = append(s.sweeps, added), true
	s.startAfresh(added)
	s.dropUnwanted()
	s.refreshActive()
}

func (s *Scheduler) cellFor(spec CellSpec) *cellState {
	if c := s.cells[spec.Key]; c != nil {
		// The store may have scored some runs from another cell's.
		for run := range spec.Stored.All {
			if !c.stored.Has(run) {
				s.Stored("", Lease{RunID: RunID{c.key, run}})
			}
		}
		return c
	}
	name := strings.Join(spec.Needs, "\n")
	if s.groups[name] == nil {
		s.groups[name] = &group{needs: spec.Needs}
	}
	c := &cellState{
		key: spec.Key, group: s.groups[name], cost: spec.Cost, fallible: spec.Fallible,
		stored: spec.Stored.Clone(), failed: spec.Failed.Clone(), taken: spec.Stored.Clone(),
	}
	for run := range c.failed.All {
		c.taken.Add(run)
	}
	if spec.Seconds > 0 {
		c.measure(spec.Seconds)
	}
	if s.cells[spec.Key], c.search = c, spec.Search; c.search != "" {
		s.searches[c.search] = append(s.searches[c.search], c)
	}
	return c
}

func (w *sweep) include(c *cellState, variant string) {
	i := slices.IndexFunc(w.queues, func(q *queue) bool { return q.group == c.group })
	if i < 0 {
		i = len(w.queues)
		w.queues = append(w.queues, &queue{group: c.group})
	}
	q := w.queues[i]
	c.places = append(c.places, place{w, q, len(q.cells), w.columnFor(variant, c)})
	q.cells = append(q.cells, c)
	stored, failed := c.stored.CountTo(w.runs), c.failed.CountTo(w.runs)
	w.stored += stored
	w.failed += failed
	q.openCost += float64(w.runs-stored-failed) * c.cost
}

func (w *sweep) eachCell(yield func(*cellState) bool) {
	for _, q := range w.queues {
		for _, c := range q.cells {
			if !yield(c) {
				return
			}
		}
	}
}

func (s *Scheduler) sweep(name string) *sweep {
	for _, w := range s.sweeps {
		if w.name == name {
			return w
		}
	}
	return nil
}

func (s *Scheduler) remove(old *sweep) {
	s.sweeps = slices.DeleteFunc(s.sweeps, func(w *sweep) bool { return w == old })
	for c := range old.eachCell {
		c.places = slices.DeleteFunc(c.places, func(p place) bool { return p.sweep == old })
		if len(c.places) == 0 {
			s.forget(c)
		}
	}
}

func (s *Scheduler) forget(c *cellState) {
	delete(s.cells, c.key)
	s.searches[c.search] = slices.DeleteFunc(s.searches[c.search], func(other *cellState) bool { return other == c })
	if len(s.searches[c.search]) == 0 {
		delete(s.searches, c.search)
	}
}

// Cancel stops a sweep. Runs that another sweep has too go on.
func (s *Scheduler) Cancel(name string) {
	if w := s.sweep(name); w != nil {
		w.cancelled = true
		s.dropUnwanted()
		s.refreshActive()
	}
}

// RetryFailed makes a sweep's failed runs wait for a lease again.
func (s *Scheduler) RetryFailed(name string) {
	w := s.sweep(name)
	if w == nil {
		return
	}
	for c := range w.eachCell {
		s.reopen(c, func(run int) bool { return run <= w.runs })
	}
	s.startAfresh(w)
	s.refreshActive()
}

// dropUnwanted closes the leases of runs that no sweep waits for.
func (s *Scheduler) dropUnwanted() {
	for _, id := range slices.SortedFunc(maps.Keys(s.attempts), compareRuns) {
		a := s.attempts[id]
		if a.cell.wantedBy(id.Run) == nil {
			s.end(a)
			if !a.cell.settled(id.Run) {
				a.cell.requeue(id.Run)
			}
		}
	}
}

func compareRuns(a, b RunID) int {
	return cmp.Or(cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.Run, b.Run))
}

func (s *Scheduler) refreshActive() {
	s.active = slices.DeleteFunc(slices.Clone(s.sweeps), (*sweep).over)
	s.allDue = true
}

// Over reports whether there has been a sweep, and none has a run left to do.
func (s *Scheduler) Over() bool { return s.submitted && len(s.active) == 0 }
