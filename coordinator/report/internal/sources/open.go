package study

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const runsFile = "runs.csv"

// input is one sweep of a store, a file of final values, or a file of traces or
// fronts. Accordingly it has a reader, a file or a series.
type input struct {
	path string
	// name tells it from the other inputs, without saying where it lies.
	name   string
	reader *store.Reader
	file   *importer.Runs
	series *runfile.File
	// sweep is the store's, or the description that came with an export.
	sweep *v1.Sweep
	// others names the store's sweeps that were not asked for.
	others []string
	// foreign says that another tool may have computed the values.
	foreign bool

	// measured names the values that it gives of each run.
	measured []string
	variants []Variant
	parts    []*part
}

func (s *Study) openInputs(ctx context.Context, paths []string) error {
	for _, path := range paths {
		files := []string{path}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			if files = filesInFolder(path); len(files) == 0 {
				return badinput.Errorf("%s is not a result folder: it has no %s, %s, %s or %s", path, store.FileName, runsFile, runfile.TracesFile, runfile.FrontsFile)
			}
		}
		for _, file := range files {
			var err error
			if filepath.Ext(file) == filepath.Ext(store.FileName) {
				err = s.openStore(ctx, file)
			} else {
				err = s.openFile(file)
			}
			if err != nil {
				return err
			}
		}
	}
	nameInputs(s.inputs)
	s.Name = s.title()
	return s.checkSweepsFound()
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}

func filesInFolder(dir string) []string {
	if path := filepath.Join(dir, store.FileName); exists(path) {
		return []string{path}
	}
	var paths []string
	for _, name := range []string{runfile.TracesFile, runfile.FrontsFile, runsFile} {
		// Beside an export, runs.csv is what some report made of it.
		derived := name == runsFile && len(paths) > 0 && exists(filepath.Join(dir, runfile.DescriptionFile))
		if path := filepath.Join(dir, name); exists(path) && !derived {
			paths = append(paths, path)
		}
	}
	return paths
}

// openStore adds an input for each of Options.Sweeps that the store has, or else for its latest.
func (s *Study) openStore(ctx context.Context, path string) error {
	reader, err := store.OpenReaderContext(ctx, path)
	if err != nil {
		return err
	}
	s.readers = append(s.readers, reader)
	all, err := reader.Sweeps()
	if err != nil {
		return err
	}
	var names []string
	for _, sweep := range all {
		names = append(names, sweep.GetName())
	}
	var chosen []*v1.Sweep
	for _, wanted := range s.Options.Sweeps {
		if name, ok := spelling.Find(wanted, names); ok {
			chosen = appendNew(chosen, all[slices.Index(names, name)])
		}
	}
	if chosen == nil {
		chosen = all[len(all)-1:]
	}
	others := slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(chosen, func(sweep *v1.Sweep) bool { return sweep.GetName() == name })
	})
	for _, sweep := range chosen {
		if err := checkReadable(sweep, path); err != nil {
			return err
		}
		s.inputs = append(s.inputs, &input{path: path, reader: reader, sweep: sweep, others: others, measured: sweep.GetScoring().GetIndicators()})
	}
	return nil
}

func (s *Study) checkSweepsFound() error {
	var names []string
	for _, in := range s.inputs {
		if in.sweep != nil {
			names = append(append(names, in.sweep.GetName()), in.others...)
		}
	}
	for _, wanted := range s.Options.Sweeps {
		if len(names) == 0 {
			return badinput.Errorf("--sweep chooses among the sweeps of a result folder, and no input is one")
		}
		if _, ok := spelling.Find(wanted, names); !ok {
			return badinput.Errorf("%s", spelling.Unknown("sweep", wanted, distinct(names)))
		}
	}
	return nil
}

// OtherSweeps names the sweeps that the stores hold and the study does not.
func (s *Study) OtherSweeps() []string {
	var names []string
	for _, in := range s.inputs {
		names = append(names, in.others...)
	}
	return distinct(names)
}

// nameInputs calls a lone store or export by its sweep, so that its report does
// not depend on its folder, and other inputs by the end of their path.
func nameInputs(inputs []*input) {
	// The sweeps of one store, and the files of one export, have one home.
	home := func(in *input) string {
		path := filepath.Clean(in.path)
		if in.series != nil && in.sweep != nil {
			return filepath.Dir(path)
		}
		return path
	}
	lone := !slices.ContainsFunc(inputs, func(in *input) bool { return home(in) != home(inputs[0]) })
	homes := map[string][]string{}
	for _, in := range inputs {
		path, _ := filepath.Abs(home(in))
		switch {
		case in.sweep != nil && lone:
			in.name = in.sweep.GetName()
		case filepath.Base(path) == store.FileName:
			in.name = filepath.Base(filepath.Dir(path))
		case in.sweep != nil:
			in.name = filepath.Base(path)
		default:
			in.name = filepath.Base(in.path)
		}
		in.name = textfile.Name(in.name)
		homes[in.name] = appendNew(homes[in.name], home(in))
	}
	for _, in := range inputs {
		if len(homes[in.name]) > 1 {
			in.name = textfile.Name(filepath.ToSlash(home(in)))
		}
	}
}

// ImportedFiles returns the paths of the CSV files that the study was read from.
func (s *Study) ImportedFiles() []string {
	var paths []string
	for _, in := range s.inputs {
		if in.reader == nil {
			paths = append(paths, in.path)
		}
	}
	return paths
}

// indicators names what a report on the input shows by default.
func (in *input) indicators() []string {
	if in.measured == nil {
		return in.sweep.GetScoring().GetIndicators()
	}
	return in.measured
}
