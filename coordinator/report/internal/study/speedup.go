package study

import (
	"math"
	"slices"

	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// race gathers how soon a cell's runs reach the baseline's median final value.
type race struct {
	Indicator
	index  int
	target float64
	// budget is the most evaluations that count.
	budget int
	// needed has the evaluations that each run took.
	needed []float64
	// headStarts counts the runs whose first population is at the target already.
	headStarts int
}

func (r *race) add(trace Trace) {
	needed := math.Inf(1)
	for row := range trace.within(r.budget) {
		if r.loss(trace.Value(row, r.index)) <= r.loss(r.target) {
			if needed = float64(max(1, trace.Evaluations(row))); row == 0 {
				r.headStarts++
			}
			break
		}
	}
	r.needed = append(r.needed, needed)
}

// speedUp counts a run that never gets there as slower than all that do.
func (r *race) speedUp() SpeedUp {
	if len(r.needed) == 0 {
		return SpeedUp{}
	}
	slices.Sort(r.needed)
	reached, _ := slices.BinarySearch(r.needed, math.Inf(1))
	return SpeedUp{Runs: len(r.needed), Reached: reached, Evaluations: r.needed[(len(r.needed)-1)/2]}
}

// EmptyTarget is a row that has traces and no speed-up.
type EmptyTarget struct {
	Instance, Indicator int
	Reason              Reason
}

// Reason says why it means nothing to reach the baseline's median.
type Reason int

// The reasons.
const (
	BaselineInfeasible Reason = iota + 1
	BaselineOutsideBox
	BaselineUntraced
	BaselineNoProgress
	BaselineNotReached
)

// emptyTarget returns zero if the target of a row means something.
func emptyTarget(indicator Indicator, cell *CellRuns, k int) Reason {
	baseline := cell.Results[k]
	switch {
	case math.IsInf(baseline.Median, 0):
		return BaselineInfeasible
	case indicator.Needs == ours.NeedsReferencePoint && baseline.Median == 0:
		return BaselineOutsideBox
	case baseline.SpeedUp.Runs == 0:
		return BaselineUntraced
	case 4*cell.headStarts[k] >= baseline.SpeedUp.Runs:
		return BaselineNoProgress
	case math.IsInf(baseline.SpeedUp.Evaluations, 1):
		return BaselineNotReached
	}
	return 0
}

// compareSpeeds turns the cells' evaluations into factors, where the target means something.
func (s *Study) compareSpeeds() {
	for i, cells := range s.Rows() {
		for k, indicator := range s.Indicators {
			baseline := s.Cell(i, s.Baseline).Results[k]
			reason := emptyTarget(indicator, s.Cell(i, s.Baseline), k)
			if reason != 0 && slices.ContainsFunc(cells, func(cell *CellRuns) bool { return cell.Variant != s.Baseline && cell.Results[k].SpeedUp.Runs > 0 }) {
				s.EmptyTargets = append(s.EmptyTargets, EmptyTarget{i, k, reason})
			}
			for _, cell := range cells {
				if own := &cell.Results[k].SpeedUp; reason != 0 || own.Runs == 0 {
					*own = SpeedUp{}
				} else {
					own.Factor = baseline.SpeedUp.Evaluations / own.Evaluations
				}
			}
		}
	}
}
