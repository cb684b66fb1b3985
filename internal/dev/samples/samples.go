// Package samples makes entries of sweep files from the catalog, so that the pins and
// the same-bits check cover whatever is built in with no list of their own.
package samples

import (
	"fmt"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// Problem returns a small entry of problems.
func Problem(d benchmarks.Definition) string {
	// With 37 variables, the vector kernels have a body and a tail.
	least, evaluations := 37, 100
	if d.Constraints != nil {
		// With few variables, a short run becomes feasible, and so is scored.
		least, evaluations = 4, 900
	}
	customary := d.Dimension(d.Objectives)
	dimension := customary
	for size := least; size <= max(least+1, customary); size++ {
		if d.Validate(benchmarks.Size{Objectives: d.Objectives, Dimension: size}) == nil {
			dimension = size
			break
		}
	}
	return fmt.Sprintf("{name: %s, dimensions: %d, population: 20, evaluations: %d}", d.Name, dimension, evaluations)
}

// Methods names the built-in variants of MOEA/D, and then the other algorithms.
func Methods() (names []string) {
	for _, method := range cell.Methods(benchmarks.NewCatalog()) {
		names = append(names, method.Traits().Name())
	}
	return names
}
