package study

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// problemKey is the same for two names only if they differ in nothing but case.
func problemKey(name string) string { return strings.ToLower(name) }

// unifyProblemNames gives one spelling to each problem that is built in or in
// one of the sweeps, so that "ZDT-1" meets "zdt1". Other names stay as they are,
// since a mark may be all that tells two problems apart.
func (s *Study) unifyProblemNames() error {
	var known []string
	// first has the spelling to use for each known problem.
	first := map[string]string{}
	for _, p := range s.parts() {
		if name := p.shape.Problem; p.spec != nil && first[name] == "" {
			known, first[name] = append(known, name), name
		}
	}
	for _, definition := range benchmarks.NewCatalog().Problems() {
		known = append(known, definition.Name)
	}
	var written, merged []string
	used := map[string]string{}
	for _, p := range s.parts() {
		text := p.shape.Problem
		if used[text] == "" {
			used[text] = text
			if name, ok := spelling.Find(text, known); ok && first[name] == "" {
				first[name] = text
			} else if ok && problemKey(first[name]) != problemKey(text) {
				used[text] = first[name]
				merged = append(merged, textfile.Quote(text)+" for "+textfile.Quote(first[name]))
			}
			written = append(written, used[text])
		}
		p.shape.Problem = used[text]
	}
	if len(merged) > 0 {
		s.notef("Some names are taken for other spellings of the same problem: %s.", list(merged))
	}
	s.noteLookalikes(written)
	return nil
}

func (s *Study) noteLookalikes(names []string) {
	var pairs []string
	alike := map[string]string{}
	for _, name := range names {
		folded := spelling.Fold(name)
		if other, ok := alike[folded]; !ok {
			alike[folded] = name
		} else if problemKey(other) != problemKey(name) {
			pairs = append(pairs, textfile.Quote(other)+" and "+textfile.Quote(name))
		}
	}
	if len(pairs) > 0 {
		s.notef("Some problems have nearly the same name, and are kept apart: %s.", list(slices.Compact(pairs)))
	}
}
