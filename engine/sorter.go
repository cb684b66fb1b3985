package engine

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/internal/order"
)

// Sorter sorts solutions into non-dominated fronts. Its zero value is ready. It
// reuses its memory, n²/8 bytes for n solutions, so what it returns is valid
// until the next Sort.
//
// It orders the solutions by each objective. Those that come before a solution
// in every order dominate it, and sets of bits find them 64 at a time.
type Sorter struct {
	size   int
	order  order.Sorter
	values []float64
	// orders has the solutions by each objective.
	orders [][]order.Entry
	// dominators has a column for each 64 solutions, with a word for each
	// solution: which of the 64 dominate it.
	dominators []uint64
	// left is the feasible solutions that are in no front yet.
	left, beaten []uint64

	// rank is each solution's front, or unranked. members is all fronts end to end.
	rank, members []int
	fronts        [][]int
	crowding      []float64
	// entries and next are scratch space.
	entries []order.Entry
	next    []int
	// standIns hold the points of SortPoints, and standInList points at each.
	standIns    []Solution
	standInList []*Solution
}

const unranked = -1

// Sort returns the leading fronts of some evaluated solutions, as many as hold at
// least enough of them. A front lists positions in ascending order. Equal solutions
// share a front. Infeasible ones follow all others, with a front for each violation.
func (s *Sorter) Sort(solutions []*Solution, enough int) [][]int {
	s.size, enough = len(solutions), min(enough, len(solutions))
	s.fronts, s.members, s.rank = s.fronts[:0], resized(s.members, s.size)[:0], resized(s.rank, s.size)
	if s.size == 0 {
		return nil
	}
	s.findDominators(solutions)
	clear(s.left)
	feasible := 0
	for i, solution := range solutions {
		s.rank[i] = unranked
		if solution.Feasible() {
			s.left[i/64] |= 1 << (i % 64)
			feasible++
		}
	}
	for len(s.members) < min(enough, feasible) {
		s.peel()
	}
	if len(s.members) < enough {
		s.rankInfeasible(solutions, feasible, enough)
	}
	return s.fronts
}

