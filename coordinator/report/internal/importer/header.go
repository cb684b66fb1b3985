package importer

import (
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// roles are what a column may say about a run.
var roles = []column.Role{
	column.Variant, column.Problem, column.Run, column.Seed, column.Objectives, column.Dimension, column.Population, column.Evaluations, column.Indicator, column.Value,
}

type header struct {
	layout  Layout
	names   column.Header
	columns map[column.Role]int
	// others are the columns without a role.
	others   []int
	contents []textfile.Content
}

func (h header) has(of column.Role) bool {
	_, ok := h.columns[of]
	return ok
}

const maxColumns = 200

// missingRoles lists the roles that every table needs. A seed stands for a run.
func missingRoles(cells []string) []column.Role {
	missing := []column.Role{column.Variant, column.Problem, column.Run}
	for _, cell := range cells[:min(len(cells), 2*maxColumns)] {
		of := column.Parse(cell).Role
		missing = slices.DeleteFunc(missing, func(wanted column.Role) bool { return wanted == of || wanted == column.Run && of == column.Seed })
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
	h := header{names: column.Read(cells), contents: table.Contents()}
	h.columns = h.names.Locate(h.contents, roles...)
	folded := make([]string, len(cells))
	for at, name := range h.names {
		folded[at] = spelling.Fold(name.Title)
		switch located, ok := h.columns[name.Role]; {
		case ok && located == at:
		case ok && !name.Loose():
			return header{}, table.Errorf(line, "columns %q and %q both hold the %s", cells[min(at, located)], cells[max(at, located)], name.Role)
		default:
			h.others = append(h.others, at)
		}
	}
	missing := missingRoles(cells)
	if slices.Contains(missing, column.Run) && holdsMeans(table) {
		return header{}, meansError(table)
	}
	if len(missing) > 0 && missing[0] == column.Variant && h.hasVariantColumns(cells) {
		missing = missing[1:]
	}
	if len(missing) > 0 && missing[0] == column.Run {
		if err := h.checkRowsAreRuns(table); err != nil {
			return header{}, err
		}
		missing = missing[1:]
	}
	if len(missing) > 0 {
		return header{}, table.Errorf(line, "the header has no column %q; a file of runs needs %s", missing[0], wantedColumns)
	}
	if h.has(column.Variant) && h.has(column.Value) != h.has(column.Indicator) {
		return header{}, table.Errorf(line, `the columns "indicator" and "value" go together; or name a column after its indicator, such as igd_plus`)
	}
	h.layout = layoutOf(folded, h.columns)
	return h, nil
}

// hasVariantColumns reports whether the columns without a role can only be
// variants: none is an indicator, and none holds text that could name the variant.
func (h header) hasVariantColumns(cells []string) bool {
	count := 0
	for _, at := range h.others {
		_, isIndicator := indicator.Lookup(cells[at])
		switch {
		case isIndicator || h.contents[at] == textfile.Words:
			return false
		case h.contents[at] != textfile.Nothing && cells[at] != "" && !h.holdsRowNumbers(cells[at], at):
			count++
		}
	}
	return count >= 2 && !h.has(column.Value)
}

func layoutOf(folded []string, columns map[column.Role]int) Layout {
	has := func(names ...string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(folded, name) })
	}
	switch {
	case has("metricname", "executionid"):
		return SAES
	case has("indicatorname", "executionid") && columns[column.Run] < columns[column.Indicator]:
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
