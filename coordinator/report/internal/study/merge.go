package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// merger makes one column of the variants that share a name, unless something
// shows that they are not the same.
type merger struct {
	*Study
	// byName lists the columns that inputs gave each name to.
	byName map[string][]int
	taken  map[string]bool
	// firstInput is where each column first came from.
	firstInput []*input
}

func (s *Study) mergeVariants() error {
	m := merger{Study: s, byName: map[string][]int{}, taken: map[string]bool{}}
	for _, in := range s.inputs {
		for _, variant := range in.variants {
			m.taken[variant.Name] = true
		}
	}
	for _, in := range s.inputs {
		if err := m.addInput(in); err != nil {
			return err
		}
	}
	if len(s.Variants) == 0 {
		return badinput.Errorf("%s has no runs", s.Name)
	}
	return nil
}

func (m *merger) addInput(in *input) error {
	parts := make([][]*part, len(in.variants))
	for _, p := range in.parts {
		parts[p.variant] = append(parts[p.variant], p)
	}
	var renamed, pooled []string
	var repeating []*part
	doubled := 0
	for v, variant := range in.variants {
		if len(parts[v]) == 0 {
			continue
		}
		column, isNew := m.columnFor(in, variant, parts[v])
		name := m.Variants[column].Name
		if isNew && name != variant.Name {
			renamed = append(renamed, name)
		}
		for _, p := range parts[v] {
			if run, clash := m.clash(column, p); clash {
				return badinput.Errorf("%s gives run %d of %s on %s twice, with different values",
					textfile.Name(in.path), run, textfile.Quote(variant.Name), textfile.Quote(p.shape.Problem))
			}
			added, repeated := m.addPart(column, p)
			if !isNew && added+repeated > 0 {
				pooled = appendNew(pooled, name)
			}
			if doubled += repeated; repeated > 0 {
				repeating = append(repeating, p)
			}
		}
	}
	if len(renamed) > 0 {
		m.noteOn(instancesOf(in.parts), "%s reuses variant names for other settings, another engine revision or other results. These are kept apart as %s.", in.name, list(renamed))
	}
	if len(pooled) > 0 {
		m.noteOn(instancesOf(in.parts), "The runs of %s in %s are pooled with the earlier runs of the same name.", list(pooled), in.name)
	}
	m.noteOn(instancesOf(repeating), "%s repeats %s; each counts once.", in.name, Count(doubled, "earlier run"))
	return nil
}

func (m *merger) columnFor(in *input, variant Variant, parts []*part) (column int, isNew bool) {
	for _, column := range m.byName[variant.Name] {
		clashes := func(p *part) bool { _, clash := m.clash(column, p); return clash }
		if m.sameDefinition(column, in, variant) && !slices.ContainsFunc(parts, clashes) {
			if m.Variants[column].Spec == nil && variant.Spec != nil {
				m.Variants[column].Spec, m.firstInput[column] = variant.Spec, in
			}
			return column, false
		}
	}
	name := variant.Name
	if len(m.byName[name]) > 0 {
		variant.Name = fmt.Sprintf("%s [%s]", name, in.name)
		for m.taken[variant.Name] {
			variant.Name += "'"
		}
		m.taken[variant.Name] = true
	}
	m.byName[name] = append(m.byName[name], len(m.Variants))
	m.Variants, m.firstInput = append(m.Variants, variant), append(m.firstInput, in)
	return len(m.Variants) - 1, true
}

func (m *merger) sameDefinition(column int, in *input, variant Variant) bool {
	a, b := m.Variants[column].Spec, variant.Spec
	if a == nil || b == nil {
		return true
	}
	return m.firstInput[column].sweep.GetEngineRevision() == in.sweep.GetEngineRevision() &&
		a.GetOperatorVersion() == b.GetOperatorVersion() && a.GetAlgorithm() == b.GetAlgorithm() && a.GetAlgorithmVersion() == b.GetAlgorithmVersion() &&
		a.GetPopulation() == b.GetPopulation() && maps.Equal(a.GetParameters(), b.GetParameters()) && maps.Equal(settingsOf(a), settingsOf(b))
}

// clash finds a run that the part and the column both have, but not alike.
func (m *merger) clash(column int, p *part) (run int, found bool) {
	known := m.Cell(p.instance, column).Runs
	for _, run := range p.runs {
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
func (m *merger) addPart(column int, p *part) (added, repeated int) {
	if p.column = column; len(p.runs) == 0 {
		return 0, 0
	}
	at := place{p.instance, column}
	cell := m.cells[at]
	if cell == nil {
		m.cells[at] = &CellRuns{Instance: p.instance, Variant: column, Runs: p.runs, Results: make([]Result, len(m.Indicators)), parts: []*part{p}}
		return len(p.runs), 0
	}
	var fresh []Run
	for _, run := range p.runs {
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
	cell.Runs, cell.parts = slices.Concat(cell.Runs, fresh), append(cell.parts, p)
	sortRuns(cell.Runs)
	return len(fresh), repeated
}

// complements reports whether two files have different kinds of data on a run.
func complements(a, b Run) bool {
	return a.origin == nil && b.origin == nil && ((a.trace == nil) != (b.trace == nil) || (a.front == nil) != (b.front == nil)) &&
		(a.trace == nil || b.trace == nil) && (a.front == nil || b.front == nil)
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
	r.origin, r.trace, r.front = cmp.Or(r.origin, other.origin), cmp.Or(r.trace, other.trace), cmp.Or(r.front, other.front)
	r.Rejected, r.spent, r.unscored = max(r.Rejected, other.Rejected), cmp.Or(r.spent, other.spent), r.unscored || other.unscored
}
