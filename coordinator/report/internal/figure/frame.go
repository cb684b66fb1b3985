package figure

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Heading is the text above and below a figure.
type Heading struct {
	Title string
	// Note says what a reader must know, such as that variants were left out.
	Note string
}

func (h Heading) noting(note string) Heading {
	h.Note = strings.TrimSpace(note + " " + h.Note)
	return h
}

// key is an entry of a legend.
type key struct {
	name string
	// draw shows the mark around a point, within keyWidth.
	draw func(c region, at vg.Point)
}

const keyWidth vg.Length = 19

func markerKey(name string, marker canvas.Marker, ink color.Color) key {
	return key{name, func(c region, at vg.Point) { c.canvas.Markers(marker, 1.8, ink, at) }}
}

func areaKey(name string, fill color.Color, edge draw.LineStyle) key {
	return key{name, func(c region, at vg.Point) {
		half := vg.Point{X: 5, Y: 2.7}
		outline := corners(at.Sub(half), at.Add(half))
		c.FillPolygon(fill, outline)
		c.line(edge, outline...)
	}}
}

// frame makes a canvas with the heading and a legend, and returns the body between them.
func (h Heading) frame(width, bodyHeight vg.Length, keys ...key) region {
	room := width - 2*margin
	titles, notes := wrap(h.Title, titleSize, room, 2), wrap(h.Note, smallSize, room, 5)
	legend := newLegend(keys, room)
	above := vg.Length(len(titles))*lineStep + margin
	below := vg.Length(legend.rows+len(notes))*lineStep + 2
	page := canvas.New(h.Title, width, above+bodyHeight+below+2*margin)
	all := region{draw.New(page), page}.inset(margin, margin, margin, margin)
	for i, line := range titles {
		all.write(line, titleSize, text.XCenter, vg.Point{X: all.Center().X, Y: all.Max.Y - (vg.Length(i)+0.5)*lineStep})
	}
	legend.draw(all, all.Min.Y+vg.Length(legend.rows+len(notes))*lineStep)
	for i, line := range notes {
		all.writeIn(darkGrey, line, smallSize, text.XCenter, vg.Point{X: all.Center().X, Y: all.Min.Y + (vg.Length(len(notes)-i)-0.5)*lineStep})
	}
	return all.inset(0, 0, below, above)
}

// legend is keys in rows and columns.
type legend struct {
	keys          []key
	columns, rows int
	// starts has the offset of each column, and then the whole width.
	starts []vg.Length
}

// newLegend takes the fewest rows that fit.
func newLegend(keys []key, room vg.Length) legend {
	const gap = 6
	l := legend{keys: slices.Clone(keys)}
	for i := range l.keys {
		l.keys[i].name = fit(keys[i].name, textSize, room-keyWidth-gap)
	}
	for l.rows < len(keys) {
		l.rows++
		l.columns = (len(keys) + l.rows - 1) / l.rows
		l.starts = []vg.Length{0}
		for column := range l.columns {
			var width vg.Length
			for i := column; i < len(keys); i += l.columns {
				width = max(width, canvas.Width(l.keys[i].name, textSize))
			}
			l.starts = append(l.starts, l.starts[column]+keyWidth+width+gap)
		}
		if l.starts[l.columns] <= room {
			break
		}
	}
	return l
}

func (l legend) draw(c region, top vg.Length) {
	for i, k := range l.keys {
		left := c.Center().X - l.starts[l.columns]/2 + l.starts[i%l.columns]
		y := top - (vg.Length(i/l.columns)+0.5)*lineStep
		k.draw(c, vg.Point{X: left + keyWidth/2, Y: y})
		c.write(k.name, textSize, text.XLeft, vg.Point{X: left + keyWidth + 1, Y: y})
	}
}

// panels makes a canvas with a titled panel for each name, four to a row.
func (h Heading) panels(names []string, keys ...key) (*canvas.Canvas, []region) {
	const mostColumns, panelHeight, gap = 4, 118, 6
	rows := max(1, (len(names)+mostColumns-1)/mostColumns)
	columns := max(1, (len(names)+rows-1)/rows)
	width := max(columnWidth, pageWidth*vg.Length(columns)/mostColumns)
	body := h.frame(width, vg.Length(rows)*panelHeight, keys...)
	if len(names) == 0 {
		body.writeNotice(noRuns)
	}
	tiles := draw.Tiles{Cols: columns, Rows: rows, PadX: gap, PadY: gap / 2}
	panels := make([]region, len(names))
	for i, name := range names {
		tile := body.within(tiles.At(body.Canvas, i%columns, i/columns))
		tile.write(fit(name, textSize, tile.Size().X), textSize, text.XCenter, vg.Point{X: tile.Center().X, Y: tile.Max.Y - lineStep/2})
		panels[i] = tile.inset(0, 0, 0, lineStep+1)
	}
	return body.canvas, panels
}
