//go:build linux

package main

import (
	"fmt"
	"maps"
	"slices"
)

// ledger is the least that a folder must hold, going by its history. The folder may hold more.
type ledger struct {
	sweeps map[string]*entry
	runs   map[*course]*holding
	// edits is that of the program whose runs the version stands for.
	edits int
	// vouched is set once a check has shown that the program repeats the unsigned runs.
	vouched bool
}

// entry is the latest sweep of a name.
type entry struct {
	sweep     sweep
	courses   []*course
	cancelled bool
	// doubtful is set by damage that may have taken the sweep's definition.
	doubtful bool
}

// holding is what a folder has of one run.
type holding struct {
	// recorded is the length of the run's record.
	recorded int
	// traces has each of the run's stored results.
	traces map[scoring]string
	// owners are the sweeps that have asked for the run, in any version.
	owners map[string]bool
	// kept has the scorings in which a replaced sweep still shows it.
	kept map[scoring]bool
	// unsigned is set if the folder may not know the fingerprint of the code that made it.
	unsigned bool
	// released is set while it surely has a result and a record from a release, which knew no fingerprints.
	released bool
}

func newLedger() *ledger { return &ledger{sweeps: map[string]*entry{}, runs: map[*course]*holding{}} }

func (l *ledger) holding(c *course) *holding {
	if l.runs[c] == nil {
		l.runs[c] = &holding{traces: map[scoring]string{}, owners: map[string]bool{}, kept: map[scoring]bool{}}
	}
	return l.runs[c]
}

// takeIn returns the searches with stored runs that only the replaced sweep showed.
func (l *ledger) takeIn(e entry) (hidden []search) {
	// Under one version, only --redo lets another program in.
	if !e.sweep.versionless && e.sweep.edits != l.edits {
		l.edits = e.sweep.edits
		clear(l.runs)
		clear(l.sweeps)
	}
	replaced := l.sweeps[e.sweep.name]
	l.sweeps[e.sweep.name] = &e
	for _, c := range e.courses {
		l.holding(c).owners[e.sweep.name] = true
	}
	if replaced == nil || replaced.doubtful {
		return nil
	}
	for _, c := range replaced.courses {
		if _, stored := l.holding(c).traces[replaced.sweep.scoring]; stored && !l.asksFor(c.search) {
			hidden, l.holding(c).kept[replaced.sweep.scoring] = append(hidden, c.search), true
		}
	}
	return hidden
}

func (l *ledger) asksFor(s search) bool {
	for _, e := range l.sweeps {
		if e.has(s) {
			return true
		}
	}
	return false
}

func (e *entry) has(s search) bool {
	return slices.ContainsFunc(e.courses, func(c *course) bool { return c.search == s })
}

// owed counts the calls that the sweeps may make. A run that several of them have counts once.
func (l *ledger) owed(entries ...*entry) map[design]int {
	ends := map[*course]int{}
	for _, e := range entries {
		for _, c := range e.courses {
			if !l.holding(c).serves(c, e.sweep.scoring) {
				ends[c] = max(ends[c], c.length(e.sweep.scoring))
			}
		}
	}
	calls := map[design]int{}
	for c, end := range ends {
		for _, d := range c.designs[min(l.holding(c).recorded, end):end] {
			calls[d]++
		}
	}
	return calls
}

// serves reports whether a stored result makes the record needless. Any result has the final population.
func (h *holding) serves(c *course, s scoring) bool {
	_, stored := h.traces[s]
	return stored || s.every == "final" && len(h.traces) > 0 && c.finishes(s)
}

// running returns the sweeps that a coordinator works on.
func (l *ledger) running() []*entry {
	return slices.DeleteFunc(slices.Collect(maps.Values(l.sweeps)), func(e *entry) bool { return e.cancelled })
}

// observe notes the results that the folder shows, and checks that the hidden searches are among them.
func (l *ledger) observe(runs []storedRun, hidden []search) error {
	byID := map[runID]*course{}
	for c := range l.runs {
		byID[c.runID] = c
	}
	for _, r := range runs {
		c := byID[r.runID]
		if c == nil || r.problem != problemName {
			continue
		}
		hidden = slices.DeleteFunc(hidden, func(s search) bool { return s == c.search })
		if e := l.sweeps[r.sweep]; e != nil && !e.doubtful && c.finishes(e.sweep.scoring) {
			l.holding(c).traces[e.sweep.scoring] = r.trace
		} else if !slices.Contains(names, r.sweep) {
			l.holding(c).owners[r.sweep] = true // It was kept as NAME-v1.
		}
	}
	if len(hidden) > 0 {
		return fmt.Errorf("the replaced sweep was not kept: no sweep shows the stored runs of %+v", hidden[0])
	}
	return nil
}

// noteRecords goes by the calls that were made: a result that came from another result need
// not have a record, and neither need a run that failed before and was not tried again.
func (l *ledger) noteRecords(e *entry, called []design, ended bool) {
	// Paired variants start with the same designs, so these count only if each of them asked.
	spare := map[design]int{}
	for _, d := range called {
		spare[d]++
	}
	for _, c := range e.courses {
		for _, d := range c.designs[:min(c.length(e.sweep.scoring)+1, len(c.designs))] {
			spare[d]--
		}
	}
	for _, c := range e.courses {
		h, end := l.holding(c), c.length(e.sweep.scoring)
		_, stored := h.traces[e.sweep.scoring]
		if last := c.designs[min(end, len(c.designs)-1)]; spare[last] >= 0 && (stored || ended && end < len(c.designs)) {
			h.recorded = max(h.recorded, end)
		}
	}
}

// disown is for a sweep that the folder may no longer know to have asked for anything.
func (l *ledger) disown(name string) {
	for _, h := range l.runs {
		delete(h.owners, name)
	}
}

// remove gives up the runs that no other sweep has asked for.
func (l *ledger) remove(name string) {
	delete(l.sweeps, name)
	l.disown(name)
	for _, h := range l.runs {
		if len(h.owners) == 0 {
			h.recorded = 0
			clear(h.traces)
			clear(h.kept)
			h.released = false
		}
	}
}

// backUp adds every sweep of a coordinator, with the records of their searches, but the results only of their present scorings.
func (l *ledger) backUp(from *ledger) (hidden []search) {
	for name, e := range l.sweeps {
		e.cancelled = e.cancelled || from.sweeps[name] == nil
	}
	for name, e := range from.sweeps {
		hidden = append(hidden, l.takeIn(*e)...)
		if e.doubtful {
			l.disown(name)
		}
	}
	for c, h := range from.runs {
		for owner := range h.owners {
			e := from.sweeps[owner]
			if (e == nil || !e.has(c.search)) && slices.Contains(names, owner) {
				continue
			}
			copied := l.holding(c)
			copied.recorded, copied.owners[owner], copied.unsigned = max(copied.recorded, h.recorded), true, copied.unsigned || h.unsigned
			for s, trace := range h.traces {
				if e != nil && s == e.sweep.scoring || e == nil && h.kept[s] {
					copied.traces[s] = trace
				}
			}
		}
	}
	l.vouched = from.vouched
	return hidden
}

func (l *ledger) clone() *ledger {
	copied := newLedger()
	copied.edits, copied.vouched = l.edits, l.vouched
	for name, e := range l.sweeps {
		copied.sweeps[name] = new(*e)
	}
	for c, h := range l.runs {
		copied.runs[c] = &holding{h.recorded, maps.Clone(h.traces), maps.Clone(h.owners), maps.Clone(h.kept), h.unsigned, h.released}
	}
	return copied
}
