package sweep

import (
	"errors"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/engine"
)

// assignment is a valid value of a setting, in its clean spelling.
type assignment struct {
	name, value string
	at          *yaml.Node
}

func (a assignment) String() string { return a.name + "=" + a.value }

func (r *resolver) readDefaults(f field) []assignment {
	var defaults []assignment
	for _, setting := range r.nested(f, defaultsSection).fields {
		if setting.value.Kind == yaml.SequenceNode {
			r.errorf(setting.value, "defaults take single values; a list belongs in an entry of variants")
		} else if value, ok := r.readSetting(setting); ok {
			defaults = append(defaults, value)
		}
	}
	return defaults
}

// readSettingValues reads a setting of a variant entry, which may be a list.
func (r *resolver) readSettingValues(f field) []assignment {
	var values []assignment
	seen := map[string]bool{}
	for _, item := range r.list(f) {
		switch value, ok := r.readSetting(item); {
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

var allSettings = engine.AllSettings()

func (r *resolver) readSetting(f field) (assignment, bool) {
	setting := allSettings[slices.IndexFunc(allSettings, func(s engine.Setting) bool { return s.Name == f.key })]
	value, ok := r.settingText(f, setting)
	if !ok {
		return assignment{}, false
	}
	if err := new(engine.Settings).Set(f.key, value); err != nil {
		r.errorf(f.value, "%v", err)
		return assignment{}, false
	}
	return assignment{f.key, value, f.value}, true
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

// applied returns a built-in variant with settings changed.
func applied(base string, changes map[string]string) (engine.Settings, error) {
	settings, err := engine.Variant(base)
	for name, value := range changes {
		err = errors.Join(err, settings.Set(name, value))
	}
	return settings, err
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

// checkNeighbours makes the one check that needs both a variant and a problem.
func (r *resolver) checkNeighbours() {
	if len(r.rows) == 0 {
		return
	}
	smallest := slices.MinFunc(r.rows, func(a, b row) int { return int(a.Population) - int(b.Population) })
	for _, v := range r.variants {
		if _, err := v.settings.Resolve(int(smallest.Population), int(smallest.Dimension)); err != nil {
			r.errorf(v.neighboursAt, "%v (for %s on line %d)", err, smallest.Problem, smallest.entry.node.Line)
		}
	}
}
