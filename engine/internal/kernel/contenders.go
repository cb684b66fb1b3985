package kernel

import "math"

// Boxes is a block of eight bounding boxes. For each objective it has a row of
// low ends, one of high ends and one of centres.
type Boxes []float64

const (
	highAt   = Block
	centreAt = 2 * Block
	// BoxSpan is the length of Boxes for each objective.
	BoxSpan = 3 * Block
)

// Set gives a box its extent in objective k.
func (b Boxes) Set(box, k int, low, high float64) {
	row := b[k*BoxSpan+box:]
	row[0], row[highAt], row[centreAt] = low, high, float64(low/2)+float64(high/2)
}

// Contenders narrows a set, which is not empty, to those members that may be the
// nearest to some point of a box. Word w of box b's result is kept[8w + b].
// Scratch is as long as boxes.
//
// This is the filter of Kanungo and others (2002). A box's champion is the member
// nearest to its centre. Another member's squared distance less the champion's
// is a sum over objectives of monotone terms, so it is least at a corner. The
// member is dropped if even there it loses by more than rounding could explain.
// Paths may differ in what they keep, but never drop a nearest member.
func (m Metric) Contenders(kept []uint64, boxes Boxes, points []float64, set []uint64, scratch []float64) {
	if m.Plus {
		contendersPlus(kept, boxes, points, set, m.Objectives, scratch)
	} else {
		contenders(kept, boxes, points, set, m.Objectives, scratch)
	}
}

func contendersGo(kept []uint64, boxes, points []float64, set []uint64, objectives int, scratch []float64) {
	Metric{false, objectives}.contenders(kept, boxes, points, set, scratch)
}

func contendersPlusGo(kept []uint64, boxes, points []float64, set []uint64, objectives int, scratch []float64) {
	Metric{true, objectives}.contenders(kept, boxes, points, set, scratch)
}

func (m Metric) contenders(kept []uint64, boxes, points []float64, set []uint64, scratch []float64) {
	clear(kept[:Block*len(set)])
	for b := range Block {
		box, farthest := boxes[b:], 0.0
		for k, value := range m.champion(box, points, set) {
			low, high := m.squaredGaps(value, box[k*BoxSpan:])
			scratch[2*k], scratch[2*k+1] = low, high
			farthest += max(low, high)
		}
		margin := farthest*1e-11 + 1e-300
		for member := range Members(set) {
			excess := 0.0
			for k, value := range m.point(points, member) {
				low, high := m.squaredGaps(value, box[k*BoxSpan:])
				excess += min(low-scratch[2*k], high-scratch[2*k+1])
			}
			if !(excess > margin) {
				kept[member/64*Block+b] |= 1 << (member % 64)
			}
		}
	}
}

func (m Metric) squaredGaps(value float64, row []float64) (low, high float64) {
	low, high = m.gap(value, row[0]), m.gap(value, row[highAt])
	return low * low, high * high
}

func (m Metric) champion(box, points []float64, set []uint64) (champion []float64) {
	best := math.Inf(1)
	for member := range Members(set) {
		point, squares := m.point(points, member), 0.0
		for k, value := range point {
			d := m.gap(value, box[k*BoxSpan+centreAt])
			squares += d * d
		}
		if squares <= best {
			best, champion = squares, point
		}
	}
	return champion
}
