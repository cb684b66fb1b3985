package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// Kind is a sort of table.
type Kind string

// The kinds of table.
const (
	Results Kind = "results"
	SpeedUp Kind = "speed-up"
	PValues Kind = "p-values"
	A12     Kind = "a12"
	Ranks   Kind = "ranks"
)

// Kinds lists every kind, in the order of a full document.
func Kinds() []Kind { return []Kind{Results, SpeedUp, PValues, A12, Ranks} }

// Past these sizes nobody reads a table, and a spreadsheet or TeX may not hold it.
const (
	maxCells    = 50_000
	maxVariants = 2_000
)

// Options choose what Build makes.
type Options struct {
	// Kinds are the tables to make, in this order. Nil is all of them.
	Kinds []Kind
	// Digits is the number of significant digits of a mean or median. Zero is 4.
	Digits int
}

type builder struct {
	*study.Study
	digits int
}

// Build lays out the study. It has a speed-up table only if its traces have been read.
func Build(s *study.Study, options Options) Document {
	b := builder{s, cmp.Or(options.Digits, 4)}
	doc := Document{Title: s.Name, Notes: slices.Concat(s.Notes, s.Definitions()), Methods: s.Methods()}
	kinds := options.Kinds
	if kinds == nil {
		kinds = Kinds()
	}
	if len(s.Variants) > maxVariants || len(s.Variants)*len(s.Instances)*len(s.Indicators) > maxCells {
		kinds = []Kind{Ranks}
		doc.Notes = slices.Insert(doc.Notes, 0, fmt.Sprintf("Past %d entries or %d variants, only the ranking of the best variants is shown. "+
			"comparisons.csv has every entry; choose some with --variants and --problems to get their tables.", maxCells, maxVariants))
	}
	for _, kind := range kinds {
		for _, t := range b.tables(kind) {
			if len(t.Rows) > 0 {
				t.Kind, t.ID = kind, uniqueID(doc.Tables, string(kind)+" "+t.ID)
				doc.Tables = append(doc.Tables, t)
			}
		}
	}
	return doc
}

func (b builder) tables(kind Kind) []Table {
	if kind == Results {
		var tables []Table
		for _, group := range b.Groups {
			tables = append(tables, b.results(group))
		}
		return tables
	}
	if len(b.Variants) < 2 {
		return nil
	}
	switch kind {
	case SpeedUp:
		return []Table{b.speedUp()}
	case PValues:
		return []Table{b.pValues()}
	case A12:
		return []Table{b.effectSizes()}
	default:
		return []Table{b.ranks()}
	}
}

var notInID = regexp.MustCompile(`[^a-z0-9]+`)

func uniqueID(tables []Table, name string) string {
	stem := notInID.ReplaceAllString(strings.ToLower(name), "-")
	// A sheet's name has at most 31 characters.
	stem = strings.Trim(stem[:min(len(stem), 27)], "-")
	id := stem
	for n := 2; slices.ContainsFunc(tables, func(t Table) bool { return t.ID == id }); n++ {
		id = fmt.Sprintf("%s-%d", stem, n)
	}
	return id
}

// grid makes a column per variant, and a row per instance and indicator.
func (b builder) grid(instances []int, entry func(variant int, r study.Result) Entry) Table {
	t := Table{Stub: []string{"Problem", "Indicator"}}
	for v, variant := range b.Variants {
		t.Columns = append(t.Columns, Column{variant.Name, v == b.Baseline})
	}
	for _, i := range instances {
		for k, indicator := range b.Indicators {
			row := Row{Labels: []string{b.Instances[i].Label, indicator.Label}, Entries: make([]Entry, len(b.Variants))}
			for v := range b.Variants {
				if result := b.Cell(i, v).Results[k]; result.N > 0 {
					row.Entries[v] = entry(v, result)
				}
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// filledGrid is the grid of all instances, without its empty rows.
func (b builder) filledGrid(entry func(variant int, r study.Result) Entry) Table {
	var instances []int
	for _, group := range b.Groups {
		instances = append(instances, group.Instances...)
	}
	t := b.grid(instances, entry)
	t.Rows = slices.DeleteFunc(t.Rows, func(row Row) bool {
		return !slices.ContainsFunc(row.Entries, func(c Entry) bool { return c.Main.Text != "" })
	})
	return t
}

func (b builder) baselineName() string { return b.Variants[b.Baseline].Name }

func (b builder) centreName() string {
	if b.Options.Median {
		return "median"
	}
	return "mean"
}
