package runner

import (
	"fmt"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Requirements lists, as NAME@VERSION, the parts of a cell that are not built
// in. Only a worker that offers them all can run it.
func Requirements(cell *v1.Cell) []string {
	var parts []string
	if instance := cell.GetInstance(); instance.GetVersion() != "" || instance.GetDeclaration() != nil {
		parts = append(parts, instance.GetProblem()+"@"+instance.GetVersion())
	}
	if version := cell.GetOperatorVersion(); version != "" {
		parts = append(parts, cell.GetSettings()["operator"]+"@"+version)
	}
	if version := cell.GetAlgorithmVersion(); version != "" {
		parts = append(parts, AlgorithmPart(cell.GetAlgorithm(), version))
	}
	return parts
}

// AlgorithmPart is how a user's algorithm is required and offered. It never passes for a problem of the same name.
func AlgorithmPart(name, version string) string { return "algorithm " + name + "@" + version }

// SeedAdvice is for the user of an algorithm of their own that has not repeated itself.
const SeedAdvice = "an algorithm must draw every random number from its run's seed, and keep nothing from run to run: " +
	"in Python, begin each run with numpy.random.default_rng(run.seed), numpy.random.seed(run.seed) or random.seed(run.seed), " +
	"whichever it and its libraries use; in Go, use Run.Random. Then give it a new version"

// Offers lists, as NAME@VERSION, the problems, operators and algorithms added to a catalog.
func Offers(catalog *benchmarks.Catalog) []string {
	var parts []string
	for _, problem := range catalog.Problems() {
		if problem.Version != "" {
			parts = append(parts, problem.Name+"@"+problem.Version)
		}
	}
	for _, operator := range catalog.Operators() {
		parts = append(parts, operator.Name+"@"+operator.Version)
	}
	for _, algorithm := range catalog.Algorithms() {
		if algorithm.Version != "" {
			parts = append(parts, AlgorithmPart(algorithm.Name, algorithm.Version))
		}
	}
	return parts
}

func checkPart(kind, name, wanted, present string, found bool) error {
	switch {
	case !found:
		return fmt.Errorf("this program has no %s %q", kind, name)
	case wanted != present:
		return fmt.Errorf("the sweep needs version %q of the %s %s, but this program has %q", wanted, kind, name, present)
	}
	return nil
}
