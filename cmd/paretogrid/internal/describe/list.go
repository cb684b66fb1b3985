package describe

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// List names all that a sweep can, with a line for each family of problems and each algorithm.
func List(catalog *benchmarks.Catalog) string {
	var p page
	families, added := familiesOf(catalog)
	var suites, algorithms [][]string
	for _, f := range families {
		suites = append(suites, f.row())
	}
	p.section("Problems, by family; scalable ones take any number of objectives", suites)
	if len(added) > 0 {
		p.section("Added problems, "+sizesLegend, problemRows(added))
	}
	p.section("Variants of MOEA/D", moeadRows(catalog))
	var settings []string
	for _, setting := range engine.AllSettings() {
		settings = append(settings, setting.Name)
	}
	p.section("Their settings", [][]string{{strings.Join(settings, ", ")}})
	for _, algorithm := range catalog.Algorithms() {
		algorithms = append(algorithms, []string{algorithm.Name, algorithm.Summary})
	}
	p.section("Other algorithms", algorithms)
	p.lastSections(catalog)
	p.WriteString("\nFor more on a family or a name above: paretogrid list NAME. For everything: paretogrid list all\n")
	return p.String()
}

// everything has a line for each problem and each setting.
func (p *page) everything(catalog *benchmarks.Catalog) {
	p.section("Problems, "+sizesLegend, problemRows(catalog.Problems()))
	p.section("Variants of MOEA/D", moeadRows(catalog))
	p.section("Their settings", settingRows(engine.AllSettings()))
	p.section("Other algorithms, each with its settings; any variant may also set its own population", algorithmRows(catalog))
	p.lastSections(catalog)
}

func (p *page) lastSections(catalog *benchmarks.Catalog) {
	if operators := operatorRows(catalog); len(operators) > 0 {
		p.section("Added operators", operators)
	}
	p.section("Indicators", indicatorRows())
	p.section("Built-in sweeps", sweepRows())
}

// moeadVariants leaves out those whose names a user's algorithms have taken.
func moeadVariants(catalog *benchmarks.Catalog) []engine.NamedVariant {
	return slices.DeleteFunc(engine.Variants(), func(variant engine.NamedVariant) bool {
		_, taken := catalog.Algorithm(variant.Name)
		return taken
	})
}

// moeadRows cites a paper only at the first of its variants.
func moeadRows(catalog *benchmarks.Catalog) (rows [][]string) {
	paper := ""
	for _, variant := range moeadVariants(catalog) {
		summary := variant.Summary
		if variant.Citation != paper {
			paper, summary = variant.Citation, cited(variant.Title, variant.Citation, summary)
		}
		rows = append(rows, []string{variant.Name, summary})
	}
	return rows
}

// cited puts a title and its paper, if there are any, before a summary.
func cited(title, citation, summary string) string {
	if lead := strings.TrimSpace(cell.Traits{Title: title, Citation: citation}.Cited()); lead != "" {
		return lead + ": " + summary
	}
	return summary
}

func indicatorRows() [][]string {
	var rows [][]string
	for _, i := range indicator.Measured() {
		better := "smaller"
		if i.Maximised {
			better = "larger"
		}
		rows = append(rows, []string{i.Name, i.Summary + "; " + better + " is better"})
	}
	return rows
}

func algorithmRows(catalog *benchmarks.Catalog) [][]string {
	var rows [][]string
	for _, algorithm := range catalog.Algorithms() {
		rows = append(rows, []string{algorithm.Name, cited(algorithm.Title, algorithm.Citation, algorithm.Summary)})
		settings := algorithm.Settings()
		for _, row := range settingRows(settings[:len(algorithm.Parameters)]) {
			rows = append(rows, []string{"", "  " + row[0] + ": " + row[1]})
		}
		var shared []string
		for _, setting := range settings[len(algorithm.Parameters):] {
			shared = append(shared, setting.Name)
		}
		if len(shared) > 0 {
			rows = append(rows, []string{"", "  as above: " + strings.Join(shared, ", ")})
		}
	}
	return rows
}

func settingRows(settings []engine.Setting) [][]string {
	var rows [][]string
	for _, setting := range settings {
		summary := setting.Summary
		if len(setting.Choices) > 0 {
			summary += ": " + strings.Join(setting.Choices, ", ")
		}
		rows = append(rows, []string{setting.Name, summary})
	}
	return rows
}

func operatorRows(catalog *benchmarks.Catalog) [][]string {
	var rows [][]string
	for _, operator := range catalog.Operators() {
		rows = append(rows, []string{operator.Name, operator.Summary})
	}
	return rows
}

func sweepRows() [][]string {
	var rows [][]string
	for _, name := range sweeps.Names() {
		text, _ := sweeps.Text(name)
		firstLine, _, _ := strings.Cut(string(text), "\n")
		rows = append(rows, []string{name, strings.TrimPrefix(firstLine, "# ")})
	}
	return rows
}

//go:embed starter.yaml
var starter string

// SweepFile returns a built-in sweep's file, or for no name one to start from.
func SweepFile(name string) (string, error) {
	if name == "" {
		return starter, nil
	}
	found, _ := spelling.Find(name, sweeps.Names())
	text, ok := sweeps.Text(found)
	if !ok {
		return "", badinput.Errorf("%s", spelling.Unknown("built-in sweep", name, sweeps.Names()))
	}
	return string(text), nil
}
