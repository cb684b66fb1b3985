package prose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// noteProgress tells of runs that a sweep asks for and its store lacks.
func (s *Text) noteProgress() {
	for _, in := range s.Inputs {
		if !in.Incomplete() {
			continue
		}
		stored, wanted := in.Progress()
		s.notes = append(s.notes, func(shown shown) string {
			has, of, where := 0, 0, ""
			for i := range wanted {
				if shown(i, wholeInstance) {
					has, of = has+stored[i], of+wanted[i]
				} else {
					where = " on these problems"
				}
			}
			if has >= of {
				return ""
			}
			return fmt.Sprintf("%s is incomplete: it has %s of its %s%s.", in.Name, phrase.Number(has), phrase.Count(of, "run"), where)
		})
		s.noteFailures(in)
	}
}

func (s *Text) noteFailures(in *study.Input) {
	byKey := map[string]*study.Part{}
	for _, p := range in.Parts {
		byKey[p.Ref.GetKey()] = p
	}
	var instances []int
	counts, firsts := map[int]int{}, map[int]string{}
	for _, failure := range in.Failed {
		p := byKey[failure.Cell]
		if p == nil || p.Earlier || failure.Run > int(in.Sweep.GetRuns()) {
			continue
		}
		if counts[p.Instance]++; counts[p.Instance] == 1 {
			instances = append(instances, p.Instance)
			firsts[p.Instance] = fmt.Sprintf("run %d of %s on %s: %s", failure.Run, in.Variants[p.Variant].Name, p.Shape.Problem, textfile.Quote(failure.Message))
		}
	}
	s.notes = append(s.notes, func(shown shown) string {
		count, first := 0, ""
		for _, i := range instances {
			if shown(i, wholeInstance) {
				count, first = count+counts[i], cmp.Or(first, firsts[i])
			}
		}
		if count == 0 {
			return ""
		}
		return fmt.Sprintf("%s of %s failed and cannot be counted, which may flatter a variant. The first is %s.", phrase.Count(count, "run"), in.Name, first)
	})
}

// noteCells adds a note on the cells of which describe has something to say.
func (s *Text) noteCells(before string, describe func(*study.CellRuns) string, after string) {
	const mostVariants = 8
	var subjects []subject
	for i, cells := range s.Rows() {
		var details []string
		for _, cell := range cells {
			if detail := describe(cell); detail != "" {
				details = append(details, s.Variants[cell.Variant].Title+": "+detail)
			}
		}
		if len(details) > mostVariants {
			details = append(details[:mostVariants-1], "and "+phrase.Number(len(details)-mostVariants+1)+" more")
		}
		if details != nil {
			subjects = append(subjects, subject{i, wholeInstance, strings.Join(details, "; ")})
		}
	}
	s.noteListing(before, subjects, after)
}

// noteRuns tells of runs that were not like the others of their row.
func (s *Text) noteRuns() {
	s.noteEarlierRuns()
	s.noteUnits()
	s.noteOwnPopulations()
	s.noteCells("Final sets are larger than the population on ", s.describeArchives, ". Larger sets tend to score better.")
	s.noteCells("Runs stopped before the end of their budget on ", s.describeEarlyStops, ". Each keeps its last value from then on.")
	s.noteCells("Runs went past their budget on ", s.describeOverruns, ". --budget takes their values within it.")
	s.noteCells("Evaluations failed and were counted as the worst solution on ", s.describeRejections, ".")
	var infeasible, outside []subject
	for i, cells := range s.Rows() {
		for k, indicator := range s.Indicators {
			row := subject{instance: i, indicator: k}
			if slices.ContainsFunc(cells, func(cell *study.CellRuns) bool { return cell.Results[k].Feasible < cell.Results[k].N }) {
				infeasible = append(infeasible, row)
			}
			if indicator.Needs == ours.NeedsReferencePoint && allZero(cells, k) {
				outside = append(outside, row)
			}
		}
	}
	s.noteListing("Some runs on ", infeasible, " have no feasible solution. They count as worse than any that has, in tests, medians and ranks. Means are of the feasible runs.")
	s.noteListing("No run ends inside the hypervolume's box on ", outside, ", so HV is 0 throughout and cannot tell the variants apart. "+
		"Raise the budget or the reference point.")
}

// allZero reports whether a row has feasible runs, and the value 0 for them all.
func allZero(cells []*study.CellRuns, k int) bool {
	feasible := 0
	for _, cell := range cells {
		r := cell.Results[k]
		if feasible += r.Feasible; r.Feasible > 0 && r.Mean != 0 {
			return false
		}
	}
	return feasible > 0
}

