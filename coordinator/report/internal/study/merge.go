package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Merged is Placed with a column for every variant, and each run once in its cell.
type Merged struct {
	Placed
	Variants []Variant

	cells map[place]*CellRuns
	empty CellRuns
}

// Overlap is what an input has in common with those before it.
type Overlap struct {
	// Renamed are variants that are kept apart from their namesakes, and Pooled
	// those that have joined theirs. Instances are all of the input's.
	Renamed, Pooled []string
	Instances       []int
	// Repeats counts the runs that were known already, which are on the instances RepeatsOn.
	Repeats   int
	RepeatsOn []int
}

// merger makes one column of the variants that share a name, unless something
// shows that they are not the same.
type merger struct {
	Merged
	// byName lists the columns that inputs gave each name to.
	byName map[string][]int
	taken  map[string]bool
	// firstInput is where each column first came from.
	firstInput []*Input
}

func merge(s Placed) (Merged, error) {
	m := merger{byName: map[string][]int{}, taken: map[string]bool{}}
	m.Merged = Merged{Placed: s, cells: map[place]*CellRuns{}, empty: CellRuns{Results: make([]Result, len(s.Indicators))}}
	for _, in := range s.Inputs {
		for _, variant := range in.Variants {
			m.taken[variant.Name] = true
		}
	}
	for _, in := range s.Inputs {
		if err := m.addInput(in); err != nil {
			return Merged{}, err
		}
	}
	return m.Merged, nil
}

func (m *merger) addInput(in *Input) error {
	parts := make([][]*Part, len(in.Variants))
	for _, p := range in.Parts {
		parts[p.Variant] = append(parts[p.Variant], p)
		in.Overlap.Instances = append(in.Overlap.Instances, p.Instance)
	}
	overlap := &in.Overlap
	for v, variant := range in.Variants {
		if len(parts[v]) == 0 {
			continue
		}
		column, isNew := m.columnFor(in, variant, parts[v])
		name := m.Variants[column].Name
		if isNew && name != variant.Name {
			overlap.Renamed = append(overlap.Renamed, name)
		}
		for _, p := range parts[v] {
			if run, clash := m.clash(column, p); clash {
				return badinput.Errorf("%s gives run %d of %s on %s twice, with different values",
					textfile.Name(in.Path), run, textfile.Quote(variant.Name), textfile.Quote(p.Shape.Problem))
			}
			added, repeated := m.addPart(column, p)
			if !isNew && added+repeated > 0 {
				overlap.Pooled = phrase.AppendNew(overlap.Pooled, name)
			}
			if overlap.Repeats += repeated; repeated > 0 {
				overlap.RepeatsOn = append(overlap.RepeatsOn, p.Instance)
			}
		}
	}
	return nil
}

func (m *merger) columnFor(in *Input, variant Variant, parts []*Part) (column int, isNew bool) {
	for _, column := range m.byName[variant.Name] {
		clashes := func(p *Part) bool { _, clash := m.clash(column, p); return clash }
		if m.mayBeSame(column, in, variant) && !slices.ContainsFunc(parts, clashes) {
			if m.Variants[column].Spec == nil && variant.Spec != nil {
				m.Variants[column].Spec, m.firstInput[column] = variant.Spec, in
			}
			return column, false
		}
	}
	name := variant.Name
	if len(m.byName[name]) > 0 {
		variant.Name = fmt.Sprintf("%s [%s]", name, in.Name)
		for m.taken[variant.Name] {
			variant.Name += "'"
		}
		m.taken[variant.Name] = true
	}
	m.byName[name] = append(m.byName[name], len(m.Variants))
	m.Variants, m.firstInput = append(m.Variants, variant), append(m.firstInput, in)
	return len(m.Variants) - 1, true
}

// mayBeSame takes a variant that no sweep describes at its name.
func (m *merger) mayBeSame(column int, in *Input, variant Variant) bool {
	a, b := m.Variants[column].Spec, variant.Spec
	return a == nil || b == nil || m.firstInput[column].Sweep.GetEngineRevision() == in.Sweep.GetEngineRevision() && cell.IdentityOf(a) == cell.IdentityOf(b)
}

// clash finds a run that the part and the column both have, but not alike.
func (m *merger) clash(column int, p *Part) (run int, found bool) {
	known := m.Cell(p.Instance, column).Runs
	for _, run := range p.Runs {
		if at, ok := findRun(known, run.Number); ok && !sameRun(known[at], run) {
			return run.Number, true
		}
	}
	return 0, false
}

func sameRun(a, b Run) bool {
	if a.Seeded && b.Seeded && a.Seed != b.Seed {
		return false
	}
	for k, value := range a.Values {
		if value != b.Values[k] && !math.IsNaN(value) && !math.IsNaN(b.Values[k]) {
			return false
		}
	}
	return true
}

// addPart returns how many of the part's runs are new to the cell, and how many it
// had already. A file that only brings a run's trace or front does neither.
func (m *merger) addPart(column int, p *Part) (added, repeated int) {
	if p.Column = column; len(p.Runs) == 0 {
		return 0, 0
	}
	at := place{p.Instance, column}
	cell := m.cells[at]
	if cell == nil {
		m.cells[at] = &CellRuns{Instance: p.Instance, Variant: column, Runs: p.Runs, Results: make([]Result, len(m.Indicators)), Parts: []*Part{p}}
		return len(p.Runs), 0
	}
	var fresh []Run
	for _, run := range p.Runs {
		at, known := findRun(cell.Runs, run.Number)
		if !known {
			fresh = append(fresh, run)
			continue
		}
		if !complements(cell.Runs[at], run) {
			repeated++
		}
		cell.Runs[at].complete(run)
	}
	cell.Runs, cell.Parts = slices.Concat(cell.Runs, fresh), append(cell.Parts, p)
	sortRuns(cell.Runs)
	return len(fresh), repeated
}

// complements reports whether two files have different kinds of data on a run.
func complements(a, b Run) bool {
	return a.origin == nil && b.origin == nil && ((a.Trace == nil) != (b.Trace == nil) || (a.Front == nil) != (b.Front == nil)) &&
		(a.Trace == nil || b.Trace == nil) && (a.Front == nil || b.Front == nil)
}

// complete takes what only another copy of the run knows.
func (r *Run) complete(other Run) {
	for k, value := range r.Values {
		if math.IsNaN(value) {
			r.Values[k] = other.Values[k]
		}
	}
	if !r.Seeded {
		r.Seed, r.Seeded = other.Seed, other.Seeded
	}
	r.origin, r.Trace, r.Front = cmp.Or(r.origin, other.origin), cmp.Or(r.Trace, other.Trace), cmp.Or(r.Front, other.Front)
	r.Rejected, r.Spent, r.unscored = max(r.Rejected, other.Rejected), cmp.Or(r.Spent, other.Spent), r.unscored || other.unscored
}
