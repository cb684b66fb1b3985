package cell

import (
	"fmt"
	"maps"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Method is what a variant runs: a MOEAD, a Hosted algorithm or a Program. It alone
// interprets the variant's settings, which are text by name.
type Method interface {
	Traits() Traits
	// Settings describes those that may be given.
	Settings() []engine.Setting
	// Check returns a setting's value in its clean spelling.
	Check(name, value string) (string, error)
	// Effective returns those of the valid settings that have an effect, given the
	// others, and the name of the operator that results, if there is one.
	Effective(given map[string]string) (settings map[string]string, operator string)
	// CheckSize reports why the settings do not suit a run of this size.
	CheckSize(given map[string]string, size Size) error
	// Changes returns what a cell's key and its worker are told of the settings, for good.
	// Settings that cannot be read give changes that a worker refuses.
	Changes(given map[string]string, size Size) map[string]string
	// Resolve returns all the settings that apply, defaults included. With a dimension
	// of 0, a default that depends on the run's size is a formula, or is left out.
	Resolve(given map[string]string, dimension int) (map[string]string, error)
}

// Traits is what a Method is, whatever its settings.
type Traits struct {
	// Part is the algorithm. All variants of MOEA/D have the same.
	Part Part
	// Base is the built-in variant or algorithm, and is empty for a user's.
	Base string
	// Title is the algorithm as papers write it, and Citation its paper. A user's has its name, and no paper.
	Title, Citation string
	// Lattice says that the population is the size of a weight lattice.
	Lattice bool
	// EvenGenerations says that generations are of about a population's evaluations,
	// so that scoreEvery can count them.
	EvenGenerations bool
	// ScaleSensitive says that its results suffer where objectives differ greatly in range.
	// Normalises says that the setting "normalise: true" mends that.
	ScaleSensitive, Normalises bool
}

// Cited is the title and its paper: "NSGA-II (Deb et al., 2002)".
func (t Traits) Cited() string {
	if t.Citation == "" {
		return t.Title
	}
	return t.Title + " (" + t.Citation + ")"
}

// Size is what a run's settings may depend on.
type Size struct{ Population, Objectives, Dimension int }

// SizeOf returns the size of an instance's runs.
func SizeOf(instance *v1.Instance) Size {
	return Size{int(instance.GetPopulation()), int(instance.GetObjectives()), int(instance.GetDimension())}
}

var builtInAlgorithms = rivals.All()

// MethodOf returns a variant's or a cell's method. The catalog, which may be nil, is
// searched only for a user's algorithm, so neither kind is ever taken for the other.
// An algorithm that this program does not have is a Program.
func MethodOf(catalog *benchmarks.Catalog, spec Spec) Method {
	part := Algorithm(spec)
	if part.Name == "" {
		if variant, ok := spec.(*v1.Variant); ok {
			return MOEAD{variant.GetBase()}
		}
		// A cell's settings are its changes from the plain variant.
		return MOEAD{plainVariant}
	}
	if !part.Own() {
		if i := slices.IndexFunc(builtInAlgorithms, func(a engine.Algorithm) bool { return a.Name == part.Name }); i >= 0 {
			return Hosted{builtInAlgorithms[i]}
		}
	} else if catalog != nil {
		if added, _ := catalog.Algorithm(part.Name); added.Version == part.Version {
			return Hosted{added}
		}
	}
	return Program{part.Name, part.Version}
}

// Methods lists what a sweep can name: the variants of MOEA/D, then the catalog's
// algorithms. A user's algorithm takes the place of a variant with its name.
func Methods(catalog *benchmarks.Catalog) []Method {
	var methods []Method
	for _, variant := range engine.Variants() {
		if _, taken := catalog.Algorithm(variant.Name); !taken {
			methods = append(methods, MOEAD{variant.Name})
		}
	}
	for _, algorithm := range catalog.Algorithms() {
		methods = append(methods, Hosted{algorithm})
	}
	return methods
}

// Name is what a sweep file calls the method.
func (t Traits) Name() string {
	if t.Part.Own() {
		return t.Part.Name
	}
	return t.Base
}

// VariantSettings returns all of a variant's settings and parameters that apply and do
// not depend on the instance, in a new map. Of a user's algorithm, or another
// release's, it has only what the sweep recorded, so it is the same in every program.
func VariantSettings(variant *v1.Variant) map[string]string {
	settings, err := MethodOf(nil, variant).Resolve(variant.GetSettings(), 0)
	if err != nil {
		settings = copyOf(variant.GetSettings())
		settings["base"] = variant.GetBase()
	}
	maps.Copy(settings, variant.GetParameters())
	return settings
}

// Identity is the same, by ==, for two variants with the same definition, whatever their
// names and however it was written. It has the population that the variant asks for.
type Identity struct {
	Algorithm       Part
	OperatorVersion string
	Population      uint32
	settings        string
	parameters      string
}

// IdentityOf returns a variant's Identity.
func IdentityOf(variant *v1.Variant) Identity {
	// Maps are printed in the order of their keys.
	return Identity{
		Algorithm: Algorithm(variant), OperatorVersion: variant.GetOperatorVersion(), Population: variant.GetPopulation(),
		settings: fmt.Sprintf("%q", VariantSettings(variant)), parameters: fmt.Sprintf("%q", variant.GetParameters()),
	}
}

// copyOf never returns nil.
func copyOf(settings map[string]string) map[string]string {
	clone := make(map[string]string, len(settings))
	maps.Copy(clone, settings)
	return clone
}

func onlyThose(given map[string]string, applies func(name string) bool) map[string]string {
	settings := maps.Clone(given)
	maps.DeleteFunc(settings, func(name, _ string) bool { return !applies(name) })
	return settings
}
