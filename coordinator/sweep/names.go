package sweep

import (
	"slices"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/released"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// A name is found in any of its spellings, so a new built-in part could capture text
// that has meant a user's part. To prevent that, text is first looked up among the
// user's parts and those that were released before the rule, and only then among all.

func (r *resolver) baseNames() (names []string) {
	for _, method := range cell.Methods(r.catalog) {
		names = append(names, method.Traits().Name())
	}
	return names
}

// findBase also knows an algorithm by its title, such as NSGA-II.
func (r *resolver) findBase(text string) (base, bool) {
	var established, all []base
	for _, method := range cell.Methods(r.catalog) {
		b := newBase(method)
		if all = append(all, b); b.origin() != cell.BuiltIn || slices.Contains(released.Methods, b.name) {
			established = append(established, b)
		}
	}
	for _, bases := range [][]base{established, all} {
		names := make([]string, len(bases))
		for i, b := range bases {
			names[i] = b.name
		}
		if name, found := spelling.Find(text, names); found {
			return bases[slices.Index(names, name)], true
		}
		folded := spelling.Fold(text)
		if i := slices.IndexFunc(bases, func(b base) bool { return b.origin() == cell.BuiltIn && spelling.Fold(b.Traits().Title) == folded }); i >= 0 {
			return bases[i], true
		}
	}
	return refused, false
}

func (r *resolver) problemNames() (names []string) {
	for _, definition := range r.catalog.Problems() {
		names = append(names, definition.Name)
	}
	return names
}

// problemsNamed returns the names that a name or a range stands for. The ends of a range may be unknown.
func (r *resolver) problemsNamed(text string) []string {
	known := r.problemNames()
	// Among the problems that were not released, the catalog reserves the user's.
	established := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return !slices.Contains(released.Problems, name) && !r.catalog.Reserves(name)
	})
	if names := namesAmong(text, established); len(names) > 0 && slices.Contains(established, names[0]) && slices.Contains(established, names[len(names)-1]) {
		return names
	}
	return namesAmong(text, known)
}

func namesAmong(text string, known []string) []string {
	names, isRange := nameRange(text, known)
	if name, ok := spelling.Find(text, known); ok && (!isRange || name == text) {
		return []string{name}
	}
	return names
}
