// Package importer reads tables of final indicator values: our runs.csv,
// hand-made files, and the summaries of jMetal, jMetalPy and SAES.
package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Layout names the tool whose header a file has.
type Layout string

// The layouts. Plain is any header that is not one tool's.
const (
	Paretogrid Layout = "paretogrid"
	Plain      Layout = "plain CSV"
	JMetal     Layout = "jMetal"
	JMetalPy   Layout = "jMetalPy"
	SAES       Layout = "SAES"
)

const (
	maxIndicators = 100
	// maxNameLength leaves room for the names that a sweep's lists make.
	maxNameLength = 1000
)

// Runs is one file.
type Runs struct {
	Name   string
	Layout Layout
	// Indicators are in the file's order. Ours have our names however the file
	// spells them, and others are in lower case.
	Indicators []string
	Records    []Record
	// Notes say what was left out.
	Notes []string
}

// Record is one run. A size that the file does not give is zero.
type Record struct {
	// Line is the first that speaks of the run.
	Line                              int
	Variant, Problem                  string
	Objectives, Dimension, Population int
	Evaluations                       uint64
	// Run is numbered as in the file, which may be from 0.
	Run     int
	Seed    uint64
	HasSeed bool
	// Values has an entry per indicator, which is NaN where the file has none.
	Values []float64
}

// identity tells runs apart.
type identity struct {
	variant, problem                       string
	objectives, dimension, population, run int
	evaluations                            uint64
}

func (r Record) identity() identity {
	return identity{r.Variant, r.Problem, r.Objectives, r.Dimension, r.Population, r.Run, r.Evaluations}
}

type reader struct {
	Runs
	table   textfile.Table
	header  header
	numbers textfile.Numbers
	// places holds each run's index in Records.
	places    map[identity]int
	spellings map[roleName]string
	// These are the first lines with something that is left out.
	timeLine, roundedSeedLine int
}

// Read reads a file in any of the layouts, which it tells by their headers.
func Read(file textfile.File) (*Runs, error) {
	table, header, err := findHeader(file)
	if err != nil {
		return nil, err
	}
	r := &reader{
		Runs:      Runs{Name: file.Name, Layout: header.layout},
		table:     table,
		header:    header,
		places:    map[identity]int{},
		spellings: map[roleName]string{},
	}
	readRow := r.readLongRow
	if header.long() {
		r.numbers = table.Numbers([]int{header.columns[valueRole]})
	} else {
		readRow = r.readWideRow
		if err := r.chooseIndicators(); err != nil {
			return nil, err
		}
	}
	for row, err := range table.Rows() {
		if err == nil {
			err = readRow(row)
		}
		if err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// chooseIndicators takes each column that has no other role, unless it is text.
func (r *reader) chooseIndicators() error {
	var columns []int
	for _, column := range r.header.others {
		title := r.table.Header.Cells[column]
		name, ours := indicatorName(title)
		switch {
		case slices.Contains(r.Indicators, name):
			return r.table.Errorf(r.table.Header.Line, "two columns hold %s", textfile.Quote(name))
		case name == "time" || name == "runtime" || !ours && !r.table.HasNumbers(column):
			r.notef(r.table.Header.Line, "column %s is not an indicator, and is left out", textfile.Quote(title))
		default:
			if _, err := r.indicatorIndex(name, r.table.Header.Line); err != nil {
				return err
			}
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 {
		return r.table.Errorf(r.table.Header.Line, "the header has no column of indicator values, such as igd_plus")
	}
	r.header.others, r.numbers = columns, r.table.Numbers(columns)
	return nil
}

func (r *reader) indicatorIndex(name string, line int) (int, error) {
	if index := slices.Index(r.Indicators, name); index >= 0 {
		return index, nil
	}
	if err := checkName(name); err != nil {
		return 0, r.table.Errorf(line, "the indicator %w", err)
	}
	if len(r.Indicators) == maxIndicators {
		return 0, r.table.Errorf(line, "more indicators than the limit of %d", maxIndicators)
	}
	r.Indicators = append(r.Indicators, name)
	return len(r.Indicators) - 1, nil
}

// readWideRow reads a run with all its values.
func (r *reader) readWideRow(row textfile.Row) error {
	record, err := r.readRun(row)
	if err != nil {
		return err
	}
	if earlier, twice := r.places[record.identity()]; twice {
		return r.table.Errorf(row.Line, "%s is already on line %d", record.title(), r.Records[earlier].Line)
	}
	record.Values = make([]float64, len(r.Indicators))
	for k, column := range r.header.others {
		if record.Values[k], err = r.readValue(row, column); err != nil {
			return err
		}
	}
	r.add(record)
	return nil
}

// readLongRow reads one value of a run.
func (r *reader) readLongRow(row textfile.Row) error {
	record, err := r.readRun(row)
	if err != nil {
		return err
	}
	name, _ := indicatorName(row.Cell(r.header.columns[indicatorRole]))
	if name == "time" {
		r.timeLine = cmp.Or(r.timeLine, row.Line)
		return nil
	}
	k, err := r.indicatorIndex(name, row.Line)
	if err != nil {
		return err
	}
	place, seen := r.places[record.identity()]
	if !seen {
		place = r.add(record)
	}
	run := &r.Records[place]
	run.pad(k + 1)
	if !math.IsNaN(run.Values[k]) {
		return r.table.Errorf(row.Line, "%s has a second value of %s; the run starts on line %d", run.title(), name, run.Line)
	}
	run.Values[k], err = r.readValue(row, r.header.columns[valueRole])
	return err
}

func (r *reader) add(record Record) int {
	r.places[record.identity()] = len(r.Records)
	r.Records = append(r.Records, record)
	return len(r.Records) - 1
}

func (r *Record) pad(values int) {
	for len(r.Values) < values {
		r.Values = append(r.Values, math.NaN())
	}
}

func (r Record) title() string {
	return fmt.Sprintf("run %d of %s on %s", r.Run, textfile.Quote(r.Variant), textfile.Quote(r.Problem))
}

func (r *reader) finish() (*Runs, error) {
	if len(r.Records) == 0 {
		return nil, badinput.Errorf("%s has a header, but no runs with indicator values", r.Name)
	}
	incomplete, first := 0, 0
	for i := range r.Records {
		record := &r.Records[i]
		record.pad(len(r.Indicators))
		if slices.ContainsFunc(record.Values, math.IsNaN) {
			if incomplete++; first == 0 {
				first = record.Line
			}
		}
	}
	if incomplete > 0 {
		r.notef(first, "a value is missing, and is left out (runs with such gaps: %d)", incomplete)
	}
	r.notef(r.timeLine, "the Time rows are not an indicator, and are left out")
	r.notef(r.roundedSeedLine, "seeds that are not plain digits are left out, since a spreadsheet may have rounded them")
	// A copy, so that the file's text and the index of runs can be freed.
	return new(r.Runs), nil
}

// notef adds a note, unless line is zero.
func (r *reader) notef(line int, format string, args ...any) {
	if line > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%s:%d: ", r.Name, line)+fmt.Sprintf(format, args...))
	}
}
