package hypervolume

import "math"

// legacyEstimator aims all its rays at the bounding box, and so misses a union that
// fills little of that. Stored runs were scored by it, and LSMOF searches by it,
// so no bit of it may change. estimate.go explains the rays.
type legacyEstimator struct {
	outerBoxes
	samples int
	steps   []uint64
	// slowness is one over the ray's direction.
	slowness []float64
}

func newLegacyEstimator(objectives, samples int) *legacyEstimator {
	return &legacyEstimator{samples: samples, steps: recurrenceSteps(objectives), slowness: make([]float64, objectives)}
}

func (e *legacyEstimator) volume(boxes [][]float64) float64 {
	e.keep(boxes)
	var sum float64
	for sample := range e.samples {
		e.aim(sample)
		reach, power := e.reach(), 1.0
		for range e.extent {
			power = float64(power * reach)
		}
		sum += power
	}
	return e.ofExtent(sum / float64(e.samples))
}

func (e *legacyEstimator) aim(sample int) {
	face := sample % len(e.extent)
	for k, step := range e.steps {
		share := unitShare(step * uint64(sample+1))
		if k == face {
			share = 1
		}
		e.slowness[k] = 1 / (share * e.extent[k])
	}
}

// reach is how far the ray runs inside the union.
func (e *legacyEstimator) reach() float64 {
	slowness := e.slowness
	// Positive floats are ordered as their bits are, and the least of integers
	// takes no branch.
	var farthest uint64
	for rest := e.sides; len(rest) >= len(slowness); rest = rest[len(slowness):] {
		exit := uint64(math.MaxUint64)
		for k, slow := range slowness {
			exit = min(exit, math.Float64bits(rest[k]*slow))
		}
		farthest = max(farthest, exit)
	}
	return math.Float64frombits(farthest)
}
