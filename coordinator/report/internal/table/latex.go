package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// The sizes of one float, for a page of a two-column paper in \footnotesize.
const (
	// latexWidth is in characters. A wider line would be shrunk too far to read.
	latexWidth = 130
	latexLines = 36
	// latexLabel is where a row's label goes on to another line.
	latexLabel = 40
	// latexFloats is how many may wait at once: older kernels hold only 18.
	latexFloats = 12
)

const latexPreamble = `% Written by paretogrid. Needs \usepackage{booktabs,graphicx}; then \input this file.
% pdflatex shows a character that it has no font for by its code; XeLaTeX and LuaLaTeX get the character.
\providecommand{\paretogridchar}[2]{\ifdefined\Umathcode#1\else[U+#2]\fi}
\providecommand{\paretogridfit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
`

// LaTeX writes the tables as floats that span a two-column page. One that is
// too wide or too long goes on in further floats with the same number.
func LaTeX(w io.Writer, doc Document) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, latexPreamble)
	floats := 0
	for _, t := range doc.Tables {
		parts := latexParts(t)
		for n, part := range parts {
			legend := t.legend("Bold", "italic")
			if t.Kind == Results && n == len(parts)-1 {
				legend = words(legend, strings.Join(doc.Notes, " "))
			}
			writeFloat(out, t, part, n > 0, legend)
			if floats++; floats%latexFloats == 0 {
				fmt.Fprintln(out, `\clearpage`)
			}
		}
	}
	return out.Flush()
}

// latexPart is what one float shows of a table.
type latexPart struct {
	columns []int
	rows    []Row
	totals  *Row
	// stacked puts the brackets on a line below the values.
	stacked bool
}

func latexParts(t Table) []latexPart {
	blocks, stacked := latexBlocks(t, false), false
	if narrow := latexBlocks(t, true); len(narrow) < len(blocks) {
		blocks, stacked = narrow, true
	}
	var parts []latexPart
	pages := splitRows(t.Rows, stacked)
	for _, block := range blocks {
		for _, rows := range pages {
			parts = append(parts, latexPart{columns: block, rows: rows, stacked: stacked})
		}
		parts[len(parts)-1].totals = t.Totals
	}
	return parts
}

func latexBlocks(t Table, stacked bool) [][]int {
	const padding = 2
	widths := make([]int, len(t.Columns))
	for c, column := range t.Columns {
		widths[c] = min(screen.StringWidth(column.Name), longestHeading) + padding
	}
	stub := 0
	for _, row := range t.Rows {
		stub = max(stub, min(screen.StringWidth(row.Labels[0]), latexLabel)+len(t.Stub[len(t.Stub)-1])+padding)
		for c, entry := range row.Entries {
			value, aside := screen.StringWidth(words(entry.Main.Text, entry.sign())), len(words(entry.aside(), entry.runs()))
			if stacked {
				widths[c] = max(widths[c], value+padding, aside+padding)
			} else {
				widths[c] = max(widths[c], value+aside+padding)
			}
		}
	}
	return splitColumns(t.Columns, widths, latexWidth-stub)
}

// splitRows cuts the rows into pages, and keeps an instance's rows together.
func splitRows(rows []Row, stacked bool) [][]Row {
	var pages [][]Row
	start, lines := 0, 0
	for i, row := range rows {
		if lines >= latexLines && !continues(rows, i) {
			pages, start, lines = append(pages, rows[start:i]), i, 0
		}
		lines += len(wrap(row.Labels[0], latexLabel))
		if stacked {
			lines++
		}
	}
	return append(pages, rows[start:])
}

func writeFloat(out io.Writer, t Table, part latexPart, continued bool, legend string) {
	fmt.Fprint(out, "\n\\begin{table*}[tp]\n\\centering\n")
	if continued {
		fmt.Fprintf(out, "\\addtocounter{table}{-1}\n\\caption[]{%s (continued).}\n", escapeLaTeX(t.Title))
	} else {
		fmt.Fprintf(out, "\\caption{%s.}\n\\label{tab:%s}\n", escapeLaTeX(t.Title), t.ID)
	}
	fmt.Fprint(out, "\\footnotesize\\setlength{\\tabcolsep}{4pt}\n\\paretogridfit{")
	part.writeTabular(out, t)
	fmt.Fprintf(out, "}\n\\par\\smallskip\n\\parbox{\\linewidth}{\\scriptsize %s}\n\\end{table*}\n", escapeLaTeX(legend))
}

func (p latexPart) writeTabular(out io.Writer, t Table) {
	line := func(labels []string, entry func(column int) string) {
		var fields []string
		for _, label := range labels {
			fields = append(fields, latexStack(wrap(label, latexLabel), "[t]{@{}l@{}}"))
		}
		for _, c := range p.columns {
			fields = append(fields, entry(c))
		}
		fmt.Fprintln(out, strings.Join(fields, " & "), `\\`)
	}
	fmt.Fprintf(out, "\\begin{tabular}{@{}%s%s@{}}\n\\toprule\n", strings.Repeat("l", len(t.Stub)), strings.Repeat("r", len(p.columns)))
	line(t.Stub, func(c int) string { return latexHeading(t.Columns[c]) })
	fmt.Fprintln(out, `\midrule`)
	for i, row := range p.rows {
		if !p.stacked {
			line(shownLabels(p.rows, i), func(c int) string { return latexEntry(row.Entries[c], latexAside(row.Entries[c])) })
			continue
		}
		line(shownLabels(p.rows, i), func(c int) string { return latexEntry(row.Entries[c], "") })
		line(make([]string, len(t.Stub)), func(c int) string { return latexBelow(row.Entries[c]) })
	}
	if p.totals != nil {
		fmt.Fprintln(out, `\midrule`)
		line(p.totals.Labels, func(c int) string { return latexEntry(p.totals.Entries[c], "") })
	}
	fmt.Fprint(out, "\\bottomrule\n\\end{tabular}")
}

func latexHeading(column Column) string {
	lines := wrap(column.Name, longestHeading)
	if column.Baseline {
		lines = append(lines, "(baseline)")
	}
	return latexStack(lines, "[b]{@{}r@{}}")
}

// latexStack stacks lines of text in one entry, in a tabular with these arguments.
func latexStack(lines []string, arguments string) string {
	for i, line := range lines {
		lines[i] = escapeLaTeX(line)
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return `\begin{tabular}` + arguments + strings.Join(lines, `\\`) + `\end{tabular}`
}

func latexEntry(c Entry, aside string) string {
	value := latexNumber(c.Main.Text)
	switch {
	case c.Best:
		value = `\textbf{` + value + "}"
	case c.Worst:
		value = `\textit{` + value + "}"
	}
	return words(value, aside, escapeLaTeX(c.sign()))
}

func latexAside(c Entry) string { return words(escapeLaTeX(c.aside()), c.runs()) }

// latexBelow leaves room for the sign above, so that the brackets end under the value.
func latexBelow(c Entry) string {
	aside := latexAside(c)
	if aside == "" {
		return ""
	}
	if c.Sign == "" {
		return `{\scriptsize ` + aside + "}"
	}
	return `{\scriptsize ` + aside + `} \phantom{+}`
}

func latexNumber(text string) string {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		text = "−" + rest
	}
	return escapeLaTeX(text)
}
