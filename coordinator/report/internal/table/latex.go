package table

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// latexFloats is how many may wait at once: older kernels hold only 18.
const latexFloats = 12

// LaTeXSignature starts every LaTeX file that a report writes.
const LaTeXSignature = "% Written by paretogrid."

const (
	latexCharacters = `% pdflatex shows a character that it has no font for by its code; XeLaTeX and LuaLaTeX get the character.
\providecommand{\paretogridchar}[2]{\ifdefined\Umathcode#1\else[U+#2]\fi}
`
	latexFit = `\providecommand{\paretogridfit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
`
)

// floatWriter writes floats, and lets LaTeX place them before too many wait.
type floatWriter struct {
	*bufio.Writer
	floats int
}

func newFloatWriter(w io.Writer, style layout.Style, needs string) *floatWriter {
	out := &floatWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprintf(out, "%s Needs %s; then \\input this file.\n", LaTeXSignature, needs)
	if style.Journal() {
		fmt.Fprintf(out, "%% It is laid out for \\documentclass%s.\n", style.Class())
	}
	fmt.Fprint(out, latexCharacters)
	return out
}

func (out *floatWriter) float(environment string, body func()) {
	fmt.Fprintf(out, "\n\\begin{%s}[tp]\n\\centering\n", environment)
	body()
	fmt.Fprintf(out, "\\end{%s}\n", environment)
	if out.floats++; out.floats%latexFloats == 0 {
		fmt.Fprintln(out, `\clearpage`)
	}
}

// LaTeX writes the tables as floats. One that is too wide or too long goes on
// in further floats with the same number.
func LaTeX(w io.Writer, doc Document) error {
	out := newFloatWriter(w, doc.Style, `\usepackage{booktabs,graphicx}`)
	fmt.Fprint(out, latexFit)
	for _, t := range doc.Tables {
		page := latexPage{t, doc.Style}
		parts := page.parts()
		for n, part := range parts {
			out.float(part.environment, func() { page.writePart(out, part, n > 0, n == len(parts)-1) })
		}
	}
	return out.Flush()
}

// latexPage is a table in a style.
type latexPage struct {
	Table
	style layout.Style
}

// latexPart is what one float shows of a table.
type latexPart struct {
	environment  string
	columns      []int
	rows, totals []Row
	// stacked puts the brackets on a line below the values.
	stacked bool
	// mayShrink scales the part down if it is wider than the line.
	mayShrink bool
}

func (p latexPage) foot(withNotes bool) string {
	legend := p.markedLegend("Bold", "italic")
	if withNotes {
		return words(legend, strings.Join(p.notes, " "))
	}
	return legend
}

// prose writes a title or a legend, with the baseline's own markup if it has any.
func (p latexPage) prose(text string) string {
	pieces := strings.Split(text, baselineMark)
	for i, piece := range pieces {
		pieces[i] = p.escape(piece)
	}
	return strings.Join(pieces, p.baseline.markup())
}

// escape keeps a journal's dagger at full size.
func (p latexPage) escape(text string) string {
	escaped := escapeLaTeX(text)
	if p.style.Journal() {
		return strings.ReplaceAll(escaped, latexSymbols['†'], `$\dagger$`)
	}
	return escaped
}

func (c Column) markup() string {
	if c.latex == "" {
		return escapeLaTeX(c.Name)
	}
	return "{" + c.latex + "}" + escapeLaTeX(c.afterLaTeX)
}

func (p latexPage) writePart(out io.Writer, part latexPart, continued, last bool) {
	if continued {
		fmt.Fprintf(out, "\\addtocounter{table}{-1}\n\\caption[]{%s (continued).}\n", p.prose(p.title))
	} else {
		fmt.Fprintf(out, "\\caption{%s.}\n\\label{tab:%s}\n", p.prose(p.title), p.ID)
		if p.sharedID != "" {
			fmt.Fprintf(out, "\\label{tab:%s}\n", p.sharedID)
		}
	}
	size, footSize := `\footnotesize\setlength{\tabcolsep}{4pt}`, `\scriptsize `
	if p.style.Journal() {
		size, footSize = fmt.Sprintf(`\fontsize{%d}{%g}\selectfont\setlength{\tabcolsep}{%dpt}`, journalSize, journalLine, journalGap/2), `\sloppy `
	}
	fmt.Fprintln(out, size)
	if part.mayShrink {
		fmt.Fprint(out, `\paretogridfit{`)
	}
	p.writeTabular(out, part)
	if part.mayShrink {
		fmt.Fprint(out, "}")
	}
	fmt.Fprintf(out, "\n\\par\\smallskip\n\\parbox{\\linewidth}{%s%s}\n", footSize, p.prose(p.foot(last)))
}

