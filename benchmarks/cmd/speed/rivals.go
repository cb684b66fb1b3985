//go:build linux

package main

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/paretogrid/paretogrid/benchmarks"
)

//go:embed pagmo/nsga2.cpp
var pagmoNSGA2 string

// algorithmSweep is one algorithm on DTLZ2 with three objectives and 10,000 evaluations.
func algorithmSweep(algorithm string, variables, population, runs int) string {
	return fmt.Sprintf(`{runs: %d, scoreEvery: final, indicators: [igd_plus, igd], variants: [%s], problems: [
		{name: dtlz2, objectives: 3, dimensions: %d, population: %d, evaluations: 10000}]}`, runs, algorithm, variables, population)
}

// nsga2Suite races our NSGA-II against pagmo's, on the terms of peerSuite.
func nsga2Suite(b *bench) error {
	pagmo, err := b.compile("pagmo-nsga2", pagmoNSGA2)
	if err != nil {
		return err
	}
	for _, c := range []struct {
		variables, pagmoRuns int
		target               float64
	}{{1000, 10, 50}, {12, 62, 15}} {
		problem := fmt.Sprintf("NSGA-II, DTLZ2, %d variables", c.variables)
		peer := (&job{name: fmt.Sprintf("pagmo, %s, %d runs", problem, c.pagmoRuns)}).onOneCore()
		peer.command.Args = append(peer.command.Args, pagmo, strconv.Itoa(c.variables), strconv.Itoa(c.pagmoRuns))
		ours := b.run(fmt.Sprintf("%s, %d runs", problem, runs), algorithmSweep("nsga2", c.variables, 92, runs), 1).onOneCore()
		if err := b.measure(peer, ours); err != nil {
			return err
		}
		b.AtLeast("runs per second over pagmo's, "+problem, runs/ours.time()/(float64(c.pagmoRuns)/peer.time()), c.target)
	}
	return nil
}

// mostTime is the time that an algorithm may take, as a multiple of nsga2's. The others have no target.
var mostTime = map[string]float64{
	"nsga3": 2, "rvea": 2, "lmocso": 2, "spea2": 5, "ibea": 5, "sms-emoa": 25,
	"gde3": 10, "smpso": 10, "ccmo": 10, "pps": 10, "theta-dea": 10, "vaea": 10, "dgea": 10, "lerd": 10,
	"c-taea": 40, "ar-moea": 40, "age-moea2": 40,
}

// timedAlgorithms names nsga2, the catalog's other algorithms, and MOEA/D.
func timedAlgorithms() []string {
	names := []string{"nsga2"}
	for _, algorithm := range benchmarks.NewCatalog().Algorithms() {
		if algorithm.Name != names[0] {
			names = append(names, algorithm.Name)
		}
	}
	return append(names, "moead")
}

// algorithmsSuite times every algorithm at two sizes, and with ten times the population.
// It makes no figures, whose fixed cost would flatter the slower ones.
func algorithmsSuite(b *bench) error {
	sizes := []struct{ variables, population, runs int }{{12, 91, 93}, {1000, 91, 31}, {12, 903, 31}}
	algorithms := timedAlgorithms()
	var jobs []*job
	for _, algorithm := range algorithms {
		for _, size := range sizes {
			name := fmt.Sprintf("%s, %d variables, population %d, %d runs", algorithm, size.variables, size.population, size.runs)
			jobs = append(jobs, b.run(name, algorithmSweep(algorithm, size.variables, size.population, size.runs), 1, "--tables-only").onOneCore())
		}
	}
	if err := b.measure(jobs...); err != nil {
		return err
	}
	milliseconds := func(algorithm, size int) float64 {
		return 1000 * jobs[algorithm*len(sizes)+size].time() / float64(sizes[size].runs)
	}
	fmt.Println("\n| ms a run, and over `nsga2`'s | 12 variables | 1,000 variables | Time with ten times the population |\n| --- | ---: | ---: | ---: |")
	for i, algorithm := range algorithms {
		small, large := milliseconds(i, 0), milliseconds(i, 1)
		fmt.Printf("| `%s` | %.1f (%.1f×) | %.1f (%.1f×) | %.1f× |\n",
			algorithm, small, small/milliseconds(0, 0), large, large/milliseconds(0, 1), milliseconds(i, 2)/small)
	}
	for i, algorithm := range algorithms {
		for size := 0; size < 2 && mostTime[algorithm] > 0; size++ {
			b.AtMost(fmt.Sprintf("time of %s over nsga2's, %d variables", algorithm, sizes[size].variables),
				milliseconds(i, size)/milliseconds(0, size), mostTime[algorithm])
		}
	}
	return nil
}
