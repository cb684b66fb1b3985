// Package texttest saves a text in the ways that users' files come in, for the
// tests of every reader.
package texttest

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

// Encodings returns text in every encoding and with every line end that must
// read alike, by name.
func Encodings(text string) map[string][]byte {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string][]byte{
		"plain":                 []byte(text),
		"byte-order mark":       []byte("\ufeff" + text),
		"CRLF":                  []byte(windows),
		"CR":                    []byte(strings.ReplaceAll(text, "\n", "\r")),
		"CR CR LF":              []byte(strings.ReplaceAll(text, "\n", "\r\r\n")),
		"no last line end":      []byte(strings.TrimSuffix(text, "\n")),
		"Ctrl-Z":                []byte(windows + "\x1a"),
		"UTF-16LE":              inUTF16("\ufeff"+windows, binary.LittleEndian),
		"UTF-16BE":              inUTF16("\ufeff"+text, binary.BigEndian),
		"UTF-16LE with no mark": inUTF16(text, binary.LittleEndian),
		"UTF-16BE with no mark": inUTF16(text, binary.BigEndian),
		"UTF-32LE":              inUTF32("\ufeff" + text),
	}
}

func inUTF16(text string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func inUTF32(text string) (data []byte) {
	for _, r := range text {
		data = binary.LittleEndian.AppendUint32(data, uint32(r))
	}
	return data
}

// Dialects returns a CSV text, whose only commas and points are delimiters and
// decimal marks, as spreadsheets and people also write it.
func Dialects(text string) map[string]string {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	quoted := func(text string) string {
		return `"` + strings.TrimSuffix(strings.NewReplacer(";", `","`, "\n", "\"\n\"").Replace(text), `"`)
	}
	return map[string]string{
		"commas":                     text,
		"padded":                     replaced(",", " , ", "\n", " \n"),
		"semicolons":                 replaced(",", ";"),
		"semicolons, decimal commas": replaced(",", ";", ".", ","),
		"tabs":                       replaced(",", "\t"),
		"tabs, decimal commas":       replaced(",", "\t", ".", ","),
		"spaces":                     replaced(",", "  ", "\n", " \n"),
		"spaces, decimal commas":     replaced(",", " ", ".", ","),
		"quoted":                     quoted(replaced(",", ";")),
		"quoted, decimal commas":     quoted(replaced(",", ";", ".", ",")),
		"empty columns at the end":   replaced("\n", ",,\n"),
		"blank rows":                 "\n" + replaced("\n", "\n\n , ,\n"),
		"title":                      "Results of 3 March, final\n\n" + text,
		"Excel's separator line":     "sep=;\n" + replaced(",", ";", ".", ","),
		"comments":                   "# made by a script\n" + text + "# end\n",
		"true minus":                 replaced(",-", ",\u2212"),
	}
}
