// Package textfile is the one way in for users' files, as people, Windows,
// spreadsheets and scripts save them.
//
// Options.Open reads a path or stdin, unpacks it and decodes it into a File.
// File.Table then finds a header and the rows under it, and File.Matrix finds
// rows of numbers. Both deal with delimiters, decimal commas, titles, comments
// and row names. Whatever is guessed or left out on the way gets a note, which
// the caller must show. Errors name the file and the line, and are marked as
// bad input.
package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/unpack"
)

// File is decoded text: valid UTF-8 whose lines end in "\n".
type File struct {
	// Name is what messages call the file.
	Name string
	Text string
	// Notes say what was guessed or left out in opening it.
	Notes []string

	sheet bool
}

// Errorf returns an error that points at a line of the file, or at the whole
// file if line is zero. It ends with the notes, as a wrong guess may be the cause.
func (f File) Errorf(line int, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if len(f.Notes) > 0 {
		err = fmt.Errorf("%w\n%s", err, strings.Join(f.Notes, "\n"))
	}
	return badinput.Errorf("%s%w", f.place(line), err)
}

// Notef returns a note about a line of the file, or about the whole file if line is zero.
func (f File) Notef(line int, format string, args ...any) string {
	return f.place(line) + fmt.Sprintf(format, args...)
}

func (f File) place(line int) string {
	if line == 0 {
		return f.Name + " "
	}
	return fmt.Sprintf("%s:%d: ", f.Name, line)
}

// A doubled CR is what a CSV writer leaves in a text-mode file on Windows. A
// byte-order mark may start any line of files that were joined.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode reads UTF-8, UTF-16 or marked UTF-32 with any line ends. It unpacks and
// guesses nothing, which suits secrets and text that a client has sent.
func Decode(name string, data []byte) (File, error) {
	if format := unpack.Format(data); format != "" {
		return File{}, badinput.Errorf("%s is %s", name, format)
	}
	text, whole := toUTF8(data)
	if !whole {
		return File{}, badinput.Errorf("%s is UTF-16 or UTF-32 that is damaged or cut short; save it again as UTF-8", name)
	}
	// DOS programs end a file with Ctrl-Z.
	file := File{Name: name, Text: strings.TrimSuffix(lineEnds.Replace(text), "\x1a")}
	if err := file.checkCharacters(); err != nil {
		return File{}, err
	}
	return file, nil
}

func toUTF8(data []byte) (text string, whole bool) {
	if isUTF32(data) {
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

func isUTF32(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff"))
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
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		return f.Errorf(strings.Count(f.Text[:at], "\n")+1, "this is not a text file: it holds a zero byte")
	}
	if utf8.ValidString(f.Text) {
		return nil
	}
	line := 1
	for i, r := range f.Text {
		switch {
		case r == '\n':
			line++
		case r == utf8.RuneError && !strings.HasPrefix(f.Text[i:], string(utf8.RuneError)):
			return f.Errorf(line, "byte 0x%02x is not UTF-8, so the file seems to use a legacy code page; save it as UTF-8", f.Text[i])
		}
	}
	return nil
}
