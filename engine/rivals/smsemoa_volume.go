package rivals

import (
	"math"
	"math/bits"
	"slices"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/engine/points"
)

// exactContributions is the most objectives for which contributions are exact. A sixth would cost eight times as much.
const exactContributions = 5

// exclusiveVolume measures what one of some non-dominated points alone dominates.
//
// That lies in a box. Along each objective, the box ends at the nearest point that is worse
// in that objective only. The few points that reach into the box cut pieces out of it.
type exclusiveVolume struct {
	table points.Table
	// uncut returns the share of the unit cube that some points do not dominate.
	uncut func(cuts [][]float64) float64
	// point and far are the corners of the box, and near is the points that reach or touch it.
	point, far []float64
	near       bitSet

	noWorse               []bitSet
	once, twice, compared bitSet
	cuts                  matrix
	rows                  [][]float64
}

func (e *exclusiveVolume) reset(places, objectives int) error {
	e.table.Reset(places, objectives, math.Inf(1))
	e.point, e.far = make([]float64, objectives), make([]float64, objectives)
	e.near, e.once, e.twice, e.compared = newBitSet(places), newBitSet(places), newBitSet(places), newBitSet(places)
	for range objectives {
		e.noWorse = append(e.noWorse, newBitSet(places))
	}
	e.cuts.resize(places, objectives)
	if objectives > exactContributions {
		e.uncut = newRayEstimate(objectives).undominated
		return nil
	}
	meter, err := hypervolume.New(hypervolume.Config{Reference: slices.Repeat([]float64{1}, objectives)})
	e.uncut = func(cuts [][]float64) float64 { return 1 - meter.Measure(cuts) }
	return err
}

func (e *exclusiveVolume) extent(k int, among bitSet) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	values := e.table.Objective(k)
	for place := range among.places {
		if values[place] < least {
			least = values[place]
		}
		if values[place] > most {
			most = values[place]
		}
	}
	return least, most
}

// neighbours finds the box of a place, which is +Inf where nothing ends it, and returns near.
func (e *exclusiveVolume) neighbours(place int, among bitSet) bitSet {
	clear(e.once)
	clear(e.twice)
	for k, noWorse := range e.noWorse {
		e.point[k] = e.table.Objective(k)[place]
		e.table.Objective(k).AtMost(noWorse, e.point[k])
		for w, word := range noWorse {
			e.once[w], e.twice[w] = e.once[w]|^word, e.twice[w]|e.once[w]&^word
		}
	}
	copy(e.near, among)
	e.near.remove(place)
	for k, noWorse := range e.noWorse {
		values, far := e.table.Objective(k), math.Inf(1)
		for w, word := range noWorse {
			for only := among[w] &^ (word | e.twice[w]); only != 0; only &= only - 1 {
				far = min(far, values[64*w+bits.TrailingZeros64(only)])
			}
		}
		e.far[k] = far
		values.AtMost(e.compared, far)
		for w, word := range e.compared {
			e.near[w] &= word
		}
	}
	return e.near
}

// of returns the volume, which is at most the largest double.
func (e *exclusiveVolume) of(place int, among bitSet, reference []float64) float64 {
	near := e.neighbours(place, among)
	volume := 1.0
	for k, far := range e.far {
		if math.IsInf(far, 1) {
			e.far[k] = reference[k]
		}
		volume *= e.far[k] - e.point[k]
	}
	if !(volume < math.MaxFloat64) {
		return math.MaxFloat64
	}
	// Each cut is measured in the box's own units, so the result is as accurate as it is small.
	e.rows = e.rows[:0]
	for other := range near.places {
		cut, inside := e.cuts.row(len(e.rows)), true
		for k, corner := range e.point {
			value := e.table.Objective(k)[other]
			cut[k], inside = max(value-corner, 0)/(e.far[k]-corner), inside && value < e.far[k]
		}
		if inside {
			e.rows = append(e.rows, cut)
		}
	}
	return volume * e.uncut(e.rows)
}
