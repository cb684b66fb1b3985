package study

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// applyBudget lowers the parts' evaluations to Options.Budget, and takes their values from there.
func (s *Study) applyBudget(ctx context.Context) error {
	budget := s.Options.Budget
	if budget.IsZero() {
		return nil
	}
	traced := map[cellName]bool{}
	for _, p := range s.parts() {
		traced[p.name()] = traced[p.name()] || p.hasTraces()
	}
	for _, in := range s.inputs {
		// What other files say of the end of a traced run is past the budget.
		in.parts = slices.DeleteFunc(in.parts, func(p *part) bool {
			return !p.hasTraces() && traced[p.name()] && (p.whole == 0 || budget.of(p.whole) < p.whole)
		})
		for _, p := range in.parts {
			if p.shape.Evaluations = budget.of(p.whole); p.whole == 0 && p.hasTraces() {
				p.shape.Evaluations = budget.evaluations
			}
			if err := p.checkBudget(budget); err != nil {
				return err
			}
		}
		s.dropLongerTwins(in)
	}
	s.notef("Each value is the last that its run scored within %s.", budget)
	parts := slices.DeleteFunc(s.parts(), func(p *part) bool { return !p.cut() && !p.overruns() })
	return inParallel(ctx, len(parts), func(i int) error { return parts[i].cutFinals(ctx) })
}

func (p *part) name() cellName { return cellName{p.in.variants[p.variant].Name, p.shape} }

func (p *part) overruns() bool {
	return slices.ContainsFunc(p.runs, func(run Run) bool { return run.spent > p.whole })
}

func (p *part) checkBudget(budget Budget) error {
	path := textfile.Name(p.in.path)
	switch {
	case p.whole > 0 && !p.cut():
		return nil
	case p.spec.GetPooled():
		return badinput.Errorf("%s has no front, so only its final populations are scored, and it has no values within %s; leave it out with --problems", p.shape.Problem, budget)
	case !p.hasTraces():
		return badinput.Errorf("%s has only final values, so it cannot be cut to %s; if its runs were no longer than that, say so in a column \"evaluations\"", path, budget)
	case p.shape.Evaluations == 0:
		return badinput.Errorf("%s does not say what %s is; give it a column \"evaluations\", or give --budget a number", path, budget)
	case p.every == 0 && p.ref != nil:
		return badinput.Errorf("%s was run with \"scoreEvery: final\", so it has no values within %s", path, budget)
	}
	return nil
}

// dropLongerTwins keeps one of the instances that differ only in a budget that is cut away.
func (s *Study) dropLongerTwins(in *input) {
	shortest := map[Shape]int{}
	for _, p := range in.parts {
		if known, ok := shortest[p.shape]; !ok || p.whole < known {
			shortest[p.shape] = p.whole
		}
	}
	before := len(in.parts)
	in.parts = slices.DeleteFunc(in.parts, func(p *part) bool { return p.whole > shortest[p.shape] })
	if len(in.parts) < before {
		s.notef("Of instances that differ only in a budget past %s, the shortest is shown.", s.Options.Budget)
	}
}

// cutFinals replaces each run's values with the last that it scored within the part's budget.
func (p *part) cutFinals(ctx context.Context) error {
	budget := p.shape.Evaluations
	return p.eachTrace(ctx, func(number int, trace Trace) error {
		at, ok := findRun(p.runs, number)
		if !ok {
			return nil
		}
		rows := trace.within(budget)
		if rows == 0 {
			return badinput.Errorf("%s is less than the first generation of %s on %s, which takes %d; raise it, or leave the problem out with --problems",
				Count(budget, "evaluation"), p.name().variant, p.shape.Problem, trace.Evaluations(0))
		}
		for k := range p.runs[at].Values {
			p.runs[at].Values[k] = trace.Value(rows-1, k)
		}
		if rows < trace.Len() {
			p.lag = max(p.lag, budget-trace.Evaluations(rows-1))
			p.runs[at].spent = min(p.runs[at].spent, max(budget, p.whole))
		}
		return nil
	})
}

// noteBudget tells of runs whose values are from well before the budget.
func (s *Study) noteBudget() {
	budget := s.Options.Budget
	shorter := slices.DeleteFunc(s.parts(), func(p *part) bool { return p.whole == 0 || p.whole >= budget.evaluations })
	s.noteListing("Runs on ", instancesOf(shorter), " end before "+budget.String()+", so their final values are shown.")
	s.noteCells("The last score within the budget is well before its end on ", func(cell *CellRuns) string {
		instance := s.Instances[cell.Instance]
		lag := slices.MaxFunc(cell.parts, func(a, b *part) int { return a.lag - b.lag }).lag
		if lag <= max(instance.Evaluations/10, 2*instance.Population) {
			return ""
		}
		return "after as few as " + Count(instance.Evaluations-lag, "evaluation")
	}, ", since generations are long or seldom scored. That puts those variants at a disadvantage.")
}
