package hypervolume

import (
	"math"
	"slices"
)

// estimator integrates along rays. Scale the boxes to fill the unit cube, and
// aim a ray from zero at a uniform point of the cube's far faces. If it leaves
// the union at a share r of its length, the union's volume is the mean of r^M.
// That varies less than counting the points that hit, and is never zero.
//
// The rays are always the same: they visit the faces in turn, at the points of
// an additive recurrence whose steps are the square roots of the primes.
type estimator struct {
	samples int
	// steps are fractions of 2⁶⁴, so that their multiples wrap around exactly.
	steps []uint64
	// extent is the bounding box; slowness is one over the ray's direction.
	extent, slowness []float64
	// outer holds, one after another, the boxes that no other contains.
	outer []float64
}

func newEstimator(objectives, samples int) *estimator {
	e := &estimator{samples: samples, extent: make([]float64, objectives), slowness: make([]float64, objectives)}
	for n := 2; len(e.steps) < objectives; n++ {
		if isPrime(n) {
			_, fraction := math.Modf(math.Sqrt(float64(n)))
			e.steps = append(e.steps, uint64(int64(fraction*0x1p52))<<12)
		}
	}
	return e
}

func isPrime(n int) bool {
	for divisor := 2; divisor*divisor <= n; divisor++ {
		if n%divisor == 0 {
			return false
		}
	}
	return true
}

func (e *estimator) volume(boxes [][]float64) float64 {
	e.keepOuter(boxes)
	var sum float64
	for sample := range e.samples {
		e.aim(sample)
		reach, power := e.reach(), 1.0
		for range e.extent {
			power = float64(power * reach)
		}
		sum += power
	}
	volume := sum / float64(e.samples)
	for _, side := range e.extent {
		volume = float64(volume * side)
	}
	return volume
}

func (e *estimator) keepOuter(boxes [][]float64) {
	e.outer = slices.Grow(e.outer[:0], len(boxes)*len(e.extent))
	clear(e.extent)
	for _, box := range boxes {
		if e.contains(box) {
			continue
		}
		e.outer = append(e.outer, box...)
		for k, side := range box {
			e.extent[k] = max(e.extent[k], side)
		}
	}
}

func (e *estimator) contains(box []float64) bool {
	for rest := e.outer; len(rest) > 0; rest = rest[len(box):] {
		k := 0
		for k < len(box) && rest[k] >= box[k] {
			k++
		}
		if k == len(box) {
			return true
		}
	}
	return false
}

func (e *estimator) aim(sample int) {
	face := sample % len(e.extent)
	for k, step := range e.steps {
		// Setting the last bit keeps the share above zero.
		share := float64(int64(step*uint64(sample+1)>>11|1)) * 0x1p-53
		if k == face {
			share = 1
		}
		e.slowness[k] = 1 / (share * e.extent[k])
	}
}

// reach is how far the ray runs inside the union.
func (e *estimator) reach() float64 {
	slowness := e.slowness
	// Positive floats are ordered as their bits are, and the least of integers
	// takes no branch.
	var farthest uint64
	for rest := e.outer; len(rest) >= len(slowness); rest = rest[len(slowness):] {
		exit := uint64(math.MaxUint64)
		for k, slow := range slowness {
			exit = min(exit, math.Float64bits(rest[k]*slow))
		}
		farthest = max(farthest, exit)
	}
	return math.Float64frombits(farthest)
}
