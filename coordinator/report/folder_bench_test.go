package report_test

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// BenchmarkWriteFolder makes the report files of stores with invented traces.
// From traces-1x to traces-100x, live-MiB grows only by the trace that each core is reading.
func BenchmarkWriteFolder(b *testing.B) {
	grid := func(runs, variants, problems, generations int) func(testing.TB) *v1.Sweep {
		return func(t testing.TB) *v1.Sweep {
			return studytest.Sweep(t, fmt.Sprintf("runs: %d\nvariants: [{base: type1-1, eta: %s}]\n"+
				"problems: [{name: dtlz2, objectives: 2, dimensions: %s, population: 10, evaluations: %d}]",
				runs, numbers(variants), numbers(problems), 10*generations))
		}
	}
	for _, c := range []struct {
		name       string
		sweep      func(testing.TB) *v1.Sweep
		tablesOnly bool
	}{
		{"paper", func(t testing.TB) *v1.Sweep { return paperSweep(t, 31) }, false},
		{"paper-tables-only", func(t testing.TB) *v1.Sweep { return paperSweep(t, 31) }, true},
		{"traces-1x", grid(31, 8, 2, 200), true},
		{"traces-100x", grid(31, 8, 2, 20_000), true},
		{"500-variants", grid(11, 500, 4, 50), false},
		{"500-problems", grid(11, 4, 500, 50), false},
		{"million-runs", grid(10_000, 10, 10, 5), false},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir := studytest.Folder(b, c.sweep(b), studytest.Converging)
			peak := watchLiveHeap()
			for b.Loop() {
				r, err := report.Open(b.Context(), []string{dir}, report.Options{TablesOnly: c.tablesOnly})
				must(b, err)
				must(b, r.WriteFolder(b.Context(), dir))
				must(b, r.Close())
			}
			b.ReportMetric(float64(peak())/(1<<20), "live-MiB")
		})
	}
}

// numbers returns a YAML list of n numbers from 2.
func numbers(n int) string {
	list := "[2"
	for i := 3; i < n+2; i++ {
		list += fmt.Sprint(", ", i)
	}
	return list + "]"
}

// watchLiveHeap returns a function that stops watching and gives the most bytes
// that a collection found in use, beyond those at the start.
func watchLiveHeap() (peak func() uint64) {
	runtime.GC()
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	before := sample[0].Value.Uint64()
	result := make(chan uint64)
	go func() {
		for most := before; ; {
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
			select {
			case result <- most - before:
				return
			case <-time.After(time.Millisecond):
			}
		}
	}()
	return func() uint64 { return <-result }
}
