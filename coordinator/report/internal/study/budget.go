package study

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// applyBudget lowers the parts' evaluations to Options.Budget.
func (s *Study) applyBudget() error {
	budget := s.Options.Budget
	if budget.IsZero() {
		return nil
	}
	var shorter []string
	for _, in := range s.inputs {
		for _, p := range in.parts {
			whole := p.shape.Evaluations
			p.shape.Evaluations = budget.of(whole)
			if err := in.checkBudget(p, whole, budget); err != nil {
				return err
			}
			if whole < budget.evaluations {
				shorter = append(shorter, p.shape.Problem)
			}
		}
		s.dropLongerTwins(in)
	}
	s.notef("Each value is the last that its run scored within %s.", budget)
	if len(shorter) > 0 {
		s.notef("Runs of %s end before %s, so their final values are shown.", list(distinct(shorter)), budget)
	}
	return nil
}

func (in *input) checkBudget(p *part, whole int, budget Budget) error {
	switch {
	case whole > 0 && p.shape.Evaluations == whole:
		return nil
	case in.file != nil:
		return badinput.Errorf("%s has only final values, so it cannot be cut to %s; if its runs were no longer than that, say so in a column \"evaluations\"", in.path, budget)
	case in.every() == 0:
		return badinput.Errorf("%s was run with \"scoreEvery: final\", so it has no values within %s", in.path, budget)
	case p.shape.Evaluations < p.shape.Population:
		return badinput.Errorf("%s is less than the first generation of %s, which takes %d; raise it, or leave the problem out with --problems",
			budget, p.shape.Problem, p.shape.Population)
	}
	return nil
}

// dropLongerTwins keeps one of the instances that differ only in a budget that is cut away.
func (s *Study) dropLongerTwins(in *input) {
	shortest := map[Shape]uint64{}
	for _, p := range in.parts {
		if known, ok := shortest[p.shape]; !ok || p.spec().GetEvaluations() < known {
			shortest[p.shape] = p.spec().GetEvaluations()
		}
	}
	before := len(in.parts)
	in.parts = slices.DeleteFunc(in.parts, func(p *part) bool { return p.spec().GetEvaluations() > shortest[p.shape] })
	if len(in.parts) < before {
		s.notef("Of instances that differ only in a budget past %s, the shortest is shown.", s.Options.Budget)
	}
}

// cutFinals replaces each run's values with the last that it scored within the part's budget.
func (p *part) cutFinals(ctx context.Context) error {
	var kept []Run
	err := p.origin.eachTrace(ctx, func(number int, trace Trace) error {
		rows := trace.within(p.shape.Evaluations)
		if at, ok := findRun(p.runs, number); ok && rows > 0 {
			run := p.runs[at]
			for k := range run.Values {
				run.Values[k] = trace.Value(rows-1, k)
			}
			kept = append(kept, run)
		}
		return nil
	})
	p.runs = kept
	return err
}
