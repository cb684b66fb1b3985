package rivals_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
)

// mutants is an algorithm that only mutates, and borrows its survival.
type mutants struct {
	run        *engine.Run
	survival   rivals.Survival
	population []*engine.Solution
}

func (a *mutants) Step() ([]*engine.Solution, error) {
	children := a.run.Sample(a.run.Population - len(a.population))
	for _, parent := range a.population {
		children = append(children, a.run.Copy(parent))
	}
	a.run.Mutate(children...)
	children, err := a.run.Evaluate(children...)
	if err != nil {
		return nil, err
	}
	pool := slices.Concat(a.population, children)
	a.population = nil
	for _, i := range a.survival(pool) {
		a.population = append(a.population, pool[i])
	}
	return a.population, nil
}

func ExampleSurvival() {
	zdt1, _ := benchmarks.NewCatalog().Problem("zdt1")
	for _, newSurvival := range []func(*engine.Run) rivals.Survival{
		rivals.NSGA2Survival, rivals.NSGA3Survival, rivals.SPEA2Survival, rivals.IBEASurvival, rivals.RVEASurvival, rivals.ArchiveSurvival,
	} {
		algorithm := engine.Algorithm{Name: "mutants", Version: "1", Mutates: true, Lattice: true,
			New: func(run *engine.Run) (engine.Strategy, error) {
				return &mutants{run: run, survival: newSurvival(run)}, nil
			},
		}
		host, err := engine.NewHost(algorithm, zdt1.New(benchmarks.Size{Objectives: 2, Dimension: 3}), engine.HostConfig{Population: 20, Evaluations: 5000})
		for err == nil && !host.Done() {
			err = host.Step()
		}
		if err != nil {
			log.Fatal(err)
		}
		// On the front, every variable but the first is 0.
		near := slices.DeleteFunc(slices.Clone(host.Variables()), func(x []float64) bool { return x[1]+x[2] > 0.05 })
		fmt.Print(len(near) >= 15, " ")
	}
	// Output: true true true true true true
}
