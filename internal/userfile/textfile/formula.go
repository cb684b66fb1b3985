package textfile

import "strings"

func looksLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "'"), "=+-@\t\r") == 0
}

// GuardName puts an apostrophe before a name that a spreadsheet would run.
func GuardName(name string) string {
	if looksLikeFormula(name) {
		return "'" + name
	}
	return name
}

// UnguardName undoes GuardName.
func UnguardName(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
