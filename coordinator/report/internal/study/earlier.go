package study

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
)

// addEarlierRuns fills the gaps of a sweep with the same runs as its store has them
// under another scoring, so that adding an indicator never empties the tables. Their
// values are measured anew, and their traces count where they end on those.
func (s *Study) addEarlierRuns() error {
	for _, in := range s.inputs {
		lacking := slices.DeleteFunc(slices.Clone(in.parts), func(p *part) bool { return p.origin == nil || len(p.runs) >= int(in.sweep.GetRuns()) })
		if len(lacking) == 0 || !s.Options.Budget.IsZero() {
			continue
		}
		twins, err := in.reader.Twins(in.sweep, sweep.Seed)
		if err != nil {
			return in.reading(err)
		}
		for _, p := range lacking {
			if twins[p.ref.GetKey()] == nil {
				continue
			}
			if _, err := s.ownFront(Instance{Spec: p.spec}); err != nil {
				continue
			}
			have := []*part{p}
			for _, twin := range slices.Backward(twins[p.ref.GetKey()]) {
				earlier := *p
				earlier.ref = proto.CloneOf(p.ref)
				earlier.ref.Key, earlier.origin = twin.Key, &Origin{Sweep: in.sweep, Ref: earlier.ref, input: in}
				earlier.runs, earlier.columns, earlier.unscored, earlier.earlier = nil, s.columnsOf(twin.Indicators), true, true
				err := earlier.readFinals(func(run int) bool {
					return !slices.ContainsFunc(have, func(p *part) bool { _, has := findRun(p.runs, run); return has })
				})
				if err != nil {
					return err
				}
				have = append(have, &earlier)
			}
			in.parts = append(in.parts, have[1:]...)
		}
	}
	return nil
}

func (s *Study) noteEarlierRuns() {
	parts := slices.DeleteFunc(s.parts(), func(p *part) bool { return !p.earlier })
	s.notes = append(s.notes, func(in shown) string {
		runs := 0
		for _, p := range parts {
			if in(p.instance, wholeInstance) {
				runs += len(p.runs)
			}
		}
		if runs == 0 {
			return ""
		}
		return fmt.Sprintf("For %s that the sweep has not yet made with its present scoring, values are measured from the final populations of an earlier one. "+
			"They are the values that the sweep will give.", Count(runs, "run"))
	})
}
