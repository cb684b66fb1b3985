package importer

import (
	"regexp"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// meanAndSpread matches a cell of a printed table, such as "2.1e-1 (1.2e-1) -" or "0.21 ± 0.12".
var meanAndSpread = regexp.MustCompile(`^[-+]?\d[\d.,]*([eE][-+]?\d+)?\s*(\(\s*\d|±|\+/?-\s*\d)`)

func holdsMeans(table textfile.Table) bool {
	for row, err := range table.Rows() {
		if err == nil && slices.ContainsFunc(row.Cells, meanAndSpread.MatchString) {
			return true
		}
	}
	return false
}

func meansError(table textfile.Table) error {
	return table.Errorf(table.Header.Line, `the header has no column "run", and there is one value for each variant and problem. `+
		`A table of means has no runs to test; give a row for each run`)
}

// checkRowsAreRuns refuses to number rows if a column may make them generations, points, or runs of another kind.
func (h header) checkRowsAreRuns(table textfile.Table) error {
	n := slices.IndexFunc(h.others, func(at int) bool {
		name := h.names[at]
		isLabel := h.contents[at] == textfile.Words && !name.Is(column.State, column.Feasible, column.Infeasible)
		return isLabel || name.Is(column.Generation, column.Step, column.Spent, column.Objective, column.Set, column.Variant, column.Problem)
	})
	if n < 0 {
		return nil
	}
	return table.Errorf(table.Header.Line, `the header has no column "run", and beside %s the rows may be something else than runs; add the one or remove the other`,
		textfile.Quote(h.names[h.others[n]].Title))
}

// series is the rows that are numbered together.
type series struct {
	identity
	indicator string
}

// nextRun numbers a row of a table that has neither runs nor seeds.
func (r *reader) nextRun(record Record, row textfile.Row) int {
	of := series{identity: record.identity()}
	if r.header.has(column.Indicator) {
		of.indicator = r.indicatorOf(row)
	}
	r.rowsSoFar[of]++
	return r.rowsSoFar[of]
}
