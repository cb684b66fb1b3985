package prose

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

func (s *Text) noteSpellings() {
	pairs := func(names [][2]string, between string) string {
		var items []string
		for _, pair := range names {
			items = append(items, textfile.Quote(pair[0])+between+textfile.Quote(pair[1]))
		}
		return phrase.List(items)
	}
	if unified := s.Spellings.Unified; unified != nil {
		s.notef("Some names are taken for other spellings of the same problem: %s.", pairs(unified, " for "))
	}
	if alike := s.Spellings.Lookalikes; alike != nil {
		s.notef("Some problems have nearly the same name, and are kept apart: %s.", pairs(alike, " and "))
	}
}

func (s *Text) noteCutting() {
	if s.DroppedLonger {
		s.notef("Of instances that differ only in a budget past %s, the shortest is shown.", s.Options.Budget)
	}
	if !s.Options.Budget.IsZero() {
		s.notef("Each value is the last that its run scored within %s.", s.Options.Budget)
	}
}

func (s *Text) noteGuesses() {
	for _, in := range s.Inputs {
		s.noteListing(in.Name+" does not give the full size and budget of ", instancesOf(in.Guessed), "; they are taken to be those of the other runs.")
	}
}

func (s *Text) noteOverlaps() {
	whole := func(instances []int) (subjects []subject) {
		for _, i := range phrase.Distinct(instances) {
			subjects = append(subjects, subject{instance: i, indicator: wholeInstance})
		}
		return subjects
	}
	for _, in := range s.Inputs {
		o := in.Overlap
		if len(o.Renamed) > 0 {
			s.noteOn(whole(o.Instances), "%s reuses variant names for other settings, another engine revision or other results. These are kept apart as %s.", in.Name, phrase.List(o.Renamed))
		}
		if len(o.Pooled) > 0 {
			s.noteOn(whole(o.Instances), "The runs of %s in %s are pooled with the earlier runs of the same name.", phrase.List(o.Pooled), in.Name)
		}
		s.noteOn(whole(o.RepeatsOn), "%s repeats %s; each counts once.", in.Name, phrase.Count(o.Repeats, "earlier run"))
	}
}

// noteFronts tells of the fronts that runs were rescored against.
func (s *Text) noteFronts() {
	for _, note := range s.FrontNotes {
		s.notef("%s", note)
	}
	volume := slices.IndexFunc(s.Indicators, func(i study.Indicator) bool { return i.Needs == ours.NeedsReferencePoint })
	for i, instance := range s.Instances {
		if given := len(s.GivenFront); instance.FrontFile != "" && instance.FrontSize < given {
			s.notef("Dominated points were dropped from the front in %s: %s of %s.", instance.FrontFile, phrase.Number(given-instance.FrontSize), phrase.Number(given))
		}
		if !instance.VolumeFromFront || instance.Pooled {
			continue
		}
		if warning := ours.FlatWarning(instance.FrontRanges); warning != "" {
			s.noteListing("On ", []subject{{instance: i, indicator: volume}}, ", "+warning+".")
		}
	}
}

// noteBudget tells of runs whose values are from well before the budget.
func (s *Text) noteBudget() {
	budget := s.Options.Budget
	shorter := slices.DeleteFunc(s.Parts(), func(p *study.Part) bool { return p.Whole == 0 || p.Whole >= budget.Evaluations() })
	s.noteListing("Runs on ", instancesOf(shorter), " end before "+budget.String()+", so their final values are shown.")
	s.noteCells("The last score within the budget is well before its end on ", func(cell *study.CellRuns) string {
		instance := s.Instances[cell.Instance]
		lag := slices.MaxFunc(cell.Parts, func(a, b *study.Part) int { return a.Lag - b.Lag }).Lag
		if lag <= max(instance.Evaluations/10, 2*instance.Population) {
			return ""
		}
		return "after as few as " + phrase.Count(instance.Evaluations-lag, "evaluation")
	}, ", since generations are long or seldom scored. That puts those variants at a disadvantage.")
}

func (s *Text) noteEarlierRuns() {
	parts := slices.DeleteFunc(s.Parts(), func(p *study.Part) bool { return !p.Earlier })
	s.notes = append(s.notes, func(in shown) string {
		runs := 0
		for _, p := range parts {
			if in(p.Instance, wholeInstance) {
				runs += len(p.Runs)
			}
		}
		if runs == 0 {
			return ""
		}
		return fmt.Sprintf("For %s that the sweep has not yet made with its present scoring, values are measured from the final populations of an earlier one. "+
			"They are the values that the sweep will give.", phrase.Count(runs, "run"))
	})
}
