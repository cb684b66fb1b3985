package importer

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/run/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// role is what a column says about a run, by the name that we give it.
type role string

const (
	variantRole     role = "variant"
	problemRole     role = "problem"
	runRole         role = "run"
	objectivesRole  role = "objectives"
	dimensionRole   role = "dimension"
	populationRole  role = "population"
	evaluationsRole role = "evaluations"
	seedRole        role = "seed"
	// A long layout has a row for each indicator of a run, with these two.
	indicatorRole role = "indicator"
	valueRole     role = "value"
)

var requiredRoles = []role{variantRole, problemRole, runRole}

// roles maps folded column names to their roles.
var roles = map[string]role{
	"variant": variantRole, "algorithm": variantRole,
	"problem": problemRole, "instance": problemRole,
	"run": runRole, "executionid": runRole,
	"objectives": objectivesRole, "m": objectivesRole,
	"dimension": dimensionRole, "dimensions": dimensionRole, "variables": dimensionRole, "d": dimensionRole,
	"population": populationRole, "n": populationRole,
	"evaluations": evaluationsRole,
	"seed":        seedRole,
	"indicator":   indicatorRole, "indicatorname": indicatorRole, "metric": indicatorRole, "metricname": indicatorRole,
	"value": valueRole, "indicatorvalue": valueRole, "metricvalue": valueRole,
}

type header struct {
	layout  Layout
	columns map[role]int
	// others are the named columns without a role.
	others []int
}

func (h header) long() bool {
	_, ok := h.columns[indicatorRole]
	return ok
}

func missingRoles(cells []string) []role {
	return slices.DeleteFunc(slices.Clone(requiredRoles), func(wanted role) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return roles[spelling.Fold(cell)] == wanted })
	})
}

func findHeader(file textfile.File) (textfile.Table, header, error) {
	const wanted = "the columns variant, problem and run, and one for each indicator"
	for allowed := range len(requiredRoles) {
		table, found := file.Table(func(cells []string) bool { return len(missingRoles(cells)) <= allowed })
		if !found {
			continue
		}
		if missing := missingRoles(table.Header.Cells); len(missing) > 0 {
			return table, header{}, file.Errorf(table.Header.Line, "the header has no column %q; a file of runs needs %s", missing[0], wanted)
		}
		h, err := readHeader(table)
		return table, h, err
	}
	if strings.TrimSpace(file.Text) == "" {
		return textfile.Table{}, header{}, badinput.Errorf("%s is empty", file.Name)
	}
	return textfile.Table{}, header{}, badinput.Errorf("%s does not start with a header that has %s", file.Name, wanted)
}

func readHeader(table textfile.Table) (header, error) {
	const maxColumns = 200
	cells, line := table.Header.Cells, table.Header.Line
	if len(cells) > maxColumns {
		return header{}, table.Errorf(line, "more columns than the limit of %d", maxColumns)
	}
	h := header{columns: map[role]int{}}
	folded := make([]string, len(cells))
	for column, cell := range cells {
		folded[column] = spelling.Fold(cell)
		of := roles[folded[column]]
		switch earlier, twice := h.columns[of]; {
		case twice:
			return header{}, table.Errorf(line, "columns %q and %q both hold the %s", cells[earlier], cell, of)
		case of != "":
			h.columns[of] = column
		case cell != "":
			// A column without a name holds the row numbers of pandas or R.
			h.others = append(h.others, column)
		}
	}
	if _, hasValue := h.columns[valueRole]; hasValue != h.long() {
		return header{}, table.Errorf(line, `the columns "indicator" and "value" go together; or name a column after its indicator, such as igd_plus`)
	}
	h.layout = layoutOf(folded, h.columns)
	return h, nil
}

func layoutOf(folded []string, columns map[role]int) Layout {
	has := func(names ...string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(folded, name) })
	}
	switch {
	case has("metricname", "executionid"):
		return SAES
	case has("indicatorname", "executionid") && columns[runRole] < columns[indicatorRole]:
		return JMetalPy
	case has("indicatorname", "executionid"):
		return JMetal
	case has("variant", "problem", "objectives", "dimension", "population", "evaluations", "run", "seed"):
		return Paretogrid
	}
	return Plain
}

// indicatorName also reports whether the indicator is one that we compute.
func indicatorName(text string) (name string, ours bool) {
	if name, ok := indicator.Find(text); ok {
		return name, true
	}
	return strings.ToLower(text), false
}
