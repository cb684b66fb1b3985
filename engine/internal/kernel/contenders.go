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
	var margins [Block]float64
	for b, champion := range m.champions(boxes, points, set) {
		for k, value := range m.point(points, champion) {
			at := k*BoxSpan + b
			low, high := m.gap(value, boxes[at]), m.gap(value, boxes[at+highAt])
			scratch[at], scratch[at+highAt] = low*low, high*high
			margins[b] += max(low*low, high*high)
		}
		margins[b] = margins[b]*1e-11 + 1e-300
	}
	for member := range Members(set) {
		var excess [Block]float64
		for k, value := range m.point(points, member) {
			ends, champion := (*[2 * Block]float64)(boxes[k*BoxSpan:]), (*[2 * Block]float64)(scratch[k*BoxSpan:])
			for b := range excess {
				low, high := m.gap(value, ends[b]), m.gap(value, ends[b+highAt])
				excess[b] += min(low*low-champion[b], high*high-champion[b+highAt])
			}
		}
		words := (*[Block]uint64)(kept[member/64*Block:])
		for b := range excess {
			var bit uint64
			if !(excess[b] > margins[b]) {
				bit = 1
			}
			words[b] |= bit << (member % 64)
		}
	}
}

func (m Metric) gap(point, reference float64) float64 {
	if m.Plus {
		return positive(point - reference)
	}
	return point - reference
}

// champions returns the member that is nearest to the centre of each box.
func (m Metric) champions(boxes, points []float64, set []uint64) (champions [Block]int) {
	var best [Block]uint64 // The complement of a square's bits, which rises as the square falls.
	for member := range Members(set) {
		var squares [Block]float64
		for k, value := range m.point(points, member) {
			for b, centre := range (*[Block]float64)(boxes[k*BoxSpan+centreAt:]) {
				d := m.gap(value, centre)
				squares[b] += d * d
			}
		}
		for b, square := range squares {
			nearness, champion := ^math.Float64bits(square), champions[b]
			if nearness > best[b] {
				champion = member
			}
			best[b], champions[b] = max(best[b], nearness), champion
		}
	}
	return champions
}
