// Package textfile reads text as people, Windows and spreadsheets save it. It
// is the one place that deals with encodings, line ends, delimiters, decimal
// commas, titles and blank rows. Its errors name the file and the line, and
// are marked as bad input.
package textfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// File is decoded text: valid UTF-8 whose lines end in "\n".
type File struct {
	// Name is what messages call the file.
	Name string
	Text string
}

// Errorf returns an error that points at a line of the file.
func (f File) Errorf(line int, format string, args ...any) error {
	return badinput.Errorf("%s:%d: "+format, append([]any{f.Name, line}, args...)...)
}

// binaryFormats are what users most often give in place of text.
var binaryFormats = []struct{ magic, what string }{
	{"PK\x03\x04", "a workbook or zip archive; save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel 97 workbook; save the sheet as CSV"},
	{"\x1f\x8b", "compressed with gzip; unpack it first"},
	{"MATLAB 5.0 MAT", "a MATLAB file; docs/importing.md shows how to write it as CSV"},
	{"MATLAB 7.3 MAT", "a MATLAB file; docs/importing.md shows how to write it as CSV"},
	{"SQLite format 3\x00", "a database, not text"},
	{"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
	{`{\rtf`, "rich text; save it as plain text"},
}

// A doubled CR is what a CSV writer leaves in a text-mode file on Windows. A
// byte-order mark may start any line of files that were joined.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode reads UTF-8, UTF-16 or marked UTF-32 with any line ends. It refuses
// legacy code pages, since nothing in such a file says which one it uses.
func Decode(name string, data []byte) (File, error) {
	for _, format := range binaryFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return File{}, badinput.Errorf("%s is %s", name, format.what)
		}
	}
	text, whole := toUTF8(data)
	if !whole {
		return File{}, badinput.Errorf("%s is UTF-16 or UTF-32 that is damaged or cut short; save it again as UTF-8", name)
	}
	// DOS programs end a file with Ctrl-Z.
	file := File{name, strings.TrimSuffix(lineEnds.Replace(text), "\x1a")}
	if err := file.checkCharacters(); err != nil {
		return File{}, err
	}
	return file, nil
}

func toUTF8(data []byte) (text string, whole bool) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	if starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff") {
		decoded, err := utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Bytes(data)
		return string(decoded), err == nil && len(data)%4 == 0
	}
	order := utf16Order(data)
	if order == nil {
		return string(data), true
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units)), len(data)%2 == 0
}

// utf16Order returns nil unless data is UTF-16. Without a byte-order mark, the
// zero halves of its ASCII characters give it away.
func utf16Order(data []byte) binary.ByteOrder {
	sample := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(half int) bool { return zeros[half] > len(sample)/4 && zeros[1-half] < zeros[half]/4+1 }
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")), mostlyAt(0):
		return binary.BigEndian
	case mostlyAt(1):
		return binary.LittleEndian
	}
	return nil
}

func (f File) checkCharacters() error {
	line := 1
	for i, r := range f.Text {
		switch {
		case r == '\n':
			line++
		case r == 0:
			return f.Errorf(line, "this is not a text file: it holds a zero byte")
		case r == utf8.RuneError && !strings.HasPrefix(f.Text[i:], string(utf8.RuneError)):
			return f.Errorf(line, "byte 0x%02x is not UTF-8, so the file seems to use a legacy code page; save it as UTF-8", f.Text[i])
		}
	}
	return nil
}
