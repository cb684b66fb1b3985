package runner

import (
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// paced samples generations of the given sizes, and then stops with a part of the last.
type paced struct {
	run   *engine.Run
	sizes []int
	last  []*engine.Solution
}

func (p *paced) Step() (_ []*engine.Solution, err error) {
	if len(p.sizes) == 0 {
		return p.last[:1], engine.ErrStop
	}
	p.last, err = p.run.Evaluate(p.run.Sample(p.sizes[0])...)
	p.sizes = p.sizes[1:]
	return p.last, err
}

func TestTracesOfGenerationsOfAnyLength(t *testing.T) {
	for _, c := range []struct {
		sizes []int
		want  []uint64
	}{
		{slices.Repeat([]int{2}, 50), []uint64{2, 10, 20, 30, 40}},
		{slices.Repeat([]int{9}, 50), []uint64{9, 18, 27, 36, 40}},
		{[]int{10, 500}, []uint64{10, 40}},
		{[]int{10, 10}, []uint64{10, 20}},
	} {
		catalog := benchmarks.NewCatalog()
		err := catalog.AddAlgorithm(engine.Algorithm{Name: "paced", Version: "1", New: func(run *engine.Run) (engine.Strategy, error) {
			return &paced{run: run, sizes: c.sizes}, nil
		}})
		if err != nil {
			t.Fatal(err)
		}
		work := &v1.Cell{
			Algorithm: "paced", AlgorithmVersion: "1", Scoring: &v1.Scoring{Indicators: []string{"igd"}, Every: 1},
			Instance: &v1.Instance{Problem: "zdt1", Objectives: 2, Dimension: 3, Population: 10, Evaluations: 40},
		}
		var got []uint64
		var last []float64
		outcome, err := New(catalog, Options{}).Run(t.Context(), work, 1, func(evaluations uint64, values []float64) error {
			got, last = append(got, evaluations), slices.Clone(values)
			return nil
		})
		if err != nil || !slices.Equal(got, c.want) || !slices.Equal(last, outcome.Values) || len(got) > cell.MaxTraceRows(work) {
			t.Errorf("got the trace %v, ending in %v of %v, and %v; want %v", got, last, outcome.Values, err, c.want)
		}
	}
}
