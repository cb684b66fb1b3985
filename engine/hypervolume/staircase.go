package hypervolume

// staircase is a union of rectangles with a corner at zero, as its outer
// corners: x ascends and y descends.
type staircase []corner

type corner struct{ x, y float64 }

// add joins a rectangle to the union and returns the area gained.
func (s *staircase) add(c corner) (gained float64) {
	corners := *s
	end := corners.firstReaching(c.x)
	right, floor := c.x, 0.0
	if end < len(corners) {
		floor = corners[end].y
	}
	if floor >= c.y {
		return 0
	}

	// Walk left over the corners that the rectangle swallows.
	start := end
	for ; start > 0 && corners[start-1].y <= c.y; start-- {
		swallowed := corners[start-1]
		gained += float64((right - swallowed.x) * (c.y - floor))
		right, floor = swallowed.x, swallowed.y
	}
	left := 0.0
	if start > 0 {
		left = corners[start-1].x
	}
	if end < len(corners) && corners[end].x == c.x {
		end++
	}
	// This is slices.Replace, which costs too much on short slices.
	if n := len(corners); end-start != 1 {
		corners = append(corners, c)
		corners = corners[:start+1+copy(corners[start+1:], corners[end:n])]
	}
	corners[start], *s = c, corners
	return gained + float64((right-left)*(c.y-floor))
}

// firstReaching finds the first corner at or right of x. It searches without
// branches, which would be mispredicted half the time.
func (s staircase) firstReaching(x float64) int {
	first, wanted := 0, ordinal(x)
	for n := len(s); n > 0; n /= 2 {
		first += (n + 1) / 2 & int((ordinal(s[first+n/2].x)-wanted)>>63)
	}
	return first
}
