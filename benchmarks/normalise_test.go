package benchmarks

import (
	"math"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

// inOtherUnits multiplies each objective of a problem by a factor.
type inOtherUnits struct {
	engine.Problem
	factors []float64
}

func (p inOtherUnits) Evaluate(x, f []float64) error {
	err := p.Problem.Evaluate(x, f)
	for k := range f {
		f[k] *= p.factors[k]
	}
	return err
}

func finishInUnits(t *testing.T, name string, size Size, factors []float64, config engine.Config) *engine.Optimizer {
	t.Helper()
	definition, _ := NewCatalog().Problem(name)
	run, err := engine.New(inOtherUnits{definition.New(size), factors}, config)
	for err == nil && !run.Done() {
		err = run.Step()
	}
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestNormalisedRunsIgnoreUnits(t *testing.T) {
	for _, variant := range engine.Variants() {
		for _, normalise := range []bool{false, true} {
			config := engine.Config{Settings: variant.Settings, Population: 28, Evaluations: 2000, Seed: 1}
			config.Settings.Normalise = normalise
			variables := func(factors ...float64) []float64 {
				return slices.Concat(finishInUnits(t, "dtlz4", Size{Objectives: 3, Dimension: 12}, factors, config).Variables()...)
			}
			if same := slices.Equal(variables(1, 1, 1), variables(1, 1024, 1)); same != normalise {
				t.Errorf("%s with normalise %v: the same variables: %v", variant.Name, normalise, same)
			}
		}
	}
}

// meanInOwnUnits is the mean IGD+ of runs in other units, once those are divided out.
func meanInOwnUnits(t *testing.T, name string, size Size, population int, normalise bool, factors ...float64) (mean float64) {
	t.Helper()
	definition, _ := NewCatalog().Problem(name)
	front, _ := engine.NewFront(definition.Front(size.Objectives))
	settings, _ := engine.Variant("moead")
	settings.Normalise = normalise
	const runs = 11
	for seed := range uint64(runs) {
		var points [][]float64
		config := engine.Config{Settings: settings, Population: population, Evaluations: 10_000, Seed: seed}
		for _, f := range finishInUnits(t, name, size, factors, config).Objectives() {
			point := slices.Clone(f)
			for k := range point {
				point[k] /= factors[k]
			}
			points = append(points, point)
		}
		mean += front.NewScorer().Score(points).IGDPlus / runs
	}
	return mean
}

func TestNormalisingUndoesScaledObjectives(t *testing.T) {
	size := Size{Objectives: 3, Dimension: 12}
	plain := meanInOwnUnits(t, "dtlz2", size, 91, false, 1, 1, 1)
	normalised, raw := meanInOwnUnits(t, "dtlz2", size, 91, true, 1, 10, 100), meanInOwnUnits(t, "dtlz2", size, 91, false, 1, 10, 100)
	t.Logf("IGD+ is %.4g on DTLZ2; scaled, it is %.4g with normalise and %.4g without", plain, normalised, raw)
	if math.Abs(normalised/plain-1) > 0.1 || raw < 2*plain {
		t.Error("want the first two within 10%, and the last far worse")
	}
}
