package textfile

import (
	"errors"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// cutLine is a line with the delimiter that suits it.
type cutLine struct {
	line
	delimiter rune
	cells     []string
}

// firstRow finds where a Matrix starts: at a line of nothing but numbers, or at
// one whose other cells a header accounts for.
func (f File) firstRow() (cutLine, error) {
	var others []line
	// named is the line that may name the columns, as NumPy's comment does.
	var named string
	size := 0
	for l := range f.lines() {
		if l.isBlank() {
			continue
		}
		if l.isComment() {
			if len(others) == 0 {
				named = l.uncommented()
			}
			continue
		}
		if !f.isNumberedHeader(l) {
			if row, ok := f.allNumbers(l); ok {
				return row, nil
			}
			if row, ok := f.underHeader(named, l); ok {
				return row, nil
			}
			// A row of units under the header may leave a column of text empty.
			if n := len(others); n > 1 {
				if row, ok := f.underHeader(others[n-2].text, l); ok && row.delimiter != blanks && !slices.ContainsFunc(split(named, row.delimiter), IsNumber) {
					return row, nil
				}
			}
		}
		others, named, size = append(others, l), l.text, size+len(l.text)
		// Two long lines leave room for the header of a million variables.
		if len(others) > maxTitleLines || len(others) > 1 && size > maxRowBytes {
			break
		}
	}
	if len(others) == 0 {
		return cutLine{}, f.Errorf(0, "%w", noRows("holds no numbers"))
	}
	if markup := f.Markup(); markup != "" {
		return cutLine{}, f.Errorf(0, "%s", markup)
	}
	if len(others) == 1 && isHeaderAlone(others[0]) {
		return cutLine{}, f.Errorf(0, "%w", noRows("has a header, but no rows"))
	}
	return cutLine{}, f.notNumbers(others)
}

// noRows is the error of a file that is sound, but empty.
type noRows string

func (e noRows) Error() string { return string(e) }

// HasNoRows reports whether Matrix failed only because the file has no rows.
func HasNoRows(err error) bool {
	_, ok := errors.AsType[noRows](err)
	return ok
}

func isHeaderAlone(l line) bool {
	for row := range cuts(l) {
		return len(row.cells) > 1 && !slices.ContainsFunc(row.cells, IsNumber) && (row.delimiter != blanks || strings.ContainsAny(l.text, "0123456789"))
	}
	return false
}

// cuts returns the line under each delimiter that it has.
func cuts(l line) iter.Seq[cutLine] {
	return func(yield func(cutLine) bool) {
		for _, delimiter := range delimiters {
			has := delimiter == blanks || strings.ContainsRune(strings.TrimSpace(l.text), delimiter)
			if has && !yield(cutLine{l, delimiter, split(l.text, delimiter)}) {
				return
			}
		}
	}
}

func isNotNumber(cell string) bool { return !IsNumber(cell) }

// withoutMargin drops the empty cells before a table that does not start in a
// sheet's first column.
func withoutMargin(cells []string) []string {
	for len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	return cells
}

func (f File) allNumbers(l line) (cutLine, bool) {
	for row := range cuts(l) {
		cells := row.cells
		// Outside a sheet, tabs may be an indent, which the next line need not have.
		if row.delimiter != '\t' || f.sheet {
			cells = withoutMargin(cells)
		}
		if len(cells) > 0 && !slices.ContainsFunc(cells, isNotNumber) {
			return row, true
		}
	}
	return cutLine{}, false
}

// isNumberedHeader reports whether the line is "0, 1" and so on over rows that
// start with their numbers, as pandas writes an array with its index.
func (f File) isNumberedHeader(l line) bool {
	for row := range cuts(l) {
		if names := AfterRowLabels(row.cells); len(names) > 1 && isCount(names) {
			next, ok := f.lineAfter(l)
			return ok && len(withoutMargin(split(next.text, row.delimiter))) > len(names)
		}
	}
	return false
}

// AfterRowLabels returns a header's cells from the first that does not head row numbers.
func AfterRowLabels(cells []string) []string {
	for len(cells) > 0 && IsRowLabel(cells[0]) {
		cells = cells[1:]
	}
	return cells
}

// underHeader accepts a row with text or gaps in it, if the header has a name for
// each cell and the next row has its numbers in the same columns.
func (f File) underHeader(header string, l line) (cutLine, bool) {
	for row := range cuts(l) {
		names := split(header, row.delimiter)
		// R and pandas head no column of row names. Those are quoted, or count from 0 or 1.
		quoted := strings.HasPrefix(header, `"`) && strings.HasPrefix(l.text, `"`)
		counted := row.delimiter == blanks && len(row.cells) > 0 && (row.cells[0] == "0" || row.cells[0] == "1")
		if len(names) > 1 && len(row.cells) == len(names)+1 && (quoted || counted) {
			names = append(names, "")
		}
		fits := len(row.cells) == len(names) || len(row.cells) < len(names) && row.delimiter != blanks
		if !fits || slices.ContainsFunc(names, IsNumber) && !isCount(withoutMargin(names)) {
			continue
		}
		next := row.cells
		if after, ok := f.lineAfter(l); ok {
			next = split(after.text, row.delimiter)
		}
		numbers, shared := 0, 0
		for i, cell := range row.cells {
			if IsNumber(cell) {
				if numbers++; i < len(next) && (IsNumber(next[i]) || IsMissing(next[i])) {
					shared++
				}
			}
		}
		// One number will do if the row has a gap or a slip, which is then named by its column.
		lacksOne := numbers == 1 && row.delimiter != blanks && len(row.cells) == len(names) && !slices.Contains(names, "") &&
			len(slices.DeleteFunc(slices.Clone(next), isNotNumber)) >= 2
		if (numbers >= 2 || lacksOne) && shared == numbers {
			return row, true
		}
	}
	return cutLine{}, false
}

// notNumbers blames the first of the lines that come nearest to being data.
func (f File) notNumbers(lines []line) error {
	blamed, text, most := lines[0], lines[0].text, 0
	for _, l := range lines {
		for row := range cuts(l) {
			count := len(row.cells)
			words := slices.DeleteFunc(row.cells, IsNumber)
			if numeric := count - len(words); numeric > most && len(words) > 0 {
				blamed, text, most = l, words[0], numeric
			}
		}
	}
	return f.Errorf(blamed.number, "expected rows of nothing but numbers, got %s; a column of text needs a header", Quote(text))
}

// isDamagedRow tells a first row with a slip or a note in it from a title or a
// header, which would be skipped.
func isDamagedRow(cells []string, width int) bool {
	numeric, words := 0, 0
	for _, cell := range cells {
		if IsNumber(cell) {
			numeric++
		} else if isWord(cell) {
			words++
		}
	}
	if width > 1 && len(cells) > width && !slices.ContainsFunc(cells[:width], isNotNumber) {
		return true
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
	return len(cell) <= 4 && slices.Contains([]string{"", "-", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"}, strings.ToLower(cell))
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

// rowLabel matches what pandas, R, MATLAB and people call a column of row
// numbers, also after the file has been read and saved again.
var rowLabel = regexp.MustCompile(`^(|#|X(\.\d+)?|\.\.\.\d+|(?i:unnamed: ?\d+(\.\d+)?|level_0|id|index|no\.?|row|rowid|row\.names|rowname))$`)

// IsRowLabel reports whether name is usual for a column of row numbers.
func IsRowLabel(name string) bool { return rowLabel.MatchString(name) }
