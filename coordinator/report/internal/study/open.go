package study

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// Open reads result folders, store files and CSV files into one study, and tests it.
func Open(ctx context.Context, paths []string, options Options) (*Study, error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, badinput.Errorf("there is no result folder or CSV file to report on")
	}
	s := &Study{Options: options, cells: map[place]*CellRuns{}, runner: runner.New(options.Catalog, runner.Options{})}
	if err := s.load(ctx, paths); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Study) load(ctx context.Context, paths []string) error {
	with := func(step func(context.Context) error) func() error { return func() error { return step(ctx) } }
	for _, step := range []func() error{
		func() error { return s.openInputs(ctx, paths) },
		s.findIndicators,
		s.listParts,
		s.unifyProblemNames,
		s.chooseProblems,
		with(s.readRuns),
		with(s.applyBudget),
		s.placeInstances,
		s.unifyVolumes,
		s.mergeVariants,
		with(s.rescore),
		s.chooseVariants,
		s.checkSize,
		s.noteProgress,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	s.groupInstances()
	s.giveTitles()
	s.noteBudget()
	s.noteDeclarations()
	s.noteSources()
	s.noteRescoring()
	if err := s.analyse(ctx); err != nil {
		return err
	}
	s.noteRuns()
	s.Notes = s.NotesOn(Rows{})
	return nil
}

// checkSize refuses a grid that is mostly empty and could fill a disk with its rows.
func (s *Study) checkSize() error {
	const mostCells = 10_000_000
	if len(s.Variants)*len(s.Instances)*len(s.Indicators) > mostCells {
		return badinput.Errorf("%s, %s and %s make more than %s; choose some with --variants, --problems or --indicators",
			Count(len(s.Variants), "variant"), Count(len(s.Instances), "instance"), Count(len(s.Indicators), "indicator"), Count(mostCells, "cell"))
	}
	return nil
}

func (s *Study) title() string {
	var names []string
	for _, in := range s.inputs {
		name := in.name
		if in.sweep != nil {
			name = in.sweep.GetName()
		}
		names = appendNew(names, name)
	}
	return list(names)
}

func appendNew[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// inParallel calls work(0) to work(n − 1) on several cores, until one fails.
func inParallel(ctx context.Context, n int, work func(i int) error) error {
	// Each worker holds a cell's samples, so their number is bounded too.
	const mostWorkers = 8
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(runtime.GOMAXPROCS(0), mostWorkers) {
		group.Go(func() error {
			for ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return nil
				}
				if err := work(i); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