func (s *Text) noteOwnPopulations() {
	var sizes phrase.Grouping[subject]
	for _, p := range s.Parts() {
		if size := p.Ref.GetPopulation(); size != 0 {
			sizes.Add(fmt.Sprintf("%s has its own population of %d on ", s.Variants[p.Column].Title, size), subject{instance: p.Instance, indicator: wholeInstance})
		}
	}
	const most = 10
	if len(sizes.Descriptions) <= most {
		for _, text := range sizes.Descriptions {
			s.noteListing(text, sizes.Members[text], ".")
		}
		return
	}
	s.noteCells("Variants have their own population on ", func(cell *study.CellRuns) string {
		if size := cell.Parts[0].Ref.GetPopulation(); size != 0 {
			return phrase.Number(int(size))
		}
		return ""
	}, ".")
}

func (s *Text) describeArchives(cell *study.CellRuns) string {
	largest := slices.MaxFunc(cell.Parts, func(a, b *study.Part) int { return a.LargestSet - b.LargestSet })
	if size := cmp.Or(int(largest.Ref.GetPopulation()), s.Instances[cell.Instance].Population); size == 0 || largest.LargestSet <= size {
		return ""
	}
	return "up to " + phrase.Count(largest.LargestSet, "point")
}

func (s *Text) describeEarlyStops(cell *study.CellRuns) string {
	instance := s.Instances[cell.Instance]
	count, least := 0, instance.Evaluations
	for _, run := range cell.Runs {
		end := instance.Evaluations
		if run.Trace != nil && run.Trace.Ref == nil {
			// Other tools end with the last whole generation.
			end -= instance.Population
		}
		if run.Spent > 0 && run.Spent < end {
			count, least = count+1, min(least, run.Spent)
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %s, the first after %s", count, phrase.Count(len(cell.Runs), "run"), phrase.Count(least, "evaluation"))
}

func (s *Text) describeOverruns(cell *study.CellRuns) string {
	instance := s.Instances[cell.Instance]
	most := slices.MaxFunc(cell.Runs, func(a, b study.Run) int { return cmp.Compare(a.Spent, b.Spent) }).Spent
	if instance.Cut || instance.Evaluations == 0 || most <= instance.Evaluations {
		return ""
	}
	return "up to " + phrase.Count(most, "evaluation")
}

func (s *Text) describeRejections(cell *study.CellRuns) string {
	rejected, spent := 0, 0
	for _, run := range cell.Runs {
		rejected, spent = rejected+run.Rejected, spent+cmp.Or(run.Spent, cell.Parts[0].Whole)
	}
	switch {
	case rejected == 0:
		return ""
	case spent == 0:
		return phrase.Number(rejected)
	}
	return phrase.Number(rejected) + " of " + phrase.Number(spent)
}

// noteDoubts tells of comparisons that say little.
func (s *Text) noteDoubts() {
	add := func(word func(study.Doubts) string) {
		s.notes = append(s.notes, func(in shown) string {
			var all study.Doubts
			for i := range s.Doubts {
				for k, row := range s.Doubts[i] {
					if in(i, k) {
						all.Cells, all.Tested = all.Cells+row.Cells, all.Tested+row.Tested
						all.Powerless, all.Unpaired = all.Powerless+row.Powerless, all.Unpaired+row.Unpaired
					}
				}
			}
			return word(all)
		})
	}
	add(func(all study.Doubts) string {
		switch {
		case all.Powerless > 0 && all.Powerless == all.Tested:
			return fmt.Sprintf("With so few runs no result can reach %g, so \"=\" says nothing. Add runs.", s.Options.Level)
		case all.Powerless > 0:
			return fmt.Sprintf("In %s of %s there are so few runs that no result can reach %g.", phrase.Number(all.Powerless), phrase.Count(all.Tested, "comparison"), s.Options.Level)
		case all.Tested == 0 && all.Unpaired == 0 && len(s.Variants) > 1 && all.Cells > 0:
			return fmt.Sprintf("Nothing is tested: no instance has runs of both the baseline %s and another variant.", s.Variants[s.Baseline].Title)
		}
		return ""
	})
	add(func(all study.Doubts) string {
		if all.Unpaired == 0 {
			return ""
		}
		return fmt.Sprintf("In %s some runs have no partner yet; the signed-rank test uses the complete pairs.", phrase.Count(all.Unpaired, "comparison"))
	})
	if !s.Paired && s.Options.Test == "" && slices.ContainsFunc(s.Inputs, func(in *study.Input) bool { return in.Sweep.GetPaired() }) {
		s.notef("Not all runs share their seeds with the baseline's, so they are tested as unpaired.")
	}
}
