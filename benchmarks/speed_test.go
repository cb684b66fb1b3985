package benchmarks_test

import (
	"fmt"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

// BenchmarkRun times whole runs in the engine, with and without scoring every generation.
func BenchmarkRun(b *testing.B) {
	for _, c := range []struct {
		problem                            string
		dimension, population, evaluations int
	}{
		{"dtlz2", 12, 91, 10_000}, {"dtlz2", 1000, 91, 10_000}, {"dtlz1", 1000, 91, 10_000},
		{"mdmp", 10, 120, 6000}, {"mdmp", 1000, 120, 120_000},
	} {
		definition, _ := benchmarks.NewCatalog().Problem(c.problem)
		problem := definition.New(benchmarks.Size{Objectives: definition.Objectives, Dimension: c.dimension})
		front, err := engine.NewFront(definition.Front(definition.Objectives))
		if err != nil {
			b.Fatal(err)
		}
		for _, variant := range []string{"moead", "type1-2", "type2-2", "type3-2"} {
			settings, _ := engine.Variant(variant)
			config := engine.Config{Settings: settings, Population: c.population, Evaluations: c.evaluations}
			name := fmt.Sprintf("%s-%d/%s", c.problem, c.dimension, variant)
			b.Run(name+"/search", func(b *testing.B) { repeat(b, problem, config, nil) })
			b.Run(name+"/scored", func(b *testing.B) { repeat(b, problem, config, front.NewScorer()) })
		}
	}
}

func repeat(b *testing.B, problem engine.Problem, config engine.Config, scorer *engine.Scorer) {
	var run engine.Optimizer
	for b.Loop() {
		config.Seed++
		if err := run.Reset(problem, config); err != nil {
			b.Fatal(err)
		}
		for !run.Done() {
			if err := run.Step(); err != nil {
				b.Fatal(err)
			}
			if scorer != nil {
				scorer.Score(run.Objectives())
			}
		}
	}
}
