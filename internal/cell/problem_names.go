package cell

import (
	"maps"
	"slices"
	"strings"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// ProblemName is what tables and files call an instance's problem. Parameters are part
// of it, as in "wfg4 k=4", so that no reader takes those runs for the plain problem's.
func ProblemName(instance *v1.Instance) string {
	return WithParameters(instance.GetProblem(), instance.GetParameters())
}

// WithParameters writes parameters after a problem's name.
func WithParameters(problem string, parameters map[string]string) string {
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		problem += " " + name + "=" + parameters[name]
	}
	return problem
}

// CutParameters undoes WithParameters. It leaves whole a text that ends in none.
func CutParameters(text string) (problem string, parameters map[string]string) {
	parameters = map[string]string{}
	for {
		at := strings.LastIndexByte(text, ' ')
		name, value, found := strings.Cut(text[at+1:], "=")
		if _, repeated := parameters[name]; at <= 0 || !found || name == "" || repeated {
			return text, parameters
		}
		text, parameters[name] = text[:at], value
	}
}
