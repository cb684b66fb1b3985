package sweep

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// customaryKeys maps what papers, PlatEMO, pymoo and jMetal call a thing, folded, to our key.
var customaryKeys = map[string]string{
	"m": "objectives", "nobj": "objectives", "numberofobjectives": "objectives",
	"d": "dimensions", "dim": "dimensions", "nvar": "dimensions", "variables": "dimensions", "numberofvariables": "dimensions",
	"n": "population", "popsize": "population", "populationsize": "population",
	"maxfe": "evaluations", "fe": "evaluations", "nfe": "evaluations", "neval": "evaluations", "nevals": "evaluations",
	"maxevaluations": "evaluations", "budget": "evaluations",
	"t": "neighbours", "nneighbours": "neighbours", "neighbourhoodsize": "neighbours", "neighboursize": "neighbours",
	"algorithm": "variants", "algorithms": "variants", "metrics": "indicators",
}

// leadToKey refuses a customary name for a key, and says which key it is and where
// that goes. It reports false for any other text.
func (d *diagnostics) leadToKey(at *yaml.Node, text string, here section) bool {
	key := customaryKeys[spelling.Fold(text)]
	for _, s := range []section{here, topLevel, problemEntry, defaultsSection} {
		if !slices.Contains(s.keys, key) {
			continue
		}
		message := fmt.Sprintf("unknown key %s; did you mean %q?", textfile.Quote(text), key)
		if s.where != here.where {
			message += " It belongs " + s.where
		}
		d.errorf(at, "%s", message)
		return true
	}
	return false
}

func (d *diagnostics) unknownIndicator(at *yaml.Node, text string) {
	if found, ok := indicator.Lookup(text); ok && found.AfterRun {
		d.errorf(at, "%s is not traced during a run; leave it out here, and score the results with: paretogrid report --rescore %s", found.Label, found.Name)
		return
	}
	d.unknown(at, "indicator", text, indicator.Names())
}

// crossedLists describes an entry whose lists of objectives and populations seem
// meant as pairs. It is empty for any other.
func (b block) crossedLists() string {
	if len(b.objectives) < 2 || len(b.objectives) != len(b.populations) || len(b.problems) == 0 {
		return ""
	}
	var entries []string
	for i := range 2 {
		entries = append(entries, fmt.Sprintf("{name: %s, objectives: %d, population: %d}", b.problems[0].Name, b.objectives[i].value, b.populations[i].value))
	}
	if len(b.objectives) > len(entries) {
		entries = append(entries, "...")
	}
	return "lists are crossed, so each number of objectives gets every population; to pair them, write an entry for each pair: " + strings.Join(entries, ", ")
}

// checkCrossing is given the rows that an entry has just made. Crossed lists are
// an error only where two populations round to the same weight lattice.
func (r *resolver) checkCrossing(b block, rows []row) (sound bool) {
	message := b.crossedLists()
	if message == "" {
		return true
	}
	seen := map[rowIdentity]bool{}
	for _, row := range rows {
		if seen[row.identity()] {
			r.errorf(b.entry.place("population"), "%s", message)
			return false
		}
		seen[row.identity()] = true
	}
	r.warnf(b.entry.place("population"), "%s", message)
	return true
}
