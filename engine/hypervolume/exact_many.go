package hypervolume

import (
	"math"
	"math/bits"
	"slices"
)

// maxBaseSides is the most sides of a box but for its last.
const maxBaseSides = maxExactObjectives - 1

// decomposition is the box decomposition of Lacour, Klamroth and Fonseca, "A box
// decomposition algorithm to compute the hypervolume indicator" (2017).
//
// The space that the bases so far leave uncovered is all that lies beyond one of
// their inner corners. Each corner owns a cuboid of it, and no two of those overlap.
// A new base covers a part of the cuboid of each corner that it contains, and
// replaces that corner with some on its own faces. Only positive terms are added.
//
// Sides are compared by rank, so that no two are equal.
type decomposition struct {
	sides  int
	sorter sideSorter
	// ranks has a row for each wall at zero, then one for each box. lengths gives each rank's side.
	ranks   []ranks
	lengths [maxBaseSides][]float64

	corners []innerCorner
	// keys has each corner's ranks in one word, for a quick first test. A rank
	// loses its lowest bits, shift of them, if it would not fit otherwise.
	keys         []uint64
	width, shift uint
	contained    []int32
}

type ranks [maxBaseSides]int32

// innerCorner has, for each side, the row of the box or wall on whose face it lies.
type innerCorner [maxBaseSides]int32

func (d *decomposition) volume(boxes [][]float64) float64 {
	d.rank(boxes)
	d.corners, d.keys = append(d.corners[:0], innerCorner{0, 1, 2, 3, 4}), append(d.keys[:0], 0)
	var volume float64
	for i, box := range boxes {
		volume += float64(d.add(int32(maxBaseSides+i)) * box[d.sides])
	}
	return volume
}

// rank gives the earlier of equal sides the higher rank. A box that another
// contains then ranks lower in every side, and changes nothing.
func (d *decomposition) rank(boxes [][]float64) {
	const beyondAll = math.MaxInt32
	n := len(boxes)
	d.ranks = slices.Grow(d.ranks[:0], maxBaseSides+n)[:maxBaseSides+n]
	for k := range d.sides {
		d.ranks[k] = ranks{beyondAll, beyondAll, beyondAll, beyondAll, beyondAll}
		d.ranks[k][k] = 0
		d.lengths[k] = slices.Grow(d.lengths[k][:0], n+1)[:n+1]
		for place, entry := range d.sorter.longestFirst(boxes, k) {
			d.ranks[maxBaseSides+entry.At][k], d.lengths[k][n-place] = int32(n-place), -entry.Value
		}
	}
	d.width = uint(64 / d.sides)
	d.shift = uint(max(0, bits.Len(uint(n))-int(d.width-1)))
}

// add joins the base in a row to the union, and returns the volume gained.
func (d *decomposition) add(row int32) (volume float64) {
	// The top bit of each field of a key is spare. It survives a subtraction
	// only where the base's rank is no lower than the corner's.
	var key, spare uint64
	for k := range uint(d.sides) {
		key |= uint64(d.ranks[row][k]>>d.shift) << (k * d.width)
		spare |= 1 << (k*d.width + d.width - 1)
	}
	d.contained = findContained(d.contained[:0], d.keys, key|spare, spare)
	for _, at := range slices.Backward(d.contained) {
		corner := d.corners[at]
		if d.shift > 0 && !d.contains(row, corner) {
			continue
		}
		volume += d.split(corner, d.keys[at], row, key)
		last := len(d.keys) - 1
		d.corners[at], d.keys[at] = d.corners[last], d.keys[last]
		d.corners, d.keys = d.corners[:last], d.keys[:last]
	}
	return volume
}

func findContained(found []int32, keys []uint64, key, spare uint64) []int32 {
	found = slices.Grow(found, len(keys))[:len(keys)]
	count := 0
	for i, corner := range keys {
		found[count] = int32(i)
		if (key-corner)&spare == spare {
			count++
		}
	}
	return found[:count]
}

func (d *decomposition) contains(row int32, corner innerCorner) bool {
	for k := range d.sides {
		if d.ranks[row][k] < d.ranks[corner[k]][k] {
			return false
		}
	}
	return true
}

// split returns what the base covers of a corner's cuboid, and appends the corners that replace it.
func (d *decomposition) split(corner innerCorner, cornerKey uint64, row int32, key uint64) float64 {
	var faces [maxBaseSides]*ranks
	for k := range d.sides {
		faces[k] = &d.ranks[corner[k]]
	}
	volume, own := 1.0, &d.ranks[row]
	for j := range d.sides {
		// The cuboid ends at the nearest of the boxes that bound the sides before this one.
		far := own[j]
		for _, face := range faces[:j] {
			far = min(far, face[j])
		}
		volume = float64(volume * (d.lengths[j][far] - d.lengths[j][faces[j][j]]))
		for _, face := range faces[j+1 : d.sides] {
			far = min(far, face[j])
		}
		if far == own[j] {
			moved, field := corner, (uint64(1)<<d.width-1)<<(uint(j)*d.width)
			moved[j] = row
			d.corners, d.keys = append(d.corners, moved), append(d.keys, cornerKey&^field|key&field)
		}
	}
	return volume
}
