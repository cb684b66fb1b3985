package canvas

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// These are in units of the font size.
const (
	// LineHeight is the height of a line of text.
	LineHeight = 1.2
	// baselineHeight puts capitals and digits in the middle of their line.
	baselineHeight = 0.24
	exponentSize   = 0.75
	exponentRise   = 0.38
)

// exponentMark comes before raised text. Clean removes it from users' text.
const exponentMark = "\x01"

// Power returns text that is drawn with the exponent raised.
func Power(base, exponent string) string { return base + exponentMark + exponent }

// Clean makes a user's text one line that every format can hold.
func Clean(text string) string {
	visible := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
	return strings.Join(strings.Fields(visible), " ")
}

// Width measures a line of text.
func Width(line string, size vg.Length) vg.Length {
	base, exponent, _ := strings.Cut(line, exponentMark)
	return size * (advance(base) + exponentSize*advance(exponent))
}

func advance(text string) vg.Length {
	units := 0
	for _, character := range text {
		for _, g := range spell(character) {
			units += g.advance
		}
	}
	return vg.Length(units) / unitsPerEm
}

// TextStyle returns a black style that draws on this canvas. Any rotation is
// taken as a quarter turn to the left.
func (s *Canvas) TextStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Size: size}, Handler: textHandler{s}}
}

// label is a line of text. The point on its baseline at the fraction align of
// its width is at anchor.
type label struct {
	text   string
	size   vg.Length
	color  color.NRGBA
	anchor vg.Point
	align  vg.Length
	turned bool
}

// offset returns the point so far along and above the baseline from the text's start.
func (l *label) offset(along, above vg.Length) vg.Point {
	along -= l.align * Width(l.text, l.size)
	if l.turned {
		return l.anchor.Add(vg.Point{X: -above, Y: along})
	}
	return l.anchor.Add(vg.Point{X: along, Y: above})
}

// textRun is text of one size.
type textRun struct {
	glyphs []*glyph
	size   vg.Length
	start  vg.Point
}

func (l *label) runs() []textRun {
	base, exponent, raised := strings.Cut(l.text, exponentMark)
	runs := []textRun{{glyphs(base), l.size, l.offset(0, 0)}}
	if raised {
		runs = append(runs, textRun{glyphs(exponent), exponentSize * l.size, l.offset(Width(base, l.size), exponentRise*l.size)})
	}
	return runs
}

// Text is a drawn line of text, and the room that its letters take.
type Text struct {
	Text string
	Box  vg.Rectangle
}

// Texts returns the text on the canvas, so that a layout can be checked.
func (s *Canvas) Texts() []Text {
	var texts []Text
	for _, drawn := range s.shapes {
		if l, ok := drawn.(*label); ok {
			a, b := l.offset(0, -0.2*l.size), l.offset(Width(l.text, l.size), 0.75*l.size)
			box := vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: a.Y}, Max: vg.Point{X: max(a.X, b.X), Y: b.Y}}
			texts = append(texts, Text{strings.ReplaceAll(l.text, exponentMark, "^"), box})
		}
	}
	return texts
}

// textHandler is the text.Handler of a canvas.
type textHandler struct{ canvas *Canvas }

func (textHandler) Cache() *font.Cache { return font.DefaultCache }

func (textHandler) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: LineHeight * f.Size, Height: LineHeight * f.Size}
}

func (textHandler) Lines(line string) []string { return []string{line} }

func (textHandler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return Width(line, f.Size), LineHeight * f.Size, 0
}

func (h textHandler) Draw(_ vg.Canvas, line string, style text.Style, at vg.Point) {
	if line == "" {
		return
	}
	l := &label{text: line, size: style.Font.Size, color: toNRGBA(style.Color), anchor: at, align: -vg.Length(style.XAlign), turned: style.Rotation != 0}
	rise := (vg.Length(style.YAlign)*LineHeight + baselineHeight) * l.size
	if l.turned {
		l.anchor.X -= rise
	} else {
		l.anchor.Y += rise
	}
	h.canvas.shapes = append(h.canvas.shapes, l)
}
