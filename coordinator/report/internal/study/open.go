package study

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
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
	set, err := sources.Open(ctx, paths, sources.Options{Sweeps: options.Sweeps, AsOf: options.AsOf, Files: options.Files, Request: options.request(), Catalog: options.Catalog})
	if err != nil {
		return nil, err
	}
	s, err := build(ctx, set, options)
	if err != nil {
		return nil, errors.Join(err, set.Close())
	}
	return s, nil
}

// build takes the sources through the stages. Each step uses up the value that it is given.
func build(ctx context.Context, set *sources.Set, options Options) (*Study, error) {
	selection, err := selectParts(set.Sources, options)
	if err != nil {
		return nil, err
	}
	loaded, err := load(ctx, selection)
	if err != nil {
		return nil, err
	}
	placed, err := placeParts(loaded)
	if err != nil {
		return nil, err
	}
	merged, err := merge(placed)
	if err != nil {
		return nil, err
	}
	if len(merged.Variants) == 0 {
		return nil, badinput.Errorf("%s has no runs", set.Title())
	}
	scored, err := rescore(ctx, merged)
	if err != nil {
		return nil, err
	}
	chosen, err := chooseVariants(scored)
	if err != nil {
		return nil, err
	}
	return finish(ctx, set, chosen)
}

// finish names what was chosen, and tests it.
func finish(ctx context.Context, set *sources.Set, chosen Chosen) (s *Study, err error) {
	for _, in := range chosen.Inputs {
		if !in.Incomplete() {
			continue
		}
		if in.Failed, err = in.Failures(); err != nil {
			return nil, in.Reading(err)
		}
	}
	if err := chosen.checkLegacyVolumes(ctx); err != nil {
		return nil, err
	}
	titleVariants(chosen.Variants)
	titleInstances(chosen.Instances)
	s = &Study{Chosen: chosen, Name: set.Title(), Sources: set, Groups: titleGroups(groupInstances(chosen.Instances), chosen.Instances)}
	return s, cmp.Or(s.analyse(ctx), s.suspect(ctx))
}

// checkSize refuses a grid that is mostly empty and could fill a disk with its rows.
func (s *Merged) checkSize() error {
	const mostCells = 10_000_000
	if len(s.Variants)*len(s.Instances)*len(s.Indicators) > mostCells {
		return badinput.Errorf("%s, %s and %s make more than %s; choose some with --variants, --problems or --indicators",
			phrase.Count(len(s.Variants), "variant"), phrase.Count(len(s.Instances), "instance"), phrase.Count(len(s.Indicators), "indicator"), phrase.Count(mostCells, "cell"))
	}
	return nil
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
