package sweep

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// base is what an entry of variants runs: a variant of MOEA/D, an algorithm of the
// catalog, or that of an outside program. Its name is empty if it was refused.
type base struct {
	name string
	// algorithm is nil for MOEA/D. An outside program's has only a name and a version.
	algorithm *engine.Algorithm
	outside   bool
}

// algorithmSettings lists the names of settings that only the catalog's algorithms have.
func algorithmSettings(catalog *benchmarks.Catalog) (names []string) {
	for _, algorithm := range catalog.Algorithms() {
		for _, p := range algorithm.Parameters {
			if !slices.Contains(defaultsSection.keys, p.Name) && !slices.Contains(names, p.Name) {
				names = append(names, p.Name)
			}
		}
	}
	return names
}

// withAlgorithms returns a section that also takes the settings of the catalog's algorithms.
func (r *resolver) withAlgorithms(s section) section {
	s.keys = slices.Concat(s.keys, algorithmSettings(r.catalog))
	return s
}

func (r *resolver) baseNames() (names []string) {
	for _, v := range engine.Variants() {
		names = append(names, v.Name)
	}
	for _, algorithm := range r.catalog.Algorithms() {
		names = append(names, algorithm.Name)
	}
	return names
}

// readIdentity returns no name if the entry gives none.
func (r *resolver) readIdentity(entry mapping) (name string, b base) {
	name, _ = r.label(entry.get("name"))
	switch algorithm := entry.get("algorithm"); {
	case algorithm.given() && entry.get("base").given():
		r.errorf(algorithm.at, "a variant has either a base or an algorithm, not both")
		return name, base{}
	case algorithm.given():
		return name, r.readAlgorithm(entry)
	case entry.get("base").given() || !entry.get("name").given():
		return name, r.readBase(r.required(entry, "base"))
	case name == "":
		return "", base{}
	}
	_, known := r.findBase(name)
	if _, near := spelling.Nearest(name, r.baseNames()); !known && !near && entry.node.Kind == yaml.MappingNode {
		r.errorf(entry.node, "%s is not a built-in variant, so it needs a base, such as base: moead, or an algorithm and a version", textfile.Quote(name))
		return "", base{}
	}
	b = r.readBase(entry.get("name"))
	return b.name, b
}

func (r *resolver) readBase(f field) base {
	text, ok := r.text(f)
	b, found := r.findBase(text)
	if ok && !found {
		r.unknown(f.value, "variant", text, r.baseNames())
	}
	return b
}

// romanNames are how papers write two of the names, folded.
var romanNames = map[string]string{"nsgaii": "nsga2", "nsgaiii": "nsga3"}

func (r *resolver) findBase(text string) (base, bool) {
	name, found := spelling.Find(text, r.baseNames())
	if !found {
		name, found = romanNames[spelling.Fold(text)]
	}
	if algorithm, ok := r.catalog.Algorithm(name); ok {
		return base{name: name, algorithm: &algorithm}, true
	}
	return base{name: name}, found
}

// readAlgorithm reads the key "algorithm". A version makes it an outside program's,
// even with a built-in name, unless the user has added one of that name in Go.
func (r *resolver) readAlgorithm(entry mapping) base {
	text, ok := r.text(entry.get("algorithm"))
	if !ok {
		return base{}
	}
	b, found := r.findBase(text)
	if found && (!entry.get("version").given() || b.added()) {
		return b
	}
	name := strings.ToLower(text)
	switch version, ok := r.label(entry.get("version")); {
	case !validProblemName.MatchString(name):
		r.errorf(entry.place("algorithm"), "an algorithm's name is a letter, then up to 62 of a-z, 0-9, '_', '.' and '-', got %s", textfile.Quote(text))
	case !entry.get("version").given():
		r.errorf(entry.node, `%s is not built in, so it needs the version that its program names, such as version: "1"`, name)
	case ok:
		return base{name, &engine.Algorithm{Name: name, Version: version}, true}
	}
	return base{}
}

// added reports whether the user has added the algorithm in Go.
func (b base) added() bool { return b.algorithm != nil && b.algorithm.Version != "" && !b.outside }

// checkOwnKeys refuses a version or parameters that the base has no use for.
func (r *resolver) checkOwnKeys(entry mapping, b base) {
	if b.outside || b.name == "" {
		return
	}
	if !b.added() {
		for _, key := range []string{"version", "parameters"} {
			if f := entry.get(key); f.given() {
				r.errorf(f.at, "%s is for an algorithm of your own; %s is built in, and takes its settings beside base", key, b.name)
			}
		}
	} else if version, ok := r.label(entry.get("version")); ok && version != b.algorithm.Version {
		r.errorf(entry.place("version"), "this program has version %q of %s, not %q", b.algorithm.Version, b.name, version)
	}
}

func (b base) settings() []engine.Setting {
	if b.algorithm == nil {
		return allSettings
	}
	return b.algorithm.Settings()
}

func (b base) setting(name string) (engine.Setting, bool) {
	settings := b.settings()
	if i := slices.IndexFunc(settings, func(s engine.Setting) bool { return s.Name == name }); i >= 0 {
		return settings[i], true
	}
	return engine.Setting{}, false
}

func (b base) settingNames() (names []string) {
	for _, setting := range b.settings() {
		names = append(names, setting.Name)
	}
	return names
}

// lacks says why a setting of another algorithm is refused.
func (b base) lacks(name string) string {
	switch {
	case b.outside:
		return fmt.Sprintf("%s is no setting of an outside program; to pass it on, write parameters: {%[1]s: ...}", name)
	case b.algorithm == nil:
		return fmt.Sprintf("%s is a setting of another algorithm, and has no effect on %s", name, b.name)
	}
	return fmt.Sprintf("%s has no effect on %s, which takes %s", name, b.name, strings.Join(append(b.settingNames(), "population"), ", "))
}

// check returns a setting's value in its clean spelling.
func (b base) check(name, value string) (string, error) {
	if b.algorithm == nil {
		return value, new(engine.Settings).Set(name, value)
	}
	return b.algorithm.Check(name, value)
}

// effective returns those of the valid settings that have an effect, given the
// others, and the operator that results.
func (b base) effective(given map[string]string) (settings map[string]string, operator string) {
	applies := func(name string) bool { return b.algorithm.Applies(name, given) }
	if b.algorithm == nil {
		moead, _ := applied(b.name, given)
		applies, operator = moead.Applies, moead.Operator
	} else if b.algorithm.Crosses {
		operator = given["operator"]
	}
	settings = maps.Clone(given)
	maps.DeleteFunc(settings, func(name, _ string) bool { return !applies(name) })
	return settings, operator
}

// takesDefault reports whether a key of defaults is meant for the base. A name that
// MOEA/D has keeps that meaning, so its alpha never sets an added algorithm's alpha.
func (b base) takesDefault(f field) bool {
	if _, has := b.setting(f.key); !has || b.algorithm == nil {
		return has
	}
	if slices.ContainsFunc(b.algorithm.Parameters, func(p engine.Parameter) bool { return p.Name == f.key }) {
		return !slices.Contains(defaultsSection.keys, f.key)
	}
	return f.key != "operator" || spelling.Fold(f.value.Value) != engine.DE
}
