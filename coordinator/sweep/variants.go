package sweep

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// variant is a column of the grid.
type variant struct {
	*v1.Variant
	base base
	// effective has those of its settings that have an effect.
	effective map[string]string
	// neighboursAt is nil unless that is set.
	neighboursAt, populationAt *yaml.Node
}

// family is an entry of variants. Each choice of a value from every list makes
// one variant.
type family struct {
	entry       mapping
	name, latex string
	base        base
	// settings has the entry's keys that are settings of its base.
	settings []field
	// fixed has the defaults, then the entry's single values.
	fixed []assignment
	lists [][]assignment
}

func (r *resolver) readVariants(f field, defaults []field) {
	// Names that differ only in case would be one file on some systems.
	lines := map[string]int{}
	made, entry := 0, r.withAlgorithms(variantEntry)
	for _, item := range r.list(f) {
		family, ok := r.readFamily(r.entry(item, entry), defaults)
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

func (r *resolver) readFamily(entry mapping, defaults []field) (family, bool) {
	before := r.failures
	f := family{entry: entry, latex: r.readLaTeX(entry.get("latex"))}
	f.name, f.base = r.readIdentity(entry)
	r.checkOwnKeys(entry, f.base)
	unnamed := f.name == ""
	if unnamed {
		f.name = f.base.name
	}
	add := func(key field, read func(field) (assignment, bool)) {
		switch values := r.readValues(key, read); {
		case len(values) == 0:
		case key.value.Kind == yaml.SequenceNode:
			f.lists = append(f.lists, values)
		default:
			f.fixed = append(f.fixed, values[0])
			if unnamed {
				f.name += " " + values[0].String()
			}
		}
	}
	readSetting := func(key field) (assignment, bool) { return r.readSetting(f.base, key) }
	for _, key := range defaults {
		if f.base.takesDefault(key) {
			value, _ := readSetting(key)
			f.fixed = append(f.fixed, value)
		}
	}
	for _, key := range r.settingFields(entry, f.base) {
		switch _, has := f.base.setting(key.key); {
		case key.key == "parameters":
			for _, parameter := range r.parameterFields(key) {
				add(parameter, r.readParameter)
			}
		case key.key == populationKey:
			add(key, r.readPopulation)
		case has:
			f.settings = append(f.settings, key)
			add(key, readSetting)
		case f.base.name != "":
			r.errorf(key.at, "%s", f.base.lacks(key.key))
		}
	}
	return f, f.base.name != "" && r.failures == before
}

// settingFields returns the keys of an entry that give values. The parameters of an
// algorithm added in Go are its settings, in either place.
func (r *resolver) settingFields(entry mapping, b base) (fields []field) {
	for _, f := range entry.fields {
		switch {
		case slices.Contains(identityKeys, f.key):
		case f.key == "parameters" && b.origin() == cell.Go:
			for _, inner := range r.nested(f, section{"under parameters", append(b.settingNames(), populationKey)}).fields {
				if twice := entry.get(inner.key); twice.given() {
					r.errorf(inner.at, "%s is given twice; the other is on line %d", inner.key, twice.at.Line)
				}
				fields = append(fields, inner)
			}
		default:
			fields = append(fields, f)
		}
	}
	return fields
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
func (r *resolver) member(f family, chosen []assignment) variant {
	v := variant{Variant: &v1.Variant{Name: f.name, Latex: f.latex, Settings: cell.SweepDefaults(f.base.Method), Parameters: map[string]string{}}, base: f.base, populationAt: f.entry.node}
	method := f.base.Traits()
	v.Base, v.Algorithm, v.AlgorithmVersion = method.Base, method.Part.Name, method.Part.Version
	v.Fingerprinted = method.Part.Origin == cell.Outside && !f.entry.get("version").given()
	for _, a := range slices.Concat(f.fixed, chosen) {
		v.assign(a)
	}
	for _, a := range chosen {
		v.Family = f.name
		v.Name += " " + a.String()
		v.Swept = append(v.Swept, a.name)
	}
	effective, operatorName := f.base.Effective(v.Settings)
	v.effective = effective
	maps.DeleteFunc(v.Settings, func(name, _ string) bool { return effective[name] == "" && !slices.Contains(v.Swept, name) })
	if operator, ok := r.catalog.Operator(operatorName); ok {
		v.OperatorVersion = operator.Version
	}
	return v
}

func (v *variant) assign(a assignment) {
	switch {
	case a.parameter:
		v.Parameters[a.name] = a.value
	case a.name == populationKey:
		population, _ := strconv.ParseUint(a.value, 10, 32) // It was checked as it was read.
		v.Population, v.populationAt = uint32(population), a.at
	default:
		v.Settings[a.name] = a.value
		if a.name == "neighbours" {
			v.neighboursAt = a.at
		}
	}
}

// expand also refuses a setting that does nothing in any variant of its entry.
func (r *resolver) expand(f family) []variant {
	var variants []variant
	for _, chosen := range f.combinations() {
		v := r.member(f, chosen)
		if len(parametersText(v.Parameters)) > maxParameterBytes {
			r.errorf(f.entry.place("parameters"), "a variant's parameters take more than the limit of %s bytes", count(maxParameterBytes))
			return nil
		}
		variants = append(variants, v)
	}
	for _, setting := range f.settings {
		if !slices.ContainsFunc(variants, func(v variant) bool { return v.effective[setting.key] != "" }) {
			r.errorf(setting.at, "%s has no effect on this variant; %s", setting.key, whereItApplies(setting.key))
		}
	}
	return variants
}
