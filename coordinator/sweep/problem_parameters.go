package sweep

import (
	"maps"

	"go.yaml.in/yaml/v3"
)

// parameterSet has one value, as JSON, for each parameter of an entry of problems.
type parameterSet map[string]string

// readParameterSets returns every choice from the parameters' lists, or one set more than the limit.
// Without parameters, there is one empty set.
func (r *resolver) readParameterSets(f field) []parameterSet {
	sets := []parameterSet{{}}
	for _, parameter := range r.parameterFields(f) {
		var values []string
		for _, item := range r.list(parameter) {
			if a, ok := r.readParameter(item); ok {
				values = append(values, a.value)
			}
		}
		var grown []parameterSet
		for _, set := range sets {
			for _, value := range values[:min(len(values), maxInstances+1-len(grown))] {
				next := maps.Clone(set)
				next[parameter.key] = value
				grown = append(grown, next)
			}
		}
		sets = grown
	}
	return sets
}

// withParameters returns the form of a problem that a set chooses.
func (r *resolver) withParameters(p problem, objectives int, set parameterSet, at *yaml.Node) (problem, bool) {
	var err error
	if p.Definition, p.parameters, err = p.With(objectives, set); err != nil {
		r.errorf(at, "%v", err)
	}
	return p, err == nil
}
