package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Origin is where stored runs come from: all that is needed to replay one.
type Origin struct {
	Sweep *v1.Sweep
	Ref   *v1.CellRef

	part *Part
}

// Objectives returns a run's stored final objectives, a row per point.
func (o Origin) Objectives(run int) ([][]float64, error) {
	return o.part.Input.Objectives(o.part.Cell, run)
}

// Attachment returns what is kept beside a run, of a kind such as cell.Record. It is empty if nothing is.
func (o Origin) Attachment(run int, kind string) ([]byte, error) {
	return o.part.Input.Attachment(o.part.Cell, run, kind)
}

// Trace is the scored generations of one run, whatever Options.Budget says.
type Trace struct {
	stored  *v1.Trace
	columns []int
}

// Len is the number of scored generations.
func (t Trace) Len() int { return len(t.stored.GetEvaluations()) }

// Evaluations returns what was spent by the end of a scored generation.
func (t Trace) Evaluations(row int) int { return int(t.stored.GetEvaluations()[row]) }

// Value returns one of the study's indicators, or NaN if the trace does not have it.
func (t Trace) Value(row, indicator int) float64 {
	column := t.columns[indicator]
	if column < 0 {
		return math.NaN()
	}
	return t.stored.GetValues()[row*(len(t.stored.GetValues())/t.Len())+column]
}

// within counts the generations that were scored within a number of evaluations.
func (t Trace) within(evaluations int) int {
	rows, _ := slices.BinarySearch(t.stored.GetEvaluations(), uint64(evaluations)+1)
	return rows
}

// EachTrace visits the trace of each run that has one, once, holding one at a time.
func (c *CellRuns) EachTrace(ctx context.Context, visit func(run int, trace Trace) error) error {
	for _, p := range c.Parts {
		if !p.HasTraces() {
			continue
		}
		err := p.eachTrace(ctx, func(run int, trace Trace) error {
			if at, ok := findRun(c.Runs, run); !ok || c.Runs[at].Trace != p {
				return nil
			}
			return visit(run, trace)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Origin returns where a run is stored, unless it comes from a CSV file.
func (c *CellRuns) Origin(run int) (Origin, bool) {
	at, ok := findRun(c.Runs, run)
	if !ok || c.Runs[at].origin == nil {
		return Origin{}, false
	}
	return *c.Runs[at].origin, true
}

// Values returns the runs' known final values of an indicator, in a new slice.
func (c *CellRuns) Values(indicator int) []float64 {
	values := make([]float64, 0, len(c.Runs))
	for _, run := range c.Runs {
		if value := run.Values[indicator]; !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

// MedianRun returns the run with the median final value of an indicator. Of the
// two middle runs of an even number, it takes the worse.
func (s *Study) MedianRun(cell *CellRuns, indicator int) (Run, bool) {
	runs := slices.DeleteFunc(slices.Clone(cell.Runs), func(run Run) bool { return math.IsNaN(run.Values[indicator]) })
	if len(runs) == 0 {
		return Run{}, false
	}
	loss := s.Indicators[indicator].loss
	slices.SortStableFunc(runs, func(a, b Run) int { return cmp.Compare(loss(a.Values[indicator]), loss(b.Values[indicator])) })
	return runs[len(runs)/2], true
}

// Cells returns the cells that have runs, instance by instance.
func (s *Merged) Cells() []*CellRuns {
	cells := make([]*CellRuns, 0, len(s.cells))
	for _, cell := range s.cells {
		cells = append(cells, cell)
	}
	slices.SortFunc(cells, func(a, b *CellRuns) int {
		return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Variant, b.Variant))
	})
	return cells
}

// CountsRejections reports whether any run could have had an evaluation rejected.
func (s *Study) CountsRejections() bool {
	return slices.ContainsFunc(s.Parts(), func(p *Part) bool {
		return p.Spec.GetRejectFailures() || p.Input.CountsRejections
	})
}

// MayBeInfeasible reports whether any problem has constraints or rejects failures,
// or an imported run has no feasible solution.
func (s *Study) MayBeInfeasible() bool {
	return s.HasInfeasibleRuns() || slices.ContainsFunc(s.Instances, func(i Instance) bool { return i.Spec.GetConstraints() > 0 || i.Spec.GetRejectFailures() })
}

// HasInfeasibleRuns reports whether any run has no feasible solution.
func (s *Study) HasInfeasibleRuns() bool {
	return slices.ContainsFunc(s.Cells(), func(cell *CellRuns) bool {
		return slices.ContainsFunc(cell.Results, func(r Result) bool { return r.Feasible < r.N })
	})
}

// Rows returns the cells that have runs, for each instance.
func (s *Merged) Rows() [][]*CellRuns {
	rows := make([][]*CellRuns, len(s.Instances))
	for _, cell := range s.Cells() {
		rows[cell.Instance] = append(rows[cell.Instance], cell)
	}
	return rows
}

func findRun(runs []Run, number int) (int, bool) {
	return slices.BinarySearchFunc(runs, number, func(run Run, number int) int { return cmp.Compare(run.Number, number) })
}

func sortRuns(runs []Run) {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Compare(a.Number, b.Number) })
}
