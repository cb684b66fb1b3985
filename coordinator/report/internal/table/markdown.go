package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// markdownWidth is the most columns of entries in one Markdown table.
const markdownWidth = 12

// Markdown writes the whole document with GitHub's tables.
func Markdown(w io.Writer, doc Document) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# %s\n", escapeMarkdown(doc.Title))
	for _, warning := range doc.Warnings {
		fmt.Fprintf(out, "\n> %s\n", escapeMarkdown(warning))
	}
	for n, t := range doc.Tables {
		fmt.Fprintf(out, "\n## Table %d. %s\n", n+1, escapeMarkdown(t.Title()))
		widths := make([]int, len(t.Columns))
		for c := range widths {
			widths[c] = 1
		}
		for _, block := range splitColumns(t.Columns, widths, markdownWidth) {
			writeMarkdownBlock(out, t, block)
		}
		fmt.Fprintf(out, "\n%s\n", escapeMarkdown(t.legend("Bold", "italic")))
	}
	fmt.Fprint(out, "\n## Notes\n\n")
	for _, note := range doc.Notes {
		fmt.Fprintf(out, "- %s\n", escapeMarkdown(note))
	}
	fmt.Fprint(out, "\n## Methods\n")
	for _, paragraph := range doc.Methods {
		fmt.Fprintf(out, "\n%s\n", escapeMarkdown(paragraph))
	}
	return out.Flush()
}

func writeMarkdownBlock(out io.Writer, t Table, block []int) {
	line := func(labels []string, entry func(column int) string) {
		for _, label := range labels {
			fmt.Fprintf(out, "| %s ", escapeMarkdown(label))
		}
		for _, c := range block {
			fmt.Fprintf(out, "| %s ", entry(c))
		}
		fmt.Fprintln(out, "|")
	}
	fmt.Fprintln(out)
	line(t.Stub, func(c int) string { return escapeMarkdown(t.Columns[c].heading()) })
	fmt.Fprintln(out, strings.Repeat("| --- ", len(t.Stub))+strings.Repeat("| ---: ", len(block))+"|")
	rows := t.allRows()
	for i, row := range rows {
		line(shownLabels(rows, i), func(c int) string { return markdownEntry(row.Entries[c]) })
	}
}

func markdownEntry(c Entry) string {
	value := c.Main.Text
	switch {
	case c.Best:
		value = "**" + value + "**"
	case c.Worst:
		value = "*" + value + "*"
	}
	return words(value, c.aside(), c.runs(), c.sign())
}

// Entities serve where a backslash does not work in every renderer.
var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "#", `\#`,
	"~", "&#126;", "$", "&#36;", "&", "&amp;", "<", "&lt;", ">", "&gt;",
)

func escapeMarkdown(text string) string { return markdownEscapes.Replace(printable(text)) }
