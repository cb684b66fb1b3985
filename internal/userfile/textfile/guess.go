package textfile

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Detectors that count letters need sentences, and a table has only a name or two
// that are not ASCII. So each code page is charged for what would be odd in a word,
// and the cheapest wins.

type codePage struct {
	namedEncoding
	// handicap breaks ties in favour of the code pages that more users have.
	handicap float64
	// A double-byte code page has its everyday characters from firstCommon to
	// lastCommon, and is charged commonCost for each.
	firstCommon, lastCommon int
	commonCost              float64
}

var (
	gbk       = codePage{namedEncoding{"gbk", simplifiedchinese.GBK}, 0.1, 0xb0a1, 0xd7f9, 0.2}
	codePages = []codePage{
		{namedEncoding: namedEncoding{"windows-1252", charmap.Windows1252}},
		{namedEncoding: namedEncoding{"windows-1250", charmap.Windows1250}, handicap: 0.3},
		{namedEncoding: namedEncoding{"macintosh", charmap.Macintosh}, handicap: 0.25},
		{namedEncoding: namedEncoding{"windows-1251", charmap.Windows1251}, handicap: 0.6},
		gbk,
		{namedEncoding{"shift_jis", japanese.ShiftJIS}, 0.2, 0x8140, 0x9872, 0.2},
		{namedEncoding{"big5", traditionalchinese.Big5}, 0.3, 0xa440, 0xc67e, 0.2},
		// Every Hangul syllable is also an everyday character of GBK, so it takes five to tell.
		{namedEncoding{"euc-kr", korean.EUCKR}, 0.55, 0xb0a1, 0xc8fe, 0.1},
	}
)

// What a character costs.
const (
	unusual    = 1
	unlikely   = 3
	impossible = 100
)

func guessCodePage(sample []byte) namedEncoding {
	best, least := codePages[0], math.Inf(1)
	for _, page := range codePages {
		if cost := page.cost(sample); cost < least {
			best, least = page, cost
		}
	}
	return best.namedEncoding
}

func (p codePage) cost(sample []byte) float64 {
	decoded, _ := p.NewDecoder().Bytes(sample)
	text := []rune(" " + string(decoded) + " ")
	cost := p.handicap
	for i, r := range text {
		switch {
		case r < utf8.RuneSelf:
		case r == utf8.RuneError || unicode.IsControl(r):
			cost += impossible
		case p.firstCommon > 0:
			cost += p.doubleByteCost(r)
			if isASCIILetter(text[i-1]) && isASCIILetter(text[i+1]) {
				cost += unusual
			}
		default:
			cost += singleByteCost(text[i-1], r, text[i+1])
		}
	}
	return cost
}

func (p codePage) doubleByteCost(r rune) float64 {
	const lowestTrail = 0xa1
	code, _ := p.NewEncoder().String(string(r))
	if len(code) != 2 {
		return unlikely
	}
	number := int(code[0])<<8 | int(code[1])
	// GBK and EUC-KR have rare characters between their everyday ones.
	between := p.firstCommon&0xff == lowestTrail && code[1] < lowestTrail
	switch {
	case number >= p.firstCommon && number <= p.lastCommon && !between:
		return p.commonCost
	case strings.ContainsRune("，。、：；（）－", r) || unicode.Is(unicode.Greek, r):
		return 2 * p.commonCost
	}
	return unlikely
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

func singleByteCost(before, r, after rune) (cost float64) {
	const (
		withinWords  = "–—’\u00a0\u00ad·×±°"
		rareLetters  = "ŽžŠšÐðÞþÝýŸÿƒªºˆˇµ"
		rareCyrillic = "ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕҐґ"
	)
	cyrillic := unicode.Is(unicode.Cyrillic, r)
	switch {
	case cyrillic && (isASCIILetter(before) || isASCIILetter(after) || strings.ContainsRune(rareCyrillic, r)):
		cost += unlikely
	case !cyrillic && before >= utf8.RuneSelf:
		cost += unusual
	}
	switch {
	case unicode.IsUpper(r) && unicode.IsLower(before):
		cost += unlikely
	case strings.ContainsRune(rareLetters, r), unicode.IsUpper(r) && unicode.IsUpper(before) && unicode.IsLower(after):
		cost += 0.7 * unusual
	case cyrillic && unicode.IsUpper(r) && unicode.IsUpper(before):
		cost += 0.2 * unusual
	case unicode.IsLetter(r) || strings.ContainsRune(withinWords, r):
	case unicode.IsLetter(before) && unicode.IsLetter(after):
		cost += unlikely
	case unicode.IsLetter(before) || unicode.IsLetter(after):
		cost += 0.4 * unusual
	}
	return cost
}

// mayBeDoubleByte reports whether valid UTF-8 could be so by chance, which
// happens to short words of a double-byte code page.
func mayBeDoubleByte(sample []byte, as namedEncoding) bool {
	const twoBytes = 0x7ff
	return !isSingleByte(as.Encoding) && !bytes.ContainsFunc(sample, func(r rune) bool { return r > twoBytes })
}

func isSingleByte(e encoding.Encoding) bool {
	_, ok := e.(*charmap.Charmap)
	return ok
}

// isChineseByChance reports whether valid UTF-8 is nonsense, such as "ϵͳ", and
// is everyday Chinese in GBK.
func isChineseByChance(sample []byte) bool {
	if !mayBeDoubleByte(sample, gbk.namedEncoding) {
		return false
	}
	decoded, _ := gbk.NewDecoder().Bytes(sample)
	if bytes.ContainsFunc(decoded, func(r rune) bool { return r >= utf8.RuneSelf && gbk.doubleByteCost(r) == unlikely }) {
		return false
	}
	for word := range strings.FieldsSeq(string(sample)) {
		if isLatinWord(word) {
			continue
		}
		text := []rune(word)
		for i := 1; i < len(text); i++ {
			if text[i-1] >= utf8.RuneSelf && text[i] >= utf8.RuneSelf && !goTogether(text[i-1], text[i]) {
				return true
			}
		}
	}
	return false
}

// isLatinWord reports whether a word has plain letters, and besides only Latin ones and
// their accents, as in Vietnamese, Romanian and Azerbaijani.
func isLatinWord(word string) bool {
	return strings.ContainsFunc(word, isASCIILetter) && !strings.ContainsFunc(word, func(r rune) bool {
		return r >= utf8.RuneSelf && !unicode.In(r, unicode.Latin, unicode.Inherited)
	})
}

// alphabets hold the letters in living use that UTF-8 writes in two bytes.
// Symbols of Latin-1 go with any of them.
var alphabets = [][2]rune{{0xc0, 0x17f}, {0x386, 0x3ce}, {0x400, 0x4ff}, {0x531, 0x587}, {0x5d0, 0x5ea}, {0x621, 0x6d3}}

func goTogether(a, b rune) bool {
	isSymbol := func(r rune) bool { return r < 0xc0 || r == '×' }
	alphabetOf := func(r rune) int {
		return slices.IndexFunc(alphabets, func(ends [2]rune) bool { return r >= ends[0] && r <= ends[1] })
	}
	return isSymbol(a) || isSymbol(b) || alphabetOf(a) >= 0 && alphabetOf(a) == alphabetOf(b)
}

// wordInUTF8 returns a word that the guess would garble, as in files that were joined.
func wordInUTF8(sample []byte, guess namedEncoding) string {
	for word := range bytes.FieldsSeq(sample) {
		if utf8.Valid(word) && !mayBeDoubleByte(word, guess) {
			return string(word)
		}
	}
	return ""
}
