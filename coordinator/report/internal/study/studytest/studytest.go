// Package studytest makes result folders with invented traces, for tests of reports.
package studytest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/internal/store/storetest"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// AwkwardNames must stay text in every format.
var AwkwardNames = []string{"a_b & 50% #1", "<script>", "=SUM(A1)", "a|b", "../x", "变体", `\input{x}$^~`, `[é, "η"]`}

// Sweep resolves the text of a sweep file.
func Sweep(t testing.TB, text string) *v1.Sweep {
	t.Helper()
	resolved, _, err := sweep.Resolve(sweep.Source{Name: "test.yaml", Text: []byte(text)}, benchmarks.NewCatalog(), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return resolved
}

// Tracer invents the trace of a run. Nil leaves the run out.
type Tracer func(s *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace

// Folder stores the sweep with the tracer's runs in a new folder. A run's final
// objectives are a dominated point and, for each objective, the run's number on that axis.
func Folder(t testing.TB, s *v1.Sweep, tracer Tracer) string {
	t.Helper()
	const batch = 10_000
	dir := t.TempDir()
	var runs []*store.Run
	commit := func() {
		storetest.Fill(t, dir, s, runs)
		// The test keeps them until it ends, which a benchmark of memory would count.
		for _, run := range runs {
			run.Close()
		}
		runs = nil
	}
	for _, cell := range s.GetCells() {
		objectives := int(s.GetInstances()[cell.GetInstance()].GetObjectives())
		for run := 1; run <= int(s.GetRuns()); run++ {
			if trace := tracer(s, cell, run); trace != nil {
				runs = append(runs, storetest.Run(t, cell.GetKey(), run, sweep.Seed(cell, run), trace, population(objectives, run)))
			}
			if len(runs) == batch {
				commit()
			}
		}
	}
	commit()
	return dir
}

func population(objectives, run int) [][]float64 {
	points := [][]float64{make([]float64, objectives)}
	for m := range objectives {
		points[0][m] = float64(run + 1)
		points = append(points, make([]float64, objectives))
		points[m+1][m] = float64(run)
	}
	return points
}

// Converging is a Tracer of noisy values that fall, faster for earlier variants.
// Each variant spends a different number of evaluations on a generation.
func Converging(s *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace {
	instance := s.GetInstances()[cell.GetInstance()]
	random := rand.New(rand.NewPCG(sweep.Seed(cell, run), uint64(cell.GetVariant())))
	population, budget := uint64(instance.GetPopulation()), instance.GetEvaluations()
	rate := float64(1+random.Float64()) * float64(len(s.GetVariants())+2) / float64(cell.GetVariant()+2)
	trace := &v1.Trace{}
	for spent := population; ; spent = min(budget, spent+population+uint64(cell.GetVariant()%8)) {
		if spent == budget || s.GetScoring().GetEvery() > 0 {
			trace.Evaluations = append(trace.Evaluations, spent)
			for k := range s.GetScoring().GetIndicators() {
				trace.Values = append(trace.Values, float64(k+1)*float64(instance.GetDimension())/(1+rate*float64(spent)/float64(population)))
			}
		}
		if spent == budget {
			return trace
		}
	}
}

// File writes text to a file of this name in a new folder.
func File(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Rows writes CSV lines of a prefix, a run number from 1, and a value.
func Rows(prefix string, values ...float64) string {
	text := ""
	for i, value := range values {
		text += fmt.Sprintf("%s,%d,%v\n", prefix, i+1, value)
	}
	return text
}
