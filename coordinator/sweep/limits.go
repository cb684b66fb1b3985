package sweep

import (
	"math"
	"strconv"
)

// The limits, which docs/sweeps.md lists. They bound the time and memory of
// Resolve, of the coordinator and of one run.
const (
	maxTextBytes     = 1 << 20
	maxExpandedBytes = 16 << 20
	maxNesting       = 50
	maxFileBytes     = 8 << 20
	maxMessages      = 100
	maxNameLength    = 100
	maxPlainName     = 63

	maxVariants       = 5_000
	maxParameters     = 100
	maxParameterBytes = 4 << 10
	maxInstances      = 10_000
	maxCells          = 100_000
	maxRunsPerCell    = 1_000_000
	maxRuns           = 10_000_000
	maxSeed           = math.MaxUint64
	// maxFronts counts the pairs of a built-in problem and a size that has a front of its own.
	maxFronts = 500

	maxObjectives  = 50
	maxConstraints = 2_000
	maxDimension   = 1_000_000
	minPopulation  = 3
	maxPopulation  = 10_000
	maxVariables   = 50_000_000
	maxEvaluations = 1_000_000_000_000
	maxScoreEvery  = 1_000_000_000
	maxTraceLength = 1_000_000
	maxSamples     = 10_000_000

	// A declaration travels with each of its instances, and with each lease.
	maxBoundPairs      = 50_000
	maxFrontNumbers    = 200_000
	maxDeclaredNumbers = 2_000_000
)

// count writes a number in groups of three digits.
func count(n uint64) string {
	text := strconv.FormatUint(n, 10)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// combinations multiplies the lengths of lists, and stops growing before it
// could overflow.
func combinations(lengths ...int) int {
	product := int64(1)
	for _, length := range lengths {
		product = min(product*int64(length), math.MaxInt32/2)
	}
	return int(product)
}

// checkGridSize reports whether the grid is small enough to go through.
func (r *resolver) checkGridSize(top mapping) bool {
	cells := uint64(len(r.variants)) * uint64(len(r.rows))
	if cells > maxCells {
		r.errorf(top.get("problems").at, "%d variants on %d problem instances are %s cells; the limit is %s",
			len(r.variants), len(r.rows), count(cells), count(maxCells))
		return false
	}
	if runs := cells * uint64(r.sweep.Runs); runs > maxRuns {
		r.errorf(top.place("runs"), "%s cells of %s runs are %s runs; the limit is %s",
			count(cells), count(uint64(r.sweep.Runs)), count(runs), count(maxRuns))
	}
	return true
}

// checkRunSize bounds the memory of one run.
func (r *resolver) checkRunSize(row row) {
	population := uint64(row.Population)
	if variables := population * uint64(row.Dimension); variables > maxVariables {
		r.errorf(row.entry.place("dimensions"), "population × dimension is %s; the limit is %s", count(variables), count(maxVariables))
	}
	every := uint64(r.sweep.Scoring.Every)
	if generations := row.Evaluations / population; every > 0 && generations/every > maxTraceLength {
		r.errorf(row.entry.place("evaluations"), "a run would score %s generations; the limit is %s, so set scoreEvery to %d or more, or to final",
			count(generations/every), count(maxTraceLength), generations/maxTraceLength+1)
	}
}
