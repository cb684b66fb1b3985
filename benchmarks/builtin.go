package benchmarks

import "slices"

// builtIn lists the problems in the order in which users see them.
func builtIn() []Definition {
	return slices.Concat(
		distanceProblems(),
		regularDTLZ(),
		irregularDTLZ(),
		zdtSuite(),
		wfgSuite(),
		lsmopSuite(),
	)
}
