// Package rivals has the standard algorithms that a new one is compared with, a
// file each. They follow PlatEMO or pymoo, so that their results can stand beside
// published ones; docs/algorithms.md lists each departure. They use only what package
// engine offers to an algorithm of your own, and give the same bits on every machine.
// Yours can also use the usual ways of choosing survivors: see Survival.
package rivals

import "github.com/paretogrid/paretogrid/engine"

// All returns the built-in algorithms outside the MOEA/D family.
func All() []engine.Algorithm {
	return []engine.Algorithm{
		nsga2Algorithm,
		nsga3Algorithm,
		spea2Algorithm,
		ibeaAlgorithm,
		rveaAlgorithm,
		smsEMOAAlgorithm,
		lmocsoAlgorithm,
		lsmofAlgorithm,
		gde3Algorithm,
		smpsoAlgorithm,
		ccmoAlgorithm,
		ppsAlgorithm,
		cTAEAAlgorithm,
		thetaDEAAlgorithm,
		vaeaAlgorithm,
		arMOEAAlgorithm,
		ageMOEA2Algorithm,
		dgeaAlgorithm,
		lerdAlgorithm,
		randomAlgorithm,
	}
}

// Sorting takes memory that grows as the square of the population, and a table
// of all pairs takes 64 times as much.
const (
	maxSorted = 10_000
	maxPaired = 2_000
)