// SortPoints is Sort for any vectors of one length, with no NaN. Each has the
// violation at its position, or none if violations is nil.
func (s *Sorter) SortPoints(points [][]float64, violations []float64, enough int) [][]int {
	s.standIns, s.standInList = resized(s.standIns, len(points)), resized(s.standInList, len(points))
	for i, point := range points {
		standIn := &s.standIns[i]
		standIn.f, standIn.violation, s.standInList[i] = point, 0, standIn
		if violations != nil {
			standIn.violation = violations[i]
		}
	}
	return s.Sort(s.standInList, enough)
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (s *Sorter) column(w int) []uint64 { return s.dominators[w*s.size:][:s.size] }

func (s *Sorter) findDominators(solutions []*Solution) {
	words := (s.size + 63) / 64
	s.dominators, s.left, s.beaten = resized(s.dominators, words*s.size), resized(s.left, words), resized(s.beaten, s.size)
	s.orders, s.values = resized(s.orders, len(solutions[0].f)), resized(s.values, s.size)
	for i := range s.dominators {
		s.dominators[i] = math.MaxUint64
	}
	for k := range s.orders {
		for i, solution := range solutions {
			s.values[i] = solution.f[k]
		}
		s.orders[k] = s.order.Ascending(s.orders[k], s.values)
		for w := range words {
			keepNoWorse(s.column(w), w, s.orders[k])
		}
	}
	s.spareEquals()
}

// keepNoWorse removes from each solution's word those that are worse in one objective.
func keepNoWorse(column []uint64, w int, ascending []order.Entry) {
	// The walk is from the worst down. passed is all so far, and worse those with a greater value.
	var passed, worse uint64
	last := math.Inf(1)
	for i := len(ascending) - 1; i >= 0; i-- {
		entry := &ascending[i]
		if entry.Value < last {
			worse = passed
		}
		column[entry.At] &^= worse
		// The shift gives 0 for a solution of another word.
		passed, last = passed|1<<uint(entry.At-64*w), entry.Value
	}
}

// spareEquals undoes that equal solutions, each nowhere worse, dominate each other and themselves.
func (s *Sorter) spareEquals() {
	first := s.orders[0]
	for place, entry := range first {
		i := uint(entry.At)
		s.column(int(i / 64))[i] &^= 1 << (i % 64)
		for next := place + 1; next < len(first) && first[next].Value == entry.Value; next++ {
			j := uint(first[next].At)
			ofI, ofJ := &s.column(int(j / 64))[i], &s.column(int(i / 64))[j]
			both := *ofI >> (j % 64) & (*ofJ >> (i % 64)) & 1
			*ofI, *ofJ = *ofI&^(both<<(j%64)), *ofJ&^(both<<(i%64))
		}
	}
}

// peel makes a front of the solutions left that none of the others left dominates.
func (s *Sorter) peel() {
	beaten := s.beaten
	clear(beaten)
	for w, left := range s.left {
		for i, word := range s.column(w)[:len(beaten)] {
			beaten[i] |= word & left
		}
	}
	from := len(s.members)
	members, n := s.members[:s.size], from
	for w, left := range s.left {
		for ; left != 0; left &= left - 1 {
			i := 64*w + bits.TrailingZeros64(left)
			// Written without a branch, which would often be mispredicted.
			members[n] = i
			if beaten[i] == 0 {
				n++
			}
		}
	}
	s.members = members[:n]
	s.closeFront(from)
}

// closeFront makes a front of the members from a place on.
func (s *Sorter) closeFront(from int) {
	front := slices.Clip(s.members[from:])
	for _, i := range front {
		s.rank[i] = len(s.fronts)
		s.left[uint(i)/64] &^= 1 << (uint(i) % 64)
	}
	s.fronts = append(s.fronts, front)
}

func (s *Sorter) rankInfeasible(solutions []*Solution, feasible, enough int) {
	for i, solution := range solutions {
		s.values[i] = solution.violation
	}
	s.entries = s.order.Ascending(s.entries, s.values)
	for rest := s.entries[feasible:]; len(s.members) < enough; {
		from := len(s.members)
		for violation := rest[0].Value; len(rest) > 0 && rest[0].Value == violation; rest = rest[1:] {
			s.members = append(s.members, rest[0].At)
		}
		s.closeFront(from)
	}
}

// Dominators yields the positions of the solutions whose objectives dominate
// those of solution i, in the last Sort. Constraints play no part in it.
func (s *Sorter) Dominators(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := range s.left {
			for j := range kernel.Members(s.column(w)[i : i+1]) {
				if j += 64 * w; j >= s.size || !yield(j) {
					return
				}
			}
		}
	}
}

// Crowding returns each solution's crowding distance within its front of the last
// Sort (Deb et al., 2002), and 0 if it is in none. An objective in which a front
// has no range adds nothing, except that its two ends are infinite.
func (s *Sorter) Crowding() []float64 {
	s.crowding = resized(s.crowding, s.size)
	clear(s.crowding)
	if len(s.fronts) == 0 {
		return s.crowding
	}
	// byFront has each front in order of one objective, and then the unranked.
	s.entries, s.next = resized(s.entries, s.size), resized(s.next, len(s.fronts)+1)
	byFront, next := s.entries, s.next
	for _, ascending := range s.orders {
		place := 0
		for rank, front := range s.fronts {
			next[rank+1], place = place, place+len(front)
		}
		next[unranked+1] = place
		for _, entry := range ascending {
			at := &next[s.rank[entry.At]+1]
			byFront[*at] = entry
			*at++
		}
		rest := byFront
		for _, front := range s.fronts {
			addGaps(s.crowding, rest[:len(front)])
			rest = rest[len(front):]
		}
	}
	return s.crowding
}

func addGaps(crowding []float64, front []order.Entry) {
	first, last := front[0], front[len(front)-1]
	if width := last.Value - first.Value; width > 0 && finite(width) {
		for i := 2; i < len(front); i++ {
			crowding[front[i-1].At] += (front[i].Value - front[i-2].Value) / width
		}
	}
	crowding[first.At], crowding[last.At] = math.Inf(1), math.Inf(1)
}
