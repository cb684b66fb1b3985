package sweep

import (
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
)

// warnOfUnits tells, before any run, of a front whose objectives some variants or an indicator cannot weigh against each other.
func (r *resolver) warnOfUnits(row row, front frontSummary) {
	lopsided := indicator.Lopsided(front.ranges)
	// MaF is run whole, and its bad scaling is part of what it tests.
	if lopsided == "" || !cell.Problem(row.Instance).Own() && row.problem.Family == "MaF" {
		return
	}
	// Only built-in problems in real units name their objectives. The scaled suites are scored as they are by custom.
	inRealUnits := !cell.Problem(row.Instance).Own() && len(row.problem.ObjectiveNames) > 0
	if name, scored := indicator.FirstThatNeeds(indicator.NeedsFront, r.sweep.Scoring.Indicators); scored && inRealUnits {
		r.warnf(row.entry.node, "on the front of %s, %s, so %s will all but ignore the narrow one; set indicators: [hv]", row.Problem, lopsided, name)
	}
	var settable, others []string
	for _, v := range r.variants {
		switch traits := v.base.Traits(); {
		case traits.Normalises && v.effective["normalise"] != "true":
			settable = append(settable, v.Name)
		case traits.ScaleSensitive && !traits.Normalises:
			others = append(others, v.Name)
		}
	}
	var effects []string
	if settable != nil {
		effects = append(effects, settable[0]+" will all but ignore the narrow one; give such variants normalise: true")
	}
	if others != nil {
		const mostNamed = 5
		effects = append(effects, strings.Join(others[:min(len(others), mostNamed)], ", ")+" may do far worse than in units that make the ranges alike")
	}
	if effects != nil {
		r.warnf(row.entry.node, "on the front of %s, %s, so %s", row.Problem, lopsided, strings.Join(effects, ". Also, "))
	}
}
