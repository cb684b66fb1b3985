package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// What a blank line or a comment between points means.
const (
	// GapsAuto splits files with spaces or tabs, as moocore does, and no others.
	GapsAuto   = "auto"
	GapsSplit  = "split"
	GapsIgnore = "ignore"
)

// ScoreOptions are the arguments and flags of the command score. A zero takes the default.
type ScoreOptions struct {
	Catalog *benchmarks.Catalog
	Files   textfile.Options
	Problem string
	benchmarks.Size
	// Front is the path of a reference front, which makes Problem a mere label.
	Front      string
	Indicators []string
	// Volume is nil unless a flag speaks of hv, which it then adds.
	Volume *indicator.Volume
	// Maximise has objectives, by name or by number from 1.
	Maximise []string
	Gaps     string
	// Columns are those of the objectives, by name or number.
	Columns []string
	// Variant, if set, makes each row a numbered run that report can read.
	Variant string
}

// scorer gathers a row of indicators for each set of points.
type scorer struct {
	ScoreOptions
	Result
	// definition is nil for a problem that the catalog lacks, and unknown then says so.
	definition *benchmarks.Definition
	unknown    error
	parameters map[string]string
	// front is that of the file Front, in the user's sign.
	front  [][]float64
	gauges map[benchmarks.Size]*gauge
	// fileSigns are those that the files declare, if any does.
	fileSigns []bool
	// titles are those of the objectives in each header so far.
	titles  [][]string
	several bool
	// names are the indicators, and leading the columns before them.
	names, leading []string
}

// Score returns a header, and a row for each set of points in the files.
func Score(ctx context.Context, paths []string, options ScoreOptions) (Result, error) {
	s := &scorer{ScoreOptions: options, several: len(paths) > 1, gauges: map[benchmarks.Size]*gauge{}}
	err := s.start()
	for _, path := range paths {
		if err == nil {
			err = s.add(ctx, path)
		}
	}
	s.Rows = slices.Insert(s.Rows, 0, slices.Concat(s.leading, s.names))
	return s.Result, err
}

func (s *scorer) start() error {
	modes := []string{GapsAuto, GapsSplit, GapsIgnore}
	if !slices.Contains(modes, s.Gaps) {
		return badinput.Errorf("%s", spelling.Unknown("--blank-lines", s.Gaps, modes))
	}
	if s.Front != "" {
		return s.readFront()
	}
	// Whether parameters fit depends on the number of objectives, which a file of runs may give.
	name, parameters := cell.CutParameters(s.Problem)
	problem, err := Find(s.Catalog, name, s.Objectives)
	if _, builtIn := Find(s.Catalog, name, 0); builtIn != nil {
		s.unknown = err
		return nil
	}
	s.definition, s.parameters = &problem.definition, parameters
	s.Problem = cell.WithParameters(problem.definition.Name, parameters)
	return err
}

// form returns the problem with its parameters, and its name in tables, which leaves out their defaults.
func (s *scorer) form(objectives int) (form benchmarks.Definition, name string, err error) {
	if s.definition == nil {
		return form, s.Problem, nil
	}
	form, changes, err := s.definition.With(objectives, s.parameters)
	if err != nil {
		return form, "", badinput.Wrap(err)
	}
	return form, cell.WithParameters(form.Name, changes), nil
}

func (s *scorer) readFront() error {
	text, err := s.Files.Open(s.Front)
	if err != nil {
		return err
	}
	front, err := pointfile.Read(text, pointfile.Objectives, s.Columns...)
	if err != nil {
		return err
	}
	if width := front.Width(); width < 2 || width > maxObjectives {
		return text.Errorf(front.Line, "a front has from 2 to %d objectives, got %d", maxObjectives, width)
	} else if s.Objectives != 0 && s.Objectives != width {
		return text.Errorf(front.Line, "the front has %d objectives, but --objectives is %d", width, s.Objectives)
	}
	s.Notes, s.front, s.Objectives = front.Notes, front.Points(), front.Width()
	s.titles = [][]string{front.Titles}
	return s.takeSigns(text, front)
}

func (s *scorer) notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

func (s *scorer) add(ctx context.Context, path string) error {
	fronts := runfile.Options{Request: column.Request{Columns: s.Columns}, OnlyPoints: true}
	runs, err := fronts.Stream(path)
	var text textfile.File
	if runs == nil && err == nil {
		if text, err = s.Files.Open(path); err == nil {
			runs, err = fronts.Read(text)
		}
	}
	switch {
	case err != nil:
		return err
	case runs != nil:
		return errors.Join(s.addRuns(ctx, path, runs), runs.Close())
	}
	return s.addSets(ctx, text)
}

// lead sets the columns before the indicators, which all files must agree on.
func (s *scorer) lead(file string, columns ...string) error {
	if len(s.Rows) > 0 && !slices.Equal(columns, s.leading) {
		return badinput.Errorf("%s: files that name their runs, as export's fronts.csv does, cannot be scored together with plain files of points", file)
	}
	s.leading = columns
	return nil
}

// addSets scores each set of a plain file of points.
func (s *scorer) addSets(ctx context.Context, text textfile.File) error {
	file, err := s.readPoints(text)
	if err != nil {
		return err
	}
	s.Notes = append(s.Notes, file.Notes...)
	remedy := ""
	if s.definition != nil && s.definition.Scalable {
		remedy = "; --objectives sets another number"
	}
	size := s.Size
	if size.Objectives == 0 && s.definition != nil {
		size.Objectives = s.definition.Objectives
	} else if size.Objectives == 0 {
		s.Objectives, size.Objectives = file.Width(), file.Width()
	}
	g, err := s.gauge(size, nil)
	if err != nil {
		return err
	}
	if file.Width() > size.Objectives {
		remedy += "; --columns says which are the objectives"
	}
	if file.Width() != size.Objectives && file.Width() > 0 {
		return text.Errorf(file.Line, "%d numbers in each row, but %s has %d objectives%s", file.Width(), s.Problem, size.Objectives, remedy)
	}
	_, problem, err := s.form(size.Objectives)
	if err != nil {
		return err
	}
	var leading []string
	if s.Variant != "" {
		leading = []string{"variant", "problem", "objectives", "run"}
	}
	if err := s.lead(text.Name, leading...); err != nil {
		return err
	}
	for _, set := range s.sets(text.Name, file) {
		if err := cmp.Or(ctx.Err(), s.checkEstimate(g, text.Name, set)); err != nil {
			return err
		}
		var run []string
		if s.Variant != "" {
			run = []string{textfile.GuardName(s.Variant), textfile.GuardName(problem), strconv.Itoa(size.Objectives), strconv.Itoa(len(s.Rows) + 1)}
		}
		s.Rows = append(s.Rows, append(run, s.measure(g, text.Name, set)...))
	}
	return nil
}

// sets says how it read a gap, unless the user has.
func (s *scorer) sets(name string, file pointfile.File) [][][]float64 {
	sets := file.Sets()
	switch {
	case len(sets) == 1 || s.Gaps == GapsSplit || s.Gaps == GapsAuto && file.Labelled:
		return sets
	case s.Gaps == GapsAuto && file.Spaced:
		s.notef("%s: blank or comment lines split it into %d sets; --blank-lines ignore reads it as one", name, len(sets))
		return sets
	case s.Gaps == GapsAuto:
		s.notef("%s: read as one set in spite of blank or comment lines; --blank-lines split makes it %d", name, len(sets))
	}
	return [][][]float64{file.Points()}
}
