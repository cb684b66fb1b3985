package runner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// algorithmTrial repeats a search, and never calls an outside problem. Only the first row
// that differs counts: after a difference of rounding, a search may go any way.
func (r *Runner) algorithmTrial(ctx context.Context, check *v1.Check) (trial, error) {
	switch {
	case len(check.GetPath()) > 0:
		return r.pathTrial(ctx, check), nil
	case len(check.GetRecord()) > 0:
		return r.recordTrial(ctx, check), nil
	case len(check.GetTrace().GetValues()) > 0:
		return r.traceTrial(ctx, check), nil
	}
	return trial{}, errNothingToCompare
}

// follow repeats a search to the end of its start, or if whole to its own end or its record's.
func (r *Runner) follow(ctx context.Context, check *v1.Check, whole bool, each func(engine.Search) error) (*echoProblem, error) {
	work, clock := check.GetCell(), &stopwatch{}
	_, values := recordRows(work.GetInstance(), check.GetRecord())
	echo := &echoProblem{absentProblem: absentProblem{work.GetInstance()}, values: values}
	problem := engine.Problem(echo)
	if cell.Problem(work.GetInstance()).Origin != cell.Outside {
		own, release, err := r.problem(ctx, work.GetInstance(), clock)
		if err != nil {
			return nil, errNothingToCompare
		}
		defer release()
		problem = own
	}
	err := r.search(ctx, work, check.GetSeed(), problem, clock, func(search engine.Search) error {
		if err := each(search); err != nil || whole || !pastStart(search, int(work.GetInstance().GetPopulation())) {
			return err
		}
		return errEnough
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return echo, err
}

func (r *Runner) pathTrial(ctx context.Context, check *v1.Check) trial {
	repeat := func() ([]float64, error) {
		p := newPath(check.GetCell())
		_, err := r.follow(ctx, check, check.GetWhole(), func(search engine.Search) error { p.add(search); return nil })
		return p.rows, err
	}
	return trial{packed.Values(check.GetPath()), repeat, func(before, now []float64) string {
		a, b := firstDifference(before, now, pathColumns)
		if a == nil || a[0] == b[0] && near(a[1], b[1], a[2]) && near(a[2], b[2], a[2]) {
			return ""
		}
		return anotherWay(min(a[0], b[0]))
	}}
}

// recordTrial is for a run of an earlier release. Its record has only digests, to which rounding is a change.
func (r *Runner) recordTrial(ctx context.Context, check *v1.Check) trial {
	numbered := func(digests []uint32) (rows []float64) {
		for i, digest := range digests {
			rows = append(rows, float64(i+1), float64(digest))
		}
		return rows
	}
	repeat := func() ([]float64, error) {
		echo, err := r.follow(ctx, check, check.GetWhole(), func(engine.Search) error { return nil })
		if err != nil {
			return nil, err
		}
		return numbered(echo.digests), nil
	}
	digests, _ := recordRows(check.GetCell().GetInstance(), check.GetRecord())
	return trial{numbered(digests), repeat, func(before, now []float64) string {
		if a, _ := firstDifference(before, now, 2); a != nil {
			return anotherWay(a[0])
		}
		return ""
	}}
}

// traceTrial is for a run of an earlier release that has no record. If that scored little of its start, all of it is repeated.
func (r *Runner) traceTrial(ctx context.Context, check *v1.Check) trial {
	work := check.GetCell()
	repeat := func() (rows []float64, err error) {
		indicators, err := r.newIndicators(work)
		if err != nil {
			return nil, errNothingToCompare
		}
		trace := newTracer(work, func(evaluations uint64, values []float64) error {
			rows = append(append(rows, float64(evaluations)), values...)
			return nil
		})
		_, err = r.follow(ctx, check, true, func(search engine.Search) error {
			if !trace.due(search) && !search.Done() {
				return nil
			}
			values, err := indicators.score(FeasibleObjectives(nil, search))
			if err == nil {
				err = trace.add(search, values)
			}
			if err == nil && !check.GetWhole() && len(rows) > startGenerations*(1+len(values)) {
				return errEnough
			}
			return err
		})
		return rows, err
	}
	columns := 1 + len(work.GetScoring().GetIndicators())
	return trial{packed.Values(packed.AppendTrace(nil, check.GetTrace())), repeat, func(before, now []float64) string {
		a, b := firstDifference(before, now, columns)
		if slices.EqualFunc(a, b, func(a, b float64) bool { return near(a, b, math.Abs(a)) }) {
			return ""
		}
		return anotherWay(min(a[0], b[0]))
	}}
}
