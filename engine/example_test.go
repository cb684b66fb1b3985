package engine_test

import (
	"fmt"
	"log"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// twoBowls is the mean squared distance of 50 variables from 0, and from 1.
type twoBowls struct{}

func (twoBowls) Shape() engine.Shape { return engine.Box(2, 50, 0, 100) }

func (twoBowls) Evaluate(x, f []float64) error {
	f[0], f[1] = numeric.SumSquares(x, 0)/50, numeric.SumSquares(x, 1)/50
	return nil
}

func Example() {
	front, err := engine.NewFront([][]float64{{0, 1}, {0.25, 0.25}, {1, 0}})
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"moead", "type3-2"} {
		settings, err := engine.Variant(name)
		if err != nil {
			log.Fatal(err)
		}
		run, err := engine.New(twoBowls{}, engine.Config{Settings: settings, Population: 100, Evaluations: 5000, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		for !run.Done() {
			if err := run.Step(); err != nil {
				log.Fatal(err)
			}
		}
		fmt.Printf("%s: IGD+ %.4f\n", name, front.NewScorer().Score(run.Objectives()).IGDPlus)
	}
	// Output:
	// moead: IGD+ 91.3035
	// type3-2: IGD+ 0.4833
}
