package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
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
	cells := slices.DeleteFunc(s.Cells(), func(cell *CellRuns) bool { return len(cell.origins) == 0 })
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
		if every := in.every(); every > 0 && (least == 0 || every < least) {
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

func (s *Study) readCell(ctx context.Context, cell *CellRuns, counts []int) error {
	samplers := make([]*sampler, len(s.Indicators))
	for k := range samplers {
		samplers[k] = s.newSampler(cell, k, counts)
	}
	// A store that scored only the last generation is used for what no other has.
	origins := slices.Clone(cell.origins)
	slices.SortStableFunc(origins, func(a, b *Origin) int { return min(b.input.every(), 1) - min(a.input.every(), 1) })
	for _, origin := range origins {
		err := origin.eachTrace(ctx, func(run int, trace Trace) error {
			if at, ok := findRun(cell.Runs, run); ok {
				for _, sampler := range samplers {
					sampler.add(at, trace)
				}
			}
			return nil
		})
		if err != nil {
			return fmt.Errorf("reading %s: %w", origin.input.path, err)
		}
	}
	for k, sampler := range samplers {
		cell.Results[k].Curve, cell.Results[k].SpeedUp = sampler.curve(), sampler.speedUp()
	}
	return nil
}

// every is the generations between scores, or zero if only the last is scored.
func (in *input) every() int { return int(in.sweep.GetScoring().GetEvery()) }

// sampler gathers one indicator of one cell from its traces.
type sampler struct {
	Indicator
	index int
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

func (s *Study) newSampler(cell *CellRuns, k int, counts []int) *sampler {
	result := &sampler{Indicator: s.Indicators[k], index: k, target: math.NaN(), counts: counts, seen: make([]bool, len(cell.Runs))}
	for range counts {
		result.samples = append(result.samples, make([]float64, 0, min(len(cell.Runs), curveRuns)))
	}
	if baseline := s.Cell(cell.Instance, s.Baseline).Results[k].Summary; baseline.N > 0 {
		result.target = baseline.Median
	}
	return result
}

// add takes in the trace of the cell's run at this position.
func (s *sampler) add(position int, trace Trace) {
	if s.seen[position] || trace.input.columns[s.index] < 0 {
		return
	}
	s.seen[position] = true
	if position < curveRuns {
		for n, count := range s.counts {
			if rows := trace.within(count); rows > 0 {
				s.samples[n] = append(s.samples[n], trace.Value(rows-1, s.index))
			}
		}
	}
	if trace.input.every() > 0 && !math.IsNaN(s.target) {
		s.needed = append(s.needed, s.evaluationsToTarget(trace))
	}
}

func (s *sampler) evaluationsToTarget(trace Trace) float64 {
	budget := s.counts[len(s.counts)-1]
	for row := range trace.within(budget) {
		if s.loss(trace.Value(row, s.index)) <= s.loss(s.target) {
			return float64(trace.Evaluations(row))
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
