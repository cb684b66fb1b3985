package textfile

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/unpack"
)

// namedEncoding has no encoding where the user has given none.
type namedEncoding struct {
	name string
	encoding.Encoding
}

// pythonNames are the names of Python and Windows that no standard has.
var pythonNames = map[string]string{
	"cp936": "gbk", "cp932": "shift_jis", "shift-jis": "shift_jis", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1",
	"utf-8-sig": "utf-8", "mac-roman": "macintosh", "macroman": "macintosh",
}

func findEncoding(name string) (namedEncoding, error) {
	if name == "" {
		return namedEncoding{}, nil
	}
	lower := strings.ToLower(name)
	lower = cmp.Or(pythonNames[strings.ReplaceAll(lower, "_", "-")], lower)
	if found, err := htmlindex.Get(lower); err == nil && found != encoding.Replacement {
		canonical, _ := htmlindex.Name(found)
		return namedEncoding{canonical, found}, nil
	}
	if found, _ := ianaindex.IANA.Encoding(lower); found != nil {
		return namedEncoding{lower, found}, nil
	}
	return namedEncoding{}, badinput.Errorf("unknown encoding %s; give one such as utf-8, windows-1252, windows-1251, gbk, big5, shift_jis or euc-kr", Quote(name))
}

// decodeAny is Decode for text that may be in a legacy code page.
func decodeAny(name string, data []byte, given namedEncoding) (File, error) {
	marked := isUTF32(data) || utf16Order(data) != nil || bytes.HasPrefix(data, []byte("\ufeff"))
	if marked || given.name == "utf-8" || unpack.Format(data) != "" {
		return Decode(name, data)
	}
	sample := sampleOf(data)
	valid := utf8.Valid(data)
	switch {
	case strings.HasPrefix(given.name, "utf-16"):
		return decodeAs(name, data, given)
	case len(sample) == 0 || bytes.IndexByte(data, 0) >= 0:
		return Decode(name, data)
	case given.Encoding != nil && valid && !mayBeDoubleByte(sample, given):
		// One flag serves all of a command's files, and some may be our own.
		file, err := Decode(name, data)
		file.Notes = append(file.Notes, file.Notef(0, "is valid UTF-8, and is read as that and not as %s", given.name))
		return file, err
	case given.Encoding != nil:
		return decodeAs(name, data, given)
	case valid && !isChineseByChance(sample):
		return Decode(name, data)
	case bytes.ContainsFunc(sample, isBinary):
		return File{}, badinput.Errorf("%s is not text, and its format is not one that is known", name)
	}
	return decodeByGuess(name, data, sample)
}

func isBinary(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", r) }

func decodeByGuess(name string, data, sample []byte) (File, error) {
	guess, reason := gbk.namedEncoding, "is valid UTF-8, but makes no sense as that"
	if !utf8.Valid(data) {
		guess, reason = guessCodePage(sample), "is not UTF-8"
		if word := wordInUTF8(sample, guess); word != "" {
			return File{}, badinput.Errorf("%s mixes UTF-8, as in %s, with a legacy code page; save it in one encoding, or name that with --encoding", name, Quote(word))
		}
	}
	file, err := decodeAs(name, data, guess)
	if err != nil {
		return File{}, err
	}
	for word := range bytes.FieldsSeq(sampleOf([]byte(file.Text))) {
		file.Notes = append(file.Notes, file.Notef(0, "%s, so it is read as %s, which gives %s; --encoding names another", reason, guess.name, Quote(string(word))))
		break
	}
	return file, nil
}

func decodeAs(name string, data []byte, as namedEncoding) (File, error) {
	decoded, err := as.NewDecoder().Bytes(data)
	if err != nil {
		return File{}, badinput.Errorf("%s is not %s: %w", name, as.name, err)
	}
	file, err := Decode(name, decoded)
	if at := strings.IndexRune(file.Text, utf8.RuneError); at >= 0 {
		return File{}, file.Errorf(strings.Count(file.Text[:at], "\n")+1, "this line is not %s; --encoding names another encoding", as.name)
	}
	return file, err
}

// sampleOf returns the first few distinct words that are not ASCII, each followed
// by a space. No code page has a blank, comma or quote as half of a character.
func sampleOf(data []byte) []byte {
	const most, longestWord = 4096, 256
	var sample []byte
	seen := map[string]bool{}
	start, high := 0, false
	for i := 0; i <= len(data) && len(sample) < most; i++ {
		if i < len(data) && !endsWord[data[i]] {
			high = high || data[i] >= utf8.RuneSelf
			continue
		}
		if word := data[start:i]; high && !seen[string(word)] {
			seen[string(word)] = true
			sample = append(append(sample, trimWord(word, longestWord)...), ' ')
		}
		start, high = i+1, false
	}
	return sample
}

var endsWord = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, ',': true, ';': true, '"': true}

// trimWord cuts a long word down to the part where ASCII ends.
func trimWord(word []byte, longest int) []byte {
	if len(word) <= longest {
		return word
	}
	word = word[max(0, bytes.IndexFunc(word, func(r rune) bool { return r >= utf8.RuneSelf })-1):]
	end := min(len(word), longest)
	for back := 0; back < utf8.UTFMax && end < len(word) && !utf8.RuneStart(word[end]); back++ {
		end--
	}
	return word[:end]
}
