package canvas

import (
	"fmt"
	"hash/crc32"
	"image/color"
	"slices"
	"unicode/utf16"

	"gonum.org/v1/plot/vg"
)

// pdfPage collects the resources that a page's content uses.
type pdfPage struct {
	// The code of glyphs[i] is i+1, since 0 stands for a missing glyph.
	glyphs []*glyph
	alphas []uint8
}

// PDF returns the canvas as a one-page PDF 1.4 file without a date. Its text is
// real text, in an embedded TrueType subset, as publishers ask.
func (s *Canvas) PDF() []byte {
	var page pdfPage
	content := []byte("1 J 1 j\n")
	for _, drawn := range s.shapes {
		content = append(drawn.appendPDF(content, &page), '\n')
	}
	var states []byte
	for _, alpha := range page.alphas {
		states = fmt.Appendf(states, "/A%d<</ca %.2f>>", alpha, float64(alpha)/0xff)
	}
	objects := []string{
		"<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Kids[3 0 R]/Count 1>>",
		fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %g %g]/Contents 4 0 R/Resources<</Font<</F 6 0 R>>/ExtGState<<%s>>>>>>", s.width, s.height, states),
		pdfStream("", content),
		fmt.Sprintf("<</Title<FEFF%s>/Producer(paretogrid)>>", utf16Hex(s.title)),
	}
	return pdfFile(append(objects, page.fontObjects(s.face)...))
}

// pdfFile numbers the objects from 1. The first is the catalog, the fifth the file's properties.
func pdfFile(objects []string) []byte {
	out := []byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
	table := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table = fmt.Appendf(table, "%010d 00000 n \n", len(out))
		out = fmt.Appendf(out, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(out, "%strailer\n<</Size %d/Root 1 0 R/Info 5 0 R>>\nstartxref\n%d\n%%%%EOF\n", table, len(objects)+1, len(out))
}

func pdfStream(entries string, data []byte) string {
	packed := deflate(data)
	return fmt.Sprintf("<<%s/Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream", entries, len(packed), packed)
}

func utf16Hex(text string) []byte {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = fmt.Appendf(out, "%04X", unit)
	}
	return out
}

// fontObjects returns objects 6 to 10.
func (p *pdfPage) fontObjects(face *Typeface) []string {
	file := trueTypeSubset(p.glyphs)
	name := subsetTag(file) + "+" + face.name
	var widths []byte
	for _, g := range p.glyphs {
		widths = fmt.Appendf(widths, "%.1f ", float64(g.advance)*1000/unitsPerEm)
	}
	return []string{
		"<</Type/Font/Subtype/Type0/BaseFont/" + name + "/Encoding/Identity-H/DescendantFonts[7 0 R]/ToUnicode 10 0 R>>",
		"<</Type/Font/Subtype/CIDFontType2/BaseFont/" + name + "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>" +
			"/FontDescriptor 8 0 R/CIDToGIDMap/Identity/W[1[" + string(widths) + "]]>>",
		"<</Type/FontDescriptor/FontName/" + name + "/Flags 4/FontBBox[-544 -303 1302 980]/ItalicAngle 0" +
			"/Ascent 905/Descent -212/CapHeight 688/StemV 80/FontFile2 9 0 R>>",
		pdfStream(fmt.Sprintf("/Length1 %d", len(file)), file),
		pdfStream("", p.unicodeMap()),
	}
}

// subsetTag tells different subsets apart, so that a document with several figures keeps each.
func subsetTag(file []byte) string {
	digest := crc32.ChecksumIEEE(file)
	tag := make([]byte, 6)
	for i := range tag {
		tag[i] = 'A' + byte(digest%26)
		digest /= 26
	}
	return string(tag)
}

// unicodeMap lets readers search and copy the text.
func (p *pdfPage) unicodeMap() []byte {
	out := []byte("/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n" +
		"/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n" +
		"/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n")
	for i, g := range p.glyphs {
		out = fmt.Appendf(out, "1 beginbfchar <%04X> <%s> endbfchar\n", i+1, utf16Hex(string(g.character)))
	}
	return append(out, "endcmap CMapName currentdict /CMap defineresource pop end end\n"...)
}

func (p *pdfPage) code(g *glyph) int {
	if i := slices.Index(p.glyphs, g); i >= 0 {
		return i + 1
	}
	p.glyphs = append(p.glyphs, g)
	return len(p.glyphs)
}

func appendPDFColor(out []byte, c color.NRGBA, operator string) []byte {
	return fmt.Appendf(out, "%.3g %.3g %.3g %s ", float64(c.R)/0xff, float64(c.G)/0xff, float64(c.B)/0xff, operator)
}

func appendPDFLine(out []byte, line []vg.Point) []byte {
	operator := " m "
	for _, p := range line {
		out = append(appendPoint(out, p.X, p.Y), operator...)
		operator = " l "
	}
	return out
}

func (p pen) selectInPDF(out []byte) []byte {
	return fmt.Appendf(appendPDFColor(out, p.color, "RG"), "%.2f w %.2f 0 d ", p.width, p.dashes)
}

func (s *stroke) appendPDF(out []byte, _ *pdfPage) []byte {
	out = s.selectInPDF(out)
	for _, line := range s.lines {
		out = appendPDFLine(out, line)
	}
	return append(out, 'S')
}

func (f *fill) appendPDF(out []byte, page *pdfPage) []byte {
	out = append(out, "q "...)
	if f.color.A != 0xff {
		if !slices.Contains(page.alphas, f.color.A) {
			page.alphas = append(page.alphas, f.color.A)
		}
		out = fmt.Appendf(out, "/A%d gs ", f.color.A)
	}
	return append(appendPDFLine(appendPDFColor(out, f.color, "rg"), f.outline), "f Q"...)
}

func (m *markers) appendPDF(out []byte, page *pdfPage) []byte {
	if m.marker == Dot {
		dots := stroke{pen: m.dots()}
		for _, center := range m.centers {
			dots.lines = append(dots.lines, []vg.Point{center, center})
		}
		return dots.appendPDF(out, page)
	}
	out = appendPDFColor(out, m.color, "rg")
	outline := appendPDFLine(nil, m.outline())
	for _, center := range m.centers {
		out = append(appendPoint(append(out, "q 1 0 0 1 "...), center.X, center.Y), " cm "...)
		out = append(append(out, outline...), "f Q\n"...)
	}
	return out
}

func (l *label) appendPDF(out []byte, page *pdfPage) []byte {
	direction := "1 0 0 1"
	if l.turned {
		direction = "0 1 -1 0"
	}
	out = appendPDFColor(out, l.color, "rg")
	for _, run := range l.runs() {
		out = fmt.Appendf(out, "BT /F %.2f Tf %s ", run.size, direction)
		out = append(appendPoint(out, run.start.X, run.start.Y), " Tm <"...)
		for _, g := range run.glyphs {
			out = fmt.Appendf(out, "%04X", page.code(g))
		}
		out = append(out, "> Tj ET "...)
	}
	return out
}
