package canvas

import (
	"fmt"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// unitsPerEm is the grid of Liberation Sans.
const unitsPerEm = 2048

// glyph is a character's outline. A raw fixed.Int26_6 is one font unit, and y points down.
type glyph struct {
	character rune
	advance   int
	outline   sfnt.Segments
}

var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // The font is part of the binary.
	}
	return parsed
})

// spellings caches spell.
var spellings memo[rune, []*glyph]

// spell returns the glyph of a character. One that the typeface lacks is spelt
// by its code, as in [53D8], so that different names never look the same.
func spell(character rune) []*glyph {
	return spellings.get(character, func() []*glyph {
		if g := loadGlyph(character); g != nil {
			return []*glyph{g}
		}
		return glyphs(fmt.Sprintf("[%04X]", character))
	})
}

func glyphs(text string) []*glyph {
	all := make([]*glyph, 0, len(text))
	for _, character := range text {
		all = append(all, spell(character)...)
	}
	return all
}

func loadGlyph(character rune) *glyph {
	var buffer sfnt.Buffer
	index, err := typeface().GlyphIndex(&buffer, character)
	if err != nil || index == 0 {
		return nil
	}
	advance, err := typeface().GlyphAdvance(&buffer, index, fixed.Int26_6(unitsPerEm), font.HintingNone)
	if err != nil {
		return nil
	}
	outline, err := typeface().LoadGlyph(&buffer, index, fixed.Int26_6(unitsPerEm), nil)
	if err != nil {
		return nil
	}
	return &glyph{character, int(advance), outline}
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
