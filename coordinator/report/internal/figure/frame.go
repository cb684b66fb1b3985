package figure

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// Heading is a figure's style, and the text above and below it. In a journal's
// style that text is left to the caption, and the note is the canvas's Note.
type Heading struct {
	Style layout.Style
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

func keyLine(at vg.Point) []vg.Point {
	half := vg.Point{X: keyWidth/2 - 1.5}
	return []vg.Point{at.Sub(half), at.Add(half)}
}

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
	width = min(width, h.Style.PageWidth())
	room, step := width-2*margin, lineStep(h.Style)
	titleFont, noteFont := h.Style.Text(), h.Style.Small()
	titleFont.Size++
	var titles, notes []string
	if !h.Style.Journal() {
		titles, notes = wrap(h.Title, titleFont, room, 2), wrap(h.Note, noteFont, room, 6)
	}
	legend := newLegend(keys, h.Style.Text(), room)
	above := vg.Length(len(titles))*step + margin
	below := vg.Length(legend.rows+len(notes))*step + 2
	height := min(above+bodyHeight+below+2*margin, h.Style.PageHeight()-captionRoom)
	page := canvas.New(h.Title, titleFont.Face, width, height)
	if h.Style.Journal() {
		page.Note = strings.TrimSpace(h.Note)
	}
	all := region{draw.New(page), page, h.Style}.inset(margin, margin, margin, margin)
	for i, line := range titles {
		all.write(line, titleFont, text.XCenter, vg.Point{X: all.Center().X, Y: all.Max.Y - (vg.Length(i)+0.5)*step})
	}
	legend.draw(all, all.Min.Y+vg.Length(legend.rows+len(notes))*step)
	for i, line := range notes {
		all.writeIn(darkGrey, line, noteFont, text.XCenter, vg.Point{X: all.Center().X, Y: all.Min.Y + (vg.Length(len(notes)-i)-0.5)*step})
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
func newLegend(keys []key, font canvas.Font, room vg.Length) legend {
	const gap = 6
	l := legend{keys: slices.Clone(keys)}
	for i := range l.keys {
		l.keys[i].name = fit(keys[i].name, font, room-keyWidth-gap)
	}
	for l.rows < len(keys) {
		l.rows++
		l.columns = (len(keys) + l.rows - 1) / l.rows
		l.starts = []vg.Length{0}
		for column := range l.columns {
			var width vg.Length
			for i := column; i < len(keys); i += l.columns {
				width = max(width, font.Width(l.keys[i].name))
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
		y := top - (vg.Length(i/l.columns)+0.5)*lineStep(c.style)
		k.draw(c, vg.Point{X: left + keyWidth/2, Y: y})
		c.write(k.name, c.style.Text(), text.XLeft, vg.Point{X: left + keyWidth + 1, Y: y})
	}
}

// panels makes a canvas with a titled panel for each name, each taller than usual by extraHeight.
func (h Heading) panels(names []string, extraHeight vg.Length, keys ...key) (*canvas.Canvas, []region) {
	const panelWidth, leastWidth, panelHeight, mostRows, gap = 129, 112, 118, 4, 6
	// Panels get narrower than is good only to keep many of them on one page.
	mostColumns := int(h.Style.PageWidth() / leastWidth)
	if len(names) > mostColumns*mostRows && h.Style.Journal() {
		mostColumns++
	}
	rows := max(1, (len(names)+mostColumns-1)/mostColumns)
	columns := max(1, (len(names)+rows-1)/rows)
	width := h.Style.ColumnWidth()
	if vg.Length(columns)*leastWidth > width {
		width = vg.Length(columns) * panelWidth
	}
	font, step := h.Style.Text(), lineStep(h.Style)
	// Names that differ in the middle must not be cut there, so long ones get a second line.
	nameRoom := (min(width, h.Style.PageWidth())-2*margin+gap)/vg.Length(columns) - gap
	nameHeight := step
	if slices.ContainsFunc(names, func(name string) bool { return len(wrap(name, font, nameRoom, 2)) > 1 }) {
		nameHeight += step
	}
	body := h.frame(width, vg.Length(rows)*(panelHeight+extraHeight+nameHeight-step), keys...)
	if len(names) == 0 {
		body.writeNotice(noRuns)
	}
	tiles := draw.Tiles{Cols: columns, Rows: rows, PadX: gap, PadY: gap / 2}
	panels := make([]region, len(names))
	for i, name := range names {
		tile := body.within(tiles.At(body.Canvas, i%columns, i/columns))
		panels[i] = tile.inset(0, 0, 0, nameHeight+1)
		lines := wrap(name, font, nameRoom, 2)
		for n, line := range lines {
			tile.write(line, font, text.XCenter, vg.Point{X: tile.Center().X, Y: panels[i].Max.Y + 1 + (vg.Length(len(lines)-n)-0.5)*step})
		}
	}
	return body.canvas, panels
}
