package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// noteProgress tells of runs that a sweep asks for and its store lacks.
func (s *Study) noteProgress() error {
	for _, in := range s.inputs {
		stored, wanted, incomplete := map[int]int{}, map[int]int{}, false
		for _, p := range in.parts {
			if p.ref != nil {
				stored[p.instance] += len(p.runs)
			}
			if p.ref != nil && !p.earlier {
				wanted[p.instance] += int(in.sweep.GetRuns())
			}
		}
		for i := range wanted {
			incomplete = incomplete || stored[i] < wanted[i]
		}
		if !incomplete {
			continue
		}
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
			return fmt.Sprintf("%s is incomplete: it has %s of its %s%s.", in.name, number(has), Count(of, "run"), where)
		})
		if err := s.noteFailures(in); err != nil {
			return in.reading(err)
		}
	}
	return nil
}

func (s *Study) noteFailures(in *input) error {
	if in.reader == nil {
		return nil
	}
	failures, err := in.reader.Failures()
	if err != nil {
		return err
	}
	byKey := map[string]*part{}
	for _, p := range in.parts {
		byKey[p.ref.GetKey()] = p
	}
	var instances []int
	counts, firsts := map[int]int{}, map[int]string{}
	for _, failure := range failures {
		p := byKey[failure.Cell]
		if p == nil || p.earlier || failure.Run > int(in.sweep.GetRuns()) {
			continue
		}
		if counts[p.instance]++; counts[p.instance] == 1 {
			instances = append(instances, p.instance)
			firsts[p.instance] = fmt.Sprintf("run %d of %s on %s: %s", failure.Run, in.variants[p.variant].Name, p.shape.Problem, textfile.Quote(failure.Message))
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
		return fmt.Sprintf("%s of %s failed and cannot be counted, which may flatter a variant. The first is %s.", Count(count, "run"), in.name, first)
	})
	return nil
}

// noteCells adds a note on the cells of which describe has something to say.
func (s *Study) noteCells(before string, describe func(*CellRuns) string, after string) {
	const mostVariants = 8
	var subjects []subject
	for i, cells := range s.rows() {
		var details []string
		for _, cell := range cells {
			if detail := describe(cell); detail != "" {
				details = append(details, s.Variants[cell.Variant].Title+": "+detail)
			}
		}
		if len(details) > mostVariants {
			details = append(details[:mostVariants-1], "and "+number(len(details)-mostVariants+1)+" more")
		}
		if details != nil {
			subjects = append(subjects, subject{i, wholeInstance, strings.Join(details, "; ")})
		}
	}
	s.noteListing(before, subjects, after)
}

// noteRuns tells of runs that were not like the others of their row.
func (s *Study) noteRuns() {
	s.noteEarlierRuns()
	s.noteUnits()
	s.noteOwnPopulations()
	s.noteCells("Final sets are larger than the population on ", s.describeArchives, ". Larger sets tend to score better.")
	s.noteCells("Runs stopped before the end of their budget on ", s.describeEarlyStops, ". Each keeps its last value from then on.")
	s.noteCells("Runs went past their budget on ", s.describeOverruns, ". --budget takes their values within it.")
	s.noteCells("Evaluations failed and were counted as the worst solution on ", s.describeRejections, ".")
	var infeasible, outside []subject
	for i, cells := range s.rows() {
		for k, indicator := range s.Indicators {
			row := subject{instance: i, indicator: k}
			if slices.ContainsFunc(cells, func(cell *CellRuns) bool { return cell.Results[k].Feasible < cell.Results[k].N }) {
				infeasible = append(infeasible, row)
			}
			if indicator.needs == ours.NeedsReferencePoint && allZero(cells, k) {
				outside = append(outside, row)
			}
		}
	}
	s.noteListing("Some runs on ", infeasible, " have no feasible solution. They count as worse than any that has, in tests, medians and ranks. Means are of the feasible runs.")
	s.noteListing("No run ends inside the hypervolume's box on ", outside, ", so HV is 0 throughout and cannot tell the variants apart. "+
		"Raise the budget or the reference point.")
}

// allZero reports whether a row has feasible runs, and the value 0 for them all.
func allZero(cells []*CellRuns, k int) bool {
	feasible := 0
	for _, cell := range cells {
		r := cell.Results[k]
		if feasible += r.Feasible; r.Feasible > 0 && r.Mean != 0 {
			return false
		}
	}
	return feasible > 0
}

