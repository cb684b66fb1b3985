// Package display has what the dashboard and reports must show alike: the
// customary names of problems and algorithms, and the looks of curves. Files
// for programs keep the names that sweep files use.
package display

import (
	"regexp"
	"strings"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// algorithms has the built-in variants as papers write them.
var algorithms = map[string]string{
	"moead": "MOEA/D", "moead-de": "MOEA/D-DE",
	"type1-1": "Type1-1", "type1-2": "Type1-2", "type1-2*": "Type1-2*",
	"type2-1": "Type2-1", "type2-2": "Type2-2", "type3-1": "Type3-1", "type3-2": "Type3-2",
	"nsga2": "NSGA-II", "nsga3": "NSGA-III", "spea2": "SPEA2", "ibea": "IBEA", "rvea": "RVEA",
	"sms-emoa": "SMS-EMOA", "lmocso": "LMOCSO", "lsmof": "LSMOF",
}

// suites matches the built-in problems, and their families: names without the final number.
var suites = regexp.MustCompile(`^(?:mdmp(?:-2d)?|(?:zdt|wfg|lsmop|mw|(?:[isc]|c[123]-|minus-)?dtlz)\d*)$`)

// Problem returns the customary form of a built-in problem's or family's name,
// such as "C1-DTLZ1", and any other name as it is.
func Problem(name string) string {
	if !suites.MatchString(name) {
		return name
	}
	return strings.Replace(strings.ToUpper(name), "MINUS", "Minus", 1)
}

// Instance names an instance's problem. A user's own keeps its name, even one that a built-in problem has too.
func Instance(instance *v1.Instance) string {
	if instance.GetVersion() != "" || instance.GetDeclaration() != nil {
		return instance.GetProblem()
	}
	return Problem(instance.GetProblem())
}

// Algorithm returns the customary form of a name that is a built-in variant's,
// alone or with settings after it as in "nsga2 population=100". Any other stays as it is.
func Algorithm(name string) string {
	base, rest, _ := strings.Cut(name, " ")
	customary, known := algorithms[base]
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
