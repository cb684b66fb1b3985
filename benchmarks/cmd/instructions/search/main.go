// Command search makes one run of a variant on the paper's DTLZ2 with 500 variables,
// scores every generation, and prints the last scores with every digit.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

func main() {
	settings, err := engine.Variant(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	definition, _ := benchmarks.NewCatalog().Problem("dtlz2")
	front, err := engine.NewFront(definition.Front(3))
	if err != nil {
		log.Fatal(err)
	}
	problem, scorer := definition.New(benchmarks.Size{Objectives: 3, Dimension: 500}), front.NewScorer()
	run, err := engine.New(problem, engine.Config{Settings: settings, Population: 91, Evaluations: 10_000, Seed: 1})
	var last engine.Distances
	for err == nil && !run.Done() {
		err = run.Step()
		last = scorer.Score(run.Objectives())
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(last)
}
