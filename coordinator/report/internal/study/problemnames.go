package study

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// problemKey is the same for two names only if they differ in nothing but case.
func problemKey(name string) string { return strings.ToLower(name) }

// Spellings are pairs of problems' names.
type Spellings struct {
	// Unified has a name as it was written, and the one that it is taken for.
	Unified [][2]string
	// Lookalikes are nearly the same, and are kept apart.
	Lookalikes [][2]string
}

// unifyProblemNames gives one spelling to each problem that is built in or in
// one of the sweeps, so that "ZDT-1" meets "zdt1". Other names stay as they are,
// since a mark may be all that tells two problems apart.
func unifyProblemNames(parts []*Part) Spellings {
	var known []string
	// first has the spelling to use for each known problem.
	first := map[string]string{}
	for _, p := range parts {
		if name := p.Shape.Problem; p.Spec != nil && first[name] == "" {
			known, first[name] = append(known, name), name
		}
	}
	for _, definition := range benchmarks.NewCatalog().Problems() {
		known = append(known, definition.Name)
	}
	var written []string
	var unified [][2]string
	used := map[string]string{}
	for _, p := range parts {
		text := p.Shape.Problem
		if used[text] == "" {
			used[text] = text
			if name, ok := spelling.Find(text, known); ok && first[name] == "" {
				first[name] = text
			} else if ok && problemKey(first[name]) != problemKey(text) {
				used[text] = first[name]
				unified = append(unified, [2]string{text, first[name]})
			}
			written = append(written, used[text])
		}
		p.Shape.Problem = used[text]
	}
	return Spellings{unified, lookalikes(written)}
}

func lookalikes(names []string) (pairs [][2]string) {
	alike := map[string]string{}
	for _, name := range names {
		folded := spelling.Fold(name)
		if other, ok := alike[folded]; !ok {
			alike[folded] = name
		} else if problemKey(other) != problemKey(name) {
			pairs = append(pairs, [2]string{other, name})
		}
	}
	return slices.Compact(pairs)
}
