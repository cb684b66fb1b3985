// Package pointfile reads files of points: the fronts that other tools write, and
// rows of numbers from spreadsheets and scripts.
package pointfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Kind is what a file's points are.
type Kind = column.Role

// The kinds.
const (
	Objectives = column.Objective
	Variables  = column.Variable
)

// Options say what to take from a file of sets.
type Options struct {
	Kind Kind
	// Columns are the entries of --columns. Nil goes by the header.
	Columns []string
	// Objectives and Constraints are the problem's numbers, or zero. Rows that have
	// just so many numbers and no header are what evaluate prints.
	Objectives, Constraints int

	// whole says that all rows are one set, as a reference front is, whatever their columns say.
	whole bool
}

// File holds points of one length.
type File struct {
	// Rows are those that count. SetOf has the set of each, from 0 to SetCount − 1. A set may be empty.
	Rows     []textfile.NumberRow
	SetOf    []int
	SetCount int
	// Labelled is set if the file names its sets. Otherwise they end at blank lines and
	// comments, as moocore has it, and at repeats of the header.
	Labelled bool
	// Spaced is set if spaces or tabs stand between the numbers.
	Spaced bool
	// Bare is set if the last columns are taken for constraints by their number alone.
	Bare bool
	// Line is that of the first row, whether or not it counts.
	Line int
	// Titles are those of a point's columns. Without a header, they are empty.
	Titles []string
	// Maximise is nil unless the file says which way its objectives go.
	Maximise []bool
	// Notes say what was guessed or left out, from opening the file on.
	Notes []string

	width int
}

// Read reads a reference front, or another file that is one set of at least one point.
// The entries of --columns are meant for other files, and count only if it has all those names.
func Read(text textfile.File, kind Kind, columns ...string) (File, error) {
	file, err := Options{Kind: kind, Columns: columns, whole: true}.Read(text)
	if err == nil && len(file.Rows) == 0 {
		text.Notes = file.Notes
		return File{}, text.Errorf(0, "has no feasible point")
	}
	return file, err
}

// reader takes one file apart.
type reader struct {
	Options
	text   textfile.File
	matrix textfile.Matrix
	layout layout
	// names has an entry for each column. Without a header, their titles are empty.
	names column.Header
	// chosen are the columns of a point, and used those that say which rows count, and where.
	chosen, used []int
	// profiled is set for a log of IOHprofiler.
	profiled bool
	file     File
}

// Read reads points, one a line. If a header names columns f1, f2... or x1, x2..., those
// of the wanted kind are taken, in that order. Infeasible and failed rows of objectives are
// left out. Variables are all kept, since each row is to get its objectives.
func (o Options) Read(text textfile.File) (File, error) {
	matrix, err := text.Matrix()
	if err != nil {
		return File{}, err
	}
	r := &reader{Options: o, text: text, matrix: matrix}
	r.file = File{Spaced: matrix.Spaced, Line: matrix.Rows[0].Line, Notes: slices.Clone(text.Notes)}
	if err := r.chooseColumns(); err != nil {
		return File{}, text.Errorf(r.layout.Line, "%w", err)
	}
	judge := r.newJudge()
	sets, err := r.findSets()
	if err != nil {
		return File{}, err
	}
	r.noteColumns()
	r.noteDoubts()
	r.file.Titles = r.names.Titles(r.chosen)
	return r.file, r.keepRows(sets, judge)
}

func (r *reader) newJudge() *column.Judge {
	// The points of a front lie on its constraints, and rounding puts some outside.
	const frontTolerance = 1e-6
	if r.Kind == Variables {
		return column.NewJudge(nil, nil)
	}
	judge := column.NewJudge(r.names, r.chosen)
	if judge.Met, r.used = r.layout.met, slices.Clone(judge.Columns); r.whole {
		judge.Tolerance = frontTolerance
	}
	return judge
}

