package sources

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// RejectedColumn counts a run's rejected evaluations in runs.csv. It is no indicator.
const RejectedColumn = "rejected"

// file is the Reader of a user's file. It has a table of final values, or a series
// of traces or fronts.
type file struct {
	source *Source
	table  *importer.Runs
	series *runfile.File
	// runs has an entry for each of the source's cells, sorted by number.
	runs [][]fileRun
}

type fileRun struct {
	Final
	series *runfile.Run
}

// addFile gives a file its place among the sources. It is read later, when all sweeps are known.
func (s *Set) addFile(path string) *file {
	f := &file{}
	f.source = &Source{Reader: f, Path: path, Layout: importer.Plain}
	s.Sources = append(s.Sources, f.source)
	return f
}

// readFiles returns the files that are not skipped.
func (s *Set) readFiles(files []*file, options Options) (read []*file, err error) {
	options.Request.Shared = len(files) > 1
	tables := importer.Options{Request: options.Request, Constrained: s.constrained(options.Catalog)}
	for _, f := range files {
		switch err := s.readFile(f, options.Files, tables); {
		case errors.Is(err, runfile.ErrLogs) && len(s.Sources) > 1:
			s.Sources = slices.DeleteFunc(s.Sources, func(in *Source) bool { return in == f.source })
			s.Skipped = append(s.Skipped, err.Error()+", and is skipped.")
		case err != nil:
			return nil, err
		default:
			read = append(read, f)
		}
	}
	chosen := func(f *file) bool { return f.table != nil && f.table.Chosen || f.series != nil && f.series.Chosen }
	if columns := options.Request.Columns; len(columns) > 0 && !slices.ContainsFunc(files, chosen) {
		return nil, badinput.Errorf("--columns names %s, which no file among the inputs has", textfile.QuoteAll(columns))
	}
	return read, nil
}

// constrained returns a function that knows the problems of the catalog and of the stores.
func (s *Set) constrained(catalog *benchmarks.Catalog) func(problem string) bool {
	var names []string
	has := map[string]bool{}
	for _, definition := range catalog.Problems() {
		names, has[definition.Name] = append(names, definition.Name), definition.Constraints != nil
	}
	for _, in := range s.Sources {
		for _, instance := range in.Sweep.GetInstances() {
			names, has[instance.GetProblem()] = append(names, instance.GetProblem()), instance.GetConstraints() > 0
		}
	}
	return func(problem string) bool {
		if _, seen := has[problem]; !seen {
			name, _ := spelling.Find(problem, names)
			has[problem] = has[name]
		}
		return has[problem]
	}
}

func (s *Set) readFile(f *file, options textfile.Options, tables importer.Options) (err error) {
	series := runfile.Options{Request: tables.Request}
	if f.series, err = series.Stream(f.source.Path); f.series == nil && err == nil {
		err = f.readText(options, series, tables)
	}
	if f.series != nil {
		s.closers = append(s.closers, f.series)
	}
	if f.series == nil || err != nil {
		return err
	}
	return f.describeSeries()
}

func (f *file) describeSeries() (err error) {
	s := f.source
	s.Kind, s.Foreign, s.Notes = Traces, true, f.series.Notes
	if f.series.Fronts {
		s.Kind, s.ObjectiveTitles = Fronts, f.series.Columns
	}
	for _, title := range f.series.Columns[len(s.ObjectiveTitles):] {
		name, found := ours.Find(title)
		if !found {
			name = strings.ToLower(title)
		}
		s.Measured = append(s.Measured, name)
	}
	if s.Sweep, err = runfile.ReadDescription(s.Path); s.Sweep != nil {
		s.Layout = importer.Paretogrid
	}
	return err
}

func (f *file) readText(options textfile.Options, series runfile.Options, tables importer.Options) error {
	s := f.source
	text, err := options.Open(s.Path)
	if err != nil {
		return err
	}
	if f.series, err = series.Read(text); f.series != nil || err != nil {
		return err
	}
	if f.table, err = tables.Read(text); err != nil {
		return err
	}
	s.Kind, s.Layout, s.Measured, s.Notes = Finals, f.table.Layout, f.table.Indicators, f.table.Notes
	s.Foreign = s.Layout != importer.Paretogrid && !writtenByScore(text)
	if last := len(s.Measured) - 1; s.Layout == importer.Paretogrid && s.Measured[last] == RejectedColumn {
		s.Measured, s.CountsRejections = s.Measured[:last], true
	}
	return nil
}

// writtenByScore knows the output of `score --variant` by its exact header.
func writtenByScore(text textfile.File) bool {
	header, _, _ := strings.Cut(text.Text, "\n")
	columns, ok := strings.CutPrefix(strings.Replace(header, ",dimension,population,evaluations,", ",", 1), "variant,problem,objectives,run,")
	names, err := ours.Choose(strings.Split(columns, ","))
	return ok && err == nil && strings.Join(names, ",") == columns
}

func (f *file) EachFinal(cell Cell, visit func(Final)) error {
	for _, run := range f.runs[cell.index] {
		visit(run.Final)
	}
	return nil
}

func (f *file) EachTrace(cell Cell, visit func(run int, trace *v1.Trace) error) error {
	for _, run := range f.runs[cell.index] {
		rows, err := f.series.Rows(run.series)
		if err != nil {
			return err
		}
		trace := &v1.Trace{}
		for _, row := range rows {
			trace.Evaluations, trace.Values = append(trace.Evaluations, uint64(row[0])), append(trace.Values, row[1:]...)
		}
		if err := visit(run.Run, trace); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) Objectives(cell Cell, run int) ([][]float64, error) {
	runs := f.runs[cell.index]
	at, found := slices.BinarySearchFunc(runs, run, func(r fileRun, run int) int { return cmp.Compare(r.Run, run) })
	if !found {
		return nil, fmt.Errorf("there is no run %d", run)
	}
	return f.series.Rows(runs[at].series)
}

// A file keeps no records, other scorings or failures.

func (*file) Attachment(Cell, int, string) ([]byte, error) { return nil, nil }
func (*file) Earlier(cells []Cell) ([][]Cell, error)       { return make([][]Cell, len(cells)), nil }
func (*file) Failures() ([]Failure, error)                 { return nil, nil }
