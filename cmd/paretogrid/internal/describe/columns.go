// Package describe writes what the commands plan, list and init print.
package describe

import (
	"strings"

	"github.com/mattn/go-runewidth"
)

// page is text in headed sections.
type page struct{ strings.Builder }

const (
	pageWidth = 100
	gap       = "  "
)

// section writes rows in aligned columns, and wraps the last at its spaces.
func (p *page) section(heading string, rows [][]string) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	p.WriteString(heading + "\n")
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, max(0, len(row)-len(widths)))...)
		for k, cell := range row {
			widths[k] = max(widths[k], runewidth.StringWidth(cell))
		}
	}
	for _, row := range rows {
		start := gap
		for k, cell := range row[:len(row)-1] {
			start += runewidth.FillRight(cell, widths[k]) + gap
		}
		p.wrapped(start, row[len(row)-1])
	}
}

func (p *page) wrapped(start, text string) {
	indent, line := strings.Repeat(" ", runewidth.StringWidth(start)), start
	for i, word := range strings.Fields(text) {
		if i > 0 && runewidth.StringWidth(line+word) > pageWidth {
			p.WriteString(strings.TrimRight(line, " ") + "\n")
			line = indent
		}
		line += word + " "
	}
	p.WriteString(strings.TrimRight(line, " ") + "\n")
}
