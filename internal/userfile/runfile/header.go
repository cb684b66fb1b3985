package runfile

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// identityRoles say which run a row belongs to.
var identityRoles = [...]column.Role{column.Variant, column.Problem, column.Run, column.Objectives, column.Dimension, column.Population, column.Evaluations}

const mostValues = 100

type header struct {
	names column.Header
	at    map[column.Role]int
	// identity has the column of each of the identityRoles, or −1.
	identity [len(identityRoles)]int
	fronts   bool
	// values are the positions of a point's objectives, or else of a trace's values.
	values []int
	// chosen says that --columns gave them, and bySeed that seeds stand for the runs' numbers.
	chosen, bySeed bool
	// err says why the values could not be settled.
	err error
}

// readHeader takes every column for one of numbers if contents is nil.
func readHeader(titles []string, contents []textfile.Content, request column.Request) header {
	h := header{names: column.Read(titles)}
	h.at = h.names.Locate(contents, append(identityRoles[:], column.Seed, column.Spent, column.Generation)...)
	if !h.has(column.Run) && h.has(column.Seed) {
		h.at[column.Run], h.bySeed = h.at[column.Seed], true
	}
	for n, role := range identityRoles {
		if h.identity[n] = -1; h.has(role) {
			h.identity[n] = h.at[role]
		}
	}
	h.fronts = !h.has(column.Spent)
	h.values, h.err = request.Choose(h.names)
	if h.chosen = h.values != nil || h.err != nil; h.chosen {
		return h
	}
	if h.fronts {
		h.values, h.err = h.names.Series(column.Objective)
		return h
	}
	for at, name := range h.names {
		if request.AsksFor(name.Title) || !h.isLocated(at) && isTraced(name, contents == nil || contents[at] > textfile.Words) {
			h.values = append(h.values, at)
		}
	}
	return h
}

// isTraced leaves out a trace's columns of text, of times and of flags.
func isTraced(name column.Name, numeric bool) bool {
	known, ok := indicator.Lookup(name.Title)
	return name.Title != "" && !strings.HasSuffix(known.Name, "time") && !name.Is(column.Feasible, column.Infeasible) && (ok || numeric)
}

func (h header) has(role column.Role) bool {
	_, ok := h.at[role]
	return ok
}

func (h header) isLocated(at int) bool {
	located, ok := h.at[h.names[at].Role]
	return ok && located == at
}

func (h header) valid() bool {
	hasPoints := len(h.values) >= 2 || h.err != nil && (h.chosen || len(h.names.All(column.Objective)) >= 2)
	return h.has(column.Variant) && h.has(column.Problem) && h.has(column.Run) && (!h.fronts || hasPoints) && len(h.values) <= mostValues
}

// holdsLogs knows export's logs.csv, which starts as a trace does.
func (h header) holdsLogs() bool {
	last := len(h.names) - 1
	return !h.fronts && h.names[last-1].Title == "name" && h.names[last].Title == "value"
}

// holdsFinalValues tells a table of runs from a file of fronts where names do not: its
// columns are indicators, or each of its runs has one row.
func (h header) holdsFinalValues(table textfile.Table) bool {
	isIndicator := func(title string) bool { _, ok := indicator.Lookup(title); return ok }
	isObjective := func(at int) bool { return h.names[at].Is(column.Objective) }
	switch {
	case !h.fronts || !h.chosen || slices.ContainsFunc(h.values, isObjective):
		return false
	case !slices.ContainsFunc(h.names.Titles(h.values), func(title string) bool { return !isIndicator(title) }):
		return true
	}
	seen := map[[len(identityRoles)]string]bool{}
	for row, err := range table.Rows() {
		if err != nil {
			break // Reading the rows reports it.
		}
		cells := h.identityCells(row)
		if seen[cells] {
			return false
		}
		seen[cells] = true
	}
	return true
}

func (h *header) identityCells(row textfile.Row) (cells [len(identityRoles)]string) {
	for n, at := range h.identity {
		if at >= 0 {
			cells[n] = row.Cell(at)
		}
	}
	return cells
}
