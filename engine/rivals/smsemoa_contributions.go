package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/points"
)

// contributions follows the worst front from step to step, to find the member that
// alone dominates the least volume. It keeps a lower bound for each member, and
// measures only those whose bound is the least.
//
// A member that goes only adds to the others' volumes, so their bounds hold. One that
// comes takes a far corner out of its neighbours' boxes. A volume lies towards the
// near corner of its box, so it loses at most the share that the box does.
type contributions struct {
	exclusive exclusiveVolume
	// members is the front as it was last seen, and births tells a place's residents apart.
	members bitSet
	births  []int
	// bounds is +Inf outside members. It is the volume itself for those in measured.
	bounds   points.Row
	measured bitSet
	// far has the far corner of the box that each bound was measured in.
	far matrix

	// extent is that of members, unless a member on its edge has gone.
	extent    extent
	edgeGone  bool
	factor    float64
	reference []float64

	arrived, tied bitSet
}

func newContributions(places, objectives int, factor float64) (*contributions, error) {
	set, point := func() bitSet { return newBitSet(places) }, func() []float64 { return make([]float64, objectives) }
	c := &contributions{
		members: set(), births: make([]int, places), bounds: points.Row(nil).Filled(places, math.Inf(1)), measured: set(),
		extent: extent{point(), point()}, edgeGone: true, factor: factor, reference: point(), arrived: set(), tied: set(),
	}
	c.far.resize(places, objectives)
	return c, c.exclusive.reset(places, objectives)
}

// least returns the member of a front with the least contribution, and of equals the oldest.
func (c *contributions) least(front bitSet, residents []resident) int {
	if front.count() == 1 {
		for place := range front.places {
			return place
		}
	}
	c.follow(front, residents)
	for {
		loser, settled := c.bounds.LeastAt(), true
		c.bounds.AtMost(c.tied, c.bounds[loser])
		for place := range c.tied.places {
			if !c.measured.has(place) {
				c.measure(place)
				settled = false
			} else if c.births[place] < c.births[loser] {
				loser = place
			}
		}
		if settled {
			return loser
		}
	}
}

// follow takes in all that has happened to the front since it was last seen.
func (c *contributions) follow(front bitSet, residents []resident) {
	for place := range c.members.places {
		if !front.has(place) || c.births[place] != residents[place].birth {
			c.forget(place)
		}
	}
	for w, word := range front {
		c.arrived[w] = word &^ c.members[w]
	}
	for place := range c.arrived.places {
		f := residents[place].F()
		c.exclusive.table.Set(place, f)
		c.births[place] = residents[place].birth
		for k, value := range f {
			c.extent.least[k], c.extent.most[k] = min(c.extent.least[k], value), max(c.extent.most[k], value)
		}
	}
	c.placeReference(front)
	clear(c.measured)
	for place := range c.arrived.places {
		clear(c.measured)
		c.members.add(place)
		c.measure(place)
		for neighbour := range c.exclusive.near.places {
			c.cut(neighbour, c.exclusive.point)
		}
	}
}

func (c *contributions) forget(place int) {
	c.members.remove(place)
	c.bounds[place] = math.Inf(1)
	for k, least := range c.extent.least {
		value := c.coordinate(place, k)
		c.edgeGone = c.edgeGone || value == least || value == c.extent.most[k]
	}
}

func (c *contributions) coordinate(place, k int) float64 {
	return c.exclusive.table.Objective(k)[place]
}

func (c *contributions) measure(place int) {
	c.bounds[place] = c.exclusive.of(place, c.members, c.reference)
	copy(c.far.row(place), c.exclusive.far)
	c.measured.add(place)
}

// cut lowers a member's bound by the share of its box that a new point dominates.
func (c *contributions) cut(place int, point []float64) {
	share := 1.0
	for k, far := range c.far.row(place) {
		near := c.coordinate(place, k)
		share *= max(far-max(point[k], near), 0) / (far - near)
	}
	c.shrink(place, 1-float64(share))
}

// shrink keeps a share of a bound, or nothing if an infinite box has made that NaN.
func (c *contributions) shrink(place int, share float64) {
	if c.bounds[place] *= share; math.IsNaN(share) {
		c.bounds[place] = 0
	}
}

// placeReference puts the reference point at the front's minimum plus factor times its
// range. With two objectives it is infinitely far, so that both ends always stay.
func (c *contributions) placeReference(front bitSet) {
	for k, before := range c.reference {
		if c.reference[k] = math.Inf(1); len(c.reference) == 2 {
			continue
		}
		if c.edgeGone {
			c.extent.least[k], c.extent.most[k] = c.exclusive.extent(k, front)
		}
		least, most := c.extent.least[k], c.extent.most[k]
		if c.reference[k] = least + float64(c.factor*(most-least)); !(c.reference[k] > most) {
			// The front is flat in this objective, so any depth ranks its members alike.
			c.reference[k] = most + max(1, math.Abs(most))
		}
		if c.reference[k] < before {
			c.shorten(k, c.reference[k])
		}
	}
	c.edgeGone = false
}

// shorten ends every box at a limit in one objective.
func (c *contributions) shorten(k int, limit float64) {
	for place := range c.members.places {
		if far, near := &c.far.row(place)[k], c.coordinate(place, k); *far > limit {
			c.shrink(place, (limit-near)/(*far-near))
			*far = limit
		}
	}
}
