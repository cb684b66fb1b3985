package spelling

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Unknown describes a name that is not valid, with the nearest that is. Where
// none is near, it lists them.
func Unknown(kind, text string, valid []string) string {
	const mostListed = 80
	start := fmt.Sprintf("unknown %s %s", kind, textfile.Quote(text))
	nearest, ok := Nearest(text, valid)
	if kind == "problem" || kind == "indicator" {
		// These have short names that lie close together: GD is not a slip for IGD, nor UF1 for WFG1.
		at := slices.IndexFunc(valid, func(name string) bool { return isSlipFor(text, name) })
		if ok = at >= 0; ok {
			nearest = valid[at]
		}
	}
	if ok {
		return fmt.Sprintf("%s; did you mean %q?", start, nearest)
	}
	if len(valid) > mostListed {
		valid = append(valid[:mostListed:mostListed], "...")
	}
	return start + "; the choices are " + strings.Join(valid, ", ")
}

const longestCompared = 100

// Nearest returns the valid name that text is most likely a slip for.
func Nearest(text string, valid []string) (nearest string, ok bool) {
	folded := Fold(text)
	if len(folded) > longestCompared {
		return "", false
	}
	best := max(2, len(folded)/3) + 1
	for _, name := range valid {
		// At least half must be right, or "T" would be a slip for "eta".
		distance := levenshtein.ComputeDistance(folded, Fold(name))
		if distance < best && 2*distance <= max(len(folded), len(Fold(name))) {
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

// isSlipFor accepts only slips of the finger that make no other name: letters
// that are swapped or doubled, or one that is wrong or missing in a long name.
func isSlipFor(text, name string) bool {
	const long = 4
	if len(text) > longestCompared || isNegated(text) != isNegated(name) {
		return false
	}
	typed, meant := lettersIn(text), lettersIn(name)
	if !slices.Equal(numbersIn(text), numbersIn(name)) {
		// No suite has 22 problems, but some have 11.
		last := name[max(0, len(name)-1):]
		return last > "1" && last <= "9" && Fold(text) == Fold(name)+last
	}
	sorted := func(letters []rune) []rune { return slices.Sorted(slices.Values(letters)) }
	switch {
	case slices.Equal(sorted(typed), sorted(meant)), slices.Equal(slices.Compact(slices.Clone(typed)), meant):
		return true
	case len(meant) < long || len(typed) == 0 || len(typed) > len(meant) || typed[0] != meant[0]:
		return false
	}
	return levenshtein.ComputeDistance(string(typed), string(meant)) == 1
}

func lettersIn(name string) []rune { return slices.DeleteFunc([]rune(Fold(name)), unicode.IsDigit) }
