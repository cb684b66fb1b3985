package dashboard

import (
	"maps"
	"slices"
	"sync"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// maxLiveRuns bounds memory however many slots a cluster has. Runs beyond
	// it are not drawn until they are stored.
	maxLiveRuns = 4096
	// maxCurvePoints is about what a screen can tell apart.
	maxCurvePoints = 96
)

// Live holds thinned curves of the runs that are still going. It is safe for
// concurrent use, and a nil *Live keeps nothing.
type Live struct {
	mu    sync.Mutex
	cells map[string]map[int]*thinnedTrace
	runs  int
}

// NewLive returns an empty Live.
func NewLive() *Live {
	return &Live{cells: map[string]map[int]*thinnedTrace{}}
}

// Append adds streamed generations to a run's curve. A batch that goes back in
// evaluations comes from a new attempt, and starts the curve again.
func (l *Live) Append(cellKey string, run int, batch *v1.Trace) {
	if l == nil || indicatorCount(batch) == 0 {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	trace := l.cells[cellKey][run]
	if trace == nil {
		if l.runs == maxLiveRuns {
			return
		}
		if l.cells[cellKey] == nil {
			l.cells[cellKey] = map[int]*thinnedTrace{}
		}
		trace = &thinnedTrace{}
		l.cells[cellKey][run] = trace
		l.runs++
	}
	trace.append(batch)
}

// Forget drops a run that is no longer going.
func (l *Live) Forget(cellKey string, run int) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.cells[cellKey][run] == nil {
		return
	}
	l.runs--
	delete(l.cells[cellKey], run)
	if len(l.cells[cellKey]) == 0 {
		delete(l.cells, cellKey)
	}
}

// curves returns one indicator of the first few runs of a cell.
func (l *Live) curves(cellKey string, indicator, limit int) [][]point {
	curves := [][]point{}
	if l == nil {
		return curves
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	runs := slices.Sorted(maps.Keys(l.cells[cellKey]))
	for _, run := range runs[:min(limit, len(runs))] {
		curves = append(curves, l.cells[cellKey][run].curve(indicator))
	}
	return curves
}

// indicatorCount is the number of values a generation, or zero for a trace
// that is empty or malformed.
func indicatorCount(trace *v1.Trace) int {
	generations := len(trace.GetEvaluations())
	if generations == 0 || len(trace.GetValues())%generations != 0 {
		return 0
	}
	return len(trace.GetValues()) / generations
}

// thinnedTrace keeps evenly spaced generations of a trace of any length, and
// its latest.
type thinnedTrace struct {
	kept   []generation
	latest generation
	// Of the seen generations, each stride-th is kept.
	seen, stride int
}

type generation struct {
	evaluations uint64
	values      []float64
}

func (t *thinnedTrace) append(batch *v1.Trace) {
	width := indicatorCount(batch)
	if t.seen == 0 || batch.GetEvaluations()[0] <= t.latest.evaluations {
		*t = thinnedTrace{stride: 1}
	}
	at := func(i int) generation {
		return generation{batch.GetEvaluations()[i], slices.Clone(batch.GetValues()[i*width : (i+1)*width])}
	}
	for i := range batch.GetEvaluations() {
		if t.seen%t.stride == 0 {
			if len(t.kept) == maxCurvePoints {
				t.halve()
			}
			t.kept = append(t.kept, at(i))
		}
		t.seen++
	}
	t.latest = at(len(batch.GetEvaluations()) - 1)
}

func (t *thinnedTrace) halve() {
	half := len(t.kept) / 2
	for i := range half {
		t.kept[i] = t.kept[2*i]
	}
	t.kept = t.kept[:half]
	t.stride *= 2
}

func (t *thinnedTrace) curve(indicator int) []point {
	generations := t.kept
	if t.latest.evaluations > t.kept[len(t.kept)-1].evaluations {
		generations = append(slices.Clip(generations), t.latest)
	}
	curve := make([]point, 0, len(generations))
	for _, g := range generations {
		if indicator < len(g.values) && finite(g.values[indicator]) {
			curve = append(curve, point{float64(g.evaluations), g.values[indicator]})
		}
	}
	return curve
}
