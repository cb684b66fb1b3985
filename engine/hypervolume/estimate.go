package hypervolume

import (
	"math"
	"math/bits"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
	"github.com/paretogrid/paretogrid/engine/points"
)

// wellFilled is the share of its bounding box from which a union is better measured by rays aimed at that.
const wellFilled = 0.25

// estimator integrates along rays from zero. Scale the boxes to fill the unit cube, and
// let rᵢ be the share of its length that a ray runs inside box i, whose volume is Vᵢ.
//
// If rays end at uniform points of the cube's far faces, the union's volume is the mean
// of max rᵢ^M. That varies little if the union fills much of the cube, but misses thin slabs.
//
// If they end on the far faces of the boxes themselves, each in proportion to its volume,
// it is ΣVᵢ times the mean of max rᵢ^M / Σrᵢ^M. That ratio is from 1/n to 1, so no
// part of the union can hide. One block of such rays decides which kind is used.
//
// The order of operations fixes the bits. Each lane takes the boxes in order, and adds
// its rays block by block to a total of its own. The totals are added last, in order.
type estimator struct {
	outerBoxes
	samples int
	rays    rayTable
	// volumeUpTo has, for each box, its volume and those of all before it.
	volumeUpTo []float64
	// aimed is a block of rays that end on the boxes.
	aimed points.Table
	// These have a value for each lane.
	reach, most, sum, totals [blockRays]float64
}

func newEstimator(objectives, samples int) *estimator {
	e := &estimator{samples: samples, rays: rayTable{steps: recurrenceSteps(objectives)}}
	e.aimed.Reset(blockRays, objectives, 1)
	return e
}

func (e *estimator) volume(boxes [][]float64) float64 {
	if e.keep(boxes); e.count() <= ExactPoints {
		return e.exactVolume()
	}
	e.scaleToCube()
	if e.byOwnBoxes(blockRays) >= wellFilled {
		return e.ofExtent(e.byCube(e.samples))
	}
	return e.ofExtent(e.byOwnBoxes(e.samples))
}

func (e *estimator) scaleToCube() {
	e.volumeUpTo = e.volumeUpTo[:0]
	var total float64
	for i := range e.count() {
		box, volume := e.box(i), 1.0
		for k := range box {
			box[k] /= e.extent[k]
			volume = float64(volume * box[k])
		}
		total += volume
		e.volumeUpTo = append(e.volumeUpTo, total)
	}
}

func (e *estimator) byCube(rays int) float64 {
	return e.mean(rays, func(block int) {
		table := e.rays.block(block)
		clear(e.most[:])
		for i := range e.count() {
			e.follow(table, i)
			for lane := range e.reach {
				e.most[lane] = greater(e.most[lane], e.reach[lane])
			}
		}
		for lane := 0; lane < blockRays; lane += 4 {
			raise((*[4]float64)(e.most[lane:]), len(e.extent))
		}
	})
}

func (e *estimator) byOwnBoxes(rays int) float64 {
	total, target := e.volumeUpTo[e.count()-1], 0
	if total == 0 {
		return 0
	}
	return float64(total * e.mean(rays, func(block int) {
		target = e.aim(block, target, total/float64(rays))
		clear(e.most[:])
		clear(e.sum[:])
		for i := range e.count() {
			e.follow(&e.aimed, i)
			for lane := 0; lane < blockRays; lane += 4 {
				raise((*[4]float64)(e.reach[lane:]), len(e.extent))
			}
			for lane := range e.reach {
				e.most[lane] = greater(e.most[lane], e.reach[lane])
				e.sum[lane] += e.reach[lane]
			}
		}
		for lane := range e.most {
			e.most[lane] /= e.sum[lane]
		}
	}))
}

// aim gives the rays to the boxes in order, one for each step of volume. It starts at
// the box where the block before ended, and returns the one where this block does.
func (e *estimator) aim(block, target int, step float64) int {
	table := e.rays.block(block)
	for lane := range blockRays {
		for target < len(e.volumeUpTo)-1 && e.volumeUpTo[target] < float64((float64(block*blockRays+lane)+0.5)*step) {
			target++
		}
		for k, side := range e.box(target) {
			e.aimed.Objective(k)[lane] = table.Objective(k)[lane] / side
		}
	}
	return target
}

// follow sets reach to how far each ray runs inside box i.
func (e *estimator) follow(rays *points.Table, i int) {
	if simd.Active != simd.PureGo {
		clear(e.reach[:])
		rays.AddLeastProducts(e.reach[:], e.box(i), 1)
		return
	}
	// The same bits, more quickly than that kernel's Go twin, which must allow for negative values.
	// A block's objectives lie one after another.
	box, all := e.box(i), rays.Objective(0)[:blockRays*len(e.extent)]
	for lane := 0; lane < blockRays; lane += 4 {
		var a, b, c, d uint64 = math.MaxUint64, math.MaxUint64, math.MaxUint64, math.MaxUint64
		for k, side := range box {
			slow := (*[4]float64)(all[k*blockRays+lane:])
			a, b = min(a, math.Float64bits(side*slow[0])), min(b, math.Float64bits(side*slow[1]))
			c, d = min(c, math.Float64bits(side*slow[2])), min(d, math.Float64bits(side*slow[3]))
		}
		*(*[4]float64)(e.reach[lane:]) = [4]float64{math.Float64frombits(a), math.Float64frombits(b), math.Float64frombits(c), math.Float64frombits(d)}
	}
}

// mean averages the first rays' values, which measure leaves in most, a block at a time.
func (e *estimator) mean(rays int, measure func(block int)) float64 {
	clear(e.totals[:])
	for first := 0; first < rays; first += blockRays {
		measure(first / blockRays)
		for lane := range min(blockRays, rays-first) {
			e.totals[lane] += e.most[lane]
		}
	}
	var sum float64
	for _, total := range e.totals {
		sum += total
	}
	return sum / float64(rays)
}

// greater is max for values that are not negative, without a branch.
func greater(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// raise takes four values to a power by squaring, from the exponent's highest bit down.
func raise(values *[4]float64, exponent int) {
	a, b, c, d := values[0], values[1], values[2], values[3]
	for bit := 1 << bits.Len(uint(exponent)) >> 2; bit > 0; bit >>= 1 {
		a, b, c, d = a*a, b*b, c*c, d*d
		if exponent&bit != 0 {
			a, b, c, d = a*values[0], b*values[1], c*values[2], d*values[3]
		}
	}
	values[0], values[1], values[2], values[3] = float64(a), float64(b), float64(c), float64(d)
}
