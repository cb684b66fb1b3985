package describe

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

const sizesLegend = "with their default objectives (M) and variables (d); + means that M can be set"

// family is the built-in problems of one suite.
type family []benchmarks.Definition

func familiesOf(catalog *benchmarks.Catalog) (families []family, added []benchmarks.Definition) {
	for _, problem := range catalog.Problems() {
		switch last := len(families) - 1; {
		case problem.Version != "":
			added = append(added, problem)
		case last >= 0 && families[last][0].Family == problem.Family:
			families[last] = append(families[last], problem)
		default:
			families = append(families, family{problem})
		}
	}
	return families, added
}

// ranges names the problems as a sweep file can, such as "dtlz1-7".
func (f family) ranges() (names []string) {
	const digits = "0123456789"
	for rest := f; len(rest) > 0; {
		stem, count := strings.TrimRight(rest[0].Name, digits), 1
		for count < len(rest) && strings.TrimRight(rest[count].Name, digits) == stem {
			count++
		}
		if count < 3 || strings.ContainsAny(stem, digits) {
			names, rest = append(names, rest[0].Name), rest[1:]
			continue
		}
		names, rest = append(names, rest[0].Name+"-"+rest[count-1].Name[len(stem):]), rest[count:]
	}
	return names
}

func (f family) row() []string {
	least, most, scalable, constrained := f[0].Objectives, f[0].Objectives, true, true
	for _, problem := range f {
		least, most = min(least, problem.Objectives), max(most, problem.Objectives)
		scalable, constrained = scalable && problem.Scalable, constrained && problem.Constraints != nil
	}
	traits := fmt.Sprintf("%d to %d objectives", least, most)
	if scalable {
		traits = "scalable"
	} else if least == most {
		traits = counted(least, "objective")
	}
	if constrained {
		traits += ", constrained"
	}
	return []string{f[0].Family, traits, strings.Join(f.ranges(), ", ")}
}

func problemRows(problems []benchmarks.Definition) (rows [][]string) {
	for _, problem := range problems {
		objectives := fmt.Sprintf("M=%d", problem.Objectives)
		if problem.Scalable {
			objectives += "+"
		}
		summary := problem.Summary
		if problem.Constraints != nil {
			summary += "; " + counted(problem.Constraints(problem.Objectives), "constraint")
		}
		rows = append(rows, []string{problem.Name, objectives, fmt.Sprintf("d=%d", problem.Dimension(problem.Objectives)), summary})
	}
	return rows
}

func (p *page) problem(problem benchmarks.Definition) {
	size := benchmarks.Size{Objectives: problem.Objectives, Dimension: problem.Dimension(problem.Objectives)}
	objectives, variables := fmt.Sprint(size.Objectives), fmt.Sprint(size.Dimension)
	if problem.Scalable {
		objectives += " by default"
	}
	if len(problem.ObjectiveNames) > 0 {
		objectives += ": " + strings.Join(problem.ObjectiveNames, ", ")
	}
	// Two more, since some problems take their variables in pairs.
	if problem.Validate(benchmarks.Size{Objectives: size.Objectives, Dimension: size.Dimension + 2}) == nil {
		variables += " by default"
	}
	rows := [][]string{{"objectives", objectives}, {"variables", variables}}
	// Making a user's problem may start a simulator.
	if problem.Version == "" {
		rows = append(rows, []string{"bounds", boundsOf(problem.New(size).Shape())})
	} else {
		rows = append(rows, []string{"version", problem.Version})
	}
	if problem.Constraints != nil {
		rows = append(rows, []string{"constraints", fmt.Sprint(problem.Constraints(size.Objectives))})
	}
	parameters := problem.Parameters()
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		rows = append(rows, []string{"parameter " + name, parameters[name]})
	}
	p.section(cited(cmp.Or(problem.Title, problem.Name), problem.Citation, problem.Summary), rows)
}

// boundsOf names together the variables in a row that have the same bounds.
func boundsOf(shape engine.Shape) string {
	var items []string
	for first := 0; first < len(shape.Lower); {
		lower, upper, end := shape.Lower[first], shape.Upper[first], first+1
		for end < len(shape.Lower) && shape.Lower[end] == lower && shape.Upper[end] == upper {
			end++
		}
		names := fmt.Sprintf("x%d", first+1)
		if end > first+1 {
			names += fmt.Sprintf("..x%d", end)
		}
		items, first = append(items, fmt.Sprintf("%s:[%.6g,%.6g]", names, lower, upper)), end
	}
	return strings.Join(items, " ")
}
