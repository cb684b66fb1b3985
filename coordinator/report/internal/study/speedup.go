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

// emptyTarget says why it means nothing to reach the target of a row, or returns "".
func emptyTarget(indicator Indicator, cell *CellRuns, k int) string {
	baseline := cell.Results[k]
	switch {
	case math.IsInf(baseline.Median, 0):
		return ", where half of the baseline's runs or more have no feasible solution."
	case indicator.needs == ours.NeedsReferencePoint && baseline.Median == 0:
		return ", where most of the baseline's runs end outside the hypervolume's box."
	case baseline.SpeedUp.Runs == 0:
		return ", where the baseline has no traces."
	case 4*cell.headStarts[k] >= baseline.SpeedUp.Runs:
		return ", where the baseline ends no better than a random start often is."
	case math.IsInf(baseline.SpeedUp.Evaluations, 1):
		return ", where most of the baseline's traces do not reach its median final value."
	}
	return ""
}

// compareSpeeds turns the cells' evaluations into factors, where the target means something.
func (s *Study) compareSpeeds() {
	var reasons grouping[subject]
	for i, cells := range s.rows() {
		for k, indicator := range s.Indicators {
			baseline := s.Cell(i, s.Baseline).Results[k]
			reason := emptyTarget(indicator, s.Cell(i, s.Baseline), k)
			if reason != "" && slices.ContainsFunc(cells, func(cell *CellRuns) bool { return cell.Variant != s.Baseline && cell.Results[k].SpeedUp.Runs > 0 }) {
				reasons.add(reason, subject{i, k, indicator.Label})
			}
			for _, cell := range cells {
				if own := &cell.Results[k].SpeedUp; reason != "" || own.Runs == 0 {
					*own = SpeedUp{}
				} else {
					own.Factor = baseline.SpeedUp.Evaluations / own.Evaluations
				}
			}
		}
	}
	for _, reason := range reasons.descriptions {
		s.speedUpNotes = append(s.speedUpNotes, s.listing("There is no speed-up on ", reasons.members[reason], reason))
	}
}
