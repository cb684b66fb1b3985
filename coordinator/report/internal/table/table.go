// Package table lays a study out as tables, and writes them for terminals,
// Markdown, LaTeX, HTML and spreadsheets. A new format is one more file here.
package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Document is all the tables of a study. Its strings are plain text, which each
// format escapes.
type Document struct {
	Title  string
	Tables []Table
	// Notes are the study's, then the definitions of its indicators.
	Notes []string
	// Methods are paragraphs for a paper.
	Methods []string
}

// Table is a grid of entries with labelled rows.
type Table struct {
	// ID is unique in its document, and holds only a-z, 0-9 and '-'.
	ID, Title string
	Kind      Kind
	// Stub has a heading for each label of a row.
	Stub    []string
	Columns []Column
	Rows    []Row
	// Totals is nil in a table without that row.
	Totals *Row
	Legend string

	// mainName and asideName head the parts of an entry where each has a column.
	mainName, asideName string
}

// Column is the heading of a column of entries.
type Column struct {
	Name     string
	Baseline bool
}

// Row has a label for each heading of the stub, and an entry for each column.
type Row struct {
	Labels  []string
	Entries []Entry
}

// Entry is a value with its marks. The zero value is an empty entry.
type Entry struct {
	// Aside follows Main in brackets.
	Main, Aside Value
	// Sign is one of the signs, or empty.
	Sign                   string
	Best, Worst, Disagrees bool
	// Runs is set where it is not the number that the legend gives.
	Runs int
}

// Value is a number with its rounded text, or just text.
type Value struct {
	Text    string
	Number  float64
	Numeric bool
}

const (
	signBetter = "+"
	signWorse  = "−"
	signTie    = "="
	// dagger marks an entry whose value points against its sign.
	dagger = "†"
)

// legend completes the table's legend with how a format shows the marks.
func (t Table) legend(best, worst string) string {
	if t.Kind != Results {
		return t.Legend
	}
	return fmt.Sprintf("%s %s: best %s of the row; %s: worst.", t.Legend, best, t.mainName, worst)
}

// allRows returns the rows with the totals last.
func (t Table) allRows() []Row {
	if t.Totals == nil {
		return t.Rows
	}
	return append(slices.Clip(t.Rows), *t.Totals)
}

// continues reports whether a row has the same first label as the one above.
func continues(rows []Row, i int) bool {
	return i > 0 && rows[i].Labels[0] == rows[i-1].Labels[0]
}

// shownLabels returns a row's labels, without a first one that is only repeated.
func shownLabels(rows []Row, i int) []string {
	if !continues(rows, i) {
		return rows[i].Labels
	}
	return append([]string{""}, rows[i].Labels[1:]...)
}

func (c Column) heading() string {
	if c.Baseline {
		return c.Name + " (baseline)"
	}
	return c.Name
}

func (c Entry) aside() string {
	if c.Aside.Text == "" {
		return ""
	}
	return "(" + c.Aside.Text + ")"
}

func (c Entry) sign() string {
	if c.Disagrees {
		return c.Sign + dagger
	}
	return c.Sign
}

func (c Entry) runs() string {
	if c.Runs == 0 {
		return ""
	}
	return fmt.Sprintf("n=%d", c.Runs)
}

// words joins the parts that are not empty with spaces.
func words(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// printable replaces what would move a cursor, end a line or reverse the text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
}

// splitColumns deals the columns into blocks whose widths fit the room. Every
// block has the baseline, and at least one other column.
func splitColumns(columns []Column, widths []int, room int) [][]int {
	var pinned []int
	if baseline := slices.IndexFunc(columns, func(c Column) bool { return c.Baseline }); baseline >= 0 {
		pinned = []int{baseline}
		room -= widths[baseline]
	}
	blocks := [][]int{slices.Clone(pinned)}
	used := 0
	for column, width := range widths {
		if slices.Contains(pinned, column) {
			continue
		}
		if used > 0 && used+width > room {
			blocks, used = append(blocks, slices.Clone(pinned)), 0
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], column)
		used += width
	}
	for _, block := range blocks {
		slices.Sort(block)
	}
	return blocks
}
