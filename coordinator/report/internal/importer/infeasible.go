package importer

import (
	"cmp"
	"math"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// NeedsSolutions reports whether an indicator has no value for a run without a feasible solution.
func NeedsSolutions(name string) bool {
	known, _ := indicator.Lookup(name)
	return !isTime(known.Name) && known.Name != "feasible_rate" && name != "rejected" && !column.Parse(name).SaysFeasibility()
}

// readFeasibility notes what a row's flag, and any NaN among its values, say of its run.
func (r *reader) readFeasibility(run *Record, row textfile.Row, values ...int) error {
	for _, at := range values {
		run.hasNaN = run.hasNaN || strings.EqualFold(row.Cell(at), "nan")
	}
	standing, err := r.judge.Of(row, r.numbers)
	if err != nil {
		return r.table.Errorf(row.Line, "%w", err)
	}
	run.Infeasible = run.Infeasible || standing == column.IsInfeasible
	return nil
}

// settleInfeasible empties the values of runs that a flag calls infeasible. PlatEMO has no
// flag, and gives such a run NaN for every indicator.
func (r *reader) settleInfeasible() {
	var needing []int
	for k, name := range r.Indicators {
		if NeedsSolutions(name) {
			needing = append(needing, k)
		}
	}
	var flagged, flaggedLine, blank, blankLine int
	for i := range r.Records {
		run, hasValue := &r.Records[i], false
		for _, k := range needing {
			if hasValue = hasValue || !math.IsNaN(run.Values[k]); run.Infeasible {
				run.Values[k] = math.NaN()
			}
		}
		if run.Infeasible {
			flagged, flaggedLine = flagged+1, cmp.Or(flaggedLine, run.Line)
		} else if run.hasNaN && !hasValue && r.options.Constrained != nil && r.options.Constrained(run.Problem) {
			run.Infeasible, blank, blankLine = true, blank+1, cmp.Or(blankLine, run.Line)
		}
	}
	r.notef(flaggedLine, "this run is marked as infeasible, and counts as that whatever its values (such runs: %d)", flagged)
	r.notef(blankLine, "NaN on a problem with constraints is read as a run with no feasible solution (such runs: %d); an empty cell leaves a run out", blank)
}
