package textfile

import (
	"iter"
	"slices"
	"strings"
)

// maxRowBytes is the length of the longest header or row of a Table.
const maxRowBytes = 1 << 20

// Table is a file of rows under a header.
type Table struct {
	File
	// Header starts with an empty cell if the rows start with names that it has
	// no cell for, as R's write.table has it.
	Header Row
	// IsData, if set, saves a row that starts like a comment, as the name "#1" does.
	IsData func(Row) bool

	delimiter rune
	start     line
}

// Table finds the first line that isHeader accepts under some delimiter. The
// lines above it are a title. A comment, such as NumPy writes, is the header
// only if no other line is.
func (f File) Table(isHeader func(cells []string) bool) (table Table, found bool) {
	// Lines are tried in several ways, so their bytes are bounded as well as their number.
	room, titles := maxRowBytes, 0
	for l := range f.lines() {
		if l.isBlank() {
			continue
		}
		if room -= len(l.text); room < 0 || titles > maxTitleLines {
			break
		}
		text := l.text
		if !l.isComment() {
			titles++
		} else if text = l.uncommented(); found {
			continue
		}
		for _, delimiter := range delimiters {
			if cells := split(text, delimiter); isHeader(cells) {
				table, found = Table{File: f, Header: Row{l.number, cells}, delimiter: delimiter, start: l}, true
				break
			}
		}
		if found && table.start == l && !l.isComment() {
			break
		}
	}
	if found {
		table.fitRows()
	}
	return table, found
}

// NoTable returns the error for a file in which Table found no header that has
// what is wanted. It names a deeper cause if there is one.
func (f File) NoTable(wanted string) error {
	if strings.TrimSpace(f.Text) == "" {
		return f.Errorf(0, "is empty")
	}
	if markup := f.Markup(); markup != "" {
		return f.Errorf(0, "%s", markup)
	}
	for l := range f.lines() {
		if l.offset > maxRowBytes {
			break
		} else if len(l.text) > maxRowBytes {
			return f.tooLong(l.number)
		}
	}
	return f.Errorf(0, "does not start with a header that has %s", wanted)
}

func (f File) tooLong(line int) error {
	return f.Errorf(line, "the line is longer than the limit of %d MiB", maxRowBytes>>20)
}

// fitRows makes the header agree with the first rows.
func (t *Table) fitRows() {
	first, ok := t.lineAfter(t.start)
	if !ok || len(first.text) > maxRowBytes {
		return
	}
	width := len(t.Header.Cells)
	if t.start.isComment() && len(split(first.text, t.delimiter)) == 1 {
		// NumPy does not put its delimiter into the header.
		if at := slices.IndexFunc(delimiters, func(d rune) bool { return len(split(first.text, d)) == width }); at >= 0 {
			t.delimiter = delimiters[at]
		}
	}
	cells := split(first.text, t.delimiter)
	if len(cells) != width+1 || !isDigits(cells[0]) {
		return
	}
	if second, ok := t.lineAfter(first); !ok || len(second.text) <= maxRowBytes && (Row{Cells: split(second.text, t.delimiter)}).Cell(0) != cells[0] {
		t.Header.Cells = append([]string{""}, t.Header.Cells...)
	}
}

func isDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// Rows yields the rows under the header, and stops after an error. It leaves
// out blank rows, comments, and repeats of the header, which joined files have.
func (t Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		cutter := splitter{delimiter: t.delimiter}
		last := t.start.number
		for l := range t.linesFrom(t.start) {
			if l.number <= last {
				continue
			}
			if l.isComment() {
				if row, isData := t.commentAsRow(l); isData && !yield(row, nil) {
					return
				}
				continue
			}
			text := t.record(l)
			last = l.number + strings.Count(text, "\n")
			row, err := t.cut(&cutter, l.number, text)
			if err == nil && (len(row.Cells) == 0 || t.isHeaderAgain(row)) {
				continue
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

// record returns a line, with those that follow while a quote is open.
func (t Table) record(start line) string {
	quotes, end := 0, start.offset
	for l := range t.linesFrom(start) {
		quotes, end = quotes+strings.Count(l.text, `"`), l.offset+len(l.text)
		if quotes%2 == 0 || end-start.offset > maxRowBytes {
			break
		}
	}
	return t.Text[start.offset:end]
}

func (t Table) cut(cutter *splitter, number int, text string) (Row, error) {
	if len(text) > maxRowBytes && !strings.Contains(text, "\n") {
		return Row{}, t.tooLong(number)
	}
	cells, ok := cutter.split(text)
	switch {
	case !ok:
		return Row{}, t.Errorf(number, `a quote is not closed or is out of place; inside quotes, write " as ""`)
	case len(cells) > len(t.Header.Cells):
		return Row{}, t.Errorf(number, "%d cells, but the header has %d; a name or number that holds %q needs quotes",
			len(cells), len(t.Header.Cells), string(t.delimiter))
	}
	return Row{number, cells}, nil
}

func (t Table) isHeaderAgain(row Row) bool {
	header := t.Header.Cells
	return slices.EqualFunc(row.Cells, header, strings.EqualFold) || header[0] == "" && slices.EqualFunc(row.Cells, header[1:], strings.EqualFold)
}

// commentAsRow has no cells unless the comment has the look of a row.
func (t Table) commentAsRow(l line) (row Row, isData bool) {
	if len(l.text) > maxRowBytes {
		return Row{}, false
	}
	row = Row{l.number, split(l.text, t.delimiter)}
	if len(row.Cells) < 2 || !slices.ContainsFunc(row.Cells, IsNumber) {
		return Row{}, false
	}
	return row, t.IsData != nil && len(row.Cells) <= len(t.Header.Cells) && t.IsData(row)
}

// Notes returns the file's notes, and says which lines Rows leaves out that are
// titles or have the look of rows.
func (t Table) Notes() []string {
	notes := slices.Clone(t.File.Notes)
	var titles, comments []int
	for l := range t.lines() {
		switch {
		case l.number < t.start.number && !l.isBlank() && !l.isComment() && !strings.HasPrefix(l.text, "sep="):
			titles = append(titles, l.number)
		case l.number > t.start.number && l.isComment():
			if row, isData := t.commentAsRow(l); row.Line > 0 && !isData {
				comments = append(comments, l.number)
			}
		}
	}
	if len(titles) > 0 {
		notes = append(notes, t.Notef(titles[0], "skipped as a title (such lines: %d)", len(titles)))
	}
	if len(comments) > 0 {
		notes = append(notes, t.Notef(comments[0], "this row is a comment, and is left out (such rows: %d); put a name that starts with # in quotes", len(comments)))
	}
	return notes
}

// Numbers returns the reader for the numbers in these columns.
func (t Table) Numbers(columns []int) Numbers {
	numbers := Numbers{delimiter: t.delimiter}
	for row, err := range t.Rows() {
		for _, column := range columns {
			if err != nil || numbers.learn(row.Cell(column), row.Line) {
				return numbers
			}
		}
	}
	return numbers
}

// Content is what a column holds. Each kind outranks those before it.
type Content int

// The kinds of content. A column with any number in it is one of numbers.
const (
	Nothing Content = iota
	Words
	WholeNumbers
	AnyNumbers
)

func contentOf(cell string) Content {
	switch {
	case cell == "":
		return Nothing
	case isDigits(cell):
		return WholeNumbers
	case IsNumber(cell):
		return AnyNumbers
	}
	return Words
}

// Contents says what each column holds. At a broken row it takes all for
// numbers, and leaves the error to Rows.
func (t Table) Contents() []Content {
	contents := make([]Content, len(t.Header.Cells))
	for row, err := range t.Rows() {
		if err != nil {
			return slices.Repeat([]Content{AnyNumbers}, len(contents))
		}
		for column, cell := range row.Cells {
			if contents[column] != AnyNumbers {
				contents[column] = max(contents[column], contentOf(cell))
			}
		}
	}
	return contents
}
