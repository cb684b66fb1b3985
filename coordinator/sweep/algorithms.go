package sweep

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/released"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// base is what an entry of variants runs. Its name is empty if it was refused.
type base struct {
	cell.Method
	name string
}

func newBase(method cell.Method) base { return base{method, method.Traits().Name()} }

var (
	plainBase = newBase(cell.MOEAD{Base: "moead"})
	// refused has MOEA/D's settings, so that the rest of its entry is still checked.
	refused = base{Method: plainBase.Method}
)

func (b base) origin() cell.Origin { return b.Traits().Part.Origin }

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

// readIdentity returns no name if the entry gives none.
func (r *resolver) readIdentity(entry mapping) (name string, b base) {
	name, _ = r.label(entry.get("name"))
	switch algorithm := entry.get("algorithm"); {
	case algorithm.given() && entry.get("base").given():
		r.errorf(algorithm.at, "a variant has either a base or an algorithm, not both")
		return name, refused
	case algorithm.given():
		return name, r.readAlgorithm(entry)
	case entry.get("base").given() || !entry.get("name").given():
		return name, r.readBase(r.required(entry, "base"))
	case name == "":
		return "", refused
	}
	_, known := r.findBase(name)
	if _, near := spelling.Nearest(name, r.baseNames()); !known && !near && entry.node.Kind == yaml.MappingNode {
		r.errorf(entry.node, "%s is not a built-in variant, so it needs a base, such as base: moead, or an algorithm", textfile.Quote(name))
		return "", refused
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

// readAlgorithm reads the key "algorithm". It names an outside program's, unless the user has
// added one of that name in Go, or it has no version and was built in before versions could be left out.
func (r *resolver) readAlgorithm(entry mapping) base {
	text, ok := r.text(entry.get("algorithm"))
	if !ok {
		return refused
	}
	b, found := r.findBase(text)
	versioned := entry.get("version").given()
	if found && (b.origin() == cell.Go || !versioned && slices.Contains(released.Methods, b.name)) {
		return b
	}
	name := strings.ToLower(text)
	switch version, ok := r.label(entry.get("version")); {
	case !validProblemName.MatchString(name):
		r.errorf(entry.place("algorithm"), "an algorithm's name is a letter, then up to 62 of a-z, 0-9, '_', '.' and '-', got %s", textfile.Quote(text))
	case !versioned:
		return newBase(cell.Program{Name: name, Version: cell.NoVersion})
	case ok:
		return newBase(cell.Program{Name: name, Version: version})
	}
	return refused
}

// checkOwnKeys refuses a version or parameters that the base has no use for.
func (r *resolver) checkOwnKeys(entry mapping, b base) {
	if b.origin() == cell.Outside || b.name == "" {
		return
	}
	if b.origin() == cell.BuiltIn {
		for _, key := range []string{"version", "parameters"} {
			if f := entry.get(key); f.given() {
				r.errorf(f.at, "%s is for an algorithm of your own; %s is built in, and takes its settings beside base", key, b.name)
			}
		}
	} else if version, ok := r.label(entry.get("version")); ok && version != b.Traits().Part.Version {
		r.errorf(entry.place("version"), "this program has version %q of %s, not %q", b.Traits().Part.Version, b.name, version)
	}
}

func (b base) setting(name string) (engine.Setting, bool) {
	settings := b.Settings()
	if i := slices.IndexFunc(settings, func(s engine.Setting) bool { return s.Name == name }); i >= 0 {
		return settings[i], true
	}
	return engine.Setting{}, false
}

func (b base) settingNames() (names []string) {
	for _, setting := range b.Settings() {
		names = append(names, setting.Name)
	}
	return names
}

// lacks says why a setting of another algorithm is refused.
func (b base) lacks(name string) string {
	switch b.Method.(type) {
	case cell.Program:
		return fmt.Sprintf("%s is no setting of an outside program; to pass it on, write parameters: {%[1]s: ...}", name)
	case cell.MOEAD:
		return fmt.Sprintf("%s is a setting of another algorithm, and has no effect on %s", name, b.name)
	}
	return fmt.Sprintf("%s has no effect on %s, which takes %s", name, b.name, strings.Join(append(b.settingNames(), "population"), ", "))
}

// takesDefault reports whether a key of defaults is meant for the base. A name that
// MOEA/D has keeps that meaning, so its alpha never sets an added algorithm's alpha.
func (b base) takesDefault(f field) bool {
	hosted, isHosted := b.Method.(cell.Hosted)
	if _, has := b.setting(f.key); !has || !isHosted {
		return has
	}
	if slices.ContainsFunc(hosted.Algorithm.Parameters, func(p engine.Parameter) bool { return p.Name == f.key }) {
		return !slices.Contains(defaultsSection.keys, f.key)
	}
	return f.key != "operator" || spelling.Fold(f.value.Value) != engine.DE
}
