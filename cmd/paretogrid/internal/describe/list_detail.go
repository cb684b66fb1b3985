package describe

import (
	"cmp"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// topic is something that list can say more of.
type topic struct {
	// The first name is the usual one.
	names []string
	write func(*page)
}

// Detail describes everything that has the name, in any of its spellings.
func Detail(catalog *benchmarks.Catalog, name string) (string, error) {
	var p page
	var known []string
	for _, t := range topics(catalog) {
		known = append(known, t.names[0])
		if _, found := spelling.Find(name, t.names); found && name != "" {
			t.write(&p)
		}
	}
	if p.Len() > 0 {
		return p.String(), nil
	}
	if nearest, near := spelling.Nearest(name, known); near {
		return "", badinput.Errorf("nothing is called %.100q; did you mean %q?", name, nearest)
	}
	return "", badinput.Errorf("nothing is called %.100q; paretogrid list prints the names", name)
}

func topics(catalog *benchmarks.Catalog) []topic {
	var all []topic
	add := func(write func(*page), names ...string) { all = append(all, topic{names, write}) }
	add(func(p *page) { p.everything(catalog) }, "all")
	for _, problem := range catalog.Problems() {
		add(func(p *page) { p.problem(problem) }, problem.Name)
	}
	families, _ := familiesOf(catalog)
	for _, f := range families {
		ranges := slices.DeleteFunc(f.ranges(), func(name string) bool { _, single := catalog.Problem(name); return single })
		add(func(p *page) { p.section(f[0].Family+" ("+f[0].Citation+"), "+sizesLegend, problemRows(f)) }, append([]string{f[0].Family}, ranges...)...)
	}
	for _, variant := range moeadVariants(catalog) {
		add(func(p *page) {
			p.section(cited(variant.Title, variant.Citation, variant.Summary), settingRows(engine.AllSettings()))
		}, variant.Name, variant.Title)
	}
	for _, algorithm := range catalog.Algorithms() {
		add(func(p *page) { p.algorithm(algorithm) }, algorithm.Name, algorithm.Title)
	}
	eachRow := func(heading string, rows [][]string) {
		for _, row := range rows {
			add(func(p *page) { p.section(heading, [][]string{row}) }, row[0])
		}
	}
	eachRow("Setting", settingRows(engine.AllSettings()))
	eachRow("Added operator", operatorRows(catalog))
	eachRow("Indicator", indicatorRows())
	eachRow("Built-in sweep, which init prints", sweepRows())
	return all
}

func (p *page) algorithm(algorithm engine.Algorithm) {
	rows := settingRows(algorithm.Settings())
	population := "by default the problem's"
	if algorithm.Lattice {
		population += "; the size of a weight lattice"
	}
	p.section(cited(cmp.Or(algorithm.Title, algorithm.Name), algorithm.Citation, algorithm.Summary), append(rows, []string{"population", population}))
}
