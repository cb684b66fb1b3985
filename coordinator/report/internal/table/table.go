// Package table lays a study out as tables, and writes them for terminals,
// Markdown, LaTeX, HTML and spreadsheets. A new format is one more file here.
package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// Document is all the tables of a study. Its strings are plain text, which each
// format escapes.
type Document struct {
	Style  layout.Style
	Title  string
	Tables []Table
	// Notes are the study's, then the definitions of its indicators.
	Notes []string
	// Warnings are those of Notes that may make a verdict wrong.
	Warnings []string
	// Methods are paragraphs for a paper.
	Methods []string
}

// Table is a grid of entries with labelled rows.
type Table struct {
	// ID is unique in its document, and holds only a-z, 0-9 and '-'.
	ID   string
	Kind Kind
	// Stub has a heading for each label of a row.
	Stub    []string
	Columns []Column
	Rows    []Row
	Totals  []Row

	// title and explanation have baselineMark where they name the baseline.
	title, explanation string
	baseline           Column
	// notes are those of the document that concern this table's rows.
	notes []string
	// sharedID is set on the first of the tables that a plain document has as one, to that one's ID.
	sharedID string
	// sizes says that the stub's headings after the first are symbols of numbers.
	sizes bool
	// mainName and asideName head the parts of an entry where each has a column.
	mainName, asideName string
}

// Column is the heading of a column of entries.
type Column struct {
	Name     string
	Baseline bool
	// latex is the user's markup for the name, if any, and afterLaTeX the plain text that follows it.
	latex, afterLaTeX string
}

// Row has a label for each heading of the stub, and an entry for each column.
type Row struct {
	Labels  []string
	Entries []Entry
	// variant is set if the first label is a variant's heading.
	variant *Column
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
	// Feasible is the share of feasible runs, where not all are.
	Feasible Value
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
	// baselineMark stands for the baseline's name, which LaTeX may write otherwise.
	baselineMark = "\x00"
)

// Title says what the table shows.
func (t Table) Title() string { return strings.ReplaceAll(t.title, baselineMark, t.baseline.Name) }

// legend explains the table, and how a format shows the marks.
func (t Table) legend(best, worst string) string {
	return strings.ReplaceAll(t.markedLegend(best, worst), baselineMark, t.baseline.Name)
}

func (t Table) markedLegend(best, worst string) string {
	if t.Kind != Results {
		return t.explanation
	}
	return fmt.Sprintf("%s %s: best %s of the row; %s: worst.", t.explanation, best, t.mainName, worst)
}

// allRows returns the rows with the totals last.
func (t Table) allRows() []Row { return slices.Concat(t.Rows, t.Totals) }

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

// runs gives the number of runs, or of feasible ones, where the legend does not.
func (c Entry) runs() string {
	if c.Runs == 0 || c.Feasible.Numeric {
		return c.Feasible.Text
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
