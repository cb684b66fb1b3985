// Package pointfile reads files of points: the fronts that jMetal, jMetalPy
// and moocore write, and rows of numbers from spreadsheets and scripts.
package pointfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Kind is what a file's points are, as the letter that names their columns.
type Kind string

// The kinds.
const (
	Objectives Kind = "f"
	Variables  Kind = "x"
)

// File holds at least one point. All have the same length.
type File struct {
	textfile.Matrix
	// Notes say how doubtful lines were taken.
	Notes []string
}

// Read reads points, one a line. If a header names columns f1, f2... or
// x1, x2..., those of the wanted kind are taken, in that order.
func Read(text textfile.File, kind Kind) (File, error) {
	matrix, err := text.Matrix()
	if err != nil {
		return File{}, err
	}
	file := File{Matrix: matrix}
	header := file.header()
	if header.Line > 0 {
		columns, err := chooseColumns(header.Cells, kind, file.startsWithWholeNumbers())
		if err != nil {
			return File{}, text.Errorf(header.Line, "%w", err)
		}
		file.keep(columns)
	}
	for _, title := range matrix.Above {
		if title.Line != header.Line {
			file.Notes = append(file.Notes, fmt.Sprintf("%s:%d: skipped as a title", text.Name, title.Line))
		}
	}
	if matrix.MayStartWithHeader {
		file.Notes = append(file.Notes, text.Name+":1: read 0, 1 as a point; delete the line if it numbers the columns, as pandas does")
	}
	return file, nil
}

// Width is the length of each point.
func (f File) Width() int { return len(f.Rows[0].Values) }

// Points returns all the points, whatever stands between them.
func (f File) Points() [][]float64 {
	return slices.Concat(f.Sets()...)
}

// Sets returns the points in sets that end at blank lines and comments, as
// moocore has it.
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

// header returns the line that names each column, or line zero. A line with
// names such as f1 comes first, since a row of units may follow it.
func (f File) header() (header textfile.Row) {
	for _, row := range f.Above {
		// "Run 1" is a title, but pandas heads its columns ",0,1".
		if len(row.Cells) != f.Width() || row.Cells[0] != "" && slices.ContainsFunc(row.Cells, textfile.IsNumber) {
			continue
		}
		header = row
		if slices.ContainsFunc(row.Cells, hasKind) {
			break
		}
	}
	return header
}

func (f File) startsWithWholeNumbers() bool {
	return !slices.ContainsFunc(f.Rows, func(row textfile.NumberRow) bool { return row.Values[0] != math.Trunc(row.Values[0]) })
}

func (f File) keep(columns []int) {
	for i, row := range f.Rows {
		values := make([]float64, len(columns))
		for k, column := range columns {
			values[k] = row.Values[column]
		}
		f.Rows[i].Values = values
	}
}

var (
	// rowLabels head a column of row numbers, as pandas and R write one.
	rowLabels = []string{"", "id", "index", "no", "no.", "row", "point", "solution"}
	// setLabels head a column that would mix several sets into one.
	setLabels = []string{"run", "set", "seed", "generation", "evaluations"}
)

func chooseColumns(header []string, kind Kind, mayHaveRowNumbers bool) ([]int, error) {
	var unnamed []int
	named, others := map[int]int{}, 0
	for column, name := range header {
		name = spelling.Fold(name)
		letter, number := splitName(name)
		switch _, twice := named[number]; {
		case slices.Contains(setLabels, name) && kind == Variables:
			// Variables are taken row by row, so their sets do not matter.
		case slices.Contains(setLabels, name):
			return nil, fmt.Errorf("column %q is not part of a point; remove it, and give each set a file of its own", name)
		case letter == kind && twice:
			return nil, fmt.Errorf("column %q is there twice", name)
		case letter == kind:
			named[number] = column
		case letter != "":
			others++
		case column > 0 || !mayHaveRowNumbers || !slices.Contains(rowLabels, name):
			unnamed = append(unnamed, column)
		}
	}
	switch {
	case len(named) > 0:
		return inOrder(named, kind)
	case others > 0 || len(unnamed) == 0:
		return nil, fmt.Errorf("the header has no columns %s1, %s2 and so on", kind, kind)
	}
	return unnamed, nil
}

// splitName takes a name such as "f2" apart. The kind is empty for others.
func splitName(name string) (Kind, int) {
	for _, kind := range []Kind{Objectives, Variables} {
		digits, ok := strings.CutPrefix(name, string(kind))
		if number, err := strconv.Atoi(digits); ok && err == nil {
			return kind, number
		}
	}
	return "", 0
}

func hasKind(name string) bool {
	kind, _ := splitName(spelling.Fold(name))
	return kind != ""
}

// inOrder lists columns by their numbers, which start at 0 or 1.
func inOrder(named map[int]int, kind Kind) ([]int, error) {
	first := 1
	if _, ok := named[0]; ok {
		first = 0
	}
	columns := make([]int, len(named))
	for i := range columns {
		column, ok := named[first+i]
		if !ok {
			return nil, fmt.Errorf("the header has no column %s%d", kind, first+i)
		}
		columns[i] = column
	}
	return columns, nil
}
