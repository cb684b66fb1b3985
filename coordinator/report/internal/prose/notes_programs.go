package prose

import (
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// noteFindings warns of the programs that did not repeat their stored runs.
func (s *Text) noteFindings() {
	for _, in := range s.Inputs {
		for _, finding := range in.Findings {
			if finding.GetWarning() == "" {
				continue
			}
			concerned := slices.DeleteFunc(slices.Clone(in.Parts), func(p *study.Part) bool {
				algorithm := cell.Algorithm(in.Sweep.GetVariants()[p.Ref.GetVariant()])
				return cell.Problem(p.Spec).Offer() != finding.GetSubject() && algorithm.Offer() != finding.GetSubject()
			})
			s.noteOn(instancesOf(concerned), "%s", finding.GetWarning())
		}
	}
}
