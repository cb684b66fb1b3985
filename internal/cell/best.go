package cell

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// MembersOf returns a copy of a search's population.
func MembersOf(search engine.Search) (members []Member) {
	for _, member := range search.Members() {
		members = append(members, Member{X: slices.Clone(member.X()), F: slices.Clone(member.F()), G: slices.Clone(member.G())})
	}
	return members
}

// Best returns the feasible members that no other dominates. A design that is there several times is returned once.
func Best(members []Member) (best []Member) {
	members = slices.DeleteFunc(slices.Clone(members), func(member Member) bool { return !member.Feasible() })
	var points [][]float64
	for _, member := range members {
		points = append(points, member.F)
	}
	key := func(values []float64) string { return string(packed.AppendValues(nil, values...)) }
	undominated, taken := map[string]bool{}, map[string]bool{}
	for _, point := range engine.NonDominated(points) {
		undominated[key(point)] = true
	}
	for _, member := range members {
		if design := key(member.X); undominated[key(member.F)] && !taken[design] {
			taken[design], best = true, append(best, member)
		}
	}
	return best
}
