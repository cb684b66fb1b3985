package study

import (
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Input is a source, with what the study takes from it and finds in it.
type Input struct {
	*sources.Source
	Variants []Variant
	Parts    []*Part
	// Guessed are the parts that leave out sizes, and were placed by those of other runs.
	Guessed []*Part
	Overlap Overlap
	// Failed is read only if the input is Incomplete.
	Failed []sources.Failure
}

// Part is what one input has of one cell. Its Shape has the study's spelling and budget.
type Part struct {
	Input *Input
	sources.Cell
	// Instance and Column are indices into the study's instances and variants.
	Instance, Column int
	// Whole is the budget, whatever Options.Budget says.
	Whole int
	// Columns has, for each of the study's indicators, its place among the part's values, or −1.
	Columns []int
	// Earlier says that the store has the runs under another scoring than the sweep's.
	Earlier bool
	// Lag is the most evaluations from a run's last score to Options.Budget.
	Lag  int
	Runs []Run

	// origin is set in a store.
	origin *Origin
	// worst has the value of each indicator for a run that its file calls infeasible.
	worst []float64
	// maximise marks the objectives that a file of fronts has in the user's sign.
	maximise []bool
	// order is nil unless such a file has the objectives in another order than the instance.
	order []int
}

func newPart(in *Input, cell sources.Cell, indicators []Indicator) *Part {
	p := &Part{Input: in, Cell: cell, Whole: cell.Shape.Evaluations, Columns: make([]int, len(indicators))}
	for k, indicator := range indicators {
		p.Columns[k] = slices.Index(cell.Measured, indicator.Name)
		if in.Kind != sources.Finals {
			continue
		}
		if p.worst = append(p.worst, math.NaN()); importer.NeedsSolutions(indicator.Name) {
			p.worst[k] = indicator.loss(math.Inf(1))
		}
	}
	if in.Kind == sources.Store {
		p.origin = &Origin{Sweep: in.Sweep, Ref: cell.Ref, part: p}
	}
	return p
}

// cut reports whether Options.Budget has lowered the part's evaluations.
func (p *Part) cut() bool { return p.Shape.Evaluations != p.Whole }

// HasTraces reports whether the part's input has traces.
func (p *Part) HasTraces() bool { return p.Input.HasTraces() }

// readFinals adds the wanted runs, with their values in the order of the study's indicators.
func (p *Part) readFinals(wanted func(run int) bool) error {
	return p.Input.Reading(p.Input.EachFinal(p.Cell, func(final sources.Final) {
		if !wanted(final.Run) {
			return
		}
		run := Run{
			Number: final.Run, Seed: final.Seed, Seeded: final.Seeded, Rejected: final.Rejected, Spent: final.Spent,
			Values: make([]float64, len(p.Columns)), origin: p.origin, unscored: p.Unscored,
		}
		for k, column := range p.Columns {
			run.Values[k] = math.NaN()
			if column >= 0 {
				run.Values[k] = final.Values[column]
			}
			if column >= 0 && final.Infeasible && math.IsNaN(run.Values[k]) {
				run.Values[k] = p.worst[k]
			}
		}
		if p.HasTraces() {
			run.Trace = p
		}
		if p.Input.HasFronts() {
			run.Front = p
		}
		p.Runs = append(p.Runs, run)
	}))
}

func everyRun(int) bool { return true }

// findLargestSet looks only at a user's own algorithm, which alone may report an archive.
func (p *Part) findLargestSet() error {
	if !cell.Algorithm(p.Input.Variants[p.Variant].Spec).Own() {
		return nil
	}
	for _, run := range p.Runs {
		points, err := p.points(run.Number)
		if err != nil {
			return err
		}
		p.LargestSet = max(p.LargestSet, len(engine.NonDominated(points)))
	}
	return nil
}

// eachTrace visits the traces of a part that has them, by rising run number.
func (p *Part) eachTrace(ctx context.Context, visit func(run int, trace Trace) error) error {
	return p.Input.EachTrace(p.Cell, func(run int, stored *v1.Trace) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(run, Trace{stored, p.Columns})
	})
}

// points returns the feasible members of a run's final population, minimised.
func (p *Part) points(run int) ([][]float64, error) {
	points, err := p.Input.Objectives(p.Cell, run)
	if p.origin == nil {
		points = sign.Flipped(column.Reordered(points, p.order), p.maximise)
	}
	return points, p.Input.Reading(err)
}
