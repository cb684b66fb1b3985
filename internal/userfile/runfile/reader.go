package runfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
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

	// current is the run of the row before, and cells are what named it there.
	current *Run
	cells   [seedColumn]string
	row     []float64
}

func newReader(text textfile.File, h header) *reader {
	r := &reader{header: h, file: &File{Name: text.Name, Fronts: h.fronts}, text: text, runs: map[Identity]*Run{}}
	for _, position := range h.values {
		if !h.fronts {
			r.file.Columns = append(r.file.Columns, strings.Clone(h.titles[position]))
		}
	}
	return r
}

func (r *reader) finish(err error) (*File, error) {
	if err == nil && len(r.file.Runs) == 0 {
		err = badinput.Errorf("%s has a header, but no runs", r.file.Name)
	}
	if err == nil {
		err = r.file.spool.finish()
	}
	if err != nil {
		return nil, errors.Join(err, r.file.Close())
	}
	return r.file, nil
}

func (r *reader) cell(row textfile.Row, column int) string {
	if r.at[column] < 0 {
		return ""
	}
	return row.Cell(r.at[column])
}

func (r *reader) errorf(row textfile.Row, position int, format string, args ...any) error {
	return r.text.Errorf(row.Line, "column %s: %s", textfile.Quote(r.titles[position]), fmt.Sprintf(format, args...))
}

func (r *reader) add(row textfile.Row) error {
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
	var cells [seedColumn]string
	for column := range cells {
		cells[column] = r.cell(row, column)
	}
	if r.current != nil && cells == r.cells {
		return nil
	}
	var id Identity
	for column, name := range []*string{variantColumn: &id.Variant, problemColumn: &id.Problem} {
		const longest = 1000
		if *name = norm.NFC.String(cells[column]); *name == "" || len(*name) > longest || !textfile.Printable(*name) {
			return r.errorf(row, r.at[column], "expected a name of printable characters, got %s", textfile.Quote(*name))
		}
		*name = strings.Clone(textfile.UnguardName(*name))
	}
	for n, size := range []*int{&id.Number, &id.Objectives, &id.Dimension, &id.Population, &id.Evaluations} {
		if column := runColumn + n; column == runColumn || !textfile.IsMissing(cells[column]) {
			var err error
			if *size, err = r.whole(row, column); err != nil {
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

func (r *reader) whole(row textfile.Row, column int) (int, error) {
	const most = 1 << 53
	value, ok := r.numbers.Whole(r.cell(row, column))
	if !ok || value > most {
		return 0, r.errorf(row, r.at[column], "expected a whole number, got %s", textfile.Quote(r.cell(row, column)))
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
	spent, err := r.whole(row, spentColumn)
	if err != nil {
		return err
	}
	if run := r.current; run.Rows > 0 && float64(spent) <= run.Last[0] {
		return r.errorf(row, r.at[spentColumn], "%d comes after %.0f in run %d of %s on %s; a run's rows go by rising evaluations",
			spent, run.Last[0], run.Number, textfile.Quote(run.Variant), textfile.Quote(run.Problem))
	}
	r.row = append(r.row[:0], float64(spent))
	return r.readValues(row)
}

// readPoint leaves r.row empty for a row without objectives, which stands for a
// run with no feasible solution.
func (r *reader) readPoint(row textfile.Row) error {
	r.row = r.row[:0]
	if err := r.readValues(row); err != nil {
		return err
	}
	for len(r.row) > 0 && math.IsNaN(r.row[len(r.row)-1]) {
		r.row = r.row[:len(r.row)-1]
	}
	if len(r.row) == 0 {
		return nil
	}
	if m := slices.IndexFunc(r.row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); m >= 0 {
		return r.errorf(row, r.values[m], "expected a finite number, got %s", textfile.Quote(row.Cell(r.values[m])))
	}
	run := r.current
	if run.Objectives == 0 {
		run.Objectives = max(2, len(r.row))
	}
	if len(r.row) != run.Objectives {
		return r.text.Errorf(row.Line, "a point of %d objectives, but %s has %d", len(r.row), textfile.Quote(run.Problem), run.Objectives)
	}
	return nil
}
