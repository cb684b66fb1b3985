package table

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

// screen measures text the same way whatever the locale is.
var screen = &runewidth.Condition{StrictEmojiNeutral: true}

// toASCII keeps our own marks readable on any terminal, and easy to grep.
var toASCII = strings.NewReplacer(signWorse, "-", dagger, "?", "×", "x")

// longestHeading is where a variant's name goes on to another line.
const longestHeading = 20

// Text writes the tables and notes for a terminal of this width.
func Text(w io.Writer, doc Document, width int) error {
	out := bufio.NewWriter(w)
	paragraph := func(text string) {
		fmt.Fprintln(out, strings.Join(wrap(printable(text), width), "\n"))
	}
	for n, t := range doc.Tables {
		paragraph(fmt.Sprintf("Table %d. %s", n+1, t.Title()))
		writeTextTable(out, t, width)
		paragraph(toASCII.Replace(t.legend("*", "!")))
		fmt.Fprintln(out)
	}
	// On a terminal, the end is what stays in sight.
	others := slices.DeleteFunc(slices.Clone(doc.Notes), func(note string) bool { return slices.Contains(doc.Warnings, note) })
	for _, note := range append(others, doc.Warnings...) {
		paragraph("Note: " + note)
	}
	return out.Flush()
}

// textGrid is a table as lines of text, before its columns are lined up.
type textGrid struct {
	header, body, totals []textLine
}

type textLine struct {
	// caption is set on a line that only names the rows below it.
	caption string
	labels  []string
	entries []textEntry
}

// textEntry has its value flush right, so that signs line up after it.
type textEntry struct{ value, sign string }

// writeTextTable takes the roomiest layout that fits, and only then splits the columns.
func writeTextTable(out io.Writer, t Table, width int) {
	var layout textLayout
	var blocks [][]int
	for _, style := range []struct {
		stacked bool
		gap     int
	}{{false, 2}, {true, 2}, {true, 1}} {
		tried := measure(newTextGrid(t, style.stacked), style.gap)
		triedBlocks := splitColumns(t.Columns, tried.widths(), width-tried.stubWidth())
		fits := !slices.ContainsFunc(triedBlocks, func(block []int) bool { return tried.width(block) > width })
		if blocks == nil || len(triedBlocks) <= len(blocks) && (len(triedBlocks) == 1 || style.gap > 1) {
			layout, blocks = tried, triedBlocks
		}
		if fits && len(triedBlocks) == 1 {
			break
		}
	}
	for _, block := range blocks {
		layout.write(out, block, width)
	}
}

// newTextGrid gives each row one line, or if stacked, puts its first label on a
// line above and its brackets on a line below.
func newTextGrid(t Table, stacked bool) textGrid {
	grid := textGrid{header: textHeader(t, stacked)}
	for i, row := range t.Rows {
		if !stacked {
			grid.body = append(grid.body, flatLine(shownLabels(t.Rows, i), row.Entries))
			continue
		}
		if !continues(t.Rows, i) {
			grid.body = append(grid.body, textLine{caption: printable(row.Labels[0])})
		}
		grid.body = append(grid.body, stackedLines(row)...)
	}
	for i, row := range t.Totals {
		labels := slices.Clone(shownLabels(t.Totals, i))
		labels[0] = toASCII.Replace(labels[0])
		if stacked {
			if labels[0] != "" {
				grid.totals = append(grid.totals, textLine{caption: labels[0]})
			}
			labels = labels[1:]
		}
		grid.totals = append(grid.totals, flatLine(labels, row.Entries))
	}
	return grid
}

func textHeader(t Table, stacked bool) []textLine {
	lines := []textLine{{entries: make([]textEntry, len(t.Columns))}}
	if !stacked {
		lines[0].labels = t.Stub
	} else if t.sizes {
		lines[0].labels = t.Stub[1:]
	}
	for c, column := range t.Columns {
		parts := wrap(printable(strings.ReplaceAll(column.Name, totalsLabel, toASCII.Replace(totalsLabel))), longestHeading)
		if column.Baseline {
			parts = append(parts, "baseline")
		}
		for n, part := range parts {
			if n == len(lines) {
				lines = append(lines, textLine{entries: make([]textEntry, len(t.Columns))})
			}
			lines[n].entries[c].value = part
		}
	}
	return lines
}

func flatLine(labels []string, entries []Entry) textLine {
	line := textLine{labels: labels}
	for _, entry := range entries {
		line.entries = append(line.entries, textEntry{words(textValue(entry), entry.aside(), entry.runs()), toASCII.Replace(entry.sign())})
	}
	return line
}

func stackedLines(row Row) []textLine {
	values := textLine{labels: row.Labels[1:]}
	var asides, runs textLine
	for _, entry := range row.Entries {
		values.entries = append(values.entries, textEntry{textValue(entry), toASCII.Replace(entry.sign())})
		asides.entries = append(asides.entries, textEntry{value: entry.aside()})
		runs.entries = append(runs.entries, textEntry{value: entry.runs()})
	}
	lines := []textLine{values}
	for _, line := range []textLine{asides, runs} {
		if slices.ContainsFunc(line.entries, func(c textEntry) bool { return c.value != "" }) {
			lines = append(lines, line)
		}
	}
	return lines
}

func textValue(c Entry) string {
	text := toASCII.Replace(c.Main.Text)
	switch {
	case c.Best:
		return "*" + text
	case c.Worst:
		return "!" + text
	}
	return text
}

// wrap breaks text into lines at spaces, and within words that are too long.
func wrap(text string, width int) []string {
	var lines []string
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && screen.StringWidth(line)+1+screen.StringWidth(word) > width {
			lines, line = append(lines, line), ""
		}
		line = words(line, word)
		for screen.StringWidth(line) > width {
			head := screen.Truncate(line, width, "")
			// A generated name reads best when it is broken between its settings.
			if at := strings.LastIndexAny(head, ",;([/"); at > 0 {
				head = head[:at+1]
			}
			if head == "" {
				break
			}
			lines, line = append(lines, head), line[len(head):]
		}
	}
	return append(lines, line)
}
