package canvas

import (
	_ "embed" // for the one font that no Go module has
	"fmt"
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmroman8regular"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// unitsPerEm is the grid that all outlines are scaled to.
const unitsPerEm = 2048

// glyph is a character's outline, of lines and quadratic curves. A raw
// fixed.Int26_6 is one font unit, and y points down.
type glyph struct {
	character rune
	advance   int
	outline   sfnt.Segments
}

// Typeface is a font file that is part of the binary.
type Typeface struct {
	// name is for PDF files, and families for SVG files, which embed no font.
	name, families string
	parsed         func() *sfnt.Font
	// fallback has letters that this one lacks. It may be nil.
	fallback *Typeface
	// spellings caches spell.
	spellings memo[rune, []*glyph]
}

//go:embed fonts/LinLibertine_R.otf
var libertineFile []byte

// The typefaces. Sans has the widths of Arial and Helvetica.
var (
	Sans           = newTypeface("LiberationSans", "Liberation Sans,Arial,Helvetica,sans-serif", liberationsansregular.TTF, nil)
	Times          = newTypeface("LiberationSerif", "Liberation Serif,Times New Roman,Times,serif", liberationserifregular.TTF, nil)
	Libertine      = newTypeface("LinLibertineO", "Linux Libertine O,Libertinus Serif,"+Times.families, libertineFile, Times)
	ComputerModern = newTypeface("LMRoman8-Regular", "Latin Modern Roman,CMU Serif,"+Times.families, lmroman8regular.TTF, Times)
)

func newTypeface(name, families string, file []byte, fallback *Typeface) *Typeface {
	return &Typeface{name: name, families: families, fallback: fallback, parsed: sync.OnceValue(func() *sfnt.Font {
		parsed, err := sfnt.Parse(file)
		if err != nil {
			panic(err) // The font is part of the binary.
		}
		return parsed
	})}
}

// spell returns the glyph of a character. One that the typeface lacks is spelt
// by its code, as in [53D8], so that different names never look the same.
func (t *Typeface) spell(character rune) []*glyph {
	return t.spellings.get(character, func() []*glyph {
		for face := t; face != nil; face = face.fallback {
			if g := face.loadGlyph(character); g != nil {
				return []*glyph{g}
			}
		}
		return t.glyphs(fmt.Sprintf("[%04X]", character))
	})
}

func (t *Typeface) glyphs(text string) []*glyph {
	all := make([]*glyph, 0, len(text))
	for _, character := range text {
		all = append(all, t.spell(character)...)
	}
	return all
}

func (t *Typeface) loadGlyph(character rune) *glyph {
	var buffer sfnt.Buffer
	index, err := t.parsed().GlyphIndex(&buffer, character)
	if err != nil || index == 0 {
		return nil
	}
	advance, err := t.parsed().GlyphAdvance(&buffer, index, fixed.Int26_6(unitsPerEm), font.HintingNone)
	if err != nil {
		return nil
	}
	outline, err := t.parsed().LoadGlyph(&buffer, index, fixed.Int26_6(unitsPerEm), nil)
	if err != nil {
		return nil
	}
	return &glyph{character, int(advance), quadratic(outline)}
}

// quadratic replaces each cubic curve by two quadratic ones with the same end
// tangents, since PDF files get a TrueType subset.
func quadratic(outline sfnt.Segments) sfnt.Segments {
	towards := func(from, to fixed.Point26_6, quarters fixed.Int26_6) fixed.Point26_6 {
		return fixed.Point26_6{X: from.X + (to.X-from.X)*quarters/4, Y: from.Y + (to.Y-from.Y)*quarters/4}
	}
	var converted sfnt.Segments
	var pen fixed.Point26_6
	for _, segment := range outline {
		switch segment.Op {
		case sfnt.SegmentOpCubeTo:
			end := segment.Args[2]
			first, second := towards(pen, segment.Args[0], 3), towards(end, segment.Args[1], 3)
			converted, pen = append(converted,
				sfnt.Segment{Op: sfnt.SegmentOpQuadTo, Args: [3]fixed.Point26_6{first, towards(first, second, 2)}},
				sfnt.Segment{Op: sfnt.SegmentOpQuadTo, Args: [3]fixed.Point26_6{second, end}}), end
		case sfnt.SegmentOpQuadTo:
			converted, pen = append(converted, segment), segment.Args[1]
		default:
			converted, pen = append(converted, segment), segment.Args[0]
		}
	}
	return converted
}

// memo keeps the first value made for each key. It is safe for concurrent use.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, build func() V) V {
	value, ok := m.values.Load(key)
	if !ok {
		value, _ = m.values.LoadOrStore(key, build())
	}
	return value.(V)
}
