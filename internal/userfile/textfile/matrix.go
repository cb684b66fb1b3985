package textfile

import (
	"iter"
	"math"
	"slices"
	"strings"
)

const (
	// maxColumns leaves room for a million variables, with objectives and constraints.
	maxColumns = 1_100_000
	maxNumbers = 50_000_000
)

// Matrix is a file of numbers, with as many in each row. Under a header, whole
// columns may hold something else.
type Matrix struct {
	// Above holds the lines before the numbers: titles, a header, or both.
	// Comments holds the last comments among them, without their marks.
	Above, Comments []TextLine
	Columns         []Column
	Rows            []NumberRow
	// Spaced is set if spaces or tabs stand between the numbers.
	Spaced bool
	// MayStartWithHeader is set if the first line is "0,1", which pandas writes
	// over two columns. Unlike "0,1,2", it is too common a point to be refused.
	MayStartWithHeader bool
	Numbers            Numbers

	file  File
	first cutLine
}

// TextLine is a line above a Matrix.
type TextLine struct {
	Line int
	Text string

	delimiter rune
}

// Splits returns the ways to cut the line into cells. The first is that of the
// rows, but a header that was typed by hand may have another delimiter.
func (l TextLine) Splits() [][]string {
	splits := [][]string{split(l.Text, l.delimiter)}
	for _, delimiter := range delimiters {
		if delimiter != l.delimiter && strings.ContainsRune(l.Text, delimiter) {
			splits = append(splits, split(l.Text, delimiter))
		}
	}
	return splits
}

// Column describes a column of a Matrix.
type Column struct {
	Content Content
	// Err is about its first cell that is not a finite number, on the line ErrLine.
	Err     error
	ErrLine int
}

// NumberRow is one line of a Matrix.
type NumberRow struct {
	Line int
	// Values are NaN where a cell is no finite number.
	Values []float64
	// AfterGap is set if a blank line, a comment or the header again comes
	// between this row and the one before.
	AfterGap bool
}

// Matrix reads a file of numbers. Lines that start with #, % or // are comments.
// The caller chooses columns, and must Check them.
func (f File) Matrix() (Matrix, error) {
	if err := f.checkWidth(maxColumns); err != nil {
		return Matrix{}, err
	}
	first, err := f.firstRow()
	if err != nil {
		return Matrix{}, err
	}
	r := matrixReader{File: f, first: first, numbers: f.numbersFrom(first), cutter: splitter{delimiter: first.delimiter}}
	r.matrix = Matrix{Columns: make([]Column, len(first.cells)), Spaced: first.delimiter == blanks || first.delimiter == '\t', Numbers: r.numbers, file: f, first: first}
	for l := range f.lines() {
		if l.number < first.number {
			err = r.readAbove(l)
		} else {
			err = r.readRow(l)
		}
		if err != nil {
			return Matrix{}, err
		}
	}
	cells := withoutMargin(first.cells)
	r.matrix.MayStartWithHeader = len(r.matrix.Above)+len(r.matrix.Comments) == 0 && len(cells) == 2 && isCount(cells)
	return r.matrix, nil
}

// Cells returns a function that gives a row's cells as text. It must be called with the rows in their order.
func (m Matrix) Cells() func(NumberRow) Row {
	at, cutter := m.first.line, splitter{delimiter: m.first.delimiter}
	return func(row NumberRow) Row {
		for at = range m.file.linesFrom(at) {
			if at.number == row.Line {
				break
			}
		}
		cells, ok := cutter.split(at.text)
		if !ok {
			cells = []string{at.text}
		}
		return Row{row.Line, cells}
	}
}

// Comments yields the file's comments, without their marks.
func (f File) Comments() iter.Seq[TextLine] {
	return func(yield func(TextLine) bool) {
		for l := range f.lines() {
			if l.isComment() && !yield(TextLine{Line: l.number, Text: l.uncommented()}) {
				return
			}
		}
	}
}

// Check returns the first error in these columns.
func (m Matrix) Check(columns []int) error {
	var first Column
	for _, at := range columns {
		if column := m.Columns[at]; column.Err != nil && (first.Err == nil || column.ErrLine < first.ErrLine) {
			first = column
		}
	}
	return first.Err
}

type matrixReader struct {
	File
	matrix  Matrix
	first   cutLine
	numbers Numbers
	cutter  splitter
	// headerWidth is that of the line above the rows, which may name a column
	// that the first row leaves empty.
	headerWidth int
	gap         bool
}

