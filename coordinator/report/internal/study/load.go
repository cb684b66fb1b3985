package study

import (
	"context"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
)

// Loaded is a Selection whose parts have their runs, within Options.Budget.
type Loaded struct {
	Selection
	// DroppedLonger says that of instances which differ only past the budget, the shortest was kept.
	DroppedLonger bool
}

func load(ctx context.Context, s Selection) (Loaded, error) {
	stored := slices.DeleteFunc(s.Parts(), func(p *Part) bool { return p.origin == nil })
	err := inParallel(ctx, len(stored), func(i int) error {
		if err := stored[i].readFinals(everyRun); err != nil {
			return err
		}
		return stored[i].findLargestSet()
	})
	if err != nil {
		return Loaded{}, err
	}
	if !s.Options.Budget.IsZero() {
		return cutToBudget(ctx, s)
	}
	for _, in := range s.Inputs {
		earlier, err := s.earlierParts(in)
		if err != nil {
			return Loaded{}, err
		}
		in.Parts = append(in.Parts, earlier...)
	}
	return Loaded{Selection: s}, nil
}

// earlierParts fills the gaps of a sweep with the same runs as its store has them
// under another scoring, so that adding an indicator never empties the tables. Their
// values are measured anew, and their traces count where they end on those.
func (s *Selection) earlierParts(in *Input) ([]*Part, error) {
	var lacking []*Part
	var cells []sources.Cell
	for _, p := range in.Parts {
		if p.origin != nil && len(p.Runs) < int(in.Sweep.GetRuns()) {
			lacking, cells = append(lacking, p), append(cells, p.Cell)
		}
	}
	if len(lacking) == 0 {
		return nil, nil
	}
	twins, err := in.Earlier(cells)
	if err != nil {
		return nil, in.Reading(err)
	}
	var parts []*Part
	for n, p := range lacking {
		if twins[n] == nil {
			continue
		}
		if _, err := s.ownFront(Instance{Spec: p.Spec}); err != nil {
			continue
		}
		have := []*Part{p}
		for _, twin := range twins[n] {
			earlier := newPart(in, twin, s.Indicators)
			earlier.Earlier = true
			err := earlier.readFinals(func(run int) bool {
				return !slices.ContainsFunc(have, func(p *Part) bool { _, has := findRun(p.Runs, run); return has })
			})
			if err != nil {
				return nil, err
			}
			have = append(have, earlier)
		}
		parts = append(parts, have[1:]...)
	}
	return parts, nil
}

// Progress counts, by instance, the runs that the input's sweep asks for and those that it has.
func (in *Input) Progress() (stored, wanted map[int]int) {
	stored, wanted = map[int]int{}, map[int]int{}
	for _, p := range in.Parts {
		if p.Ref != nil {
			stored[p.Instance] += len(p.Runs)
		}
		if p.Ref != nil && !p.Earlier {
			wanted[p.Instance] += int(in.Sweep.GetRuns())
		}
	}
	return stored, wanted
}

// Incomplete reports whether the input lacks runs that its sweep asks for.
func (in *Input) Incomplete() bool {
	stored, wanted := in.Progress()
	for i := range wanted {
		if stored[i] < wanted[i] {
			return true
		}
	}
	return false
}
