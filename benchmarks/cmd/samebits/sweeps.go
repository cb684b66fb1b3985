package main

import (
	_ "embed"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/dev/samples"
)

//go:embed settings.yaml
var settingsSweep string

// sweeps never cross all problems with all methods, so that each addition to the catalog costs little.
func sweeps() []string { return []string{settingsSweep, problemsSweep(), methodsSweep()} }

// problemsSweep has every problem and its front, with one variant, since the problems are many.
// That variant finds feasible solutions on all, so each has a score to compare.
func problemsSweep() string {
	text := `name: same-bits-problems
runs: 1
indicators: [igd_plus, hv]
scoreEvery: final
variants: [nsga3]
problems:
`
	for _, problem := range benchmarks.NewCatalog().Problems() {
		text += "  - " + samples.Problem(problem) + "\n"
	}
	return text
}

// methodsSweep has every variant and algorithm: with two objectives, with constraints, and
// with so many objectives that an algorithm estimates its hypervolumes.
func methodsSweep() string {
	return `name: same-bits-methods
runs: 1
indicators: [igd_plus]
scoreEvery: 8
problems:
  - {name: zdt1, dimensions: 37, population: 20, evaluations: 600}
  - {name: wfg4, objectives: 3, population: 36, evaluations: 1200}
  - {name: mw1, dimensions: 4, population: 20, evaluations: 1000}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 200}
  - {name: dtlz2, objectives: 7, population: 14, evaluations: 150}
variants: [` + strings.Join(samples.Methods(), ", ") + "]\n"
}
