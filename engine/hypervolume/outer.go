package hypervolume

import "slices"

// outerBoxes holds the boxes that no other contains.
type outerBoxes struct {
	// sides has them one after another, and extent is their bounding box.
	sides, extent []float64
	// common has a box for each depth of union.
	common []float64
}

// keep takes boxes in the order of largestFirst.
func (o *outerBoxes) keep(boxes [][]float64) {
	o.sides, o.extent = slices.Grow(o.sides[:0], len(boxes)*len(boxes[0])), append(o.extent[:0], boxes[0]...)
	for _, box := range boxes {
		if o.contains(box) {
			continue
		}
		o.sides = append(o.sides, box...)
		for k, side := range box {
			o.extent[k] = max(o.extent[k], side)
		}
	}
}

func (o *outerBoxes) contains(box []float64) bool {
	for rest := o.sides; len(rest) > 0; rest = rest[len(box):] {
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

func (o *outerBoxes) count() int          { return len(o.sides) / len(o.extent) }
func (o *outerBoxes) box(i int) []float64 { return o.sides[i*len(o.extent):][:len(o.extent)] }

// ofExtent returns a share of the bounding box's volume.
func (o *outerBoxes) ofExtent(share float64) float64 {
	for _, side := range o.extent {
		share = float64(share * side)
	}
	return share
}

// exactVolume is by inclusion and exclusion, so its time doubles with each box.
func (o *outerBoxes) exactVolume() float64 {
	o.common = slices.Grow(o.common[:0], len(o.sides))[:len(o.sides)]
	return o.union(0, o.extent, o.common)
}

// union is what the boxes from first on cover of a box: each adds what no later one covers.
func (o *outerBoxes) union(first int, within, scratch []float64) (volume float64) {
	for i := first; i < o.count(); i++ {
		common, own := scratch[:len(within)], 1.0
		for k, side := range o.box(i) {
			common[k] = min(side, within[k])
			own = float64(own * common[k])
		}
		volume += own - o.union(i+1, common, scratch[len(within):])
	}
	return volume
}
