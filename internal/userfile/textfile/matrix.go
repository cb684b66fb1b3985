package textfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// Matrix is a file of numbers, with as many in each row.
type Matrix struct {
	// Above holds the lines of text before the numbers, but for comments: a
	// title, a header, or both.
	Above []Row
	Rows  []NumberRow
	// Spaced is set if spaces or tabs stand between the numbers.
	Spaced bool
	// MayStartWithHeader is set if the first line is "0,1", which pandas writes
	// over two columns. Unlike "0,1,2", it is too common a point to be refused.
	MayStartWithHeader bool
}

// NumberRow is one line of a Matrix.
type NumberRow struct {
	Line   int
	Values []float64
	// AfterGap is set if a blank line or a comment comes between this row and
	// the one before.
	AfterGap bool
}

// Matrix reads a file of numbers. Lines that start with # or % are comments.
func (f File) Matrix() (Matrix, error) {
	first, delimiter, err := f.firstNumbers()
	if err != nil {
		return Matrix{}, err
	}
	matrix := Matrix{Spaced: delimiter == blanks || delimiter == '\t'}
	matrix.MayStartWithHeader = first.Line == 1 && len(first.Cells) == 2 && isCount(first.Cells)
	numbers := f.numbersFrom(first, delimiter)
	gap := false
	for l := range f.lines() {
		row := Row{l.number, split(l.text, delimiter)}
		switch {
		case len(row.Cells) == 0 || l.isComment():
			gap = len(matrix.Rows) > 0
		case l.number < first.Line && !isDamagedRow(row.Cells, len(first.Cells)):
			matrix.Above = append(matrix.Above, row)
		default:
			values, err := f.parseRow(row, first, numbers)
			if err != nil {
				return Matrix{}, err
			}
			matrix.Rows = append(matrix.Rows, NumberRow{l.number, values, gap})
			gap = false
		}
	}
	return matrix, nil
}

// firstNumbers finds the first line of nothing but numbers, and its delimiter.
func (f File) firstNumbers() (Row, rune, error) {
	var others []line
	for l := range f.lines() {
		if strings.TrimSpace(l.text) == "" || l.isComment() {
			continue
		}
		if cells, delimiter := splitNumbers(l.text); cells != nil {
			return Row{l.number, cells}, delimiter, nil
		}
		if others = append(others, l); len(others) > maxTitleLines {
			break
		}
	}
	if len(others) == 0 {
		return Row{}, 0, badinput.Errorf("%s holds no numbers", f.Name)
	}
	return Row{}, 0, f.notNumbers(others)
}

// notNumbers blames the first of the lines that come nearest to being data.
func (f File) notNumbers(lines []line) error {
	blamed, text, most := lines[0], lines[0].text, 0
	for _, l := range lines {
		for _, delimiter := range delimiters {
			cells := split(l.text, delimiter)
			words := slices.DeleteFunc(slices.Clone(cells), IsNumber)
			if numeric := len(cells) - len(words); numeric > most && len(words) > 0 {
				blamed, text, most = l, words[0], numeric
			}
		}
	}
	return f.Errorf(blamed.number, "expected rows of nothing but numbers, got %s", Quote(text))
}

// splitNumbers returns nil unless some delimiter makes the line all numbers.
func splitNumbers(text string) ([]string, rune) {
	for _, delimiter := range delimiters {
		if delimiter != blanks && !strings.ContainsRune(strings.TrimSpace(text), delimiter) {
			continue
		}
		cells := split(text, delimiter)
		if len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !IsNumber(cell) }) {
			return cells, delimiter
		}
	}
	return nil, 0
}

func (f File) numbersFrom(first Row, delimiter rune) Numbers {
	numbers := Numbers{delimiter: delimiter}
	for l := range f.lines() {
		if l.number < first.Line || l.isComment() {
			continue
		}
		for _, cell := range split(l.text, delimiter) {
			if numbers.learn(cell, l.number) {
				return numbers
			}
		}
	}
	return numbers
}

// isDamagedRow tells a first row with a slip in it from a title or a header,
// which would be skipped.
func isDamagedRow(cells []string, width int) bool {
	numeric, words := 0, 0
	for _, cell := range cells {
		if IsNumber(cell) {
			numeric++
		} else if isWord(cell) {
			words++
		}
	}
	if cells[0] == "" && isCount(cells[1:]) {
		// pandas numbers its columns so.
		return false
	}
	return numeric > 0 && (words == 0 || len(cells) == width && (numeric > words || IsNumber(cells[0])))
}

func isWord(cell string) bool {
	letters := 0
	for _, r := range cell {
		if unicode.IsLetter(r) {
			letters++
		}
	}
	return letters >= 2 && !IsMissing(cell) && !spreadsheetError.MatchString(cell)
}

// IsMissing reports whether a cell is empty or holds a usual mark for no value.
func IsMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}, strings.ToLower(cell))
}

// isCount reports whether the cells are exactly 0, 1, 2 and so on.
func isCount(cells []string) bool {
	for i, cell := range cells {
		if value, ok := Whole(cell); !ok || value != uint64(i) || strings.ContainsAny(cell, ".,eE") {
			return false
		}
	}
	return true
}

func (f File) parseRow(row, first Row, numbers Numbers) ([]float64, error) {
	if row.Line == first.Line && len(row.Cells) > 2 && isCount(row.Cells) {
		return nil, f.Errorf(row.Line, "0, 1, 2 may be column numbers or a point; delete the line, or write its first number as 0.0")
	}
	values := make([]float64, len(row.Cells))
	for i, cell := range row.Cells {
		var err error
		if values[i], err = numbers.Parse(cell); err != nil {
			return nil, f.Errorf(row.Line, "column %d: %w", i+1, err)
		}
	}
	if len(values) != len(first.Cells) {
		return nil, f.Errorf(row.Line, "a row of length %d, but line %d has %d numbers", len(values), first.Line, len(first.Cells))
	}
	return values, nil
}