// keepRows fills the file with the rows that count. sets has each row's, or passedOver.
func (r *reader) keepRows(sets []int, judge *column.Judge) error {
	if r.Kind == Variables {
		if err := r.matrix.Check(r.chosen); err != nil {
			return err
		}
	}
	var tally column.Tally
	cellsOf := r.matrix.Cells()
	asTheyAre := len(r.chosen) == len(r.matrix.Columns) && slices.IsSorted(r.chosen)
	r.file.Rows, r.file.width = r.matrix.Rows[:0], len(r.chosen)
	for i, row := range r.matrix.Rows {
		if sets[i] == passedOver {
			continue
		}
		if !asTheyAre {
			all := row.Values
			row.Values = make([]float64, len(r.chosen))
			for k, at := range r.chosen {
				row.Values[k] = all[at]
			}
		}
		standing := column.Counts
		if !judge.Idle() || slices.ContainsFunc(row.Values, math.IsNaN) {
			var err error
			if standing, err = r.standingOf(cellsOf(row), judge); err != nil {
				return err
			}
		}
		if tally.Add(standing, row.Line); standing == column.Counts {
			r.file.Rows, r.file.SetOf = append(r.file.Rows, row), append(r.file.SetOf, sets[i])
		}
	}
	r.file.Notes = slices.Concat(r.file.Notes, judge.Notes(r.text, tally), judge.BlankNotes(r.text))
	return nil
}

func (r *reader) standingOf(row textfile.Row, judge *column.Judge) (column.Standing, error) {
	if column.Failed(row, r.chosen) {
		return column.HasFailed, nil
	}
	standing, err := judge.Of(row, r.matrix.Numbers)
	if err != nil {
		return 0, r.text.Errorf(row.Line, "%w", err)
	}
	for _, at := range r.chosen {
		if _, err := r.matrix.Numbers.Parse(row.Cell(at)); err != nil && standing == column.Counts {
			return 0, r.text.Errorf(row.Line, "column %d: %w", at+1, err)
		}
	}
	return standing, nil
}

func (r *reader) notef(line int, format string, args ...any) {
	r.file.Notes = append(r.file.Notes, r.text.Notef(line, format, args...))
}

// noteColumns says which columns were taken, unless that is plainly all of them or the user's choice.
func (r *reader) noteColumns() {
	for _, title := range r.matrix.Above {
		if title.Line != r.layout.Line {
			r.notef(title.Line, "skipped as a title")
		}
	}
	if line := unusedNames(r.matrix); r.layout.Line == 0 && line > 0 {
		r.notef(line, "these names are not used, since the rows have %d columns", len(r.matrix.Columns))
	}
	read := make([]bool, len(r.names))
	for _, at := range slices.Concat(r.chosen, r.used) {
		read[at] = true
	}
	var left []string
	for at, held := range r.matrix.Columns {
		if !read[at] && held.Content != textfile.Nothing {
			left = append(left, cmp.Or(r.names[at].Title, "row names"))
		}
	}
	if len(left) > 0 && r.Columns == nil {
		r.notef(r.layout.Line, "took the columns %s, and left out %s", textfile.QuoteAll(r.names.Titles(r.chosen)), textfile.QuoteAll(left))
	}
	if r.matrix.MayStartWithHeader {
		r.notef(r.file.Line, "read 0, 1 as a point; delete the line if it numbers the columns, as pandas does")
	}
}

func (r *reader) noteDoubts() {
	if r.Kind == Variables {
		return
	}
	// Two objectives are the fewest, so only a further one is in doubt.
	doubted := slices.DeleteFunc(slices.Clone(r.chosen), func(at int) bool { return !r.names[at].MayJudge() })
	if r.Columns == nil && r.Objectives == 0 && !r.whole && len(doubted) > 0 && len(r.chosen)-len(doubted) >= 2 {
		r.notef(r.layout.Line, "%s is taken for an objective, but may tell of failure or constraints; --columns names the objectives",
			textfile.QuoteAll(r.names.Titles(doubted)))
	}
	doubts, cellsOf := column.NewDoubts(r.names, r.chosen), r.matrix.Cells()
	for i := 0; i < len(r.matrix.Rows) && !doubts.Settled(); i++ {
		doubts.See(cellsOf(r.matrix.Rows[i]))
	}
	r.file.Notes = append(r.file.Notes, doubts.Notes(r.text, r.layout.Line, column.ByFlagOrConstraint)...)
}

// Width is the length of each point.
func (f File) Width() int { return f.width }

// Points returns all the points, whatever stands between them.
func (f File) Points() [][]float64 {
	return slices.Concat(f.Sets()...)
}

// Sets returns the points of each set.
func (f File) Sets() [][][]float64 {
	sets := make([][][]float64, f.SetCount)
	for i, row := range f.Rows {
		sets[f.SetOf[i]] = append(sets[f.SetOf[i]], row.Values)
	}
	return sets
}
