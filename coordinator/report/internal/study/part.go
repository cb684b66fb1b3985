package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// part is what one input has of one cell.
type part struct {
	in *input
	// variant is an index into the input's. instance and column are the study's.
	variant, instance, column int
	shape                     Shape
	// whole is the budget, whatever Options.Budget says.
	whole int
	// spec and ref are nil unless a sweep describes the cell.
	spec *v1.Instance
	ref  *v1.CellRef
	// origin is set in a store, and series in a file of traces or fronts, by run.
	origin *Origin
	series map[int]*runfile.Run
	// maximise marks the objectives that a file of fronts has in the user's sign.
	maximise []bool

	// columns has, for each of the study's indicators, its place among the part's values, or −1.
	columns []int
	// every is the generations between scores, or zero if only the last is scored.
	every int
	// unscored says that the values which its runs lack are to be measured from their fronts.
	unscored bool
	// earlier says that the store has the runs under another scoring than the sweep's.
	earlier bool
	// lag is the most evaluations from a run's last score to Options.Budget.
	lag int
	// largestSet is the most points in a run's final front, where that may exceed the population.
	largestSet int
	runs       []Run
}

// cut reports whether Options.Budget has lowered the part's evaluations.
func (p *part) cut() bool { return p.shape.Evaluations != p.whole }

func (p *part) hasTraces() bool { return p.origin != nil || p.in.series != nil && !p.in.series.Fronts }
func (p *part) hasFronts() bool { return p.origin != nil || p.in.series != nil && p.in.series.Fronts }

// columnsOf places each of the study's indicators among the names.
func (s *Study) columnsOf(names []string) []int {
	columns := make([]int, len(s.Indicators))
	for k, indicator := range s.Indicators {
		columns[k] = slices.Index(names, indicator.Name)
	}
	return columns
}

// disregard stops the part's own values of an indicator from being read. Parts share their columns.
func (p *part) disregard(k int) {
	p.columns = slices.Clone(p.columns)
	p.columns[k] = -1
}

// addRun puts the part's own values of a run in the order of the study's indicators.
func (p *part) addRun(run Run, own []float64) {
	run.Values, run.origin, run.unscored = make([]float64, len(p.columns)), p.origin, p.unscored
	for k, column := range p.columns {
		run.Values[k] = math.NaN()
		if column >= 0 {
			run.Values[k] = own[column]
		}
	}
	if p.hasTraces() {
		run.trace = p
	}
	if p.hasFronts() {
		run.front = p
	}
	p.runs = append(p.runs, run)
}

func (s *Study) parts() []*part {
	var parts []*part
	for _, in := range s.inputs {
		parts = append(parts, in.parts...)
	}
	return parts
}

func (s *Study) listParts() error {
	fromZero := s.layoutsThatCountFromZero()
	for _, in := range s.inputs {
		s.listCells(in)
		switch {
		case in.file != nil:
			s.groupRecords(in, fromZero[in.layout()])
		case in.series != nil:
			s.groupSeries(in, fromZero[in.layout()])
		}
		if err := s.checkInfinities(in); err != nil {
			return err
		}
	}
	return nil
}

// listCells gives the input an empty part for each cell of its sweep.
func (s *Study) listCells(in *input) {
	for _, spec := range in.sweep.GetVariants() {
		in.variants = append(in.variants, Variant{Name: spec.GetName(), Spec: spec})
	}
	scored, unscored := s.columnsOf(in.measured), s.columnsOf(nil)
	for _, ref := range in.sweep.GetCells() {
		spec := in.sweep.GetInstances()[ref.GetInstance()]
		p := &part{
			in: in, variant: int(ref.GetVariant()), spec: spec, ref: ref, columns: scored, every: int(in.sweep.GetScoring().GetEvery()),
			shape: Shape{spec.GetProblem(), int(spec.GetObjectives()), int(spec.GetDimension()), int(spec.GetPopulation()), int(spec.GetEvaluations())},
			whole: int(spec.GetEvaluations()),
		}
		if in.reader != nil {
			p.origin = &Origin{Sweep: in.sweep, Ref: ref, input: in}
		}
		if spec.GetPooled() {
			p.columns, p.unscored = unscored, true
		}
		in.parts = append(in.parts, p)
	}
}

func (s *Study) readRuns(ctx context.Context) error {
	parts := s.parts()
	err := inParallel(ctx, len(parts), func(i int) error {
		if parts[i].origin == nil {
			return nil
		}
		if err := parts[i].readFinals(func(int) bool { return true }); err != nil {
			return err
		}
		return parts[i].findLargestSet()
	})
	if err != nil {
		return err
	}
	return s.addEarlierRuns()
}

// findLargestSet looks only at a user's own algorithm, which alone may report an archive.
func (p *part) findLargestSet() error {
	if p.in.variants[p.variant].Spec.GetAlgorithmVersion() == "" {
		return nil
	}
	for _, run := range p.runs {
		points, err := p.points(run.Number)
		if err != nil {
			return err
		}
		p.largestSet = max(p.largestSet, len(engine.NonDominated(points)))
	}
	return nil
}

func (p *part) readFinals(wanted func(run int) bool) error {
	return p.in.reading(p.in.reader.EachRun(p.origin.Ref.GetKey(), 1, int(p.in.sweep.GetRuns()), func(run store.Stored) error {
		if wanted(run.Run) {
			p.addRun(Run{Number: run.Run, Seed: run.Seed, Seeded: true, Rejected: int(run.Rejected), spent: int(run.Evaluations)}, run.Values)
		}
		return nil
	}))
}

// reading gives an error, which may be nil, its place.
func (in *input) reading(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("reading %s: %w", in.path, err)
}

// eachTrace visits the traces of a part that has them, by rising run number.
func (p *part) eachTrace(ctx context.Context, visit func(run int, trace Trace) error) error {
	each := func(run int, stored *v1.Trace) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(run, Trace{stored, p.columns})
	}
	if p.origin != nil {
		return p.in.reader.EachTrace(p.origin.Ref.GetKey(), int(p.in.sweep.GetRuns()), each)
	}
	return p.eachImportedTrace(each)
}

// points returns the feasible members of a run's final population, minimised.
func (p *part) points(run int) ([][]float64, error) {
	if p.origin != nil {
		points, err := p.origin.Objectives(run)
		return points, p.in.reading(err)
	}
	points, err := p.in.series.Rows(p.series[run])
	return sign.Flipped(points, p.maximise), p.in.reading(err)
}
