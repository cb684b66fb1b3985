package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// These bound the memory of a cell's logged curves. Each of its runs may use other names.
const (
	mostLoggedCurves = 50
	loggedCurveRuns  = 1000
)

// LoggedCurve summarises what a cell's runs logged under one name.
type LoggedCurve struct {
	Name string
	// Curve leaves a run out where its value is NaN.
	Curve Curve
	// Runs is how many have logged it, and Of how many were read.
	Runs, Of int
	// NotFinite says that some value on the curve was NaN or infinite.
	NotFinite bool
}

var errEnoughLogs = errors.New("enough logs have been read")

// EachLog visits the log of each run that has one, holding one at a time.
func (c *CellRuns) EachLog(ctx context.Context, visit func(run int, log []engine.Series) error) error {
	return eachLog(ctx, c.Runs, visit)
}

func eachLog(ctx context.Context, runs []Run, visit func(run int, log []engine.Series) error) error {
	for _, run := range runs {
		from := run.origin
		if from == nil || !cell.Algorithm(from.Sweep.GetVariants()[from.Ref.GetVariant()]).Own() {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		data, err := from.Attachment(run.Number, cell.Log)
		if err != nil {
			return from.part.Input.Reading(err)
		}
		log, err := cell.ReadLog(data)
		if err != nil {
			return from.part.Input.Reading(fmt.Errorf("run %d of %q on %s: %w", run.Number, from.part.name().variant, from.part.Shape.Problem, err))
		}
		if len(log) == 0 {
			continue
		}
		if err := visit(run.Number, log); err != nil {
			return err
		}
	}
	return nil
}

// HasLogs reports whether any run has logged a value.
func (s *Study) HasLogs(ctx context.Context) (bool, error) {
	for _, c := range s.Cells() {
		switch err := c.EachLog(ctx, func(int, []engine.Series) error { return errEnoughLogs }); {
		case errors.Is(err, errEnoughLogs):
			return true, nil
		case err != nil:
			return false, err
		}
	}
	return false, nil
}

// ReadLogs fills in every cell's Logged. Later calls do nothing.
func (s *Study) ReadLogs(ctx context.Context) error {
	if s.logsRead {
		return nil
	}
	cells, spans := s.Cells(), s.spans()
	points := min(mostCurvePoints, max(leastCurvePoints, studyPoints/max(1, len(cells))))
	err := inParallel(ctx, len(cells), func(n int) error {
		return cells[n].readLogs(ctx, spans[cells[n].Instance], points)
	})
	s.logsRead = err == nil
	return err
}

func (c *CellRuns) readLogs(ctx context.Context, over span, points int) error {
	var samplers []*logSampler
	runs := c.Runs[:min(len(c.Runs), loggedCurveRuns)]
	err := eachLog(ctx, runs, func(_ int, log []engine.Series) error {
		for _, series := range log {
			at := slices.IndexFunc(samplers, func(s *logSampler) bool { return s.name == series.Name })
			if at < 0 && len(samplers) < mostLoggedCurves {
				// An algorithm may log before it evaluates.
				counts := append([]int{0}, over.counts(1, points)...)
				at, samplers = len(samplers), append(samplers, &logSampler{name: series.Name, counts: counts, samples: make([][]float64, len(counts))})
			}
			if at >= 0 {
				samplers[at].add(series.Points)
			}
		}
		return nil
	})
	c.Logged = nil
	for _, sampler := range samplers {
		if curve := sampler.curve(len(runs)); curve.Runs > 0 {
			c.Logged = append(c.Logged, curve)
		}
	}
	return err
}

// logSampler gathers one name of one cell.
type logSampler struct {
	name   string
	counts []int
	// samples has, for each count, the last value of each run that had logged one by then.
	samples [][]float64
	// latest is the most evaluations at which a run logged it.
	latest int
}

func (s *logSampler) add(points []engine.LogPoint) {
	next := 0
	for n, count := range s.counts {
		for next < len(points) && points[next].Evaluations <= count {
			next++
		}
		if next > 0 {
			s.samples[n], s.latest = append(s.samples[n], points[next-1].Value), max(s.latest, points[next-1].Evaluations)
		}
	}
}

// curve starts where all its runs have logged, as an indicator's does. It ends where the last of them stops.
func (s *logSampler) curve(of int) LoggedCurve {
	logged := LoggedCurve{Name: s.name, Runs: len(s.samples[len(s.samples)-1]), Of: of}
	for n, values := range s.samples {
		if len(values) < logged.Runs {
			continue
		}
		logged.NotFinite = logged.NotFinite || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		if values = slices.DeleteFunc(values, math.IsNaN); len(values) > 0 {
			logged.Curve = append(logged.Curve, Point{min(s.counts[n], s.latest), stats.Summarise(values)})
		}
		if s.counts[n] >= s.latest {
			break
		}
	}
	return logged
}
