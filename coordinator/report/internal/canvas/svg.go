package canvas

import (
	"fmt"
	"html"
	"image/color"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
)

// SVG returns the canvas as one svg element, which is a file as it is and can
// also stand in an HTML page: it has no identifiers and no style sheet.
func (s *Canvas) SVG() []byte {
	out := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g" role="img" `+
		`font-family="%[4]s" stroke-linecap="round" stroke-linejoin="round">`+"\n"+
		`<title>%[3]s</title>`+"\n"+`<rect width="%[1]g" height="%[2]g" fill="#fff"/>`+"\n", s.width, s.height, html.EscapeString(s.title), s.face.families)
	for _, drawn := range s.shapes {
		out = append(drawn.appendSVG(out, s.height), '\n')
	}
	return append(out, "</svg>\n"...)
}

func hexColor(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// appendSVGLine relies on further points after a move being lines.
func appendSVGLine(out []byte, line []vg.Point, height vg.Length) []byte {
	separator := byte('M')
	for _, p := range line {
		out = appendPoint(append(out, separator), p.X, height-p.Y)
		separator = ' '
	}
	return out
}

// openSVGPath leaves the path's data open.
func (p pen) openSVGPath(out []byte) []byte {
	out = fmt.Appendf(out, `<path fill="none" stroke="%s" stroke-width="%.3g"`, hexColor(p.color), p.width)
	if len(p.dashes) > 0 {
		out = fmt.Appendf(out, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dashes), "[]"))
	}
	return append(out, ` d="`...)
}

func (s *stroke) appendSVG(out []byte, height vg.Length) []byte {
	out = s.openSVGPath(out)
	for _, line := range s.lines {
		out = appendSVGLine(out, line, height)
	}
	return append(out, `"/>`...)
}

func (f *fill) appendSVG(out []byte, height vg.Length) []byte {
	out = fmt.Appendf(out, `<path fill="%s"`, hexColor(f.color))
	if f.color.A != 0xff {
		out = fmt.Appendf(out, ` fill-opacity="%.2f"`, float64(f.color.A)/0xff)
	}
	return append(appendSVGLine(append(out, ` d="`...), f.outline, height), `z"/>`...)
}

func (m *markers) appendSVG(out []byte, height vg.Length) []byte {
	// Each marker is a move to its first corner, and then the same relative steps.
	var first vg.Point
	var steps []byte
	if m.marker == Dot {
		out, steps = m.dots().openSVGPath(out), []byte("h.01")
	} else {
		out = fmt.Appendf(out, `<path fill="%s" d="`, hexColor(m.color))
		outline := m.outline()
		first = outline[0]
		for i := 1; i < len(outline); i++ {
			steps = appendPoint(append(steps, 'l'), outline[i].X-outline[i-1].X, outline[i-1].Y-outline[i].Y)
		}
		steps = append(steps, 'z')
	}
	for _, center := range m.centers {
		out = append(appendPoint(append(out, 'M'), center.X+first.X, height-center.Y-first.Y), steps...)
	}
	return append(out, `"/>`...)
}

func (l *label) appendSVG(out []byte, height vg.Length) []byte {
	if l.turned {
		out = append(appendPoint(append(out, `<text transform="matrix(0 -1 1 0 `...), l.anchor.X, height-l.anchor.Y), `)"`...)
	} else {
		out = appendTenths(append(out, `<text x="`...), l.anchor.X)
		out = append(appendTenths(append(out, `" y="`...), height-l.anchor.Y), '"')
	}
	out = append(appendTenths(append(out, ` font-size="`...), l.font.Size), '"')
	switch l.align {
	case 0.5:
		out = append(out, ` text-anchor="middle"`...)
	case 1:
		out = append(out, ` text-anchor="end"`...)
	}
	if l.color != (color.NRGBA{A: 0xff}) {
		out = fmt.Appendf(out, ` fill="%s"`, hexColor(l.color))
	}
	base, script, rise := splitScript(html.EscapeString(l.text))
	// A viewer that has none of the fonts must not draw wider than was laid out.
	// Spelt-out characters were given more room than they take.
	if script == "" && len(l.font.Face.glyphs(l.text)) == utf8.RuneCountInString(l.text) {
		out = append(appendTenths(append(out, ` textLength="`...), l.font.Width(l.text)), `" lengthAdjust="spacingAndGlyphs"`...)
	}
	out = append(append(out, '>'), base...)
	if script != "" {
		out = fmt.Appendf(out, `<tspan dy="%.1f" font-size="%.1f">%s</tspan>`, -rise*l.font.Size, l.font.ScriptSize, script)
	}
	return append(out, "</text>"...)
}
