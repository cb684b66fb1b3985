package canvas

import (
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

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
	exponentRise   = 0.38
	subscriptRise  = -0.2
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

// Font is a typeface at a size. Exponents and subscripts have ScriptSize.
type Font struct {
	Face             *Typeface
	Size, ScriptSize vg.Length
}

// splitScript parts a line from the exponent or the subscript digit at its end,
// whose baseline is higher by a share of the font's size.
func splitScript(line string) (base, script string, rise vg.Length) {
	if base, exponent, raised := strings.Cut(line, exponentMark); raised {
		return base, exponent, exponentRise
	}
	// A font's own subscripts would be too small for print.
	if last, size := utf8.DecodeLastRuneInString(line); '₀' <= last && last <= '₉' {
		return line[:len(line)-size], string('0' + last - '₀'), subscriptRise
	}
	return line, "", 0
}

// Width measures a line of text.
func (f Font) Width(line string) vg.Length {
	base, script, _ := splitScript(line)
	return f.Size*f.Face.advance(base) + f.ScriptSize*f.Face.advance(script)
}

func (t *Typeface) advance(text string) vg.Length {
	units := 0
	for _, character := range text {
		for _, g := range t.spell(character) {
			units += g.advance
		}
	}
	return vg.Length(units) / unitsPerEm
}

// TextStyle returns a black style that draws on this canvas, in a size of the
// canvas's typeface. Any rotation is taken as a quarter turn to the left.
func (s *Canvas) TextStyle(f Font) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Size: f.Size}, Handler: textHandler{s, f}}
}

// label is a line of text. The point on its baseline at the fraction align of
// its width is at anchor.
type label struct {
	text   string
	font   Font
	color  color.NRGBA
	anchor vg.Point
	align  vg.Length
	turned bool
}

// offset returns the point so far along and above the baseline from the text's start.
func (l *label) offset(along, above vg.Length) vg.Point {
	along -= l.align * l.font.Width(l.text)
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
	base, script, rise := splitScript(l.text)
	runs := []textRun{{l.font.Face.glyphs(base), l.font.Size, l.offset(0, 0)}}
	if script != "" {
		runs = append(runs, textRun{l.font.Face.glyphs(script), l.font.ScriptSize, l.offset(l.font.Width(base), rise*l.font.Size)})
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
			a, b := l.offset(0, -0.2*l.font.Size), l.offset(l.font.Width(l.text), 0.75*l.font.Size)
			box := vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: a.Y}, Max: vg.Point{X: max(a.X, b.X), Y: b.Y}}
			texts = append(texts, Text{strings.ReplaceAll(l.text, exponentMark, "^"), box})
		}
	}
	return texts
}

// textHandler is the text.Handler of a canvas.
type textHandler struct {
	canvas *Canvas
	font   Font
}

func (textHandler) Cache() *font.Cache { return font.DefaultCache }

func (textHandler) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: LineHeight * f.Size, Height: LineHeight * f.Size}
}

func (textHandler) Lines(line string) []string { return []string{line} }

func (h textHandler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return h.font.Width(line), LineHeight * f.Size, 0
}

func (h textHandler) Draw(_ vg.Canvas, line string, style text.Style, at vg.Point) {
	if line == "" {
		return
	}
	l := &label{text: line, font: h.font, color: toNRGBA(style.Color), anchor: at, align: -vg.Length(style.XAlign), turned: style.Rotation != 0}
	rise := (vg.Length(style.YAlign)*LineHeight + baselineHeight) * l.font.Size
	if l.turned {
		l.anchor.X -= rise
	} else {
		l.anchor.Y += rise
	}
	h.canvas.shapes = append(h.canvas.shapes, l)
}
