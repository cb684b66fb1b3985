package study

import (
	"cmp"
	"context"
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

// ReadTraces fills in every Result's Curve, Generations and SpeedUp, reading each
// trace once. Later calls do nothing.
func (s *Study) ReadTraces(ctx context.Context) error {
	if s.tracesRead {
		return nil
	}
	cells := slices.DeleteFunc(s.Cells(), func(cell *CellRuns) bool { return !slices.ContainsFunc(cell.Parts, (*Part).HasTraces) })
	points := min(mostCurvePoints, max(leastCurvePoints, studyPoints/max(1, len(cells)*len(s.Indicators))))
	every, spans := s.leastInterval(), s.spans()
	err := inParallel(ctx, len(cells), func(i int) error {
		return s.readCell(ctx, cells[i], spans[cells[i].Instance].counts(every, points), points)
	})
	if err != nil {
		return err
	}
	s.compareSpeeds()
	s.tracesRead = true
	return nil
}

// leastInterval is the fewest generations between scores, or zero if only the last is scored.
func (s *Study) leastInterval() int {
	least := 0
	for _, p := range s.Parts() {
		if p.HasTraces() && p.Every > 0 && (least == 0 || p.Every < least) {
			least = p.Every
		}
	}
	return least
}

// span is the evaluations that an instance's curves cover, and those of a usual generation.
type span struct{ first, generation, last int }

// spans takes from the traces what no input says of an instance.
func (s *Study) spans() []span {
	spans := make([]span, len(s.Instances))
	start := func(span *span, first int) { span.first = min(cmp.Or(span.first, math.MaxInt), max(1, first)) }
	for _, p := range s.Parts() {
		instance, span := s.Instances[p.Instance], &spans[p.Instance]
		if p.Ref != nil {
			start(span, cmp.Or(int(p.Ref.GetPopulation()), instance.Population))
		} else if p.HasTraces() {
			start(span, p.FirstScore)
			span.last = max(span.last, p.LastScore)
		}
	}
	for i, instance := range s.Instances {
		span := &spans[i]
		span.last = cmp.Or(instance.Evaluations, span.last)
		span.first = min(span.first, span.last)
		span.generation = max(1, cmp.Or(instance.Population, span.first))
	}
	return spans
}

// counts returns up to most counts from the first generation to the budget. They
// fall on the ends of plain MOEA/D's scored generations, and between those if they
// are few, since other variants' generations end elsewhere.
func (s span) counts(every, most int) []int {
	const enough = 40
	if every == 0 {
		return []int{s.last}
	}
	step, between := s.generation*every, most-2
	steps := max(1, ceilDiv(s.last, step))
	parts := max(1, min(ceilDiv(enough, steps), between/steps))
	step *= ceilDiv(steps, between)

	counts := []int{s.first}
	for n := 1; n*step/parts < s.last; n++ {
		counts = append(counts, max(s.first, n*step/parts))
	}
	return slices.Compact(append(counts, s.last))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (s *Study) readCell(ctx context.Context, cell *CellRuns, counts []int, points int) error {
	samplers := make([]*sampler, len(s.Indicators))
	for k := range samplers {
		samplers[k] = s.newSampler(cell, k, counts)
	}
	// A store that scored only the last generation is used for what no other has.
	parts := slices.DeleteFunc(slices.Clone(cell.Parts), func(p *Part) bool { return !p.HasTraces() || slices.Max(p.Columns) < 0 })
	slices.SortStableFunc(parts, func(a, b *Part) int { return min(b.Every, 1) - min(a.Every, 1) })
	for _, p := range parts {
		err := p.eachTrace(ctx, func(run int, trace Trace) error {
			// An earlier scoring may have been of the last generation alone.
			if at, ok := findRun(cell.Runs, run); ok && (!p.Earlier || p.Every == 0 || trace.Len() > 1) {
				for _, sampler := range samplers {
					sampler.add(at, trace, p.Every > 0)
				}
			}
			return nil
		})
		if err != nil {
			return p.Input.Reading(err)
		}
	}
	for k, sampler := range samplers {
		r := &cell.Results[k]
		r.Curve, r.Generations = sampler.curve(), sampler.generations.means(points)
		r.SpeedUp, cell.headStarts = sampler.speedUp(), append(cell.headStarts, sampler.headStarts)
	}
	return nil
}

// sampler gathers one indicator of one cell from its traces.
type sampler struct {
	race
	generations generationSums
	counts      []int
	// samples has, for each count, a value per run that had been scored by then.
	samples [][]float64
	// seen marks the cell's runs, since two stores may hold the same one.
	seen []bool
}

func (s *Study) newSampler(cell *CellRuns, k int, counts []int) *sampler {
	result := &sampler{
		race:   race{Indicator: s.Indicators[k], index: k, target: math.NaN(), budget: math.MaxInt},
		counts: counts, seen: make([]bool, len(cell.Runs)),
	}
	for range counts {
		result.samples = append(result.samples, make([]float64, 0, min(len(cell.Runs), curveRuns)))
	}
	if baseline := s.Cell(cell.Instance, s.Baseline).Results[k].Summary; baseline.N > 0 {
		result.target = baseline.Median
	}
	if !s.Options.Budget.IsZero() {
		result.budget = counts[len(counts)-1]
	}
	return result
}

// add takes in the trace of the cell's run at this position.
func (s *sampler) add(position int, trace Trace, alongTheWay bool) {
	if s.seen[position] || math.IsNaN(trace.Value(trace.Len()-1, s.index)) {
		return
	}
	s.seen[position] = true
	if position < curveRuns {
		s.sample(trace)
	}
	if alongTheWay {
		s.generations.add(trace, s.index, s.budget)
	}
	if alongTheWay && !math.IsNaN(s.target) {
		s.race.add(trace)
	}
}

func (s *sampler) sample(trace Trace) {
	row, value := 0, math.NaN()
	for n, count := range s.counts {
		for ; row < trace.Len() && trace.Evaluations(row) <= count; row++ {
			// An imported trace may have gaps.
			if scored := trace.Value(row, s.index); !math.IsNaN(scored) {
				value = scored
			}
		}
		if !math.IsNaN(value) {
			s.samples[n] = append(s.samples[n], value)
		}
	}
}

// curve starts where all its runs have been scored, since the quickest are no fair sample.
func (s *sampler) curve() Curve {
	curve, runs := make(Curve, 0, len(s.counts)), len(s.samples[len(s.samples)-1])
	for n, values := range s.samples {
		if len(values) == runs && runs > 0 {
			curve = append(curve, Point{s.counts[n], stats.Summarise(values)})
		}
	}
	return curve
}
