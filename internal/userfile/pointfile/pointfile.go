// Package pointfile reads files of points: the fronts that jMetal, jMetalPy, moocore,
// the MOEA Framework and IOHprofiler write, and rows of numbers from spreadsheets and scripts.
package pointfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Kind is what a file's points are, as the letter that names their columns.
type Kind string

// The kinds.
const (
	Objectives Kind = "f"
	Variables  Kind = "x"
	// constraints are never asked for.
	constraints Kind = "g"
)

// File holds at least one point. All have the same length.
type File struct {
	Rows []textfile.NumberRow
	// Spaced is set if spaces or tabs stand between the numbers.
	Spaced bool
	// Notes say what was guessed or left out, from opening the file on.
	Notes []string
}

// Read reads points, one a line. If a header names columns f1, f2... or
// x1, x2..., those of the wanted kind are taken, in that order.
func Read(text textfile.File, kind Kind) (File, error) {
	matrix, err := text.Matrix()
	if err != nil {
		return File{}, err
	}
	header := findHeader(matrix)
	chosen, err := chooseColumns(header.Cells, matrix.Columns, kind)
	if err != nil {
		return File{}, text.Errorf(header.Line, "%w", err)
	}
	if err := matrix.Check(chosen.columns); err != nil {
		return File{}, err
	}
	file := File{Rows: matrix.Rows, Spaced: matrix.Spaced, Notes: slices.Clone(text.Notes)}
	file.keep(chosen.columns)
	for _, title := range matrix.Above {
		if title.Line != header.Line {
			file.Notes = append(file.Notes, text.Notef(title.Line, "skipped as a title"))
		}
	}
	if line := unusedNames(matrix); header.Line == 0 && line > 0 {
		file.Notes = append(file.Notes, text.Notef(line, "these names are not used, since the rows have %d columns", len(matrix.Columns)))
	}
	if note := chosen.note(header.Cells, matrix.Columns); note != "" {
		file.Notes = append(file.Notes, text.Notef(header.Line, "%s", note))
	}
	if matrix.MayStartWithHeader {
		file.Notes = append(file.Notes, text.Notef(matrix.Rows[0].Line, "read 0, 1 as a point; delete the line if it numbers the columns, as pandas does"))
	}
	return file, nil
}

// note says which columns were taken, unless that is plainly all of them.
func (c choice) note(header []string, columns []textfile.Column) string {
	taken := make([]bool, len(columns))
	var names, left []string
	for _, column := range c.columns {
		taken[column] = true
		names = append(names, textfile.Row{Cells: header}.Cell(column))
	}
	for column, name := range header {
		if column < len(columns) && !taken[column] && columns[column].Content != textfile.Nothing {
			left = append(left, cmp.Or(name, "row names"))
		}
	}
	var parts []string
	if len(left) > 0 {
		parts = append(parts, "took the columns "+textfile.QuoteAll(names)+", and left out "+textfile.QuoteAll(left))
	}
	if c.doubt != "" {
		parts = append(parts, c.doubt)
	}
	return strings.Join(parts, "; ")
}

// Width is the length of each point.
func (f File) Width() int { return len(f.Rows[0].Values) }

// Points returns all the points, whatever stands between them.
func (f File) Points() [][]float64 {
	return slices.Concat(f.Sets()...)
}

// Sets returns the points in sets that end at blank lines and comments, as
// moocore has it, and at repeats of the header.
func (f File) Sets() [][][]float64 {
	var sets [][][]float64
	for i, row := range f.Rows {
		if i == 0 || row.AfterGap {
			sets = append(sets, nil)
		}
		sets[len(sets)-1] = append(sets[len(sets)-1], row.Values)
	}
	return sets
}

func (f File) keep(columns []int) {
	if len(columns) == f.Width() && slices.IsSorted(columns) {
		return
	}
	for i, row := range f.Rows {
		values := make([]float64, len(columns))
		for k, column := range columns {
			values[k] = row.Values[column]
		}
		f.Rows[i].Values = values
	}
}