func (p latexPage) writeTabular(out io.Writer, part latexPart) {
	line := func(labels []string, entry func(column int) string) {
		for _, c := range part.columns {
			labels = append(labels, entry(c))
		}
		fmt.Fprintln(out, strings.Join(labels, " & "), `\\`)
	}
	writeRows := func(rows []Row, stacked bool) {
		for i, row := range rows {
			labels := p.labels(shownLabels(rows, i), row.variant)
			for depth := range p.depth(row, stacked) {
				line(labels, func(c int) string { return p.entryLine(row.Entries[c], stacked, depth) })
				labels = make([]string, len(p.Stub))
			}
		}
	}
	stub, labelSide, entrySide := p.labels(p.Stub, nil), "l", "r"
	if p.sizes {
		labelSide = "r"
		for n := 1; n < len(stub); n++ {
			stub[n] = `\textit{` + stub[n] + "}"
		}
	}
	if p.style.Journal() && part.stacked {
		entrySide = "c"
	}
	fmt.Fprintf(out, "\\begin{tabular}{@{}l%s%s@{}}\n\\toprule\n", strings.Repeat(labelSide, len(stub)-1), strings.Repeat(entrySide, len(part.columns)))
	line(stub, func(c int) string { return latexStack(p.headingLines(p.Columns[c]), "[b]{@{}"+entrySide+"@{}}") })
	fmt.Fprintln(out, `\midrule`)
	writeRows(part.rows, part.stacked)
	if len(part.totals) > 0 {
		fmt.Fprintln(out, `\midrule`)
		writeRows(part.totals, false)
	}
	fmt.Fprint(out, "\\bottomrule\n\\end{tabular}")
}

func (p latexPage) labels(plain []string, variant *Column) []string {
	labels := make([]string, len(plain))
	for n, label := range plain {
		labels[n] = latexStack(escapeLines(wrap(label, p.longestLabel())), "[t]{@{}l@{}}")
	}
	if variant != nil && variant.latex != "" {
		labels[0] = strings.Join(p.headingLines(*variant), " ")
	}
	return labels
}

func (p latexPage) headingLines(column Column) []string {
	lines := escapeLines(p.plainHeading(column))
	if column.latex != "" {
		lines[0] = "{" + column.latex + "}"
	}
	return lines
}

// plainHeading has a column's name on as many lines as it needs. Markup stays on one.
func (p latexPage) plainHeading(column Column) []string {
	lines := wrap(column.Name, p.longestHeading())
	if at := strings.LastIndex(column.Name, " "); at > 0 && p.style.Journal() && p.Kind == Ranks && slices.Contains(p.Columns, column) {
		// The indicator goes above what the column says of it.
		lines = append(wrap(column.Name[:at], p.longestHeading()), column.Name[at+1:])
	}
	if column.latex != "" {
		lines = []string{withoutMarkup(column.latex)}
		if column.afterLaTeX != "" {
			lines = append(lines, wrap(column.afterLaTeX, p.longestHeading())...)
		}
	}
	if column.Baseline {
		lines = append(lines, "(baseline)")
	}
	return lines
}

func escapeLines(lines []string) []string {
	for i, line := range lines {
		lines[i] = strings.ReplaceAll(escapeLaTeX(line), "+/$-$/=", "$+$/$-$/$=$")
	}
	return lines
}

// latexStack stacks lines in one entry, in a tabular with these arguments.
func latexStack(lines []string, arguments string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	return `\begin{tabular}` + arguments + strings.Join(lines, `\\`) + `\end{tabular}`
}

// entryLines is an entry as plain text: the value, what follows it on its line, and two lines below.
// A journal's narrower columns have the sign on the second line.
func (p latexPage) entryLines(c Entry, stacked bool) (value string, rest [3]string) {
	switch {
	case !stacked:
		rest[0] = words(c.aside(), c.runs(), c.sign())
	case p.style.Journal():
		rest[1], rest[2] = words(c.aside(), c.sign()), c.runs()
	default:
		rest[0], rest[1] = c.sign(), words(c.aside(), c.runs())
	}
	return c.Main.Text, rest
}

// depth is the number of lines that a row's entries take.
func (p latexPage) depth(row Row, stacked bool) int {
	depth := 1
	for _, entry := range row.Entries {
		_, rest := p.entryLines(entry, stacked)
		for line, text := range rest {
			if text != "" {
				depth = max(depth, line+1)
			}
		}
	}
	return depth
}

func (p latexPage) entryLine(c Entry, stacked bool, line int) string {
	value, rest := p.entryLines(c, stacked)
	after := p.number(rest[line])
	switch {
	case line == 0 && c.Best && p.style.Journal():
		return words(`\textbf{\boldmath `+p.number(value)+"}", after)
	case line == 0 && c.Best:
		return words(`\textbf{`+p.number(value)+"}", after)
	case line == 0 && c.Worst:
		return words(`\textit{`+p.number(value)+"}", after)
	case line == 0:
		return words(p.number(value), after)
	case after == "" || p.style.Journal():
		return after
	case c.Sign == "":
		return `{\scriptsize ` + after + "}"
	}
	// This leaves room for the sign above, so that the brackets end under the value.
	return `{\scriptsize ` + after + `} \phantom{+}`
}

var mathSigns = strings.NewReplacer("$-$", "$-$", "-", "$-$", "+", "$+$", "=", "$=$")

func (p latexPage) number(text string) string {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		text = "−" + rest
	}
	if p.style.Journal() {
		return mathSigns.Replace(p.escape(text))
	}
	return escapeLaTeX(text)
}
