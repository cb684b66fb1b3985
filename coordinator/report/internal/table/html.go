package table

import (
	"bufio"
	"fmt"
	"html"
	"io"
)

// HTML writes the tables as a fragment of a page, numbered from 1. Each is a
// figure.table with a figcaption, a div.scroll around the table, and a p.legend.
func HTML(w io.Writer, tables ...Table) error {
	out := bufio.NewWriter(w)
	for n, t := range tables {
		fmt.Fprintf(out, "<figure class=\"table\" id=\"%s\">\n<figcaption>Table %d. %s</figcaption>\n", t.ID, n+1, escapeHTML(t.Title()))
		fmt.Fprint(out, "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>")
		for _, heading := range t.Stub {
			fmt.Fprintf(out, `<th scope="col" class="stub">%s</th>`, escapeHTML(heading))
		}
		for _, column := range t.Columns {
			fmt.Fprintf(out, `<th scope="col">%s</th>`, escapeHTML(column.heading()))
		}
		fmt.Fprint(out, "</tr></thead>\n<tbody>\n")
		for i, row := range t.Rows {
			writeHTMLRow(out, shownLabels(t.Rows, i), row.Entries)
		}
		fmt.Fprint(out, "</tbody>\n")
		if len(t.Totals) > 0 {
			fmt.Fprint(out, "<tfoot>")
			for i, row := range t.Totals {
				writeHTMLRow(out, shownLabels(t.Totals, i), row.Entries)
			}
			fmt.Fprint(out, "</tfoot>\n")
		}
		fmt.Fprintf(out, "</table></div>\n<p class=\"legend\">%s</p>\n</figure>\n", escapeHTML(t.legend("Bold", "italic")))
	}
	return out.Flush()
}

func writeHTMLRow(out io.Writer, labels []string, entries []Entry) {
	fmt.Fprint(out, "<tr>")
	for _, label := range labels {
		fmt.Fprintf(out, `<th scope="row">%s</th>`, escapeHTML(label))
	}
	for _, c := range entries {
		start, value := "<td>", escapeHTML(c.Main.Text)
		switch {
		case c.Best:
			start, value = `<td class="best">`, "<strong>"+value+"</strong>"
		case c.Worst:
			start, value = `<td class="worst">`, "<em>"+value+"</em>"
		}
		spread := words(c.aside(), c.runs())
		if spread != "" {
			spread = `<span class="spread">` + escapeHTML(spread) + "</span>"
		}
		fmt.Fprint(out, start, words(value, spread, c.sign()), "</td>")
	}
	fmt.Fprint(out, "</tr>\n")
}

func escapeHTML(text string) string { return html.EscapeString(printable(text)) }
