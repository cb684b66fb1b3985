package study

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// Suspicion is what may make a cell's results mislead.
type Suspicion struct {
	// Warnings are those that its runs were given, each once.
	Warnings []string
	// Copies is how many of its runs are the same search as another of them.
	Copies int
}

// suspect looks at the cells in which a user's code took part.
func (s *Study) suspect(ctx context.Context) error {
	cells := s.Cells()
	return inParallel(ctx, len(cells), func(n int) error {
		c := cells[n]
		variant := s.Variants[c.Variant].Spec
		if cell.Algorithm(variant).Own() {
			c.Copies = c.countCopies()
		} else if !cell.Problem(s.Instances[c.Instance].Spec).Own() && !cell.Operator(variant).Own() {
			return nil
		}
		for _, run := range c.Runs {
			if run.origin == nil {
				continue
			}
			data, err := run.origin.Attachment(run.Number, cell.Warnings)
			if err != nil {
				return run.origin.part.Input.Reading(err)
			}
			c.Warnings = append(c.Warnings, cell.ReadWarnings(data)...)
		}
		c.Warnings = phrase.Distinct(c.Warnings)
		return nil
	})
}

// countCopies takes equal values as a hint only: runs that are infeasible, outside
// the hypervolume's box or at the optimum have them too.
func (c *CellRuns) countCopies() (copies int) {
	var tied phrase.Grouping[Run]
	for _, run := range c.Runs {
		if run.origin != nil {
			tied.Add(fmt.Sprint(run.Values), run)
		}
	}
	for _, runs := range tied.Members {
		if len(runs) == 1 {
			continue
		}
		searches := map[[sha256.Size]byte]int{}
		for _, run := range runs {
			if evidence := run.origin.evidence(run.Number); len(evidence) > 0 {
				searches[sha256.Sum256(evidence)]++
			}
		}
		for _, count := range searches {
			if count > 1 {
				copies += count
			}
		}
	}
	return copies
}

// evidence returns something of a run that another search would not have by chance, or nothing.
// What cannot be read is reported by whatever needs it.
func (o Origin) evidence(run int) []byte {
	for _, kind := range []string{cell.EvaluatedVariables, cell.Path} {
		if data, _ := o.Attachment(run, kind); len(data) > 0 {
			return data
		}
	}
	// An earlier release kept neither. Different searches may well end in the same corner or two,
	// or with the whole front of a user's problem that has few designs.
	const leastPoints = 5
	if cell.Problem(o.part.Spec).Own() {
		return nil
	}
	points, _ := o.Objectives(run)
	if len(slices.CompactFunc(slices.SortedFunc(slices.Values(points), slices.Compare), slices.Equal)) < leastPoints {
		return nil
	}
	return packed.AppendValues(nil, slices.Concat(points...)...)
}

// Outlier is a point that alone, or with a few like it, sets an objective's range in a pooled front.
type Outlier struct {
	// Point is minimised, and Objective counts from 0.
	Point     []float64
	Objective int
	// Times is how far it lies beyond most points, in multiples of their range.
	Times float64
}

// PooledOutlier looks for a penalty in the pooled front of a user's problem.
func (i Instance) PooledOutlier() (found Outlier, ok bool) {
	const leastTimes, leastOthers = 100, 5
	if !i.Pooled || len(i.front) == 0 || !cell.Problem(i.Spec).Own() {
		return found, false
	}
	sorted := slices.Clone(i.front)
	for m := range sorted[0] {
		slices.SortStableFunc(sorted, func(a, b []float64) int { return slices.Compare(a[m:m+1], b[m:m+1]) })
		for n := max(leastOthers, len(sorted)/2); n < len(sorted); n++ {
			times := (sorted[n][m] - sorted[n-1][m]) / (sorted[n-1][m] - sorted[0][m])
			if times >= max(leastTimes, found.Times) && times < math.Inf(1) {
				found, ok = Outlier{sorted[len(sorted)-1], m, times}, true
			}
		}
	}
	return found, ok
}
