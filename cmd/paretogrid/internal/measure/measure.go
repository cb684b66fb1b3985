// Package measure applies problems and indicators to users' files of points,
// for the commands evaluate and score.
package measure

import (
	"cmp"
	"strconv"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// maxObjectives is that of a sweep.
const maxObjectives = 50

// Problem is a problem of the catalog, with a valid number of objectives.
type Problem struct {
	definition benchmarks.Definition
	objectives int
}

// Find looks up a problem, whose name may end in parameters. Zero objectives is its customary number.
func Find(catalog *benchmarks.Catalog, text string, objectives int) (Problem, error) {
	name, parameters := cell.CutParameters(text)
	var names []string
	for _, definition := range catalog.Problems() {
		names = append(names, definition.Name)
	}
	found, _ := spelling.Find(name, names)
	definition, ok := catalog.Problem(found)
	if !ok {
		return Problem{}, badinput.Errorf("%s", spelling.Unknown("problem", name, names))
	}
	objectives = cmp.Or(objectives, definition.Objectives)
	switch {
	case objectives < 2 || objectives > maxObjectives:
		return Problem{}, badinput.Errorf("--objectives must be from 2 to the limit of %d, got %d", maxObjectives, objectives)
	case !definition.Scalable && objectives != definition.Objectives:
		return Problem{}, badinput.Errorf("%s has %d objectives, got --objectives %d", definition.Name, definition.Objectives, objectives)
	}
	definition, _, err := definition.With(objectives, parameters)
	if err != nil {
		return Problem{}, badinput.Wrap(err)
	}
	return Problem{definition, objectives}, nil
}

// Result is CSV rows, and warnings about the input.
type Result struct {
	Rows  [][]string
	Notes []string
}

// everyDigit writes numbers so that they read back as the same bits.
func everyDigit(values []float64) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = strconv.FormatFloat(value, 'g', -1, 64)
	}
	return cells
}
