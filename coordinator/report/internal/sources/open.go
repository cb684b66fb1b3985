package sources

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const runsFile = "runs.csv"

// Options say how sources are opened.
type Options struct {
	// Sweeps names those to take from stores. Nil is each store's latest.
	Sweeps []string
	// AsOf, unless nil, stands in for the latest.
	AsOf    *v1.Sweep
	Files   textfile.Options
	Request column.Request
	// Catalog says which problems have constraints.
	Catalog *benchmarks.Catalog
}

// Set is the open sources of one report.
type Set struct {
	Sources []*Source
	// Skipped says which files are no sources, and why.
	Skipped []string
	closers []io.Closer
}

// Open opens result folders, store files and users' files.
func Open(ctx context.Context, paths []string, options Options) (*Set, error) {
	set := &Set{}
	if err := set.open(ctx, paths, options); err != nil {
		return nil, errors.Join(err, set.Close())
	}
	return set, nil
}

func (s *Set) open(ctx context.Context, paths []string, options Options) error {
	var opened []*file
	for _, path := range paths {
		files := []string{path}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			if files = filesInFolder(path); len(files) == 0 {
				return badinput.Errorf("%s is not a result folder: it has no %s, %s, %s or %s", path, storeFile, runsFile, runfile.TracesFile, runfile.FrontsFile)
			}
		}
		for _, name := range files {
			if filepath.Ext(name) == filepath.Ext(storeFile) {
				if err := s.openStore(ctx, name, options); err != nil {
					return err
				}
				continue
			}
			opened = append(opened, s.addFile(name))
		}
	}
	opened, err := s.readFiles(opened, options)
	if err != nil {
		return err
	}
	listFiles(opened)
	nameSources(s.Sources)
	return s.checkSweepsFound(options.Sweeps)
}

// Close releases the sources.
func (s *Set) Close() error {
	var errs []error
	for _, closer := range s.closers {
		errs = append(errs, closer.Close())
	}
	return errors.Join(errs...)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist)
}

func filesInFolder(dir string) []string {
	if path := filepath.Join(dir, storeFile); exists(path) {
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

func (s *Set) checkSweepsFound(sweeps []string) error {
	var names []string
	for _, in := range s.Sources {
		if in.Sweep != nil {
			names = append(append(names, in.Sweep.GetName()), in.Others...)
		}
	}
	for _, wanted := range sweeps {
		if len(names) == 0 {
			return badinput.Errorf("--sweep chooses among the sweeps of a result folder, and no input is one")
		}
		if _, ok := spelling.Find(wanted, names); !ok {
			return badinput.Errorf("%s", spelling.Unknown("sweep", wanted, phrase.Distinct(names)))
		}
	}
	return nil
}

// nameSources calls a lone store or export by its sweep, so that its report does
// not depend on its folder, and other sources by the end of their path.
func nameSources(all []*Source) {
	// The sweeps of one store, and the files of one export, have one home.
	home := func(in *Source) string {
		path := filepath.Clean(in.Path)
		if in.Kind != Store && in.Sweep != nil {
			return filepath.Dir(path)
		}
		return path
	}
	lone := !slices.ContainsFunc(all, func(in *Source) bool { return home(in) != home(all[0]) })
	homes := map[string][]string{}
	for _, in := range all {
		path, _ := filepath.Abs(home(in))
		switch {
		case in.Sweep != nil && lone:
			in.Name = in.Sweep.GetName()
		case filepath.Base(path) == storeFile:
			in.Name = filepath.Base(filepath.Dir(path))
		case in.Sweep != nil:
			in.Name = filepath.Base(path)
		default:
			in.Name = filepath.Base(in.Path)
		}
		in.Name = textfile.Name(in.Name)
		homes[in.Name] = phrase.AppendNew(homes[in.Name], home(in))
	}
	for _, in := range all {
		if len(homes[in.Name]) > 1 {
			in.Name = textfile.Name(filepath.ToSlash(home(in)))
		}
	}
}

// Title names the sources together.
func (s *Set) Title() string {
	var names []string
	for _, in := range s.Sources {
		name := in.Name
		if in.Sweep != nil {
			name = in.Sweep.GetName()
		}
		names = phrase.AppendNew(names, name)
	}
	return phrase.List(names)
}

// OtherSweeps names the sweeps that the stores hold and the set does not.
func (s *Set) OtherSweeps() []string {
	var names []string
	for _, in := range s.Sources {
		names = append(names, in.Others...)
	}
	return phrase.Distinct(names)
}

// ImportedFiles returns the paths of the CSV files among the sources.
func (s *Set) ImportedFiles() []string {
	var paths []string
	for _, in := range s.Sources {
		if in.Kind != Store {
			paths = append(paths, in.Path)
		}
	}
	return paths
}
