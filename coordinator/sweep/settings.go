package sweep

import (
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/engine"
)

// assignment is a valid value, in its clean spelling: of a setting, of the
// population, or of an outside program's parameter.
type assignment struct {
	name, value string
	at          *yaml.Node
	parameter   bool
}

func (a assignment) String() string {
	if a.parameter {
		return a.name + "=" + shownParameter(a.value)
	}
	return a.name + "=" + a.value
}

// readDefaults returns the keys of defaults. Each variant that takes one reads its value.
func (r *resolver) readDefaults(f field) (defaults []field) {
	for _, setting := range r.nested(f, r.withAlgorithms(defaultsSection)).fields {
		before := r.failures
		if setting.value.Kind == yaml.SequenceNode {
			r.errorf(setting.value, "defaults take single values; a list belongs in an entry of variants")
		} else if plainBase.takesDefault(setting) {
			r.readSetting(plainBase, setting)
		}
		if r.failures == before {
			defaults = append(defaults, setting)
		}
	}
	return defaults
}

// readValues reads a key of a variant entry, which may have a list.
func (r *resolver) readValues(f field, read func(field) (assignment, bool)) []assignment {
	var values []assignment
	seen := map[string]bool{}
	for _, item := range r.list(f) {
		switch value, ok := read(item); {
		case !ok:
		case seen[value.value]:
			r.errorf(item.value, "%s lists %s twice", f.key, value.value)
		default:
			seen[value.value] = true
			values = append(values, value)
		}
	}
	return values
}

func (r *resolver) readSetting(b base, f field) (assignment, bool) {
	setting, _ := b.setting(f.key)
	value, ok := r.settingText(f, setting)
	if !ok {
		return assignment{}, false
	}
	value, err := b.Check(f.key, value)
	if err != nil {
		r.errorf(f.value, "%v", err)
	}
	return assignment{name: f.key, value: value, at: f.value}, err == nil
}

func (r *resolver) settingText(f field, setting engine.Setting) (string, bool) {
	switch {
	case setting.Numeric:
		value, ok := r.number(f)
		return strconv.FormatFloat(value, 'g', -1, 64), ok
	case len(setting.Choices) > 0:
		return r.choice(f, f.key, setting.Choices)
	}
	operators := []string{engine.SBX, engine.DE}
	for _, operator := range r.catalog.Operators() {
		operators = append(operators, operator.Name)
	}
	return r.choice(f, f.key, operators)
}

// whereItApplies completes the refusal of a setting that would do nothing.
func whereItApplies(name string) string {
	switch name {
	case "theta":
		return "it needs a PBI scalarizer"
	case "crossoverIndex", "crossoverProbability":
		return "it needs operator: sbx"
	case "deScale", "deRate":
		return "it needs operator: de"
	case "alpha", "record":
		return "it needs a variant with memory, such as type1-2"
	case "etaShared":
		return "it needs a variant of type 2 or 3"
	case "alphaShared":
		return "it needs a variant such as type2-2 or type3-2"
	}
	return "it needs the move operator: a base such as type1-1, or a scope"
}
