package pointfile

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// findHeader returns the line that names each column, or line zero. A line with
// names such as f1 or feasible comes first, since a row of units may follow it.
func findHeader(matrix textfile.Matrix) (header textfile.Row) {
	for _, line := range matrix.Above {
		for i, cells := range line.Splits() {
			// Only names that we know make a header of a line with another delimiter.
			cells, fits := fit(cells, matrix, strings.HasPrefix(line.Text, `"`))
			if named := countNamed(cells); fits && (named >= 2 || i == 0 && (named == 1 || !matrix.Spaced && slices.ContainsFunc(cells, namesFeasibility))) {
				return textfile.Row{Line: line.Line, Cells: cells}
			} else if fits && i == 0 {
				header = textfile.Row{Line: line.Line, Cells: cells}
			}
		}
	}
	return header
}

func namesFeasibility(title string) bool {
	name := column.Parse(title)
	return name.SaysFeasibility() && name.Role != column.Constraint && !name.Loose()
}

// fit returns a name for each column, if the cells can be a header.
func fit(cells []string, matrix textfile.Matrix, quoted bool) ([]string, bool) {
	columns := matrix.Columns
	margin := marginOf(columns)
	names := textfile.AfterRowLabels(cells)
	// "Run 1" is a title, but pandas numbers its columns from 0.
	numbered := len(names) > 1 && names[0] == "0" && names[1] == "1"
	if !numbered && slices.ContainsFunc(cells, textfile.IsNumber) && cells[0] != "" {
		return nil, false
	}
	hasRowNames := quoted && columns[margin].Content != textfile.AnyNumbers ||
		columns[margin].Content == textfile.WholeNumbers && (numbered || countNamed(cells) == len(cells) || defaultNames(cells) || countsRows(matrix.Rows, margin))
	switch {
	case len(cells) == len(columns):
		return cells, true
	case len(cells) == len(columns)-1 && hasRowNames:
		return append([]string{""}, cells...), true
	case len(cells) > len(columns) && countNamed(cells[:len(columns)]) >= 2:
		// The last columns are empty in every row.
		return cells, true
	}
	return nil, false
}

// marginOf counts the empty columns before a table that does not start in a sheet's first.
func marginOf(columns []textfile.Column) int {
	return max(0, slices.IndexFunc(columns, func(c textfile.Column) bool { return c.Content != textfile.Nothing }))
}

// countsRows reports whether a column numbers two or more rows from 0 or 1.
func countsRows(rows []textfile.NumberRow, column int) bool {
	first := rows[0].Values[column]
	for i, row := range rows {
		if row.Values[column] != first+float64(i) {
			return false
		}
	}
	return len(rows) > 1 && first <= 1
}

// commentHeader finds the header that numpy.savetxt writes. Other comments may
// have as many words as there are columns, so it must have names that we know or that are wanted.
func commentHeader(matrix textfile.Matrix, wanted []string) textfile.Row {
	for _, line := range slices.Backward(matrix.Comments) {
		// As in "columns: f1 f2".
		if _, names, found := strings.Cut(line.Text, ":"); found {
			line.Text = names
		}
		for _, cells := range line.Splits() {
			if len(cells) != len(matrix.Columns) || slices.ContainsFunc(cells, textfile.IsNumber) {
				continue
			}
			names, first := column.Read(cells), spelling.Fold(cells[0])
			// "only feasible points" is a sentence, but "cost mass cv" is not.
			endsInViolation := len(names) > 2 && names[len(names)-1].Is(column.Violation) && !slices.Contains(cells, "no")
			if countNamed(cells) >= 2 || first == "id" || first == "index" || names.Named(wanted) > 0 || endsInViolation {
				return textfile.Row{Line: line.Line, Cells: cells}
			}
		}
	}
	return textfile.Row{}
}

// unusedNames returns the line of a comment that names columns, or zero.
func unusedNames(matrix textfile.Matrix) int {
	for _, line := range matrix.Comments {
		if slices.ContainsFunc(line.Splits(), func(cells []string) bool { return countNamed(cells) >= 2 }) {
			return line.Line
		}
	}
	return 0
}
