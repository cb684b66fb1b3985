package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// input is a store, with a reader and a sweep, or else a CSV file.
type input struct {
	path string
	// name tells it from the other inputs, without saying where it lies.
	name   string
	reader *store.Reader
	sweep  *v1.Sweep
	file   *importer.Runs

	// columns has, for each of the study's indicators, its index here or −1.
	columns  []int
	variants []Variant
	parts    []*part
}

// part is what one input has of one cell.
type part struct {
	// variant is an index into the input's, and instance one into the study's.
	variant, instance int
	shape             Shape
	// origin is nil in a CSV file.
	origin *Origin
	runs   []Run
}

func (p *part) spec() *v1.Instance {
	if p.origin == nil {
		return nil
	}
	return p.origin.Sweep.GetInstances()[p.origin.Ref.GetInstance()]
}

// cut reports whether Options.Budget has lowered the part's evaluations.
func (p *part) cut() bool {
	return p.origin != nil && uint64(p.shape.Evaluations) < p.spec().GetEvaluations()
}

func openInput(path string, stdin io.Reader) (*input, error) {
	file := path
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if file = fileInFolder(path); file == "" {
			return nil, badinput.Errorf("%s is not a result folder: it has no %s and no runs.csv", path, store.FileName)
		}
	}
	if filepath.Ext(file) == filepath.Ext(store.FileName) {
		return openStore(file)
	}
	text, err := textfile.Open(file, stdin)
	if err != nil {
		return nil, err
	}
	in := &input{path: file}
	in.file, err = importer.Read(text)
	return in, err
}

func fileInFolder(dir string) string {
	for _, name := range []string{store.FileName, "runs.csv"} {
		if _, err := os.Stat(filepath.Join(dir, name)); !errors.Is(err, os.ErrNotExist) {
			return filepath.Join(dir, name)
		}
	}
	return ""
}

func openStore(path string) (*input, error) {
	reader, err := store.OpenReader(path)
	if err != nil {
		return nil, err
	}
	sweep, err := reader.Sweep()
	if err != nil {
		return nil, errors.Join(err, reader.Close())
	}
	return &input{path: path, reader: reader, sweep: sweep}, nil
}

// nameInputs calls a lone store by its sweep, so that its report does not
// depend on its folder, and other inputs by the end of their path.
func nameInputs(inputs []*input) {
	uses := map[string]int{}
	for _, in := range inputs {
		path, _ := filepath.Abs(in.path)
		switch {
		case in.sweep != nil && len(inputs) == 1:
			in.name = in.sweep.GetName()
		case filepath.Base(path) == store.FileName:
			in.name = filepath.Base(filepath.Dir(path))
		default:
			in.name = filepath.Base(textfile.Name(in.path))
		}
		uses[in.name]++
	}
	for _, in := range inputs {
		if uses[in.name] > 1 {
			in.name = filepath.ToSlash(filepath.Clean(in.path))
		}
	}
}

// ImportedFiles returns the paths of the CSV files that the study was read from.
func (s *Study) ImportedFiles() []string {
	var paths []string
	for _, in := range s.inputs {
		if in.file != nil {
			paths = append(paths, in.path)
		}
	}
	return paths
}

func (in *input) indicators() []string {
	if in.file != nil {
		return in.file.Indicators
	}
	return in.sweep.GetScoring().GetIndicators()
}

// values puts the input's values of a run in the order of the study's indicators.
func (in *input) values(own []float64) []float64 {
	values := make([]float64, len(in.columns))
	for k, column := range in.columns {
		values[k] = math.NaN()
		if column >= 0 {
			values[k] = own[column]
		}
	}
	return values
}

func (s *Study) listParts() error {
	// Files of one tool are renumbered alike, so that a study split over several stays whole.
	countsFromZero := map[importer.Layout]bool{}
	for _, in := range s.inputs {
		if in.file != nil && slices.ContainsFunc(in.file.Records, func(r importer.Record) bool { return r.Run == 0 }) {
			countsFromZero[in.file.Layout] = true
		}
	}
	for _, in := range s.inputs {
		if in.file == nil {
			in.listCells()
			continue
		}
		in.groupRecords(countsFromZero[in.file.Layout])
		for _, note := range in.file.Notes {
			s.notef("%s", note)
		}
	}
	return nil
}

func (in *input) listCells() {
	for _, spec := range in.sweep.GetVariants() {
		in.variants = append(in.variants, Variant{Name: spec.GetName(), Spec: spec})
	}
	for _, ref := range in.sweep.GetCells() {
		p := &part{variant: int(ref.GetVariant()), origin: &Origin{Sweep: in.sweep, Ref: ref, input: in}}
		spec := p.spec()
		p.shape = Shape{spec.GetProblem(), int(spec.GetObjectives()), int(spec.GetDimension()), int(spec.GetPopulation()), int(spec.GetEvaluations())}
		in.parts = append(in.parts, p)
	}
}

func (in *input) groupRecords(fromZero bool) {
	type key struct {
		variant string
		shape   Shape
	}
	variants, parts := map[string]int{}, map[key]*part{}
	for _, r := range in.file.Records {
		r.Variant, r.Problem = textfile.UnguardName(r.Variant), textfile.UnguardName(r.Problem)
		if _, ok := variants[r.Variant]; !ok {
			variants[r.Variant] = len(in.variants)
			in.variants = append(in.variants, Variant{Name: r.Variant})
		}
		k := key{r.Variant, Shape{r.Problem, r.Objectives, r.Dimension, r.Population, int(r.Evaluations)}}
		if parts[k] == nil {
			parts[k] = &part{variant: variants[r.Variant], shape: k.shape}
			in.parts = append(in.parts, parts[k])
		}
		run := Run{Number: r.Run, Seed: r.Seed, Seeded: r.HasSeed, Values: in.values(r.Values)}
		if fromZero {
			run.Number++
		}
		parts[k].runs = append(parts[k].runs, run)
	}
	for _, p := range in.parts {
		sortRuns(p.runs)
	}
	in.file.Records = nil
}

func (s *Study) parts() []*part {
	var parts []*part
	for _, in := range s.inputs {
		parts = append(parts, in.parts...)
	}
	return parts
}

func (s *Study) readRuns(ctx context.Context) error {
	parts := slices.DeleteFunc(s.parts(), func(p *part) bool { return p.origin == nil })
	return inParallel(ctx, len(parts), func(i int) error {
		p := parts[i]
		err := p.readFinals()
		if err == nil && p.cut() {
			err = p.cutFinals(ctx)
		}
		if err != nil {
			return fmt.Errorf("reading %s: %w", p.origin.input.path, err)
		}
		return nil
	})
}

func (p *part) readFinals() error {
	in := p.origin.input
	return in.reader.EachRun(p.origin.Ref.GetKey(), 1, int(in.sweep.GetRuns()), func(run store.Stored) error {
		p.runs = append(p.runs, Run{Number: run.Run, Seed: run.Seed, Seeded: true, Values: in.values(run.Values), origin: p.origin})
		return nil
	})
}
