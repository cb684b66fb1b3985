// Package spelling matches the names that users type to the valid ones.
package spelling

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

var oneSpelling = strings.NewReplacer("neighbor", "neighbour", "normaliz", "normalis", "scalaris", "scalariz")

// Fold drops what differs between spellings of a name, so that "MOEA/D" is
// "moead", "Score_Every" is "scoreEvery", and "IGD+" is "igd_plus".
func Fold(name string) string {
	var folded strings.Builder
	for _, r := range norm.NFKC.String(name) {
		switch {
		case r == '+':
			folded.WriteString("plus")
		case !unicode.IsSpace(r) && !unicode.Is(unicode.Pd, r) && r != '_' && r != '/':
			folded.WriteRune(unicode.ToLower(r))
		}
	}
	return oneSpelling.Replace(folded.String())
}

// Find returns the valid name that text spells.
func Find(text string, valid []string) (string, bool) {
	for _, name := range valid {
		if name == text {
			return name, true
		}
	}
	folded := Fold(text)
	for _, name := range valid {
		if Fold(name) == folded {
			return name, true
		}
	}
	return "", false
}

// Unknown describes a name that is not valid, with the nearest that is. Where
// none is near, it lists them.
func Unknown(kind, text string, valid []string) string {
	const mostListed = 40
	start := fmt.Sprintf("unknown %s %s", kind, textfile.Quote(text))
	if nearest, ok := Nearest(text, valid); ok {
		return fmt.Sprintf("%s; did you mean %q?", start, nearest)
	}
	if len(valid) > mostListed {
		valid = append(valid[:mostListed:mostListed], "...")
	}
	return start + "; the choices are " + strings.Join(valid, ", ")
}

// Nearest returns the valid name that text is most likely a slip for.
func Nearest(text string, valid []string) (nearest string, ok bool) {
	const longest = 100
	folded := Fold(text)
	if len(folded) > longest {
		return "", false
	}
	best := max(2, len(folded)/3) + 1
	for _, name := range valid {
		if distance := levenshtein.ComputeDistance(folded, Fold(name)); distance < best {
			nearest, best = name, distance
		}
	}
	for _, name := range valid {
		if nearest == "" && len(folded) >= 3 && (strings.HasPrefix(Fold(name), folded) || strings.HasPrefix(folded, Fold(name))) {
			nearest = name
		}
	}
	return nearest, nearest != ""
}
