package study

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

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
	s := &Study{Options: options, cells: map[place]*CellRuns{}}
	if err := s.load(ctx, paths); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Study) load(ctx context.Context, paths []string) error {
	for _, path := range paths {
		in, err := openInput(path, s.Options.Stdin)
		if err != nil {
			return err
		}
		s.inputs = append(s.inputs, in)
	}
	nameInputs(s.inputs)
	s.Name = s.title()
	for _, step := range []func() error{
		s.findIndicators,
		s.listParts,
		s.chooseProblems,
		s.applyBudget,
		func() error { return s.readRuns(ctx) },
		s.placeInstances,
		s.mergeVariants,
		s.chooseVariants,
		s.checkSize,
		s.noteProgress,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	s.noteSources()
	s.labelInstances()
	s.groupInstances()
	for _, in := range s.inputs {
		in.parts = nil
	}
	return s.analyse(ctx)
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

func (s *Study) notef(format string, args ...any) {
	s.Notes = appendNew(s.Notes, fmt.Sprintf(format, args...))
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
