package textfile

import (
	"bufio"
	"encoding/csv"
	"iter"
	"regexp"
	"strings"
)

// blanks stands for any run of spaces and tabs, as a delimiter.
const blanks = ' '

// delimiters are in the order of trial: a comma may also be a decimal mark,
// and a blank may be padding.
var delimiters = []rune{';', '\t', '|', ',', blanks}

// maxTitleLines is how many lines, blank ones and comments aside, may come
// before a header or the first numbers.
const maxTitleLines = 50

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

// line has its number and the offset at which it starts.
type line struct {
	number, offset int
	text           string
}

func (f File) lines() iter.Seq[line] { return f.linesFrom(line{number: 1}) }

func (f File) linesFrom(start line) iter.Seq[line] {
	return func(yield func(line) bool) {
		next := start
		for text := range strings.Lines(f.Text[start.offset:]) {
			next.text = strings.TrimSuffix(text, "\n")
			if !yield(next) {
				return
			}
			next.number++
			next.offset += len(text)
		}
	}
}

// lineAfter returns the next line that has cells and is no comment.
func (f File) lineAfter(start line) (line, bool) {
	for l := range f.linesFrom(start) {
		if l.number > start.number && !l.isBlank() && !l.isComment() {
			return l, true
		}
	}
	return line{}, false
}

// isBlank is also true of a spreadsheet's row of empty cells.
func (l line) isBlank() bool { return strings.TrimSpace(strings.TrimLeft(l.text, " \t,;")) == "" }

// spreadsheetError matches the likes of #DIV/0! and #N/A, which are no comments.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[\p{Lu}/0¡¿]+[!?])([,;|\s]|$)`)

// isComment knows the marks of Python and R, of MATLAB, and of the MOEA Framework.
func (l line) isComment() bool {
	text := strings.TrimSpace(l.text)
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "#") && !spreadsheetError.MatchString(text)
}

// uncommented returns the text of a comment without its mark.
func (l line) uncommented() string {
	return strings.TrimLeft(strings.TrimLeft(strings.TrimSpace(l.text), "#%/"), " ")
}

// split cuts one line into cells. With a quote out of place, it is all one cell.
func split(text string, delimiter rune) []string {
	cells, ok := (&splitter{delimiter: delimiter}).split(text)
	if !ok {
		return []string{text}
	}
	return cells
}

// splitter cuts many lines with one buffer.
type splitter struct {
	delimiter rune
	buffer    *bufio.Reader
}

func (s *splitter) split(text string) (cells []string, ok bool) {
	switch {
	case strings.Contains(text, `"`):
		return s.splitQuoted(text)
	case s.delimiter == blanks:
		return strings.Fields(text), true
	}
	return tidy(strings.Split(text, string(s.delimiter))), true
}

func (s *splitter) splitQuoted(text string) ([]string, bool) {
	if s.buffer == nil {
		s.buffer = bufio.NewReader(nil)
	}
	// Editors leave a space after a closing quote, which CSV forbids.
	s.buffer.Reset(strings.NewReader(strings.TrimRight(text, " ")))
	reader := csv.NewReader(s.buffer)
	reader.Comma = s.delimiter
	// With tabs, trimming would swallow empty cells.
	reader.TrimLeadingSpace = s.delimiter != '\t'
	cells, err := reader.Read()
	return tidy(cells), err == nil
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

// checkWidth refuses a line with too many cells before any are cut out.
func (f File) checkWidth(most int) error {
	for l := range f.lines() {
		if len(l.text) <= most {
			continue
		}
		words := 0
		for range strings.FieldsSeq(l.text) {
			words++
		}
		count := func(delimiter string) int { return strings.Count(l.text, delimiter) + 1 }
		if max(words, count(";"), count("\t"), count("|"), count(",")) > most {
			return f.Errorf(l.number, "more cells in one line than the limit of %d", most)
		}
	}
	return nil
}

// Markup says what the text is and what to do about it, if it is a format that
// holds no rows. It is for the message about a file that could not be read.
func (f File) Markup() string {
	start := strings.TrimSpace(f.Text)
	switch {
	case strings.HasPrefix(start, "<"):
		return "seems to be XML or HTML; save the table as CSV or .xlsx"
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "["), strings.HasPrefix(start, "array(["):
		return "seems to be JSON or a printed array; write it with to_csv, numpy.savetxt or writematrix"
	case strings.HasPrefix(start, `\begin{`):
		return "seems to be a LaTeX table; save the values as CSV"
	}
	return ""
}
