package column

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// ObjectiveNames returns what titles call their objectives, without Optuna's prefix or a
// unit. A title such as f1 only gives a place, and so an empty name.
func ObjectiveNames(titles []string) []string {
	names := make([]string, len(titles))
	for at, title := range titles {
		if name := Parse(title); name.Numbered() || textfile.IsNumber(title) {
			continue
		}
		names[at] = strings.TrimPrefix(title, "values_")
		if unit := strings.IndexAny(names[at], "(["); unit > 0 {
			names[at] = strings.TrimSpace(names[at][:unit])
		}
	}
	// "stress (top)" and "stress (base)" differ only in their brackets.
	if named := slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool { return name == "" }); len(slices.Compact(named)) < len(named) {
		return titles
	}
	return names
}

// Order returns, for each of the known objectives, the place of its title. It is nil if
// no title has the name of an objective in another place.
func Order(titles, known []string) ([]int, error) {
	if len(titles) != len(known) {
		return nil, nil
	}
	names, order, moved := ObjectiveNames(titles), make([]int, len(known)), false
	var unmatched []int
	for k, wanted := range ObjectiveNames(known) {
		switch name, _ := spelling.Find(wanted, names); name {
		case "":
			order[k], unmatched = -1, append(unmatched, k)
		case names[k]:
			order[k] = k
		default:
			order[k], moved = slices.Index(names, name), true
		}
	}
	if !moved {
		return nil, nil
	}
	for at := range titles {
		if len(unmatched) == 1 && !slices.Contains(order, at) {
			order[unmatched[0]] = at
		}
	}
	if sorted := slices.Sorted(slices.Values(order)); sorted[0] < 0 || len(slices.Compact(sorted)) < len(order) {
		return nil, fmt.Errorf("its objectives %s are not in the order of %s, and too few names agree to match them; rename them, or order them with --columns",
			textfile.QuoteAll(titles), textfile.QuoteAll(known))
	}
	return order, nil
}

// Reordered returns the points with their objectives in an Order. It leaves its argument as it is.
func Reordered(points [][]float64, order []int) [][]float64 {
	if order == nil {
		return points
	}
	result := make([][]float64, len(points))
	for n, point := range points {
		result[n] = make([]float64, len(order))
		for k, at := range order {
			result[n][k] = point[at]
		}
	}
	return result
}
