package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
)

// niches is NSGA-III's choice from its last front. It holds scratch space.
type niches struct {
	ofRay                []niche
	candidates           []int
	open, lowest, picked []int
}

// niche is a ray's survivors, ρ, and where its unchosen members of the last front are in candidates.
type niche struct{ survivors, from, unchosen int }

// fill picks n of the members after the first sure ones, which survive anyway. Each time
// it draws a ray among those with the fewest survivors that have a member left. It takes
// the nearest member if the ray has no survivor, and otherwise a random one.
func (s *niches) fill(attached []attachment, sure, n, rays int, random *engine.Random) []int {
	s.gather(attached, sure, rays)
	s.picked = s.picked[:0]
	for len(s.picked) < n {
		// Every ray with the fewest survivors has its turn before any has a second.
		for lowest := s.fewest(); len(lowest) > 0 && len(s.picked) < n; {
			var ray int
			ray, lowest = without(lowest, random.IntN(len(lowest)))
			niche := &s.ofRay[ray]
			unchosen, place := s.candidates[niche.from:][:niche.unchosen], 0
			if niche.survivors > 0 {
				place = random.IntN(len(unchosen))
			}
			member, _ := without(unchosen, place)
			s.picked, niche.survivors, niche.unchosen = append(s.picked, member), niche.survivors+1, niche.unchosen-1
		}
	}
	return s.picked
}

// gather lists each ray's members of the last front, the nearest first.
func (s *niches) gather(attached []attachment, sure, rays int) {
	s.ofRay, s.candidates, s.open = zeroed(s.ofRay, rays), resized(s.candidates, len(attached)), resized(s.open, rays)
	for _, a := range attached[:sure] {
		s.ofRay[a.ray].survivors++
	}
	for _, a := range attached[sure:] {
		s.ofRay[a.ray].unchosen++
	}
	from := 0
	for ray := range s.ofRay {
		niche := &s.ofRay[ray]
		s.open[ray], niche.from, from, niche.unchosen = ray, from, from+niche.unchosen, 0
	}
	for i := sure; i < len(attached); i++ {
		niche := &s.ofRay[attached[i].ray]
		list := s.candidates[niche.from:]
		list[niche.unchosen] = i
		nearest := niche.unchosen * bit(attached[i].squaredOffset() < attached[list[0]].squaredOffset())
		list[0], list[nearest] = list[nearest], list[0]
		niche.unchosen++
	}
}

// squaredOffset is the square of the perpendicular distance from the ray.
func (a attachment) squaredOffset() float64 {
	return a.length * a.length * a.chord * (1 - float64(a.chord/4))
}

// fewest closes the rays that have no member left, and returns those of the rest with the fewest survivors.
func (s *niches) fewest() []int {
	least, open := math.MaxInt, 0
	for _, ray := range s.open {
		s.open[open] = ray
		open += bit(s.ofRay[ray].unchosen > 0)
	}
	s.open, s.lowest = s.open[:open], resized(s.lowest, open)
	for _, ray := range s.open {
		least = min(least, s.ofRay[ray].survivors)
	}
	n := 0
	for _, ray := range s.open {
		s.lowest[n] = ray
		n += bit(s.ofRay[ray].survivors == least)
	}
	return s.lowest[:n]
}

// without takes an item out of a list, whose last item fills the gap.
func without(list []int, place int) (item int, rest []int) {
	item, list[place] = list[place], list[len(list)-1]
	return item, list[:len(list)-1]
}
