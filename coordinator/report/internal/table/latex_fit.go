package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// A plain table is measured in characters, for a page of any two-column paper in \footnotesize.
const (
	// A wider line would be shrunk too far to read.
	plainWidth = 130
	plainLines = 36
	plainGap   = 2
)

// A journal's table is measured in points, and is not shrunk.
const (
	journalSize = 8
	journalLine = 9.5
	// journalGap is between columns, and journalRowGap between rows of several lines.
	journalGap    = 6
	journalRowGap = 2
	// tightGap is between columns where that saves splitting the table.
	tightGap = 4
)

// longestLabel and longestHeading are the characters after which a name goes on to another line.
func (p latexPage) longestLabel() int {
	if p.style.Journal() {
		return 28
	}
	return 40
}

func (p latexPage) longestHeading() int {
	if p.style.Journal() {
		return 14
	}
	return longestHeading
}

// width measures plain text, never too narrowly.
func (p latexPage) width(text string, bold bool) int {
	if !p.style.Journal() {
		return screen.StringWidth(text)
	}
	// Without its own fonts acmart falls back on Computer Modern, which is wider.
	font, boldness := canvas.Font{Face: canvas.ComputerModern, Size: journalSize}, 1.16
	if p.style == layout.IEEE {
		font.Face, boldness = canvas.Times, 1.08
	}
	const mathSymbol, unknownCharacter = 0.83 * journalSize, 5.5 * journalSize
	var width vg.Length
	for _, r := range text {
		_, symbol := latexSymbols[r]
		switch {
		case strings.ContainsRune("+-=<>\\", r) || symbol && r > unicode.MaxASCII:
			width += mathSymbol
		case r > unicode.MaxASCII && strings.HasPrefix(latexLetter(r), `\paretogridchar`):
			width += unknownCharacter
		default:
			width += font.Width(string(r))
		}
	}
	if bold {
		width *= vg.Length(boldness)
	}
	return int(math.Ceil(float64(width)))
}

var (
	latexFontCommand = regexp.MustCompile(`\\(text|math|emph|boldsymbol)[a-z]*`)
	latexCommand     = regexp.MustCompile(`\\([a-zA-Z]+|.)`)
	latexGrouping    = strings.NewReplacer("{", "", "}", "", "$", "", "^", "", "_", "")
)

// withoutMarkup is about as wide as the markup will be. It takes a command for a wide letter.
func withoutMarkup(markup string) string {
	return latexGrouping.Replace(latexCommand.ReplaceAllString(latexFontCommand.ReplaceAllString(markup, ""), "W")) + "."
}

// widths returns the room that the stub and each column need.
func (p latexPage) widths(stacked bool, gap int) (stub int, columns []int) {
	widest := func(lines []string) (width int) {
		for _, line := range lines {
			width = max(width, p.width(line, false))
		}
		return width
	}
	labels := make([]int, len(p.Stub))
	for n, heading := range p.Stub {
		labels[n] = p.width(heading, true)
	}
	for _, column := range p.Columns {
		columns = append(columns, widest(p.plainHeading(column))+gap)
	}
	for _, row := range p.allRows() {
		for n, label := range row.Labels {
			labels[n] = max(labels[n], widest(wrap(label, p.longestLabel())))
		}
		if row.variant != nil && row.variant.latex != "" {
			labels[0] = max(labels[0], p.width(strings.Join(p.plainHeading(*row.variant), " "), false))
		}
		for c, entry := range row.Entries {
			value, rest := p.entryLines(entry, stacked)
			first := p.width(value, entry.Best)
			if rest[0] != "" {
				first += p.width(" "+rest[0], false)
			}
			columns[c] = max(columns[c], first+gap, widest(rest[1:])+gap)
		}
	}
	for _, label := range labels {
		stub += label + gap
	}
	return stub - gap, columns
}

// latexShape is one way to lay a table out.
type latexShape struct {
	room, gap int
	stacked   bool
}

// parts takes the first layout that holds the whole table: a column before the
// page's width, and in each, one line for a row before several. Failing that, it splits the columns.
func (p latexPage) parts() []latexPart {
	shapes := []latexShape{{plainWidth, plainGap, false}, {plainWidth, plainGap, true}}
	if column, page := int(p.style.ColumnWidth()), int(p.style.PageWidth()); p.style.Journal() {
		shapes = []latexShape{
			{column, journalGap, false}, {column, journalGap, true},
			{page, journalGap, false}, {page, journalGap, true}, {page, tightGap, true},
		}
	}
	fits := func(blocks []latexPart) bool {
		return !slices.ContainsFunc(blocks, func(block latexPart) bool { return block.mayShrink })
	}
	var best []latexPart
	var bestRoom int
	for _, shape := range shapes {
		if blocks := p.blocks(shape); best == nil || len(blocks) < len(best) || len(blocks) == len(best) && fits(blocks) && !fits(best) {
			best, bestRoom = blocks, shape.room
		}
	}
	var parts []latexPart
	pages := p.splitRows(best[0].stacked, bestRoom)
	for _, block := range best {
		for _, rows := range pages {
			block.rows = rows
			parts = append(parts, block)
		}
		parts[len(parts)-1].totals = p.Totals
	}
	return parts
}

// blocks deals the columns into as few parts as fit the room, and as evenly as it can.
func (p latexPage) blocks(shape latexShape) []latexPart {
	room := shape.room
	stub, widths := p.widths(shape.stacked, shape.gap)
	dealt := splitColumns(p.Columns, widths, room-stub)
	for less := room - stub - 1; len(dealt) > 1 && less > (room-stub)/2; less-- {
		if tighter := splitColumns(p.Columns, widths, less); len(tighter) == len(dealt) {
			dealt = tighter
		}
	}
	var blocks []latexPart
	for _, columns := range dealt {
		block := latexPart{environment: "table*", columns: columns, stacked: shape.stacked, gap: shape.gap, mayShrink: true}
		if p.style.Journal() {
			width := stub
			for _, c := range columns {
				width += widths[c]
			}
			block.environment, block.mayShrink = p.style.Float("table", vg.Length(room)), width > room
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// linesOfRows is how many lines of a float of this width are left for rows.
func (p latexPage) linesOfRows(room int) int {
	if !p.style.Journal() {
		return plainLines
	}
	const captionAndRules, least = 10, 8
	heading := 1
	for _, column := range p.Columns {
		heading = max(heading, len(p.plainHeading(column)))
	}
	foot := p.width(p.foot(true), false)/room + 2
	return max(least, int(p.style.PageHeight()/journalLine)-captionAndRules-heading-len(p.Totals)-foot)
}

// splitRows cuts the rows into pages. A plain table keeps an instance's rows together.
func (p latexPage) splitRows(stacked bool, room int) [][]Row {
	var pages [][]Row
	start, lines, most := 0, 0, p.linesOfRows(room)
	if stacked && p.style.Journal() {
		most = int(float64(most) * 2 * journalLine / (2*journalLine + journalRowGap))
	}
	for i, row := range p.Rows {
		if lines >= most && (p.style.Journal() || !continues(p.Rows, i)) {
			pages, start, lines = append(pages, p.Rows[start:i]), i, 0
		}
		lines += len(wrap(row.Labels[0], p.longestLabel())) + p.depth(row, stacked) - 1
	}
	return append(pages, p.Rows[start:])
}
