package sources

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// listFiles sorts the files' runs into cells. If one file counts runs from zero, all
// of its tool's are renumbered alike, so that a study split over several stays whole.
func listFiles(files []*file) {
	shift := map[importer.Layout]int{}
	for _, f := range files {
		if f.table != nil && slices.ContainsFunc(f.table.Records, func(r importer.Record) bool { return r.Run == 0 }) ||
			f.series != nil && slices.ContainsFunc(f.series.Runs, func(r *runfile.Run) bool { return r.Number == 0 }) {
			shift[f.source.Layout] = 1
		}
	}
	for _, f := range files {
		f.source.listSweep()
		f.runs = make([][]fileRun, len(f.source.Cells))
		if f.table != nil {
			f.groupRecords(shift[f.source.Layout])
		} else {
			f.groupSeries(shift[f.source.Layout])
		}
		for _, runs := range f.runs {
			slices.SortFunc(runs, func(a, b fileRun) int { return cmp.Compare(a.Run, b.Run) })
		}
	}
}

// cellFinder returns a function that finds a cell, or makes it. The cell is valid until the next call.
func (f *file) cellFinder() func(variant string, shape Shape) *Cell {
	type cellName struct {
		variant string
		shape   Shape
	}
	s, variants, cells := f.source, map[string]int{}, map[cellName]int{}
	for v, name := range s.VariantNames {
		variants[name] = v
	}
	for at, cell := range s.Cells {
		cells[cellName{s.VariantNames[cell.Variant], cell.Shape}] = at
	}
	return func(variant string, shape Shape) *Cell {
		if _, ok := variants[variant]; !ok {
			variants[variant] = len(s.VariantNames)
			s.VariantNames = append(s.VariantNames, variant)
		}
		at, ok := cells[cellName{variant, shape}]
		if !ok {
			at = len(s.Cells)
			cells[cellName{variant, shape}] = at
			s.Cells, f.runs = append(s.Cells, Cell{Variant: variants[variant], Shape: shape, Measured: s.Measured, index: at}), append(f.runs, nil)
		}
		return &s.Cells[at]
	}
}

func (f *file) groupRecords(shift int) {
	cellOf := f.cellFinder()
	for _, r := range f.table.Records {
		final := Final{Run: r.Run + shift, Seed: r.Seed, Seeded: r.HasSeed, Infeasible: r.Infeasible, Values: r.Values}
		if counts := r.Values[len(f.source.Measured):]; len(counts) > 0 && counts[0] > 0 && counts[0] < 1<<53 {
			final.Rejected = int(counts[0])
		}
		cell := cellOf(textfile.UnguardName(r.Variant), Shape{textfile.UnguardName(r.Problem), r.Objectives, r.Dimension, r.Population, int(r.Evaluations)})
		f.runs[cell.index] = append(f.runs[cell.index], fileRun{Final: final})
	}
	f.table.Records = nil
}

func (f *file) groupSeries(shift int) {
	cellOf := f.cellFinder()
	for _, r := range f.series.Runs {
		cell, final := cellOf(r.Variant, Shape{r.Problem, r.Objectives, r.Dimension, r.Population, r.Evaluations}), Final{Run: r.Number + shift}
		if cell.Ref.GetSeedKey() != "" {
			final.Seed, final.Seeded = sweep.Seed(cell.Ref, final.Run), true
		}
		if f.series.Fronts {
			cell.Unscored, cell.LargestSet = true, max(cell.LargestSet, r.Rows)
		} else {
			final.Spent, final.Values = int(r.Last[0]), r.Last[1:]
			cell.FirstScore = min(cmp.Or(cell.FirstScore, math.MaxInt), max(1, int(r.First)))
			cell.LastScore = max(cell.LastScore, final.Spent)
			if cell.Ref == nil && r.Rows > 1 {
				cell.Every = 1
			}
		}
		f.runs[cell.index] = append(f.runs[cell.index], fileRun{final, r})
	}
}
