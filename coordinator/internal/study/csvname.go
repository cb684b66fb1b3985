package study

import "strings"

// startsFormula reports whether a spreadsheet would run the text, once any
// apostrophes before it were gone.
func startsFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "'"), "=+-@\t\r") == 0
}

// NameInCSV puts an apostrophe before a name that a spreadsheet would take for a formula.
func NameInCSV(name string) string {
	if startsFormula(name) {
		return "'" + name
	}
	return name
}

// nameFromCSV undoes NameInCSV.
func nameFromCSV(text string) string {
	if startsFormula(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}
