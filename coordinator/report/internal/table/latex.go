package table

import (
	"bufio"
	"fmt"
	"io"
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
	// gap is the room between columns.
	gap int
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
		size, footSize = fmt.Sprintf(`\fontsize{%d}{%g}\selectfont\setlength{\tabcolsep}{%dpt}`, journalSize, journalLine, part.gap/2), `\sloppy `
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
			if i > 0 && stacked && p.style.Journal() {
				fmt.Fprintf(out, "\\addlinespace[%dpt]\n", journalRowGap)
			}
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
