package sweep

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// These readers take values by their text and not by YAML's idea of their type,
// so that 1e4 is whole, 010 is ten, and the version 1.10 is not 1.1. A field
// that is not given is neither read nor an error.

// list returns a key's items. A single value is a list of one.
func (d *diagnostics) list(f field) []field {
	switch {
	case !f.given():
		return nil
	case isNull(f.value) || f.value.Kind == yaml.SequenceNode && len(f.value.Content) == 0:
		d.errorf(f.at, "%s is empty", f.key)
		return nil
	case f.value.Kind != yaml.SequenceNode || isPythonObject(f.value):
		return []field{f}
	}
	if at := commaInNumber(f.value.Content); at != nil {
		d.errorf(at, "in a list, a comma ends a number; write numbers as 0.5 or 10000, with a space after each comma")
		return nil
	}
	d.warnOfCommaInNumber(f)
	items := make([]field, len(f.value.Content))
	for i, item := range f.value.Content {
		items[i] = field{f.key, item, target(item)}
	}
	return items
}

func (d *diagnostics) text(f field) (string, bool) {
	// R's jsonlite writes every single value as a list of one.
	if f.given() && f.value.Kind == yaml.SequenceNode && len(f.value.Content) == 1 && !isPythonObject(f.value) {
		f.value = target(f.value.Content[0])
	}
	switch {
	case !f.given():
	case isPythonObject(f.value):
		d.errorf(f.value, "%s is a Python object; turn NumPy's values into plain ones with .tolist() before yaml.dump", f.key)
	case f.value.Kind != yaml.ScalarNode:
		d.errorf(f.value, "%s takes a single value here", f.key)
	case isNull(f.value) || strings.TrimSpace(f.value.Value) == "":
		d.errorf(f.at, "%s has no value", f.key)
	default:
		return strings.TrimSpace(f.value.Value), true
	}
	return "", false
}

func isPythonObject(node *yaml.Node) bool { return strings.HasPrefix(node.Tag, "!!python/object") }

// label reads text that tables show.
func (d *diagnostics) label(f field) (string, bool) {
	text, ok := d.text(f)
	if ok && (utf8.RuneCountInString(text) > maxNameLength || !textfile.Printable(text)) {
		d.errorf(f.value, "%s must be one line of up to %d printable characters, got %s", f.key, maxNameLength, textfile.Quote(text))
		return "", false
	}
	if f.key == "name" {
		// macOS writes an accent as a character of its own.
		text = norm.NFC.String(text)
	}
	return text, ok
}

func (d *diagnostics) choice(f field, kind string, valid []string) (string, bool) {
	text, ok := d.text(f)
	if !ok {
		return "", false
	}
	name, ok := spelling.Find(text, valid)
	if !ok {
		d.unknown(f.value, kind, text, valid)
	}
	return name, ok
}

func (d *diagnostics) booleanOr(f field, fallback bool) bool {
	text, ok := d.text(f)
	switch word := strings.ToLower(text); {
	case !ok:
	case word == "true" || word == "yes" || word == "on":
		return true
	case word == "false" || word == "no" || word == "off":
		return false
	default:
		d.errorf(f.value, "%s must be true or false, got %s", f.key, textfile.Quote(text))
	}
	return fallback
}

// numeral refuses commas: "100,500" may be a number of two kinds, or a list.
func (d *diagnostics) numeral(f field) (string, bool) {
	text, ok := d.text(f)
	if strings.Contains(text, ",") {
		d.errorf(f.value, "%s has a comma in %s; write numbers as 0.5 or 10000, and lists as [1, 2]", f.key, textfile.Quote(text))
		return "", false
	}
	return text, ok
}

func (d *diagnostics) number(f field) (float64, bool) {
	text, ok := d.numeral(f)
	if !ok {
		return 0, false
	}
	value, err := textfile.Numbers{}.Parse(text)
	if err != nil {
		d.errorf(f.value, "%s: %v", f.key, err)
	}
	if value == 0 {
		// −0 would make another key.
		value = 0
	}
	return value, err == nil
}

// numbers reads a number or a list of them. It returns nil if any is wrong.
func (d *diagnostics) numbers(f field) []float64 {
	var values []float64
	before := d.failures
	for _, item := range d.list(f) {
		value, _ := d.number(item)
		values = append(values, value)
	}
	if d.failures > before {
		return nil
	}
	return values
}

func parseWhole(text string) (uint64, bool) {
	return textfile.Whole(strings.ReplaceAll(text, "_", ""))
}

func (d *diagnostics) whole(f field, least, most uint64) (uint64, bool) {
	text, ok := d.numeral(f)
	if !ok {
		return 0, false
	}
	value, ok := parseWhole(text)
	if ok && least <= value && value <= most {
		return value, true
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		text = textfile.Quote(text)
	}
	d.errorf(f.value, "%s must be a whole number from %d to the limit of %s, got %.80s", f.key, least, count(most), text)
	return 0, false
}

func (d *diagnostics) wholeOr(f field, least, most, fallback uint64) uint64 {
	if value, ok := d.whole(f, least, most); ok {
		return value
	}
	return fallback
}
