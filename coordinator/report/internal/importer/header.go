package importer

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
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

// looserNames may mean something else, so each has its role only where no other
// column has. Earlier names come first.
var looserNames = []struct {
	of    role
	names []string
}{
	{variantRole, []string{"algorithmname", "method", "algo", "alg", "optimizer", "optimiser", "solver"}},
	{problemRole, []string{"problemname", "testproblem", "prob", "benchmark", "function"}},
	{runRole, []string{"runid", "runno", "runnumber", "trial", "rep", "repeat", "repetition", "replicate", "replication"}},
	{seedRole, []string{"randomseed"}},
	{objectivesRole, []string{"nobj"}},
	{dimensionRole, []string{"nvar", "dim"}},
	{populationRole, []string{"popsize", "populationsize"}},
	{evaluationsRole, []string{"maxfe", "maxevaluations"}},
}

func roleOf(cell string) role {
	folded := spelling.Fold(cell)
	for _, loose := range looserNames {
		if slices.Contains(loose.names, folded) {
			return loose.of
		}
	}
	return roles[folded]
}

type header struct {
	layout  Layout
	columns map[role]int
	// others are the columns without a role.
	others   []int
	contents []textfile.Content
}

func (h header) has(of role) bool {
	_, ok := h.columns[of]
	return ok
}

const maxColumns = 200

// missingRoles lists the roles that every table needs. A seed stands for a run.
func missingRoles(cells []string) []role {
	missing := []role{variantRole, problemRole, runRole}
	for _, cell := range cells[:min(len(cells), 2*maxColumns)] {
		of := roleOf(cell)
		missing = slices.DeleteFunc(missing, func(wanted role) bool { return wanted == of || wanted == runRole && of == seedRole })
	}
	return missing
}

const wantedColumns = "the columns variant, problem and run, and one for each indicator"

func findHeader(file textfile.File) (textfile.Table, header, error) {
	for allowed := range len(missingRoles(nil)) {
		table, found := file.Table(func(cells []string) bool { return len(missingRoles(cells)) <= allowed })
		if found && (allowed == 0 || file.Markup() == "") {
			h, err := readHeader(table)
			return table, h, err
		}
	}
	return textfile.Table{}, header{}, file.NoTable(wantedColumns)
}

func readHeader(table textfile.Table) (header, error) {
	cells, line := table.Header.Cells, table.Header.Line
	if len(cells) > maxColumns {
		return header{}, table.Errorf(line, "more columns than the limit of %d", maxColumns)
	}
	h := header{columns: map[role]int{}, contents: table.Contents()}
	folded := make([]string, len(cells))
	for column, cell := range cells {
		folded[column] = spelling.Fold(cell)
		of := roles[folded[column]]
		switch earlier, twice := h.columns[of]; {
		case twice:
			return header{}, table.Errorf(line, "columns %q and %q both hold the %s", cells[earlier], cell, of)
		case of != "":
			h.columns[of] = column
		default:
			h.others = append(h.others, column)
		}
	}
	h.takeLooserNames(folded)
	missing := missingRoles(cells)
	if len(missing) > 0 && missing[0] == variantRole && h.hasVariantColumns(cells) {
		missing = missing[1:]
	}
	if len(missing) > 0 {
		return header{}, table.Errorf(line, "the header has no column %q; a file of runs needs %s", missing[0], wantedColumns)
	}
	if h.has(variantRole) && h.has(valueRole) != h.has(indicatorRole) {
		return header{}, table.Errorf(line, `the columns "indicator" and "value" go together; or name a column after its indicator, such as igd_plus`)
	}
	h.layout = layoutOf(folded, h.columns)
	return h, nil
}

func (h *header) takeLooserNames(folded []string) {
	for _, loose := range looserNames {
		isSize := !slices.Contains([]role{variantRole, problemRole, runRole, seedRole}, loose.of)
		for _, name := range loose.names {
			if column := slices.Index(folded, name); column >= 0 && !h.has(loose.of) && (!isSize || h.contents[column] >= textfile.WholeNumbers) {
				h.columns[loose.of] = column
				h.others = slices.DeleteFunc(h.others, func(other int) bool { return other == column })
			}
		}
	}
}

// hasVariantColumns reports whether the columns without a role can only be
// variants: none is an indicator, and none holds text that could name the variant.
func (h header) hasVariantColumns(cells []string) bool {
	count := 0
	for _, column := range h.others {
		_, isIndicator := indicator.Lookup(cells[column])
		switch {
		case isIndicator || h.contents[column] == textfile.Words:
			return false
		case h.contents[column] != textfile.Nothing && cells[column] != "" && !h.holdsRowNumbers(cells[column], column):
			count++
		}
	}
	return count >= 2 && !h.has(valueRole)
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
