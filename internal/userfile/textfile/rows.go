package textfile

import (
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// blanks stands for any run of spaces and tabs, as a delimiter.
const blanks = ' '

// delimiters are in the order of trial: a comma may also be a decimal mark,
// and a blank may be padding.
var delimiters = []rune{';', '\t', '|', ',', blanks}

// Row is a line of cells, without padding and without empty cells at its end.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the cell of a column, which is empty past the row's end.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// lines yields each line with its number and the offset at which it starts.
func (f File) lines() iter.Seq[line] {
	return func(yield func(line) bool) {
		next := line{number: 1}
		for text := range strings.Lines(f.Text) {
			next.text = strings.TrimSuffix(text, "\n")
			if !yield(next) {
				return
			}
			next.number++
			next.offset += len(text)
		}
	}
}

type line struct {
	number, offset int
	text           string
}

// spreadsheetError matches the likes of #DIV/0! and #N/A, which are no comments.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[\p{Lu}/0¡¿]+[!?])([,;|\s]|$)`)

func (l line) isComment() bool {
	text := strings.TrimSpace(l.text)
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "#") && !spreadsheetError.MatchString(text)
}

// split cuts one line into cells.
func split(text string, delimiter rune) []string {
	switch {
	case strings.Contains(text, `"`):
		reader := newReader(strings.TrimRight(text, " "), delimiter)
		if cells, err := reader.Read(); err == nil {
			return tidy(cells)
		}
		return []string{text}
	case delimiter == blanks:
		return strings.Fields(text)
	}
	return tidy(strings.Split(text, string(delimiter)))
}

func newReader(text string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = delimiter
	reader.FieldsPerRecord = -1
	// With tabs, trimming would swallow empty cells.
	reader.TrimLeadingSpace = delimiter != '\t'
	return reader
}

func tidy(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// maxTitleLines is how many lines, blank ones and comments aside, may come
// before a header or the first numbers.
const maxTitleLines = 50

// Table is a file of rows under a header.
type Table struct {
	File
	Header    Row
	delimiter rune
	// start is the header's offset in the text.
	start int
}

// Table finds the first line that isHeader accepts under some delimiter. The
// lines above it are a title.
func (f File) Table(isHeader func(cells []string) bool) (table Table, found bool) {
	titles := 0
	for l := range f.lines() {
		for _, delimiter := range delimiters {
			if cells := split(l.text, delimiter); isHeader(cells) {
				return Table{f, Row{l.number, cells}, delimiter, l.offset}, true
			}
		}
		if strings.TrimSpace(l.text) != "" && !l.isComment() {
			titles++
		}
		if titles > maxTitleLines {
			break
		}
	}
	return Table{}, false
}

// Rows yields the rows under the header, and stops after an error. It leaves
// out blank rows, comments, and repeats of the header, which joined files have.
func (t Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		reader := newReader(trimAfterQuotes(t.Text[t.start:], t.delimiter), t.delimiter)
		for {
			row, err := t.next(reader)
			if errors.Is(err, io.EOF) {
				return
			}
			if err == nil && t.isFiller(row) {
				continue
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

func (t Table) isFiller(row Row) bool {
	// A longer row may start with a name such as "#1".
	comment := len(row.Cells) == 1 && strings.HasPrefix(row.Cells[0], "#")
	return len(row.Cells) == 0 || comment || slices.EqualFunc(row.Cells, t.Header.Cells, strings.EqualFold)
}

// trimAfterQuotes drops a space between a closing quote and the line's end,
// which editors leave and CSV forbids.
func trimAfterQuotes(text string, delimiter rune) string {
	if delimiter == blanks {
		return text
	}
	return strings.ReplaceAll(text, "\" \n", "\"\n")
}

func (t Table) next(reader *csv.Reader) (Row, error) {
	above := t.Header.Line - 1
	cells, err := reader.Read()
	if broken, ok := errors.AsType[*csv.ParseError](err); ok {
		return Row{}, t.Errorf(above+broken.StartLine, `a quote is not closed or is out of place; inside quotes, write " as ""`)
	}
	if err != nil {
		return Row{}, err
	}
	line, _ := reader.FieldPos(0)
	row := Row{above + line, tidy(cells)}
	if len(row.Cells) > len(t.Header.Cells) {
		return Row{}, t.Errorf(row.Line, "%d cells, but the header has %d; a name or number that holds %q needs quotes",
			len(row.Cells), len(t.Header.Cells), string(t.delimiter))
	}
	return row, nil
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

// HasNumbers reports whether any cell of a column is a number. After a broken
// row it says so too, and leaves the error to Rows.
func (t Table) HasNumbers(column int) bool {
	for row, err := range t.Rows() {
		if err != nil || IsNumber(row.Cell(column)) {
			return true
		}
	}
	return false
}