func (s *Study) noteOwnPopulations() {
	var sizes grouping[subject]
	for _, p := range s.parts() {
		if size := p.ref.GetPopulation(); size != 0 {
			sizes.add(fmt.Sprintf("%s has its own population of %d on ", s.Variants[p.column].Title, size), subject{instance: p.instance, indicator: wholeInstance})
		}
	}
	const most = 10
	if len(sizes.descriptions) <= most {
		for _, text := range sizes.descriptions {
			s.noteListing(text, sizes.members[text], ".")
		}
		return
	}
	s.noteCells("Variants have their own population on ", func(cell *CellRuns) string {
		if size := cell.parts[0].ref.GetPopulation(); size != 0 {
			return number(int(size))
		}
		return ""
	}, ".")
}

func (s *Study) describeArchives(cell *CellRuns) string {
	largest := slices.MaxFunc(cell.parts, func(a, b *part) int { return a.largestSet - b.largestSet })
	if size := cmp.Or(int(largest.ref.GetPopulation()), s.Instances[cell.Instance].Population); size == 0 || largest.largestSet <= size {
		return ""
	}
	return "up to " + Count(largest.largestSet, "point")
}

func (s *Study) describeEarlyStops(cell *CellRuns) string {
	instance := s.Instances[cell.Instance]
	count, least := 0, instance.Evaluations
	for _, run := range cell.Runs {
		end := instance.Evaluations
		if run.trace != nil && run.trace.ref == nil {
			// Other tools end with the last whole generation.
			end -= instance.Population
		}
		if run.spent > 0 && run.spent < end {
			count, least = count+1, min(least, run.spent)
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %s, the first after %s", count, Count(len(cell.Runs), "run"), Count(least, "evaluation"))
}

func (s *Study) describeOverruns(cell *CellRuns) string {
	instance := s.Instances[cell.Instance]
	most := slices.MaxFunc(cell.Runs, func(a, b Run) int { return cmp.Compare(a.spent, b.spent) }).spent
	if instance.Cut || instance.Evaluations == 0 || most <= instance.Evaluations {
		return ""
	}
	return "up to " + Count(most, "evaluation")
}

func (s *Study) describeRejections(cell *CellRuns) string {
	rejected, spent := 0, 0
	for _, run := range cell.Runs {
		rejected, spent = rejected+run.Rejected, spent+cmp.Or(run.spent, cell.parts[0].whole)
	}
	switch {
	case rejected == 0:
		return ""
	case spent == 0:
		return number(rejected)
	}
	return number(rejected) + " of " + number(spent)
}

// noteDoubts has an entry for each instance and indicator.
func (s *Study) noteDoubts(rows [][]doubts) {
	add := func(word func(doubts) string) {
		s.notes = append(s.notes, func(in shown) string {
			var all doubts
			for i := range rows {
				for k, row := range rows[i] {
					if in(i, k) {
						all = doubts{all.cells + row.cells, all.tested + row.tested, all.powerless + row.powerless, all.unpaired + row.unpaired}
					}
				}
			}
			return word(all)
		})
	}
	add(func(all doubts) string {
		switch {
		case all.powerless > 0 && all.powerless == all.tested:
			return fmt.Sprintf("With so few runs no result can reach %g, so \"=\" says nothing. Add runs.", s.Options.Level)
		case all.powerless > 0:
			return fmt.Sprintf("In %s of %s there are so few runs that no result can reach %g.", number(all.powerless), Count(all.tested, "comparison"), s.Options.Level)
		case all.tested == 0 && all.unpaired == 0 && len(s.Variants) > 1 && all.cells > 0:
			return fmt.Sprintf("Nothing is tested: no instance has runs of both the baseline %s and another variant.", s.Variants[s.Baseline].Title)
		}
		return ""
	})
	add(func(all doubts) string {
		if all.unpaired == 0 {
			return ""
		}
		return fmt.Sprintf("In %s some runs have no partner yet; the signed-rank test uses the complete pairs.", Count(all.unpaired, "comparison"))
	})
	if !s.Paired && s.Options.Test == "" && slices.ContainsFunc(s.inputs, func(in *input) bool { return in.sweep.GetPaired() }) {
		s.notef("Not all runs share their seeds with the baseline's, so they are tested as unpaired.")
	}
}