func (r *matrixReader) readAbove(l line) error {
	const mostComments = 100
	if l.isComment() {
		r.matrix.Comments = r.matrix.Comments[max(0, len(r.matrix.Comments)+1-mostComments):]
		r.matrix.Comments = append(r.matrix.Comments, TextLine{l.number, l.uncommented(), r.first.delimiter})
		return nil
	}
	cells := split(l.text, r.first.delimiter)
	if len(cells) == 0 || l.isBlank() {
		return nil
	}
	// Right under a header, a line of the same width with a fraction in it is no title.
	underHeader := len(cells) == r.headerWidth && len(cells) == len(r.first.cells) && r.first.delimiter != blanks &&
		slices.ContainsFunc(cells, func(cell string) bool { return contentOf(cell) == AnyNumbers })
	if underHeader || !r.isNumberedHeader(l) && isDamagedRow(cells, len(r.first.cells)) {
		return r.damagedRow(Row{l.number, cells})
	}
	r.matrix.Above = append(r.matrix.Above, TextLine{l.number, l.text, r.first.delimiter})
	r.headerWidth = len(cells)
	return nil
}

func (r *matrixReader) damagedRow(row Row) error {
	for i, cell := range row.Cells {
		if _, err := r.numbers.Parse(cell); err != nil {
			return r.Errorf(row.Line, "column %d: %w", i+1, err)
		}
	}
	return r.wrongLength(row)
}

func (r *matrixReader) wrongLength(row Row) error {
	return r.Errorf(row.Line, "a row of length %d, but line %d has %d numbers", len(row.Cells), r.first.number, len(r.first.cells))
}

func (r *matrixReader) isHeaderAgain(l line) bool {
	above := r.matrix.Above
	return len(above) > 0 && strings.TrimSpace(l.text) == strings.TrimSpace(above[len(above)-1].Text) && !r.isAllNumbers(l)
}

func (r *matrixReader) isAllNumbers(l line) bool {
	return !slices.ContainsFunc(split(l.text, r.first.delimiter), isNotNumber)
}

func (r *matrixReader) readRow(l line) error {
	if l.isComment() || r.isHeaderAgain(l) {
		r.gap = true
		return nil
	}
	cells, ok := r.cutter.split(l.text)
	if !ok {
		cells = []string{l.text}
	}
	row, width := Row{l.number, cells}, len(r.first.cells)
	switch {
	case len(cells) == 0:
		r.gap = true
		return nil
	case l.number == r.first.number && len(withoutMargin(cells)) > 2 && isCount(withoutMargin(cells)) && r.headerWidth != width:
		return r.Errorf(l.number, "0, 1, 2 may be column numbers or a point; delete the line, or write its first number as 0.0")
	case (len(r.matrix.Rows)+1)*max(width, r.headerWidth) > maxNumbers:
		return r.Errorf(0, "holds more numbers than the limit of %d", maxNumbers)
	case len(cells) > max(width, r.headerWidth), len(cells) < width && r.headerWidth < width:
		return r.damagedRow(row)
	case len(cells) > len(r.matrix.Columns):
		r.widen()
	}
	values := make([]float64, len(r.matrix.Columns))
	for i := range values {
		values[i] = r.readCell(row, i)
	}
	r.matrix.Rows = append(r.matrix.Rows, NumberRow{l.number, values, r.gap})
	r.gap = false
	return nil
}

// widen adds the columns that only the header has had so far.
func (r *matrixReader) widen() {
	for i := len(r.matrix.Columns); i < r.headerWidth; i++ {
		r.matrix.Columns = append(r.matrix.Columns, Column{})
		r.readCell(Row{Line: r.first.number}, i)
	}
	for i := range r.matrix.Rows {
		row := &r.matrix.Rows[i]
		row.Values = append(row.Values, slices.Repeat([]float64{math.NaN()}, r.headerWidth-len(row.Values))...)
	}
}

func (r *matrixReader) readCell(row Row, at int) float64 {
	cell, column := row.Cell(at), &r.matrix.Columns[at]
	if column.Content != AnyNumbers {
		column.Content = max(column.Content, contentOf(cell))
	}
	if column.Err != nil && !IsNumber(cell) {
		return math.NaN()
	}
	value, err := r.numbers.Parse(cell)
	if err == nil {
		return value
	}
	if column.Err == nil {
		column.Err, column.ErrLine = r.Errorf(row.Line, "column %d: %w", at+1, err), row.Line
	}
	return math.NaN()
}

func (f File) numbersFrom(first cutLine) Numbers {
	numbers, cutter := Numbers{delimiter: first.delimiter}, splitter{delimiter: first.delimiter}
	for l := range f.linesFrom(first.line) {
		if l.isComment() || !strings.ContainsAny(l.text, ".,") {
			continue
		}
		cells, _ := cutter.split(l.text)
		for _, cell := range cells {
			if numbers.learn(cell, l.number) {
				return numbers
			}
		}
	}
	return numbers
}
