package study

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// cellName is a cell whatever its input.
type cellName struct {
	variant string
	shape   Shape
}

// cutToBudget lowers the parts' evaluations to Options.Budget, and takes their values from there.
func cutToBudget(ctx context.Context, s Selection) (Loaded, error) {
	loaded, budget := Loaded{Selection: s}, s.Options.Budget
	traced := map[cellName]bool{}
	for _, p := range s.Parts() {
		traced[p.name()] = traced[p.name()] || p.HasTraces()
	}
	for _, in := range s.Inputs {
		// What other files say of the end of a traced run is past the budget.
		in.Parts = slices.DeleteFunc(in.Parts, func(p *Part) bool {
			return !p.HasTraces() && traced[p.name()] && (p.Whole == 0 || budget.of(p.Whole) < p.Whole)
		})
		for _, p := range in.Parts {
			if p.Shape.Evaluations = budget.of(p.Whole); p.Whole == 0 && p.HasTraces() {
				p.Shape.Evaluations = budget.evaluations
			}
			if err := p.checkBudget(budget); err != nil {
				return Loaded{}, err
			}
		}
		loaded.DroppedLonger = dropLongerTwins(in) || loaded.DroppedLonger
	}
	parts := slices.DeleteFunc(s.Parts(), func(p *Part) bool { return !p.cut() && !p.overruns() })
	return loaded, inParallel(ctx, len(parts), func(i int) error { return parts[i].cutFinals(ctx) })
}

func (p *Part) name() cellName { return cellName{p.Input.Variants[p.Variant].Name, p.Shape} }

func (p *Part) overruns() bool {
	return slices.ContainsFunc(p.Runs, func(run Run) bool { return run.Spent > p.Whole })
}

func (p *Part) checkBudget(budget Budget) error {
	path := textfile.Name(p.Input.Path)
	switch {
	case p.Whole > 0 && !p.cut():
		return nil
	case p.Spec.GetPooled():
		return badinput.Errorf("%s has no front, so only its final populations are scored, and it has no values within %s; leave it out with --problems", p.Shape.Problem, budget)
	case !p.HasTraces():
		return badinput.Errorf("%s has only final values, so it cannot be cut to %s; if its runs were no longer than that, say so in a column \"evaluations\"", path, budget)
	case p.Shape.Evaluations == 0:
		return badinput.Errorf("%s does not say what %s is; give it a column \"evaluations\", or give --budget a number", path, budget)
	case p.Every == 0 && p.Ref != nil:
		return badinput.Errorf("%s was run with \"scoreEvery: final\", so it has no values within %s", path, budget)
	}
	return nil
}

// dropLongerTwins keeps one of the instances that differ only in a budget that is cut away.
func dropLongerTwins(in *Input) (dropped bool) {
	shortest := map[Shape]int{}
	for _, p := range in.Parts {
		if known, ok := shortest[p.Shape]; !ok || p.Whole < known {
			shortest[p.Shape] = p.Whole
		}
	}
	before := len(in.Parts)
	in.Parts = slices.DeleteFunc(in.Parts, func(p *Part) bool { return p.Whole > shortest[p.Shape] })
	return len(in.Parts) < before
}

// cutFinals replaces each run's values with the last that it scored within the part's budget.
func (p *Part) cutFinals(ctx context.Context) error {
	budget := p.Shape.Evaluations
	return p.eachTrace(ctx, func(number int, trace Trace) error {
		at, ok := findRun(p.Runs, number)
		if !ok {
			return nil
		}
		rows := trace.within(budget)
		if rows == 0 {
			return badinput.Errorf("%s is less than the first generation of %s on %s, which takes %d; raise it, or leave the problem out with --problems",
				phrase.Count(budget, "evaluation"), p.name().variant, p.Shape.Problem, trace.Evaluations(0))
		}
		for k := range p.Runs[at].Values {
			p.Runs[at].Values[k] = trace.Value(rows-1, k)
		}
		if rows < trace.Len() {
			p.Lag = max(p.Lag, budget-trace.Evaluations(rows-1))
			p.Runs[at].Spent = min(p.Runs[at].Spent, max(budget, p.Whole))
		}
		return nil
	})
}
