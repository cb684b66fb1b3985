// Package display has what the dashboard and reports must show alike: the
// customary names of problems and algorithms, and the looks of curves. Files
// for programs keep the names that sweep files use.
package display

import (
	"strings"
	"sync"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

var methodTitles = sync.OnceValue(func() map[string]string {
	titles := map[string]string{}
	for _, variant := range engine.Variants() {
		titles[variant.Name] = variant.Title
	}
	for _, algorithm := range rivals.All() {
		titles[algorithm.Name] = algorithm.Title
	}
	return titles
})

// problemTitles has each built-in problem's title by its name, and stems has both without their final number.
var problemTitles = sync.OnceValues(func() (titles, stems map[string]string) {
	titles, stems = map[string]string{}, map[string]string{}
	for _, problem := range builtIn().Problems() {
		titles[problem.Name] = problem.Title
		if stem := stemOf(problem.Name); stem != problem.Name {
			stems[stem] = stemOf(problem.Title)
		}
	}
	return titles, stems
})

func stemOf(name string) string { return strings.TrimRight(name, "0123456789") }

// Problem returns the customary form of a built-in problem's name, such as "C1-DTLZ1",
// also with parameters after it, or with another final number or none. Any other name stays as it is.
func Problem(name string) string {
	titles, stems := problemTitles()
	if plain := PlainProblem(name); titles[plain] != "" {
		return titles[plain] + name[len(plain):]
	}
	if stem := stemOf(name); stems[stem] != "" {
		return stems[stem] + name[len(stem):]
	}
	return name
}

// Instance names an instance's problem. A user's own keeps its name, even one that a built-in problem has too.
func Instance(instance *v1.Instance) string {
	if cell.Problem(instance).Own() {
		return cell.ProblemName(instance)
	}
	return Problem(cell.ProblemName(instance))
}

var builtIn = sync.OnceValue(benchmarks.NewCatalog)

// PlainProblem takes a built-in problem's parameters off its name: "wfg4" for "wfg4 k=4". Any other name stays as it is.
func PlainProblem(name string) string {
	plain, parameters := cell.CutParameters(name)
	for parameter := range parameters {
		if definition, _ := builtIn().Problem(strings.ToLower(plain)); definition.Parameters()[parameter] == "" {
			return name
		}
	}
	return plain
}

// Algorithm returns the customary form of a name that is a built-in variant's,
// alone or with settings after it as in "nsga2 population=100". Any other stays as it is.
func Algorithm(name string) string {
	base, rest, _ := strings.Cut(name, " ")
	customary, known := methodTitles()[base]
	if !known || rest != "" && !strings.Contains(rest, "=") && !strings.HasPrefix(rest, "[") {
		return name
	}
	return customary + name[len(base):]
}

// Variants names the columns of a table. A name that the user chose stays as it
// is, and so does one whose customary form another column has.
func Variants(variants []*v1.Variant) []string {
	taken := map[string]bool{}
	for _, variant := range variants {
		taken[variant.GetName()] = true
	}
	names := make([]string, len(variants))
	for i, variant := range variants {
		names[i] = variant.GetName()
		first, _, _ := strings.Cut(names[i], " ")
		if customary := Algorithm(names[i]); first == variant.GetBase() && !taken[customary] {
			names[i] = customary
		}
	}
	return names
}
