package runfile

import (
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// progress is what the reader keeps of a front between its rows.
type progress struct {
	tally      column.Tally
	generation float64
	// read counts the rows of this generation, and spare has the last one's spare cells.
	read  int
	spare []string
	// paddedLine is set while the number of objectives rests on rows that end in NaN,
	// which may have failed, or may only fill the columns of a problem with more.
	paddedLine int
}

// spareColumn is one that is not read, but may matter if it changes within a run.
type spareColumn struct {
	at               int
	changes, repeats bool
}

// spareColumns is empty if the user has said which columns count.
func (r *reader) spareColumns() (spare []spareColumn) {
	for at, name := range r.names {
		isLabel := name.Is(column.Variant, column.Problem, column.Run, column.Seed, column.Set, column.Step) && (!r.isLocated(at) || name.Is(column.Seed))
		isUnknown := name.Is(column.Unknown, column.Objective, column.Value) && !textfile.IsRowLabel(name.Title) && !slices.Contains(r.values, at)
		if !r.chosen && (isLabel || isUnknown) {
			spare = append(spare, spareColumn{at: at})
		}
	}
	return spare
}

func (r *reader) watchSpare(row textfile.Row) {
	run := r.current
	if run.spare == nil {
		run.spare = make([]string, len(r.spare))
	}
	for n := range r.spare {
		spare, cell := &r.spare[n], row.Cell(r.spare[n].at)
		same := cell == run.spare[n]
		if run.read > 0 {
			spare.changes, spare.repeats = spare.changes || !same, spare.repeats || same
		}
		if !same {
			run.spare[n] = strings.Clone(cell)
		}
	}
}

// startGeneration forgets the run's points if the row is of a later generation.
func (r *reader) startGeneration(row textfile.Row) error {
	run, at := r.current, r.at[column.Generation]
	if row.Cell(at) == "" && column.Failed(row, r.values) {
		return nil
	}
	generation, err := r.numbers.Parse(row.Cell(at))
	switch {
	case err != nil:
		return r.errorf(row, at, "%v", err)
	case run.read > 0 && generation < run.generation:
		return r.text.Errorf(row.Line, "%s", column.FallsBack(r.names[at]))
	case generation > run.generation:
		r.earlier += run.read
		run.Rows, run.extents, run.progress = 0, nil, progress{}
	}
	run.generation = generation
	return nil
}

// readPoint leaves r.row empty for a row that does not count. One without objectives
// stands for a run with no feasible solution.
func (r *reader) readPoint(row textfile.Row) error {
	if r.has(column.Generation) {
		if err := r.startGeneration(row); err != nil {
			return err
		}
	}
	run := r.current
	r.watchSpare(row)
	run.read++
	r.row = r.row[:0]
	if !slices.ContainsFunc(r.values, func(at int) bool { return row.Cell(at) != "" }) {
		return nil
	}
	standing, err := r.judge.Of(row, r.numbers)
	if err != nil {
		return r.text.Errorf(row.Line, "%w", err)
	}
	if standing != column.HasFailed {
		if err := r.readValues(row); err != nil {
			return err
		}
		if failed, err := r.fitPoint(row); err != nil {
			return err
		} else if failed {
			standing = column.HasFailed
		}
	}
	if run.tally.Add(standing, row.Line); standing != column.Counts {
		r.row = r.row[:0]
	}
	return nil
}

// fitPoint cuts r.row to the run's objectives, and settles their number if the file does not give it.
func (r *reader) fitPoint(row textfile.Row) (failed bool, err error) {
	run := r.current
	for len(r.row) > 0 && math.IsNaN(r.row[len(r.row)-1]) {
		r.row = r.row[:len(r.row)-1]
	}
	notFinite := slices.IndexFunc(r.row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	expected := min(max(2, run.Objectives, len(r.row)), len(r.values))
	switch {
	case (notFinite >= 0 || len(r.row) < expected) && column.Failed(row, r.values[:expected]):
		return true, nil
	case notFinite >= 0:
		return false, r.errorf(row, r.values[notFinite], "expected a finite number, got %s", textfile.Quote(row.Cell(r.values[notFinite])))
	case run.paddedLine > 0 && len(r.row) > run.Objectives:
		run.tally.Fail(run.paddedLine)
		run.Rows, run.extents, run.Objectives, run.paddedLine = 0, nil, 0, 0
	}
	if run.Objectives == 0 {
		if run.Objectives = max(2, len(r.row)); len(r.row) < len(r.values) && row.Cell(r.values[len(r.row)]) != "" {
			run.paddedLine = row.Line
		}
	}
	if len(r.row) != run.Objectives {
		return false, r.text.Errorf(row.Line, "a point of %d objectives, but %s has %d", len(r.row), textfile.Quote(run.Problem), run.Objectives)
	}
	return false, nil
}

// finishFronts notes what was left out, and refuses a column that may tell several sets apart.
func (r *reader) finishFronts() error {
	var changing []int
	for _, spare := range r.spare {
		if name := r.names[spare.at]; spare.changes && spare.repeats && !name.Is(column.Unknown, column.Objective, column.Value) {
			return r.text.Errorf(r.line, "%s", column.MayPool(name))
		} else if spare.changes {
			changing = append(changing, spare.at)
		}
	}
	if changing != nil {
		r.notef("took the objectives %s, and left out %s; --columns names others", textfile.QuoteAll(r.file.Columns), textfile.QuoteAll(r.names.Titles(changing)))
	}
	if r.earlier > 0 {
		r.notef("%s", column.OnlyLast(r.names[r.at[column.Generation]], r.earlier))
	}
	var tally column.Tally
	for _, run := range r.file.Runs {
		tally.Merge(run.tally)
	}
	r.file.Notes = append(r.file.Notes, r.judge.Notes(r.text, tally)...)
	if !slices.ContainsFunc(r.file.Runs, func(run *Run) bool { return run.Problem != r.file.Runs[0].Problem }) {
		r.file.Notes = append(r.file.Notes, r.judge.BlankNotes(r.text)...)
	}
	return nil
}
