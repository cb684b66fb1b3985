package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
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
	// Style gives a journal a table for each indicator, with columns for the sizes and one format of numbers.
	Style layout.Style
	// SummedTotals adds a row that sums the totals of all indicators.
	SummedTotals bool
}

// capitalD keeps the methods in the notation of a journal's tables.
var capitalD = strings.NewReplacer("with d variables", "with D variables", " 1/d", " 1/D")

type builder struct {
	*prose.Text
	Digits       int
	Style        layout.Style
	SummedTotals bool
}

// Build lays out the study. It has a speed-up table only if its traces have been read.
func Build(s *prose.Text, options Options) Document {
	b := builder{s, cmp.Or(options.Digits, 4), options.Style, options.SummedTotals}
	doc := Document{Style: options.Style, Title: s.Name, Notes: slices.Concat(s.Notes, s.Definitions()), Warnings: s.Warnings, Methods: s.Methods()}
	if options.Style.Journal() {
		for n, paragraph := range doc.Methods {
			doc.Methods[n] = capitalD.Replace(paragraph)
		}
	}
	kinds := options.Kinds
	if kinds == nil {
		kinds = Kinds()
	}
	if len(s.Variants) > maxVariants || len(s.Variants)*len(s.Instances)*len(s.Indicators) > maxCells {
		kinds = []Kind{Ranks}
		doc.Notes = slices.Insert(doc.Notes, 0, fmt.Sprintf("Past %d cells or %d variants, only the ranking of the best variants is shown. "+
			"comparisons.csv has every cell; choose some with --variants and --problems to get their tables.", maxCells, maxVariants))
	}
	var ids []string
	newID := func(words ...string) string {
		ids = append(ids, uniqueID(ids, strings.Join(words, " ")))
		return ids[len(ids)-1]
	}
	for _, kind := range kinds {
		for _, build := range b.builders(kind) {
			tables := b.byIndicator(kind, build, newID)
			if kind == SpeedUp && len(tables) < len(b.indicatorSets(kind)) {
				doc.Notes = append(doc.Notes, s.SpeedUpNotes(prose.Rows{})...)
			}
			doc.Tables = append(doc.Tables, tables...)
		}
	}
	return doc
}

// tableBuilder makes a table of some indicators.
type tableBuilder func(indicators []int) Table

func (b builder) builders(kind Kind) []tableBuilder {
	if kind == Results {
		var builders []tableBuilder
		for _, group := range b.Groups {
			builders = append(builders, func(indicators []int) Table { return b.results(group, indicators) })
		}
		return builders
	}
	if len(b.Variants) < 2 {
		return nil
	}
	return []tableBuilder{map[Kind]tableBuilder{SpeedUp: b.speedUp, PValues: b.pValues, A12: b.effectSizes, Ranks: b.ranks}[kind]}
}

// indicatorSets lists the indicators of each table of a kind.
func (b builder) indicatorSets(kind Kind) [][]int {
	all := upTo(len(b.Indicators))
	if !b.Style.Journal() || kind == Ranks {
		return [][]int{all}
	}
	return slices.Collect(slices.Chunk(all, 1))
}

// byIndicator makes the tables that have rows. In every style, the first answers to the same ID.
func (b builder) byIndicator(kind Kind, build tableBuilder, newID func(words ...string) string) []Table {
	var tables []Table
	for _, indicators := range b.indicatorSets(kind) {
		t := build(indicators)
		if len(t.Rows) == 0 {
			continue
		}
		t.Kind, t.baseline = kind, b.column(b.Baseline)
		if !b.Style.Journal() || kind == Ranks {
			t.ID = newID(string(kind), t.ID)
			return []Table{t}
		}
		if len(tables) == 0 {
			t.sharedID = newID(string(kind), t.ID)
		}
		t.ID = newID(string(kind), t.ID, b.Indicators[indicators[0]].Name)
		tables = append(tables, t)
	}
	return tables
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

var notInID = regexp.MustCompile(`[^a-z0-9]+`)

func uniqueID(taken []string, name string) string {
	stem := notInID.ReplaceAllString(strings.ToLower(name), "-")
	// A sheet's name has at most 31 characters.
	stem = strings.Trim(stem[:min(len(stem), 27)], "-")
	id := stem
	for n := 2; slices.Contains(taken, id); n++ {
		id = fmt.Sprintf("%s-%d", stem, n)
	}
	return id
}

// indicatorList names one indicator, or all.
func (b builder) indicatorList(indicators []int) string {
	if len(indicators) == 1 {
		return b.Indicators[indicators[0]].Label
	}
	return b.IndicatorList()
}

// naming names the indicator in the title of a table that has no column for it.
func (b builder) naming(preposition string, indicators []int) string {
	if !b.Style.Journal() {
		return ""
	}
	return " " + preposition + " " + b.indicatorList(indicators)
}

// number shows a value that may be of any size.
func (b builder) number(x float64, digits int) Value {
	if b.Style.Journal() {
		return scientific(x, digits)
	}
	return rounded(x, digits)
}

func (b builder) centreName() string {
	if b.Options.Median {
		return "median"
	}
	return "mean"
}
