package hypervolume

import "math"

// skyline is the union of the bases of boxes with four sides.
//
// The new volume of a base is found by going down the others from the tallest,
// and taking from its area what each one hides first. That amount depends only
// on the other's shadow, which is kept up to date, so no sweep starts from nothing.
//
// Most comparisons here are as good as random, so the loops avoid branches.
type skyline struct {
	// order has the bases that no other contains, tallest first.
	order []base
	// shadows has an entry for each box.
	shadows []shadow
	// hidden and crossing are working space, by position in order.
	hidden   []float64
	crossing []int32
}

// base is the first three sides of a box with four.
type base struct {
	x, y int64 // ordinals
	z    float64
	// lit is its area outside its shadow.
	lit float64
	box int
}

func (s *skyline) volume4(boxes [][]float64) float64 {
	if n := len(boxes); len(s.shadows) < n {
		const usualCorners = 4
		room := make(staircase, n*usualCorners)
		s.shadows, s.hidden, s.crossing = make([]shadow, n), make([]float64, n), make([]int32, n)
		for i := range s.shadows {
			s.shadows[i].inner = room[i*usualCorners:][:0:usualCorners]
		}
	}
	s.order = s.order[:0]
	var volume float64
	for i, box := range boxes {
		if added, contained := s.add(base{x: ordinal(box[0]), y: ordinal(box[1]), z: box[2], box: i}); !contained {
			volume += float64(added * box[3])
		}
	}
	return volume
}

// add returns the volume of next outside all bases, unless one of them contains it.
func (s *skyline) add(next base) (volume float64, contained bool) {
	// First come the taller bases, which make its shadow.
	order, hidden, at := s.order, s.hidden, s.countTaller(next.z)
	_, crossing, left, floor := s.survey(0, at, &next, 0, 0)
	if left >= next.x {
		return 0, true
	}
	for _, i := range crossing {
		other := &order[i]
		hidden[i] = s.shadows[other.box].outside(min(other.x, next.x), min(other.y, next.y))
	}
	area := s.castShadow(&next, order[:at], left, floor)

	// Then come those that it shades, down to the first whose area covers its own.
	end, crossing, left, _ := s.survey(at, len(order), &next, left, floor)
	covered := left >= next.x
	if covered && order[end-1].z >= next.z {
		return 0, true
	}
	for _, i := range crossing {
		other := &order[i]
		hidden[i] = s.shadows[other.box].shade(other, min(other.x, next.x), min(other.y, next.y))
	}
	volume, below, kept := descend(&next, area, order[at:end], hidden[at:end])
	if !covered {
		volume += below
	}
	s.insert(next, at, at+kept, end)
	return volume, false
}

func (s *skyline) countTaller(z float64) (count int) {
	for n := len(s.order); n > 0; n /= 2 {
		count += (n + 1) / 2 & int((ordinal(z)-ordinal(s.order[count+n/2].z))>>63)
	}
	return count
}

// descend sums the new volume of next down to the last of the shorter bases, and below that one.
// It moves the bases that next does not contain to the front, and counts them.
func descend(next *base, area float64, shorter []base, hidden []float64) (volume, below float64, kept int) {
	x, y, top := next.x, next.y, next.z
	for i := range hidden[:len(shorter)] {
		other := &shorter[i]
		volume += float64(area * (top - other.z))
		top, area = other.z, area-hidden[i]
		to := &shorter[kept]
		kept -= int(((x - other.x) | (y - other.y)) >> 63)
		to.x, to.y, to.z, to.lit, to.box = other.x, other.y, other.z, other.lit, other.box
	}
	return volume, float64(area * top), kept
}

// insert puts next at a position in the order, and drops the bases from kept to end.
func (s *skyline) insert(next base, at, kept, end int) {
	order := s.order
	order = append(order, next)
	if kept == end {
		copy(order[at+1:], s.order[at:])
	} else {
		copy(order[at+1:], order[at:kept])
		order = order[:kept+1+copy(order[kept+1:], s.order[end:])]
	}
	order[at], s.order = next, order
}

// survey goes down the bases from start to end, or to the first whose area covers that of next.
// For each that lies within next, it sets hidden. It lists those that cross an edge of next and
// hide some of it. Left and floor say how far bases across its top and its right edge reach.
func (s *skyline) survey(start, end int, next *base, left, floor int64) (stop int, crossing []int32, _, _ int64) {
	x, y, count := next.x, next.y, 0
	order, hidden, crossing := s.order[:end], s.hidden[:end], s.crossing
	for stop = start; stop < len(order) && left < x; stop++ {
		other := &order[stop]
		within := ^((x - other.x) | (y - other.y)) >> 63
		hides := (left - other.x) & (floor - other.y) >> 63
		hidden[stop] = math.Float64frombits(math.Float64bits(other.lit) & uint64(within))
		crossing[count] = int32(stop)
		count -= int(hides &^ within)
		left = max(left, other.x&^((other.y-y)>>63))
		floor = max(floor, other.y&^((other.x-x)>>63))
	}
	return stop, crossing[:count], left, floor
}

// castShadow gives a new base its shadow, and returns its area less what each taller base hides.
func (s *skyline) castShadow(next *base, taller []base, left, floor int64) (area float64) {
	b, count := &s.shadows[next.box], 0
	b.left, b.floor, b.inner = left, floor, b.inner[:0]
	area = float64(side(next.x) * side(next.y))
	inside, hidden := s.crossing, s.hidden[:len(taller)]
	for i := range taller {
		area -= hidden[i]
		inside[count] = int32(i)
		count -= int((left - taller[i].x) & (floor - taller[i].y) >> 63)
	}
	for count--; count >= 0; count-- {
		other := &taller[inside[count]]
		b.inner.add(corner{side(other.x), side(other.y)})
	}
	next.lit = b.outside(next.x, next.y)
	return area
}
