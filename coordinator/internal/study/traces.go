package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/internal/stats"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// These bound the memory of curves, and the size of convergence.csv, however
// long and many the traces are.
const (
	mostCurvePoints  = 200
	leastCurvePoints = 5
	// studyPoints is shared among all curves, down to leastCurvePoints each.
	studyPoints = 1_000_000
	// curveRuns is how many of a cell's runs its curves summarise.
	curveRuns = 10_000
)

// ReadTraces fills in every Result's Curve and SpeedUp, reading each trace once.
// Later calls do nothing.
func (s *Study) ReadTraces(ctx context.Context) error {
	if s.tracesRead {
		return nil
	}
	cells := slices.DeleteFunc(s.Cells(), func(cell *Cell) bool { return len(cell.origins) == 0 })
	points := min(mostCurvePoints, max(leastCurvePoints, studyPoints/max(1, len(cells)*len(s.Indicators))))
	every := s.leastInterval()
	err := inParallel(ctx, len(cells), func(i int) error {
		return s.readCell(ctx, cells[i], evaluationCounts(s.Instances[cells[i].Instance].Shape, every, points))
	})
	if err != nil {
		return err
	}
	for _, cell := range cells {
		for k := range cell.Results {
			own, baseline := &cell.Results[k].SpeedUp, s.Cell(cell.Instance, s.Baseline).Results[k].SpeedUp
			if own.Runs == 0 || baseline.Runs == 0 || math.IsInf(baseline.Evaluations, 1) {
				*own = SpeedUp{}
			} else {
				own.Factor = baseline.Evaluations / own.Evaluations
			}
		}
	}
	s.tracesRead = true
	return nil
}

// leastInterval is the fewest generations between scores, or zero if only the last is scored.
func (s *Study) leastInterval() int {
	least := 0
	for _, in := range s.inputs {
		if every := int(in.sweep.GetScoring().GetEvery()); every > 0 && (least == 0 || every < least) {
			least = every
		}
	}
	return least
}

// evaluationCounts returns up to most counts from the first generation to the
// budget. They fall on the ends of plain MOEA/D's scored generations, and between
// those if they are few, since other variants' generations end elsewhere.
func evaluationCounts(shape Shape, every, most int) []int {
	const enough = 40
	if every == 0 {
		return []int{shape.Evaluations}
	}
	step, between := shape.Population*every, most-2
	steps := max(1, ceilDiv(shape.Evaluations, step))
	parts := max(1, min(ceilDiv(enough, steps), between/steps))
	step *= ceilDiv(steps, between)

	counts := []int{shape.Population}
	for n := 1; n*step/parts < shape.Evaluations; n++ {
		counts = append(counts, max(shape.Population, n*step/parts))
	}
	return slices.Compact(append(counts, shape.Evaluations))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// sampler gathers one indicator of one cell from its traces.
type sampler struct {
	indicator Indicator
	// target is the baseline's median final value, or NaN without one.
	target float64
	counts []int
	// samples has, for each count, a value per run.
	samples [][]float64
	// needed has the evaluations that each run took to reach the target.
	needed []float64
	// seen marks the cell's runs, since two stores may hold the same one.
	seen []bool
}

func (s *Study) readCell(ctx context.Context, cell *Cell, counts []int) error {
	samplers := make([]sampler, len(s.Indicators))
	for k, indicator := range s.Indicators {
		samplers[k] = sampler{indicator: indicator, target: math.NaN(), counts: counts, samples: make([][]float64, len(counts)), seen: make([]bool, len(cell.Runs))}
		for n := range counts {
			samplers[k].samples[n] = make([]float64, 0, min(len(cell.Runs), curveRuns))
		}
		if baseline := s.Cell(cell.Instance, s.Baseline); baseline.Results[k].N > 0 {
			samplers[k].target = baseline.Results[k].Median
		}
	}
	// A store that scored only the last generation is used for what no other has.
	origins := slices.Clone(cell.origins)
	slices.SortStableFunc(origins, func(a, b *Origin) int { return min(b.every(), 1) - min(a.every(), 1) })
	for _, origin := range origins {
		width := len(origin.input.indicators())
		err := origin.EachTrace(func(run int, trace *v1.Trace) error {
			at, ok := findRun(cell.Runs, run)
			for k, column := range origin.input.columns {
				if ok && column >= 0 && !samplers[k].seen[at] {
					samplers[k].seen[at] = true
					samplers[k].add(series{trace, width, column}, at < curveRuns, origin.every() > 0)
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return fmt.Errorf("reading %s: %w", origin.input.path, err)
		}
	}
	for k := range samplers {
		cell.Results[k].Curve, cell.Results[k].SpeedUp = samplers[k].curve(), samplers[k].speedUp()
	}
	return nil
}

func (o Origin) every() int { return int(o.Sweep.GetScoring().GetEvery()) }

// series is one indicator of a trace.
type series struct {
	trace         *v1.Trace
	width, column int
}

func (s series) at(row int) float64 { return s.trace.GetValues()[row*s.width+s.column] }

func (s *sampler) add(run series, forCurve, forSpeedUp bool) {
	if forCurve {
		for n, count := range s.counts {
			if rows := rowsWithin(run.trace, count); rows > 0 {
				s.samples[n] = append(s.samples[n], run.at(rows-1))
			}
		}
	}
	if forSpeedUp && !math.IsNaN(s.target) {
		s.needed = append(s.needed, s.evaluationsToTarget(run))
	}
}

func (s *sampler) evaluationsToTarget(run series) float64 {
	budget := s.counts[len(s.counts)-1]
	for row := range rowsWithin(run.trace, budget) {
		if s.indicator.loss(run.at(row)) <= s.indicator.loss(s.target) {
			return float64(run.trace.GetEvaluations()[row])
		}
	}
	return math.Inf(1)
}

func (s *sampler) curve() Curve {
	curve := make(Curve, 0, len(s.counts))
	for n, values := range s.samples {
		if len(values) > 0 {
			curve = append(curve, Point{s.counts[n], stats.Summarise(values)})
		}
	}
	return curve
}

// speedUp counts a run that never gets there as slower than all that do.
func (s *sampler) speedUp() SpeedUp {
	if len(s.needed) == 0 {
		return SpeedUp{}
	}
	slices.Sort(s.needed)
	reached, _ := slices.BinarySearch(s.needed, math.Inf(1))
	return SpeedUp{Runs: len(s.needed), Reached: reached, Evaluations: s.needed[(len(s.needed)-1)/2]}
}
