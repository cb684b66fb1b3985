package table

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// textLayout is a grid with the widths of its columns.
type textLayout struct {
	textGrid
	gap                   int
	labels, values, signs []int
}

func measure(grid textGrid, gap int) textLayout {
	columns := len(grid.header[0].entries)
	l := textLayout{textGrid: grid, gap: gap, values: make([]int, columns), signs: make([]int, columns)}
	for _, line := range slices.Concat(grid.header, grid.body, grid.totals) {
		for n, label := range line.labels {
			if n == len(l.labels) {
				l.labels = append(l.labels, 0)
			}
			l.labels[n] = max(l.labels[n], screen.StringWidth(printable(label)))
		}
		for c, entry := range line.entries {
			l.values[c] = max(l.values[c], screen.StringWidth(entry.value))
			if entry.sign != "" {
				l.signs[c] = max(l.signs[c], 1+len(entry.sign))
			}
		}
	}
	return l
}

func (l textLayout) stubWidth() int {
	width := l.gap * max(0, len(l.labels)-1)
	for _, label := range l.labels {
		width += label
	}
	return width
}

func (l textLayout) columnWidth(c int) int { return l.gap + l.values[c] + l.signs[c] }

func (l textLayout) widths() []int {
	widths := make([]int, len(l.values))
	for c := range widths {
		widths[c] = l.columnWidth(c)
	}
	return widths
}

func (l textLayout) width(block []int) int {
	width := l.stubWidth()
	for _, c := range block {
		width += l.columnWidth(c)
	}
	return width
}

// write prints the stub with one block of the columns.
func (l textLayout) write(out io.Writer, block []int, screenWidth int) {
	rule := strings.Repeat("-", l.width(block))
	fmt.Fprintln(out, rule)
	for _, lines := range [][]textLine{l.header, l.body, l.totals} {
		for _, line := range lines {
			if line.caption != "" {
				fmt.Fprintln(out, strings.Join(wrap(line.caption, screenWidth), "\n"))
			} else if text := l.format(line, block); text != "" {
				fmt.Fprintln(out, text)
			}
		}
		if len(lines) > 0 {
			fmt.Fprintln(out, rule)
		}
	}
}

func (l textLayout) format(line textLine, block []int) string {
	if line.entries == nil {
		return ""
	}
	gap := strings.Repeat(" ", l.gap)
	var labels []string
	for n, label := range line.labels {
		labels = append(labels, screen.FillRight(printable(label), l.labels[n]))
	}
	var text strings.Builder
	text.WriteString(screen.FillRight(strings.Join(labels, gap), l.stubWidth()))
	for _, c := range block {
		entry := line.entries[c]
		text.WriteString(gap + screen.FillLeft(entry.value, l.values[c]))
		if l.signs[c] > 0 {
			text.WriteString(screen.FillRight(" "+entry.sign, l.signs[c]))
		}
	}
	return strings.TrimRight(text.String(), " ")
}
