package study

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// RejectedColumn counts a run's rejected evaluations in runs.csv. It is no indicator.
const RejectedColumn = "rejected"

// openFile adds a file of traces, of fronts, or of final values.
func (s *Study) openFile(path string) (err error) {
	in := &input{path: path}
	s.inputs = append(s.inputs, in)
	if in.series, err = runfile.Stream(path); in.series == nil && err == nil {
		err = in.readText(s.Options)
	}
	if in.series == nil || err != nil {
		return err
	}
	for _, title := range in.series.Columns {
		name, found := ours.Find(title)
		if !found {
			name = strings.ToLower(title)
		}
		in.measured = append(in.measured, name)
	}
	in.sweep, err = runfile.ReadDescription(path)
	in.foreign = true
	return err
}

func (in *input) readText(options Options) error {
	text, err := options.Files.Open(in.path)
	if err != nil {
		return err
	}
	if in.series, err = runfile.Read(text); in.series != nil || err != nil {
		return err
	}
	if in.file, err = importer.Read(text); err != nil {
		return err
	}
	in.measured, in.foreign = in.file.Indicators, in.file.Layout != importer.Paretogrid && !writtenByScore(text)
	if last := len(in.measured) - 1; in.file.Layout == importer.Paretogrid && in.measured[last] == RejectedColumn {
		in.measured = in.measured[:last]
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

func (in *input) layout() importer.Layout {
	switch {
	case in.file != nil:
		return in.file.Layout
	case in.sweep != nil:
		return importer.Paretogrid
	}
	return importer.Plain
}

// layoutsThatCountFromZero lets the files of one tool be renumbered alike, so that
// a study split over several stays whole.
func (s *Study) layoutsThatCountFromZero() map[importer.Layout]bool {
	layouts := map[importer.Layout]bool{}
	for _, in := range s.inputs {
		if in.file != nil && slices.ContainsFunc(in.file.Records, func(r importer.Record) bool { return r.Run == 0 }) ||
			in.series != nil && slices.ContainsFunc(in.series.Runs, func(r *runfile.Run) bool { return r.Number == 0 }) {
			layouts[in.layout()] = true
		}
	}
	return layouts
}

// cellName is how a file names a cell.
type cellName struct {
	variant string
	shape   Shape
}

// partFinder returns a function that finds the input's part of a cell, or makes it.
func (s *Study) partFinder(in *input) func(cellName) *part {
	variants, parts, columns := map[string]int{}, map[cellName]*part{}, s.columnsOf(in.measured)
	for v, variant := range in.variants {
		variants[variant.Name] = v
	}
	for _, p := range in.parts {
		parts[cellName{in.variants[p.variant].Name, p.shape}] = p
	}
	return func(name cellName) *part {
		if _, ok := variants[name.variant]; !ok {
			variants[name.variant] = len(in.variants)
			in.variants = append(in.variants, Variant{Name: name.variant})
		}
		if parts[name] == nil {
			parts[name] = &part{in: in, variant: variants[name.variant], shape: name.shape, whole: name.shape.Evaluations, columns: columns}
			in.parts = append(in.parts, parts[name])
		}
		return parts[name]
	}
}

func (s *Study) groupRecords(in *input, fromZero bool) {
	partOf := s.partFinder(in)
	for _, r := range in.file.Records {
		run := Run{Number: r.Run, Seed: r.Seed, Seeded: r.HasSeed}
		if fromZero {
			run.Number++
		}
		if counts := r.Values[len(in.measured):]; len(counts) > 0 && counts[0] > 0 && counts[0] < 1<<53 {
			run.Rejected = int(counts[0])
		}
		shape := Shape{textfile.UnguardName(r.Problem), r.Objectives, r.Dimension, r.Population, int(r.Evaluations)}
		partOf(cellName{textfile.UnguardName(r.Variant), shape}).addRun(run, r.Values)
	}
	for _, p := range in.parts {
		sortRuns(p.runs)
	}
	in.file.Records = nil
}

func (s *Study) groupSeries(in *input, fromZero bool) {
	partOf := s.partFinder(in)
	for _, r := range in.series.Runs {
		p, run := partOf(cellName{r.Variant, Shape{r.Problem, r.Objectives, r.Dimension, r.Population, r.Evaluations}}), Run{Number: r.Number}
		if fromZero {
			run.Number++
		}
		if p.ref.GetSeedKey() != "" {
			run.Seed, run.Seeded = sweep.Seed(p.ref, run.Number), true
		}
		if p.series == nil {
			p.series = map[int]*runfile.Run{}
		}
		p.series[run.Number] = r
		if in.series.Fronts {
			p.unscored, p.largestSet = true, max(p.largestSet, r.Rows)
			p.addRun(run, nil)
			continue
		}
		if p.ref == nil && r.Rows > 1 {
			p.every = 1
		}
		run.spent = int(r.Last[0])
		p.addRun(run, r.Last[1:])
	}
	for _, p := range in.parts {
		sortRuns(p.runs)
	}
}

func (p *part) eachImportedTrace(visit func(run int, trace *v1.Trace) error) error {
	for _, run := range slices.Sorted(maps.Keys(p.series)) {
		rows, err := p.in.series.Rows(p.series[run])
		if err != nil {
			return err
		}
		trace := &v1.Trace{}
		for _, row := range rows {
			trace.Evaluations, trace.Values = append(trace.Evaluations, uint64(row[0])), append(trace.Values, row[1:]...)
		}
		if err := visit(run, trace); err != nil {
			return err
		}
	}
	return nil
}

// checkInfinities refuses an infinite value that would be the best.
func (s *Study) checkInfinities(in *input) error {
	for _, p := range in.parts {
		for _, run := range p.runs {
			for k, indicator := range s.Indicators {
				if value := run.Values[k]; math.IsInf(indicator.loss(value), -1) {
					return badinput.Errorf("%s: run %d of %s on %s has %s %v; only %v can stand for a run without a feasible solution", textfile.Name(in.path),
						run.Number, textfile.Quote(in.variants[p.variant].Name), textfile.Quote(p.shape.Problem), indicator.Label, value, -value)
				}
			}
		}
	}
	return nil
}
