package hypervolume

// shadow is the part of a base's area that taller bases cover: all up to left,
// all up to floor, and a staircase of corners beyond both. Its numbers are ordinals.
type shadow struct {
	left, floor int64
	inner       staircase
}

// outside returns the area of a rectangle that sticks out of the shadow. It has
// the bits that staircase.add would give, since the further terms are exactly zero.
func (s *shadow) outside(x, y int64) (area float64) {
	right, floor := x, s.floor
	for i := len(s.inner) - 1; i >= 0; i-- {
		step := min(ordinal(s.inner[i].x), x)
		area += float64((side(right) - side(step)) * (side(y) - side(floor)))
		right, floor = step, min(ordinal(s.inner[i].y), y)
	}
	return area + float64((side(right)-side(s.left))*(side(y)-side(floor)))
}

// shade adds a rectangle that sticks out of the shadow, and returns the area that it hides.
func (s *shadow) shade(f *base, x, y int64) (hidden float64) {
	if x < f.x && y < f.y {
		hidden = s.outside(x, y)
		s.inner.add(corner{side(x), side(y)})
		f.lit = s.outside(f.x, f.y)
		return hidden
	}
	left, newFloor := max(s.left, x&^((y-f.y)>>63)), max(s.floor, y&^((x-f.x)>>63))
	right, floor, litRight, litFloor, lit := x, s.floor, f.x, newFloor, 0.0
	first, end := 0, len(s.inner)
	for i := len(s.inner) - 1; i >= 0; i-- {
		cornerX, cornerY := ordinal(s.inner[i].x), ordinal(s.inner[i].y)
		step := min(cornerX, x)
		hidden += float64((side(right) - side(step)) * (side(y) - side(floor)))
		right, floor = step, min(cornerY, y)

		beyondLeft, aboveFloor := (left-cornerX)>>63, (newFloor-cornerY)>>63
		first, end = first+1+int(beyondLeft), end-1-int(aboveFloor)
		stays := beyondLeft & aboveFloor
		step = litRight + (cornerX-litRight)&stays
		lit += float64((side(litRight) - side(step)) * (side(f.y) - side(litFloor)))
		litRight, litFloor = step, litFloor+(cornerY-litFloor)&stays
	}
	hidden += float64((side(right) - side(s.left)) * (side(y) - side(floor)))
	f.lit = lit + float64((side(litRight)-side(left))*(side(f.y)-side(litFloor)))
	s.left, s.floor = left, newFloor
	if s.inner = s.inner[:end]; first > 0 {
		s.inner = s.inner[:copy(s.inner, s.inner[first:])]
	}
	return hidden
}
