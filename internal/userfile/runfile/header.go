package runfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// The columns that say which run a row belongs to, and when it was scored.
const (
	variantColumn = iota
	problemColumn
	runColumn
	objectivesColumn
	dimensionColumn
	populationColumn
	evaluationsColumn
	seedColumn
	spentColumn
	knownColumns
)

var columnNames = map[string]int{
	"variant": variantColumn, "algorithm": variantColumn, "problem": problemColumn, "run": runColumn,
	"objectives": objectivesColumn, "m": objectivesColumn, "dimension": dimensionColumn, "d": dimensionColumn,
	"population": populationColumn, "n": populationColumn, "evaluations": evaluationsColumn, "seed": seedColumn, "spent": spentColumn,
}

type header struct {
	titles []string
	// at has the position of each known column, or −1.
	at     [knownColumns]int
	fronts bool
	// values are the positions of f1, f2 and so on, or else of a trace's values.
	values []int
}

func readHeader(titles []string) header {
	h := header{titles: slices.Clone(titles)}
	for column := range h.at {
		h.at[column] = -1
	}
	objectives := map[string]int{}
	for position, title := range titles {
		name := spelling.Fold(title)
		if column, known := columnNames[name]; known {
			h.at[column] = position
		} else if name != "" {
			h.values, objectives[name] = append(h.values, position), position
		}
	}
	if h.fronts = h.at[spentColumn] < 0; h.fronts {
		h.values = nil
		for {
			position, ok := objectives["f"+strconv.Itoa(len(h.values)+1)]
			if !ok {
				break
			}
			h.values = append(h.values, position)
		}
	}
	return h
}

func (h header) valid() bool {
	const mostValues = 100
	return min(h.at[variantColumn], h.at[problemColumn], h.at[runColumn]) >= 0 && (!h.fronts || len(h.values) >= 2) && len(h.values) <= mostValues
}

// keepValues leaves out a trace's columns of text and of times.
func (h *header) keepValues(contents []textfile.Content) {
	h.values = slices.DeleteFunc(h.values, func(position int) bool {
		known, ok := indicator.Lookup(h.titles[position])
		return strings.HasSuffix(known.Name, "time") || !ok && contents[position] <= textfile.Words
	})
}
