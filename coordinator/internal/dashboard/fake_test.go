package dashboard

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// fakeSource has one sweep, in which run r scores r*1000/evaluations.
type fakeSource struct {
	mu      sync.Mutex
	sweep   Sweep
	others  []Sweep
	workers []Worker
	reads   int
}

func newSweep(name string, instances int, variants ...string) Sweep {
	plan := &v1.Sweep{Name: name, Runs: 5, Scoring: &v1.Scoring{Indicators: []string{"igd_plus", "igd"}}}
	for _, variant := range variants {
		plan.Variants = append(plan.Variants, &v1.Variant{Name: variant})
	}
	for i := range uint32(instances) {
		plan.Instances = append(plan.Instances, &v1.Instance{Problem: "dtlz2", Objectives: 3, Dimension: 10 + i, Population: 100, Evaluations: 9600})
		for v := range uint32(len(variants)) {
			plan.Cells = append(plan.Cells, &v1.CellRef{Instance: i, Variant: v, Key: fmt.Sprintf("%d-%d", i, v)})
		}
	}
	return Sweep{Name: name, State: "running", Plan: plan, Cells: make([]Progress, len(plan.Cells))}
}

func numbered(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("variant-", i)
	}
	return names
}

// trace scores the generations from first to last, of 100 evaluations each.
func trace(run, first, last int) *v1.Trace {
	t := &v1.Trace{}
	for generation := first; generation <= last; generation++ {
		value := float64(10*run) / float64(generation)
		t.Evaluations, t.Values = append(t.Evaluations, uint64(100*generation)), append(t.Values, value, 2*value)
	}
	return t
}

func (f *fakeSource) Snapshot(context.Context) (Snapshot, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.sweep.Plan == nil {
		return Snapshot{}, nil
	}
	sweep := f.sweep
	sweep.Cells = slices.Clone(sweep.Cells)
	return Snapshot{Sweeps: append(slices.Clone(f.others), sweep), Workers: f.workers}, nil
}

func (f *fakeSource) EachTrace(_ context.Context, _, cellKey string, runs int, visit func(int, *v1.Trace) error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.reads++
	cell := slices.IndexFunc(f.sweep.Plan.Cells, func(c *v1.CellRef) bool { return c.Key == cellKey })
	for run := 1; run <= min(runs, f.sweep.Cells[cell].Done); run++ {
		if err := visit(run, trace(run, 1, 96)); err != nil {
			return err
		}
	}
	return nil
}

func (f *fakeSource) change(edit func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	edit()
}

func serve(t *testing.T, config Config) *Server {
	t.Helper()
	config.Address = "0"
	server, err := Listen(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { server.Close() })
	return server
}
