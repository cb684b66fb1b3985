package sweep

import (
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// section is a kind of mapping in a sweep file, and the keys that it takes.
type section struct {
	where string
	keys  []string
}

var (
	topLevel = section{"at the top level", []string{
		"name", "runs", "seed", "paired", "baseline", "indicators", "scoreEvery", "hypervolume", "defaults", "variants", "problems",
		"style", "curves",
	}}
	problemEntry = section{"in an entry of problems", []string{
		"name", "objectives", "dimensions", "population", "evaluations", "hypervolume", "bounds", "version", "front",
		"parameters", "constraints", "objectiveNames", "maximise", "onFailure", "onCrash",
	}}
	// identityKeys say which variant an entry is, where its other keys give values.
	identityKeys    = []string{"name", "base", "algorithm", "version", "latex"}
	variantEntry    = section{"in an entry of variants", slices.Concat(identityKeys, []string{populationKey, "parameters"}, settingNames())}
	defaultsSection = section{"in defaults or an entry of variants", settingNames()}
	volumeSection   = section{"under hypervolume", []string{"reference", "normalise", "ideal", "nadir", "samples", "estimate", "convention"}}
)

func settingNames() []string {
	var names []string
	for _, setting := range engine.AllSettings() {
		names = append(names, setting.Name)
	}
	return names
}

// field is a key with its value, or one item of a key's list.
type field struct {
	// key is in its clean spelling, and at is its place.
	key       string
	at, value *yaml.Node
}

func (f field) given() bool { return f.value != nil }

// mapping holds the valid keys of a section, in the file's order.
type mapping struct {
	node   *yaml.Node
	fields []field
}

func (m mapping) get(key string) field {
	for _, f := range m.fields {
		if f.key == key {
			return f
		}
	}
	return field{key: key, at: m.node}
}

// place is where a key's value is, or would have to be added.
func (m mapping) place(key string) *yaml.Node {
	if f := m.get(key); f.given() {
		return f.value
	}
	return m.node
}

// mapping reads a node that is known to be one.
func (d *diagnostics) mapping(node *yaml.Node, s section) mapping {
	m := mapping{node: node}
	var merged []field
	for pair := range slices.Chunk(node.Content, 2) {
		at, value := pair[0], target(pair[1])
		if at.ShortTag() == "!!merge" {
			merged = append(merged, d.merge(field{"<<", at, value}, s)...)
			continue
		}
		key, ok := d.key(at, s)
		if earlier := m.get(key); earlier.given() {
			d.errorf(at, "%s is given twice; the first is on line %d", key, earlier.at.Line)
		} else if ok {
			m.fields = append(m.fields, field{key, at, value})
		}
	}
	for _, f := range merged {
		if !m.get(f.key).given() {
			m.fields = append(m.fields, f)
		}
	}
	return m
}

// merge returns the fields that YAML's "<<" brings in.
func (d *diagnostics) merge(f field, s section) []field {
	var fields []field
	for _, item := range d.list(f) {
		fields = append(fields, d.nested(item, s).fields...)
	}
	return fields
}

// nested reads a key whose value is a mapping, which may be absent or empty.
func (d *diagnostics) nested(f field, s section) mapping {
	switch {
	case !f.given() || isNull(f.value):
	case f.value.Kind == yaml.MappingNode:
		return d.mapping(f.value, s)
	default:
		d.errorf(f.value, "%s takes keys and values, such as {%s: ...}", f.key, s.keys[0])
	}
	return mapping{node: f.at}
}

// entry reads an item of variants or problems, where a bare name will do.
func (d *diagnostics) entry(item field, s section) mapping {
	if item.value.Kind == yaml.MappingNode {
		return d.mapping(item.value, s)
	}
	return mapping{item.value, []field{{"name", item.value, item.value}}}
}

// required returns a key, and reports its absence unless a slip explains it.
func (d *diagnostics) required(m mapping, key string) field {
	f := m.get(key)
	if f.given() {
		return f
	}
	for pair := range slices.Chunk(m.node.Content, 2) {
		if _, slip := spelling.Nearest(pair[0].Value, []string{key}); slip && len(d.errors) > 0 {
			d.failures++
			return f
		}
	}
	d.errorf(m.node, "the key %q is missing", key)
	return f
}

// refusedKeys are keys that users have reason to try, with why there are none.
var refusedKeys = []struct {
	pattern *regexp.Regexp
	reason  string
}{
	{regexp.MustCompile(`command|cmd|exec|^script|shell|program|evaluator|entrypoint|^(run|args?|argv|python|binary)$`),
		"a sweep never names a command; give it to run or worker as --problem NAME=COMMAND or --algorithm NAME=COMMAND"},
	{regexp.MustCompile(`constr`), "write constraints: N in an entry of problems, for N values that are at most 0 where a solution is feasible"},
	{regexp.MustCompile(`^(lower|upper)`), "write bounds: [lower, upper], or a list of such pairs"},
	{regexp.MustCompile(`^\d+$`), "a comma ends a value here; write numbers as 0.5 or 10000, and lists as [1, 2]"},
	{regexp.MustCompile(`:`), "put a space after the colon"},
}

// key returns the clean spelling of a key, or says what is wrong with it.
func (d *diagnostics) key(at *yaml.Node, s section) (string, bool) {
	if d.errors.full() {
		d.failures++
		return "", false
	}
	text := target(at).Value
	if key, ok := spelling.Find(text, s.keys); ok {
		return key, true
	}
	for _, other := range []section{topLevel, problemEntry, defaultsSection, variantEntry, volumeSection} {
		if key, ok := spelling.Find(text, other.keys); ok {
			d.errorf(at, "%s belongs %s", key, other.where)
			return "", false
		}
	}
	if d.leadToKey(at, text, s) {
		return "", false
	}
	folded := spelling.Fold(text)
	for _, refused := range refusedKeys {
		// "run" is a slip where there is a key "runs".
		if refused.pattern.MatchString(folded) && !slices.Contains(s.keys, folded+"s") {
			d.errorf(at, "unknown key %s: %s", textfile.Quote(text), refused.reason)
			return "", false
		}
	}
	d.unknown(at, "key", text, s.keys)
	return "", false
}
