package dashboard

import (
	"context"
	"math"
	"slices"
	"sync"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// maxMedianRuns keeps a refresh cheap for the coordinator's store. Reports use every run.
	maxMedianRuns    = 51
	maxCachedMedians = 256
)

// point is a number of evaluations and an indicator's value.
type point [2]float64

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// medianQuery names the median curve of a cell's stored runs.
type medianQuery struct {
	sweep, cellKey string
	indicator      int
	runs           int
	// The curve goes from the first generation's evaluations to the budget.
	first, budget uint64
	// done is here so that a newly stored run makes a new query.
	done int
}

// medians reads a cell's traces again only when it has more runs.
type medians struct {
	source Source
	// mu is held while reading, so that many open pages load the store like one.
	mu     sync.Mutex
	cached map[medianQuery][]point
}

func (m *medians) curve(ctx context.Context, query medianQuery) ([]point, error) {
	if query.done == 0 {
		return []point{}, nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if curve, ok := m.cached[query]; ok {
		return curve, nil
	}
	curve, err := m.read(ctx, query)
	if err != nil {
		return nil, err
	}
	if m.cached == nil || len(m.cached) == maxCachedMedians {
		m.cached = map[medianQuery][]point{}
	}
	m.cached[query] = curve
	return curve, nil
}

func (m *medians) read(ctx context.Context, query medianQuery) ([]point, error) {
	const steps = maxCurvePoints
	grid := make([]uint64, steps)
	for i := range grid {
		grid[i] = query.first + (query.budget-query.first)*uint64(i)/(steps-1)
	}
	samples := make([][]float64, steps)
	runs := 0
	visit := func(_ int, trace *v1.Trace) error {
		width := indicatorCount(trace)
		if query.indicator >= width {
			return nil
		}
		runs++
		for i, evaluations := range grid {
			scored, _ := slices.BinarySearch(trace.GetEvaluations(), evaluations+1)
			if scored > 0 {
				samples[i] = append(samples[i], trace.GetValues()[(scored-1)*width+query.indicator])
			}
		}
		return nil
	}
	if err := m.source.EachTrace(ctx, query.sweep, query.cellKey, min(query.runs, maxMedianRuns), visit); err != nil {
		return nil, err
	}
	curve := []point{}
	for i, values := range samples {
		if runs == 0 || len(values) < runs {
			continue
		}
		slices.Sort(values)
		if median := values[(runs-1)/2]/2 + values[runs/2]/2; finite(median) {
			curve = append(curve, point{float64(grid[i]), median})
		}
	}
	return curve, nil
}
