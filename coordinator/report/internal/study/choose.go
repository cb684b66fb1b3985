package study

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// choose returns the indices of the names that the patterns pick, in the
// patterns' order. No pattern picks them all. A pattern is a name, a name with
// '*' for any text, or several of those with commas between.
func choose(kind string, patterns, names []string) ([]int, error) {
	var chosen []int
	if len(patterns) == 0 {
		for at := range names {
			chosen = append(chosen, at)
		}
	}
	for _, pattern := range patterns {
		if found := match(pattern, names); len(found) > 0 {
			chosen = append(chosen, found...)
			continue
		}
		for piece := range strings.SplitSeq(pattern, ",") {
			found := match(strings.TrimSpace(piece), names)
			if len(found) == 0 {
				return nil, badinput.Errorf("%s", spelling.Unknown(kind, piece, names))
			}
			chosen = append(chosen, found...)
		}
	}
	return phrase.Distinct(chosen), nil
}

// FindVariant returns the name that text spells, or that tables show as text: nsga2 for "NSGA-II".
func FindVariant(text string, names []string) (string, bool) {
	if name, ok := spelling.Find(text, names); ok {
		return name, true
	}
	for _, name := range names {
		if spelling.Fold(display.Algorithm(name)) == spelling.Fold(text) {
			return name, true
		}
	}
	return "", false
}

// match prefers a name to a wildcard, since "type1-2*" is a name.
func match(pattern string, names []string) []int {
	if name, ok := FindVariant(pattern, names); ok {
		return []int{slices.Index(names, name)}
	}
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(spelling.Fold(pattern), "?"))
	wildcard, err := regexp.Compile("^(?s)" + strings.ReplaceAll(quoted, `\*`, ".*") + "$")
	var found []int
	for i, name := range names {
		if err == nil && wildcard.MatchString(spelling.Fold(name)) {
			found = append(found, i)
		}
	}
	return found
}

// chooseProblems drops the parts that Options.Problems does not pick. There, a
// pattern may end in sizes, as in "dtlz2:500" and "dtlz*:M=5".
func (s *Selection) chooseProblems() error {
	if len(s.Options.Problems) == 0 {
		return nil
	}
	parts := s.Parts()
	var names []string
	for _, p := range parts {
		names = append(names, p.Shape.Problem)
	}
	names = phrase.Distinct(names)
	picked := map[*Part]bool{}
	for _, pattern := range s.Options.Problems {
		pieces := strings.Split(pattern, ",")
		if slices.Contains(names, pattern) {
			pieces = []string{pattern}
		}
		for _, piece := range pieces {
			if err := pickParts(strings.TrimSpace(piece), names, parts, picked); err != nil {
				return err
			}
		}
	}
	for _, in := range s.Inputs {
		in.Parts = slices.DeleteFunc(in.Parts, func(p *Part) bool { return !picked[p] })
	}
	return nil
}

func pickParts(pattern string, names []string, parts []*Part, picked map[*Part]bool) error {
	var sizes Sizes
	if !slices.Contains(names, pattern) {
		pattern, sizes = CutSizes(pattern)
	}
	// Where no instance is the plain problem, its name stands for all its forms.
	isForm := func(name string) bool { return spelling.Fold(display.PlainProblem(name)) == spelling.Fold(pattern) }
	patterns := []string{pattern}
	if _, named := spelling.Find(pattern, names); !named && slices.ContainsFunc(names, isForm) {
		patterns = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isForm(name) })
	}
	chosen, err := choose("problem", patterns, names)
	if err != nil {
		return err
	}
	problems := map[string]bool{}
	for _, at := range chosen {
		problems[problemKey(names[at])] = true
	}
	found := false
	for _, p := range parts {
		if problems[problemKey(p.Shape.Problem)] && sizes.Fit(p.Shape) {
			picked[p], found = true, true
		}
	}
	if !found {
		return badinput.Errorf("no instance of %s has %s", textfile.Quote(pattern), sizes)
	}
	return nil
}

// Chosen is Scored with only the variants that are shown.
type Chosen struct {
	Scored
	// Baseline is an index into Variants.
	Baseline int
}

// chooseVariants settles the baseline, and keeps it and Options.Variants.
func chooseVariants(s Scored) (Chosen, error) {
	var names []string
	for _, variant := range s.Variants {
		names = append(names, variant.Name)
	}
	baseline, err := s.findBaseline(names)
	if err != nil {
		return Chosen{}, err
	}
	chosen, err := choose("variant", s.Options.Variants, names)
	if err != nil {
		return Chosen{}, err
	}
	chosen = phrase.AppendNew(chosen, baseline)

	variants, position := make([]Variant, len(chosen)), map[int]int{}
	for at, v := range chosen {
		variants[at], position[v] = s.Variants[v], at
	}
	cells := map[place]*CellRuns{}
	for _, cell := range s.cells {
		if at, ok := position[cell.Variant]; ok {
			cell.Variant = at
			cells[place{cell.Instance, at}] = cell
		}
	}
	for _, in := range s.Inputs {
		in.Parts = slices.DeleteFunc(in.Parts, func(p *Part) bool { _, kept := position[p.Column]; return !kept })
		for _, p := range in.Parts {
			p.Column = position[p.Column]
		}
	}
	s.Variants, s.cells = variants, cells
	return Chosen{s, position[baseline]}, s.checkSize()
}

func (s *Scored) findBaseline(names []string) (int, error) {
	if wanted := s.Options.Baseline; wanted != "" {
		name, ok := FindVariant(wanted, names)
		if !ok {
			return 0, badinput.Errorf("%s", spelling.Unknown("baseline", wanted, names))
		}
		return slices.Index(names, name), nil
	}
	for _, in := range s.Inputs {
		if at := slices.Index(names, in.Sweep.GetBaseline()); in.Sweep != nil && at >= 0 {
			return at, nil
		}
	}
	if name, ok := spelling.Find("moead", names); ok {
		return slices.Index(names, name), nil
	}
	return len(names) - 1, nil
}
