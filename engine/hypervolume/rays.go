package hypervolume

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/points"
)

const (
	// blockRays rays are followed together, each in a lane of its own.
	blockRays = 256
	// Blocks beyond keptBlocks are made anew each time, which bounds memory.
	keptBlocks = 64
)

// rayTable has rays from zero to the far faces of the unit cube. They are always the
// same: they visit the faces in turn, at the points of an additive recurrence. A ray
// is kept as one over each coordinate of its end.
type rayTable struct {
	steps []uint64
	kept  []*points.Table
	spare points.Table
}

// block returns the rays from n·blockRays on. Blocks are first asked for in order.
func (t *rayTable) block(n int) *points.Table {
	if n < len(t.kept) {
		return t.kept[n]
	}
	block := &t.spare
	if n < keptBlocks {
		block = new(points.Table)
		t.kept = append(t.kept, block)
	}
	block.Reset(blockRays, len(t.steps), 1)
	for k, step := range t.steps {
		slowness := block.Objective(k)
		for lane := range blockRays {
			if ray := n*blockRays + lane; ray%len(t.steps) != k {
				slowness[lane] = 1 / unitShare(folded(step*uint64(ray+1)))
			}
		}
	}
	return block
}

// folded maps x to 2x below a half, and to 2 − 2x above. It keeps points uniform, and
// takes the jump out of an integrand where the recurrence wraps around.
func folded(fraction uint64) uint64 { return fraction<<1 ^ uint64(int64(fraction)>>63) }

// unitShare turns a fraction of 2⁶⁴ into a number. Setting the last bit keeps that above zero.
func unitShare(fraction uint64) float64 { return float64(int64(fraction>>11|1)) * 0x1p-53 }

// recurrenceSteps returns the fractional parts of the square roots of the first
// primes, as fractions of 2⁶⁴, so that their multiples wrap around exactly.
func recurrenceSteps(count int) (steps []uint64) {
	for n := 2; len(steps) < count; n++ {
		if isPrime(n) {
			_, fraction := math.Modf(math.Sqrt(float64(n)))
			steps = append(steps, uint64(int64(fraction*0x1p52))<<12)
		}
	}
	return steps
}

func isPrime(n int) bool {
	for divisor := 2; divisor*divisor <= n; divisor++ {
		if n%divisor == 0 {
			return false
		}
	}
	return true
}
