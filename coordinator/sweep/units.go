package sweep

import "github.com/paretogrid/paretogrid/internal/cell/indicator"

// warnOfUnits tells, before any run, of a front whose objectives MOEA/D cannot weigh against each other.
func (r *resolver) warnOfUnits(row row, front frontSummary) {
	lopsided := indicator.Lopsided(front.ranges)
	if lopsided == "" {
		return
	}
	for _, v := range r.variants {
		if v.base.Traits().Normalises && v.effective["normalise"] != "true" {
			r.warnf(row.entry.node, "on the front of %s, %s, so %s will all but ignore the narrow one; give such variants normalise: true",
				row.Problem, lopsided, v.Name)
			return
		}
	}
}
