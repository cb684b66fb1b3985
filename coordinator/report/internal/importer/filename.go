package importer

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
)

var (
	nameWord = regexp.MustCompile(`\p{Lu}+\p{Ll}*\+?|\p{Ll}+\+?`)
	// vagueWords name an indicator only as a file's whole name.
	vagueWords = []string{"er", "ep", "sp", "pd", "eps", "gdp", "time", "runtime", Unnamed}
	// turningWords make something else of the indicator beside them, as in "hv_gap".
	turningWords = []string{"gap", "loss", "diff", "difference", "regret", "error", "deficit", "minus", "negative", "neg", "rank", "ranks"}
)

// indicatorInName returns the one indicator that the file's name holds, or "".
func (r *reader) indicatorInName() string {
	base := path.Base(filepath.ToSlash(r.Name))
	stem, _, _ := strings.Cut(base, ".")
	if _, known := indicator.Lookup(stem); known && stem != Unnamed {
		name, _ := indicatorName(stem)
		return name
	}
	if r.options.AsksFor(Unnamed) {
		return ""
	}
	found, words := "", nameWord.FindAllString(base, -1)
	for len(words) > 0 {
		name, length := leadingIndicator(words)
		switch word := strings.ToLower(words[0]); {
		case length == 0 && slices.Contains(turningWords, word):
			return ""
		case length == 0 || length == 1 && slices.Contains(vagueWords, word):
		case found != "" && found != name:
			return ""
		default:
			found = name
		}
		words = words[max(1, length):]
	}
	return found
}

// leadingIndicator finds the indicator that most of the first words spell: "hv ratio" is not "hv".
func leadingIndicator(words []string) (name string, length int) {
	const longest = 4
	for length = min(longest, len(words)); length > 0; length-- {
		if known, ok := indicator.Lookup(strings.Join(words[:length], "")); ok {
			return known.Name, length
		}
	}
	return "", 0
}
