package table

import (
	"slices"
	"strings"
)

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
	} else if p.style.Journal() && strings.Contains(column.Name, "=") {
		// A grid's headings break alike: each setting has a line.
		lines = nil
		for word := range strings.FieldsSeq(column.Name) {
			lines = append(lines, wrap(word, p.longestHeading())...)
		}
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

// mathSigns sets signs alike, and closer to their own entry than to the next.
var mathSigns = strings.NewReplacer(" $-$", `\,$-$`, " +", `\,$+$`, " =", `\,$=$`, "$-$", "$-$", "-", "$-$", "+", "$+$", "=", "$=$")

func (p latexPage) number(text string) string {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		text = "−" + rest
	}
	if p.style.Journal() {
		return mathSigns.Replace(p.escape(text))
	}
	return escapeLaTeX(text)
}
