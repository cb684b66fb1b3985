package runfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

type reader struct {
	header
	file    *File
	text    textfile.File
	numbers textfile.Numbers
	// plain says that numbers are written as Go writes them.
	plain bool
	runs  map[Identity]*Run
	// spellings has the first spelling of each name, by role and in lower case, and noted those that were taken for another.
	spellings map[[2]string]string
	noted     map[string]bool

	// line is the header's.
	line   int
	judge  *column.Judge
	doubts *column.Doubts
	spare  []spareColumn
	// earlier counts the rows of generations before the last.
	earlier int

	// current is the run of the row before, and cells are what named it there.
	current *Run
	cells   [len(identityRoles)]string
	row     []float64
}

func newReader(text textfile.File, h header, line int) (*reader, error) {
	if h.holdsLogs() {
		return nil, badinput.Errorf("%s %w", text.Name, ErrLogs)
	}
	if h.err != nil {
		return nil, text.Errorf(line, "%w", h.err)
	}
	r := &reader{header: h, file: &File{Name: text.Name, Fronts: h.fronts, Chosen: h.chosen}, text: text, line: line, runs: map[Identity]*Run{}}
	r.spellings, r.noted = map[[2]string]string{}, map[string]bool{}
	for _, title := range h.names.Titles(h.values) {
		r.file.Columns = append(r.file.Columns, strings.Clone(title))
	}
	r.doubts = column.NewDoubts(h.names, h.values)
	if r.judge = column.NewJudge(h.names, h.values); h.fronts {
		r.spare = r.spareColumns()
	}
	return r, nil
}

func (r *reader) finish(err error) (*File, error) {
	if err == nil && len(r.file.Runs) == 0 {
		err = badinput.Errorf("%s has a header, but no runs", r.file.Name)
	}
	if err == nil && r.fronts {
		err = r.finishFronts()
	}
	if err == nil {
		err = r.file.spool.finish()
	}
	if err != nil {
		return nil, errors.Join(err, r.file.Close())
	}
	r.file.Notes = append(r.file.Notes, r.doubts.Notes(r.text, r.line, column.ByFlagOrConstraint)...)
	if r.bySeed {
		r.numberLargeSeeds()
	}
	return r.file, nil
}

// numberLargeSeeds numbers the runs in order if their seeds are too large to be their numbers.
func (r *reader) numberLargeSeeds() {
	if !slices.ContainsFunc(r.file.Runs, func(run *Run) bool { return run.Number >= math.MaxInt32 }) {
		return
	}
	numbers := map[int]int{}
	for _, run := range r.file.Runs {
		numbers[run.Number] = cmp.Or(numbers[run.Number], len(numbers)+1)
		run.Number = numbers[run.Number]
	}
}

func (r *reader) notef(format string, args ...any) {
	r.file.Notes = append(r.file.Notes, r.text.Notef(r.line, format, args...))
}

func (r *reader) errorf(row textfile.Row, position int, format string, args ...any) error {
	return r.text.Errorf(row.Line, "column %s: %s", textfile.Quote(r.names[position].Title), fmt.Sprintf(format, args...))
}

func (r *reader) add(row textfile.Row) error {
	r.doubts.See(row)
	err := r.findRun(row)
	if err == nil && r.fronts {
		err = r.readPoint(row)
	} else if err == nil {
		err = r.readGeneration(row)
	}
	if err != nil || len(r.row) == 0 {
		return err
	}
	run := r.current
	if run.Rows++; run.Rows == 1 {
		run.First = r.row[0]
	}
	run.Last = append(run.Last[:0], r.row...)
	run.extents, err = r.file.spool.add(run.extents, r.row)
	return err
}

// findRun makes the row's run the current one.
func (r *reader) findRun(row textfile.Row) error {
	cells := r.identityCells(row)
	if r.current != nil && cells == r.cells {
		return nil
	}
	var id Identity
	names := []*string{&id.Variant, &id.Problem}
	for n, name := range names {
		const longest = 1000
		if *name = norm.NFC.String(cells[n]); *name == "" || len(*name) > longest || !textfile.Printable(*name) {
			return r.errorf(row, r.identity[n], "expected a name of printable characters, got %s", textfile.Quote(*name))
		}
		*name = r.spell(identityRoles[n], textfile.UnguardName(*name), row.Line)
	}
	for n, size := range []*int{&id.Number, &id.Objectives, &id.Dimension, &id.Population, &id.Evaluations} {
		if n += len(names); size == &id.Number || !textfile.IsMissing(cells[n]) {
			var err error
			if *size, err = r.whole(row, r.identity[n]); err != nil {
				return err
			}
		}
	}
	if r.runs[id] == nil {
		r.runs[id] = &Run{Identity: id}
		r.file.Runs = append(r.file.Runs, r.runs[id])
	}
	r.current, r.cells = r.runs[id], cells
	return nil
}

// spell returns the file's first spelling of a name, so that a slip of case does not cut a run in two.
func (r *reader) spell(role column.Role, name string, line int) string {
	const mostNotes = 10
	key := [2]string{string(role), strings.ToLower(norm.NFKC.String(name))}
	first, seen := r.spellings[key]
	if !seen {
		first = strings.Clone(name)
		r.spellings[key] = first
	}
	if first != name && !r.noted[name] && len(r.noted) < mostNotes {
		r.noted[name] = true
		r.file.Notes = append(r.file.Notes, r.text.Notef(line, "the %s %s is taken for %s", role, textfile.Quote(name), textfile.Quote(first)))
	}
	return first
}

func (r *reader) whole(row textfile.Row, at int) (int, error) {
	const most = 1 << 53
	value, ok := r.numbers.Whole(row.Cell(at))
	if !ok || value > most {
		return 0, r.errorf(row, at, "expected a whole number, got %s", textfile.Quote(row.Cell(at)))
	}
	return int(value), nil
}

// readValues appends the row's values to r.row.
func (r *reader) readValues(row textfile.Row) error {
	for _, position := range r.values {
		cell := row.Cell(position)
		value, err := strconv.ParseFloat(cell, 64)
		switch {
		case err == nil && (r.plain || math.IsInf(value, 0)):
		case textfile.IsMissing(cell):
			value = math.NaN()
		default:
			if value, err = r.numbers.Parse(cell); err != nil {
				return r.errorf(row, position, "%v", err)
			}
		}
		r.row = append(r.row, value)
	}
	return nil
}

func (r *reader) readGeneration(row textfile.Row) error {
	spent, err := r.whole(row, r.at[column.Spent])
	if err != nil {
		return err
	}
	if run := r.current; run.Rows > 0 && float64(spent) <= run.Last[0] {
		return r.errorf(row, r.at[column.Spent], "%d comes after %.0f in run %d of %s on %s; a run's rows go by rising evaluations",
			spent, run.Last[0], run.Number, textfile.Quote(run.Variant), textfile.Quote(run.Problem))
	}
	r.row = append(r.row[:0], float64(spent))
	if err := r.readValues(row); err != nil {
		return err
	}
	standing, err := r.judge.Of(row, r.numbers)
	if err != nil {
		return r.text.Errorf(row.Line, "%w", err)
	}
	for k := 0; standing == column.IsInfeasible && k < len(r.values); k++ {
		r.row[1+k] = math.NaN()
		if known, ok := indicator.Lookup(r.file.Columns[k]); ok {
			r.row[1+k] = known.Worst()
		}
	}
	return nil
}
