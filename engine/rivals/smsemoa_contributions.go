package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/points"
)

// contributions follows the worst front from step to step, and knows the volume
// that each member alone dominates. A member that comes or goes changes that only
// for its few neighbours, and only theirs are measured again.
type contributions struct {
	exclusive exclusiveVolume
	// members is the front as it was last seen, and births tells a place's residents apart.
	members bitSet
	births  []int
	// volumes is +Inf outside members. It is out of date for those in stale.
	volumes points.Row
	stale   bitSet
	// open is the members whose volume reaches the reference point.
	open      bitSet
	reference []float64
	// extent is that of members, unless a member on its edge has gone.
	extent   extent
	edgeGone bool

	// before is the state without the child, which is often the one to go.
	before struct {
		volumes, reference []float64
		open               bitSet
	}
	changed, tied bitSet
	next          []float64
}

func newContributions(places, objectives int) (*contributions, error) {
	set := func() bitSet { return newBitSet(places) }
	c := &contributions{
		members: set(), births: make([]int, places), volumes: points.Row(nil).Filled(places, math.Inf(1)), stale: set(), open: set(),
		reference: make([]float64, objectives), changed: set(), tied: set(), next: make([]float64, objectives),
		extent: extent{make([]float64, objectives), make([]float64, objectives)}, edgeGone: true,
	}
	return c, c.exclusive.reset(places, objectives)
}

// least returns the member of a front with the least contribution, and of equals the oldest.
func (c *contributions) least(front bitSet, residents []resident, child int) (loser int) {
	if front.count() == 1 {
		for loser = range front.places {
			break
		}
		return loser
	}
	c.follow(front, residents, child)
	c.placeReference()
	if !front.has(child) {
		return c.leastOfMembers()
	}
	// It pays to bring the others up to date first, since that state may be returned to.
	c.refresh()
	c.save()
	c.admit(child, residents[child])
	c.disturb(child)
	c.placeReference()
	if loser = c.leastOfMembers(); loser == child {
		c.restore(child)
	}
	return loser
}

// follow takes in all that has happened to the front, but for the coming of the child.
func (c *contributions) follow(front bitSet, residents []resident, child int) {
	for w, word := range c.members {
		c.changed[w] = word ^ front[w]
	}
	for place := range c.members.places {
		if c.births[place] != residents[place].birth {
			c.changed.add(place)
		}
	}
	// Where much has changed, finding neighbours would cost more than it saves.
	anew := c.changed.count() > 2+front.count()/8
	for place := range c.changed.places {
		if c.members.has(place) {
			c.forget(place)
			if !anew {
				c.disturb(place)
			}
		}
		if front.has(place) && place != child {
			c.admit(place, residents[place])
			if !anew {
				c.disturb(place)
			}
		}
	}
	if anew {
		copy(c.stale, c.members)
	}
}

func (c *contributions) admit(place int, r resident) {
	c.exclusive.set(place, r.F())
	c.members.add(place)
	c.stale.add(place)
	c.births[place] = r.birth
	for k, value := range r.F() {
		c.extent.least[k], c.extent.most[k] = min(c.extent.least[k], value), max(c.extent.most[k], value)
	}
}

func (c *contributions) forget(place int) {
	c.members.remove(place)
	c.stale.remove(place)
	c.open.remove(place)
	c.volumes[place] = math.Inf(1)
	for k, least := range c.extent.least {
		value := c.exclusive.table.Objective(k)[place]
		c.edgeGone = c.edgeGone || value == least || value == c.extent.most[k]
	}
}

// disturb marks the members that share with a point some volume that no third dominates.
func (c *contributions) disturb(place int) {
	for w, word := range c.exclusive.neighbours(place, c.members) {
		c.stale[w] |= word
	}
}

// placeReference puts the reference point at the front's minimum plus 1.1 times its
// range. With two objectives it is infinitely far, so that both ends always stay.
func (c *contributions) placeReference() {
	for k := range c.next {
		if c.next[k] = math.Inf(1); len(c.next) == 2 {
			continue
		}
		if c.edgeGone {
			c.extent.least[k], c.extent.most[k] = c.exclusive.extent(k, c.members)
		}
		least, most := c.extent.least[k], c.extent.most[k]
		if c.next[k] = least + float64(1.1*(most-least)); !(c.next[k] > most) {
			// The front is flat in this objective, so any depth ranks its members alike.
			c.next[k] = most + max(1, math.Abs(most))
		}
	}
	c.edgeGone = false
	if !slices.Equal(c.next, c.reference) {
		copy(c.reference, c.next)
		for w, word := range c.open {
			c.stale[w] |= word
		}
	}
}

func (c *contributions) refresh() {
	for place := range c.stale.places {
		volume, open := c.exclusive.of(place, c.members, c.reference)
		c.volumes[place] = volume
		if c.open.remove(place); open {
			c.open.add(place)
		}
	}
	clear(c.stale)
}

func (c *contributions) leastOfMembers() int {
	c.refresh()
	loser := c.volumes.LeastAt()
	c.volumes.AtMost(c.tied, c.volumes[loser])
	for place := range c.tied.places {
		if c.births[place] < c.births[loser] {
			loser = place
		}
	}
	return loser
}

func (c *contributions) save() {
	b := &c.before
	b.volumes, b.reference = append(b.volumes[:0], c.volumes...), append(b.reference[:0], c.reference...)
	b.open = append(b.open[:0], c.open...)
}

func (c *contributions) restore(child int) {
	copy(c.volumes, c.before.volumes)
	copy(c.reference, c.before.reference)
	copy(c.open, c.before.open)
	c.forget(child)
}
