// Package layout describes the pages that tables and figures are made to fit.
package layout

import (
	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/internal/display"
)

// Style is a kind of page.
type Style int

// The styles. Plain is for a screen, or any paper in two columns.
const (
	Plain Style = iota
	IEEE
	ACM
	LNCS
)

// page has lengths in PDF points, rounded down from the class's own in TeX's smaller points.
type page struct {
	name string
	// class is the LaTeX class, with its options.
	class                 string
	column, width, height vg.Length
	text, small           canvas.Font
}

// leastJournalSize is the smallest type that publishers accept.
const leastJournalSize = 7

func journal(name, class string, face *canvas.Typeface, column, width, height vg.Length) page {
	return page{
		name, class, column, width, height,
		canvas.Font{Face: face, Size: 8, ScriptSize: leastJournalSize},
		canvas.Font{Face: face, Size: leastJournalSize, ScriptSize: leastJournalSize},
	}
}

var pages = [...]page{
	Plain: {
		display.PlainStyle, "", 252, 516, 900,
		canvas.Font{Face: canvas.Sans, Size: 7, ScriptSize: 5.25}, canvas.Font{Face: canvas.Sans, Size: 6, ScriptSize: 4.5},
	},
	IEEE: journal(display.IEEEStyle, `{IEEEtran}`, canvas.Times, 251, 514, 669),
	ACM:  journal(display.ACMStyle, `[sigconf]{acmart}`, canvas.Libertine, 240, 504, 623),
	LNCS: journal(display.LNCSStyle, `{llncs}`, canvas.ComputerModern, 345, 345, 547),
}

// Named returns the style of one of display.Styles. Any other name, as a later release may store, is Plain.
func Named(name string) Style {
	for style, p := range pages {
		if p.name == name {
			return Style(style)
		}
	}
	return Plain
}

// Journal reports whether the style is a publisher's, whose captions say what a plain figure says itself.
func (s Style) Journal() bool { return s != Plain }

// Class is what follows \documentclass in a paper of a journal's style.
func (s Style) Class() string { return pages[s].class }

// ColumnWidth is the width of a column of text.
func (s Style) ColumnWidth() vg.Length { return pages[s].column }

// PageWidth is the width of all columns together.
func (s Style) PageWidth() vg.Length { return pages[s].width }

// PageHeight is the height of a column.
func (s Style) PageHeight() vg.Length { return pages[s].height }

// Float names the LaTeX environment, "table" or "figure", for something of this width.
func (s Style) Float(kind string, width vg.Length) string {
	if width > s.ColumnWidth() && s.PageWidth() > s.ColumnWidth() {
		return kind + "*"
	}
	return kind
}

// Text is the font of labels and legends.
func (s Style) Text() canvas.Font { return pages[s].text }

// Small is the font of notes and of numbers in tight places.
func (s Style) Small() canvas.Font { return pages[s].small }
