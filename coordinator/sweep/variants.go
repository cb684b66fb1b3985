package sweep

import (
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// variant is a column of the grid.
type variant struct {
	*v1.Variant
	settings     engine.Settings
	neighboursAt *yaml.Node
}

// family is an entry of variants. Each choice of a value from every list makes
// one variant.
type family struct {
	entry      mapping
	name, base string
	// fixed has the defaults, then the entry's single values.
	fixed []assignment
	lists [][]assignment
}

func (r *resolver) readVariants(f field, defaults []assignment) {
	// Names that differ only in case would be one file on some systems.
	lines := map[string]int{}
	made := 0
	for _, item := range r.list(f) {
		family, ok := r.readFamily(r.entry(item, variantEntry), defaults)
		if !ok {
			continue
		}
		if made += family.size(); made > maxVariants {
			r.errorf(item.at, "with this entry, there are more variants than the limit of %s", count(maxVariants))
			return
		}
		for _, v := range r.expand(family) {
			if line, taken := lines[strings.ToLower(v.Name)]; taken {
				r.errorf(item.at, "line %d already has a variant %q; give one of them another name", line, v.Name)
				break
			}
			lines[strings.ToLower(v.Name)] = item.at.Line
			r.variants = append(r.variants, v)
		}
	}
}

func (r *resolver) readFamily(entry mapping, defaults []assignment) (family, bool) {
	f := family{entry: entry, fixed: slices.Clone(defaults)}
	f.name, f.base = r.readIdentity(entry)
	sound, unnamed := f.base != "", f.name == ""
	if unnamed {
		f.name = f.base
	}
	for _, setting := range entry.fields {
		if setting.key == "name" || setting.key == "base" {
			continue
		}
		switch values := r.readSettingValues(setting); {
		case len(values) == 0:
			sound = false
		case setting.value.Kind == yaml.SequenceNode:
			f.lists = append(f.lists, values)
		default:
			f.fixed = append(f.fixed, values[0])
			if unnamed {
				f.name += " " + values[0].String()
			}
		}
	}
	return f, sound
}

// readIdentity returns no name if the entry gives none.
func (r *resolver) readIdentity(entry mapping) (name, base string) {
	var builtIn []string
	for _, v := range engine.Variants() {
		builtIn = append(builtIn, v.Name)
	}
	if entry.get("base").given() || !entry.get("name").given() {
		name, _ = r.label(entry.get("name"))
		base, _ = r.choice(r.required(entry, "base"), "variant", builtIn)
		return name, base
	}
	name, ok := r.label(entry.get("name"))
	if _, near := spelling.Nearest(name, builtIn); ok && !near && entry.node.Kind == yaml.MappingNode {
		r.errorf(entry.node, "%s is not a built-in variant, so it needs a base, such as base: moead", textfile.Quote(name))
	} else if ok {
		base, _ = r.choice(entry.get("name"), "variant", builtIn)
	}
	return base, base
}

func (f family) size() int {
	lengths := make([]int, len(f.lists))
	for i, list := range f.lists {
		lengths[i] = len(list)
	}
	return combinations(lengths...)
}

// combinations lists the choices from the lists. The last list varies fastest.
func (f family) combinations() [][]assignment {
	all := [][]assignment{nil}
	for _, list := range f.lists {
		var longer [][]assignment
		for _, start := range all {
			for _, value := range list {
				longer = append(longer, append(slices.Clip(start), value))
			}
		}
		all = longer
	}
	return all
}

// member makes the variant of one combination.
func (f family) member(chosen []assignment) variant {
	v := variant{Variant: &v1.Variant{Name: f.name, Base: f.base, Settings: map[string]string{}}, neighboursAt: f.entry.node}
	for _, a := range slices.Concat(f.fixed, chosen) {
		v.Settings[a.name] = a.value
		if a.name == "neighbours" {
			v.neighboursAt = a.at
		}
	}
	for _, a := range chosen {
		v.Family = f.name
		v.Name += " " + a.String()
		v.Swept = append(v.Swept, a.name)
	}
	// The base and each value were checked as they were read.
	v.settings, _ = applied(f.base, v.Settings)
	maps.DeleteFunc(v.Settings, func(name, _ string) bool {
		return !v.settings.Applies(name) && !slices.Contains(v.Swept, name)
	})
	return v
}

func (r *resolver) expand(f family) []variant {
	var variants []variant
	for _, chosen := range f.combinations() {
		v := f.member(chosen)
		if operator, ok := r.catalog.Operator(v.settings.Operator); ok {
			v.OperatorVersion = operator.Version
		}
		variants = append(variants, v)
	}
	r.checkEffects(f.entry, variants)
	return variants
}

// checkEffects refuses a setting that does nothing in any variant of its entry.
func (r *resolver) checkEffects(entry mapping, variants []variant) {
	for _, setting := range entry.fields {
		applies := func(v variant) bool { return v.settings.Applies(setting.key) }
		if setting.key != "name" && setting.key != "base" && !slices.ContainsFunc(variants, applies) {
			r.errorf(setting.at, "%s has no effect on this variant; %s", setting.key, whereItApplies(setting.key))
		}
	}
}
