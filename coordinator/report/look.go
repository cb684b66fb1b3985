package report

import (
	"io"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/display"
)

// look is Options.Style and Options.Curves, checked.
type look struct {
	style      layout.Style
	styleGiven bool
	curves     []string
}

func chooseLook(options Options) (look, error) {
	curves, err := chooseAmong("form of curves", options.Curves, display.Curves())
	if err != nil || options.Style == "" {
		return look{curves: curves}, err
	}
	styles, err := chooseAmong("style", []string{options.Style}, display.Styles())
	if err != nil {
		return look{}, err
	}
	return look{layout.Named(styles[0]), true, curves}, nil
}

// orSweeps takes from the study's sweeps what the options left open, and gives the study the style's notation.
func (l look) orSweeps(s *study.Study) look {
	style, curves := s.Presentation()
	if !l.styleGiven {
		l.style = layout.Named(style)
	}
	if l.style.Journal() {
		s.UseCapitalD()
	}
	if l.curves == nil {
		// A later release may have stored a form that this one lacks.
		l.curves = slices.DeleteFunc(slices.Clone(curves), func(form string) bool { return !slices.Contains(display.Curves(), form) })
	}
	if len(l.curves) == 0 {
		l.curves = []string{display.ByEvaluations}
	}
	return l
}

// document returns the tables of these kinds. A speed-up needs the traces to have been read.
func (r *Report) document(kinds []table.Kind) table.Document {
	return table.Build(r.text, table.Options{Kinds: kinds, Digits: r.options.Digits, Style: r.look.style, SummedTotals: r.options.SummedTotals})
}

// writeGenerations writes the points of the curves by generations.
func (r *Report) writeGenerations(w io.Writer) error {
	f := newCSVFile(w, cellHeader+",indicator,mean_spent,mean")
	for _, cell := range sortedCells(r.study) {
		for k, indicator := range r.study.Indicators {
			for _, generation := range cell.Results[k].Generations {
				f.cell(r.study, cell)
				f.names(indicator.Name)
				f.numbers(generation.Evaluations, generation.Mean)
				f.endRow()
			}
		}
	}
	return f.finish()
}
