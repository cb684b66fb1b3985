package study

import (
	"math"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Selection is the indicators and the parts of the sources that a study is to have.
// No stored run has been read yet.
type Selection struct {
	// Options are those of Open, with the defaults filled in.
	Options    Options
	Indicators []Indicator
	Inputs     []*Input
	Spellings  Spellings

	// runner makes the problems' fronts.
	runner     *runner.Runner
	directions []direction
}

func selectParts(all []*sources.Source, options Options) (Selection, error) {
	directions := takeDirections(all, &options)
	indicators, err := findIndicators(all, options)
	if err != nil {
		return Selection{}, err
	}
	s := Selection{Options: options, Indicators: indicators, directions: directions, runner: runner.New(options.Catalog, runner.Options{})}
	for _, source := range all {
		in, err := newInput(source, indicators)
		if err != nil {
			return Selection{}, err
		}
		s.Inputs = append(s.Inputs, in)
	}
	s.Spellings = unifyProblemNames(s.Parts())
	return s, s.chooseProblems()
}

// newInput lists a source's parts. A file's runs are at hand, so they are read and checked at once.
func newInput(source *sources.Source, indicators []Indicator) (*Input, error) {
	in := &Input{Source: source}
	for _, name := range source.VariantNames {
		in.Variants = append(in.Variants, Variant{Name: name})
	}
	for v, spec := range source.Sweep.GetVariants() {
		in.Variants[v].Spec = spec
	}
	for _, cell := range source.Cells {
		p := newPart(in, cell, indicators)
		in.Parts = append(in.Parts, p)
		if source.Kind == sources.Store {
			continue
		}
		if err := p.readFinals(everyRun); err != nil {
			return nil, err
		}
	}
	return in, checkInfinities(in, indicators)
}

// checkInfinities refuses an infinite value that would be the best.
func checkInfinities(in *Input, indicators []Indicator) error {
	for _, p := range in.Parts {
		for _, run := range p.Runs {
			for k, indicator := range indicators {
				if value := run.Values[k]; math.IsInf(indicator.loss(value), -1) {
					return badinput.Errorf("%s: run %d of %s on %s has %s %v; only %v can stand for a run without a feasible solution", textfile.Name(in.Path),
						run.Number, textfile.Quote(in.Variants[p.Variant].Name), textfile.Quote(p.Shape.Problem), indicator.Label, value, -value)
				}
			}
		}
	}
	return nil
}

// Parts returns the parts of all inputs, in a new slice.
func (s *Selection) Parts() []*Part {
	var parts []*Part
	for _, in := range s.Inputs {
		parts = append(parts, in.Parts...)
	}
	return parts
}
