// Package spelling matches the names that users type to the valid ones.
package spelling

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var oneSpelling = strings.NewReplacer("neighbor", "neighbour", "normaliz", "normalis", "maximiz", "maximis", "scalaris", "scalariz")

// Fold drops what differs between spellings of a name, so that "MOEA/D" is
// "moead", "Score_Every" is "scoreEvery", and "IGD+" is "igd_plus". It is for
// comparing with a name that we know: it makes one of "-DTLZ2" and "DTLZ2",
// which Find keeps apart.
func Fold(name string) string {
	var folded strings.Builder
	for _, r := range norm.NFKC.String(name) {
		switch {
		case r == '+':
			folded.WriteString("plus")
		case !isSeparator(r):
			folded.WriteRune(unicode.ToLower(r))
		}
	}
	return oneSpelling.Replace(folded.String())
}

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) || r == '_' || r == '/'
}

// Find returns the valid name that text spells.
func Find(text string, valid []string) (string, bool) {
	if slices.Contains(valid, text) {
		return text, true
	}
	folded := Fold(text)
	var found string
	for _, name := range valid {
		switch {
		case Fold(name) != folded || isNegated(name) != isNegated(text):
		case strings.EqualFold(name, text):
			return name, true
		case found == "" && sameNumbers(name, text):
			found = name
		}
	}
	return found, found != ""
}

// negated matches a problem with a minus before it, which is another problem.
var negated = regexp.MustCompile(`^\s*\p{Pd}\s*\pL+[_ -]?\d+$`)

func isNegated(name string) bool { return negated.MatchString(name) }

// sameNumbers tells "MaF1_15" from "MaF11_5". A name whose digits are all run
// together, such as "type12", may be either.
func sameNumbers(a, b string) bool {
	first, second := numbersIn(a), numbersIn(b)
	return len(first) < 2 || len(second) < 2 || slices.Equal(first, second)
}

func numbersIn(name string) []string {
	return strings.FieldsFunc(norm.NFKC.String(name), func(r rune) bool { return !unicode.IsDigit(r) })
}
