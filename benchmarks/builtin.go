package benchmarks

import "slices"

// builtIn lists the problems in the order in which users see them.
func builtIn() []Definition { return slices.Concat(reservedProblems(), yieldingProblems()) }

// reservedProblems are those of the first release. No user's problem has ever had one of their names.
func reservedProblems() []Definition {
	return slices.Concat(
		distanceProblems(),
		regularDTLZ(),
		irregularDTLZ(),
		zdtSuite(),
		wfgSuite(),
		lsmopSuite(),
	)
}

// yieldingProblems came later, so each gives way to a user's problem of the same name. New ones go here.
func yieldingProblems() []Definition {
	return slices.Concat(
		mwSuite(),
		constrainedDTLZ(),
		reshapedDTLZ(),
	)
}
