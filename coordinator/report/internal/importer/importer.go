// Package importer reads tables of final indicator values: our runs.csv,
// hand-made files, and the summaries of jMetal, jMetalPy and SAES.
package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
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
	// Chosen says that --columns gave the columns of values.
	Chosen bool
	// Notes say what was guessed or left out, from opening the file on.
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
	// An infinity stands for a run with no feasible solution.
	Values []float64
	// Infeasible says the same in another way. The values that it lacks are then the worst.
	Infeasible bool

	hasNaN bool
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

// Options say what is known beside the file.
type Options struct {
	column.Request
	// Constrained reports whether a problem has constraints. It may be nil.
	Constrained func(problem string) bool
}

type reader struct {
	Runs
	options Options
	judge   *column.Judge
	table   textfile.Table
	header  header
	numbers textfile.Numbers
	// places holds each run's index in Records.
	places map[identity]int
	// spellings has the name that each text, and each name in lower case, is read as.
	spellings, firstSpellings map[roleName]string
	// A table with a column for each variant has their names, and may have only one indicator.
	variants      []string
	onlyIndicator string
	// runsBySeed numbers runs whose seeds are too large to be their numbers.
	runsBySeed map[string]int
	// rowsSoFar is nil unless the rows are numbered for want of runs and seeds.
	rowsSoFar map[series]int
	// These are the first lines with something to note.
	timeLine, roundedSeedLine, hashedNameLine int
	respelled                                 int
}

// Read reads a file in any of the layouts, which it tells by their headers.
func (o Options) Read(file textfile.File) (*Runs, error) {
	table, header, err := findHeader(file)
	if err != nil {
		return nil, err
	}
	r := &reader{
		Runs:           Runs{Name: file.Name, Layout: header.layout},
		options:        o,
		table:          table,
		header:         header,
		places:         map[identity]int{},
		spellings:      map[roleName]string{},
		firstSpellings: map[roleName]string{},
	}
	readRow, err := r.prepare()
	if err != nil {
		return nil, err
	}
	for row, err := range r.table.Rows() {
		if err == nil {
			err = readRow(row)
		}
		if err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// prepare settles what each column holds, and returns the reader for such rows.
func (r *reader) prepare() (readRow func(textfile.Row) error, err error) {
	if r.keepHashedNames(); r.table.IsData != nil {
		r.header.contents = r.table.Contents()
	}
	r.Notes = r.table.Notes()
	if err := r.chooseValues(); err != nil {
		return nil, err
	}
	r.noteDoubts()
	switch r.judge = r.newJudge(); {
	case r.header.has(column.Run):
	case r.header.has(column.Seed):
		r.numberRunsBySeed()
	default:
		r.rowsSoFar = map[series]int{}
	}
	switch {
	case !r.header.has(column.Variant):
		return r.readVariantsRow, r.nameVariants()
	case r.header.has(column.Indicator):
		return r.readLongRow, nil
	}
	return r.readWideRow, r.nameIndicators()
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
		return r.table.Errorf(row.Line, "%s is already on line %d; if the rows are points, name their objectives with --columns", record.title(), r.Records[earlier].Line)
	}
	record.Values = make([]float64, len(r.Indicators))
	for k, at := range r.header.others {
		if record.Values[k], err = r.readValue(row, at); err != nil {
			return err
		}
	}
	return r.readFeasibility(&r.Records[r.add(record)], row, r.header.others...)
}

// readLongRow reads one value of a run.
func (r *reader) readLongRow(row textfile.Row) error {
	record, err := r.readRun(row)
	if err != nil {
		return err
	}
	return r.addValue(record, row, r.header.columns[column.Value])
}

// readVariantsRow reads one value of each variant's run.
func (r *reader) readVariantsRow(row textfile.Row) error {
	record, err := r.readRun(row)
	for k := 0; k < len(r.variants) && err == nil; k++ {
		record.Variant = r.variants[k]
		err = r.addValue(record, row, r.header.others[k])
	}
	return err
}

func (r *reader) addValue(record Record, row textfile.Row, at int) error {
	name := r.onlyIndicator
	if name == "" {
		name = r.indicatorOf(row)
	}
	if name == "time" && r.header.has(column.Indicator) && !r.options.AsksFor(name) {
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
	if run.Values[k], err = r.readValue(row, at); err != nil {
		return err
	}
	return r.readFeasibility(run, row, at)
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
		return nil, r.table.Errorf(0, "has a header, but no runs with indicator values")
	}
	if r.rowsSoFar != nil {
		if !slices.ContainsFunc(r.Records, func(run Record) bool { return run.Run > 1 }) {
			return nil, meansError(r.table)
		}
		r.notef(r.table.Header.Line, "no column numbers the runs, so each row is taken for one, in order")
	}
	for i := range r.Records {
		r.Records[i].pad(len(r.Indicators))
	}
	r.settleInfeasible()
	incomplete, first := 0, 0
	for _, record := range r.Records {
		if !record.Infeasible && slices.ContainsFunc(record.Values, math.IsNaN) {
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
	r.notef(r.hashedNameLine, "this row is read as a run whose name starts like a comment; put a space after the mark to leave it out")
	// A copy, so that the file's text and the index of runs can be freed.
	return new(r.Runs), nil
}

// notef adds a note, unless line is zero.
func (r *reader) notef(line int, format string, args ...any) {
	if line > 0 {
		r.Notes = append(r.Notes, r.table.Notef(line, format, args...))
	}
}
