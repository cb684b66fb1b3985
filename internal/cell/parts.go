package cell

import (
	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Origin is where a part of a cell comes from.
type Origin int

// The origins of a part.
const (
	// BuiltIn parts are the same in every program of a release.
	BuiltIn Origin = iota
	// Go parts were added to a catalog by the user.
	Go
	// Outside parts are served by a program of the user's.
	Outside
)

// Part is a cell's problem, algorithm or operator. A user's part is told from a
// built-in one of the same name by its origin alone.
type Part struct {
	Name, Version string
	Origin        Origin
	// prefix keeps an algorithm's offer from passing for a problem's.
	prefix string
}

// Spec is what a Variant and a Cell both say of the method.
type Spec interface {
	GetAlgorithm() string
	GetAlgorithmVersion() string
	GetSettings() map[string]string
	GetOperatorVersion() string
	GetParameters() map[string]string
}

// newPart gives a part that has a version the origin own.
func newPart(name, version string, own Origin) Part {
	if version == "" {
		own = BuiltIn
	}
	return Part{Name: name, Version: version, Origin: own}
}

// Problem returns an instance's problem.
func Problem(instance *v1.Instance) Part {
	if instance.GetDeclaration() != nil {
		return Part{Name: instance.GetProblem(), Version: instance.GetVersion(), Origin: Outside}
	}
	return newPart(instance.GetProblem(), instance.GetVersion(), Go)
}

// Operator returns the operator that the settings name. A built-in one may have no name.
func Operator(spec Spec) Part {
	return newPart(spec.GetSettings()["operator"], spec.GetOperatorVersion(), Go)
}

// Algorithm returns a variant's or a cell's algorithm. MOEA/D has no name. A sweep does
// not say whether a user's algorithm is in Go, so here it counts as Outside.
// The Traits of MethodOf, which is given a catalog, tell the two apart.
func Algorithm(spec Spec) Part {
	return algorithmPart(spec.GetAlgorithm(), spec.GetAlgorithmVersion(), Outside)
}

func algorithmPart(name, version string, own Origin) Part {
	part := newPart(name, version, own)
	part.prefix = "algorithm "
	return part
}

// Own reports whether the part is the user's, in Go or outside.
func (p Part) Own() bool { return p.Origin != BuiltIn }

// String is the name, and for a user's part its version too.
func (p Part) String() string {
	if p.Own() {
		return p.Name + "@" + p.Version
	}
	return p.Name
}

// Offer is how a user's part is required and offered: NAME@VERSION.
func (p Part) Offer() string { return p.prefix + p.Name + "@" + p.Version }

// AlgorithmPart is the Offer of a user's algorithm.
func AlgorithmPart(name, version string) string { return algorithmPart(name, version, Outside).Offer() }

// Requirements lists the offers of a cell's parts that are not built in. Only a
// worker that has them all can run it.
func Requirements(work *v1.Cell) []string {
	return offersOf(Problem(work.GetInstance()), Operator(work), Algorithm(work))
}

// Offers lists the problems, operators and algorithms that were added to a catalog.
func Offers(catalog *benchmarks.Catalog) []string {
	var parts []Part
	for _, problem := range catalog.Problems() {
		parts = append(parts, newPart(problem.Name, problem.Version, Go))
	}
	for _, operator := range catalog.Operators() {
		parts = append(parts, newPart(operator.Name, operator.Version, Go))
	}
	for _, algorithm := range catalog.Algorithms() {
		parts = append(parts, algorithmPart(algorithm.Name, algorithm.Version, Go))
	}
	return offersOf(parts...)
}

func offersOf(parts ...Part) (offers []string) {
	for _, part := range parts {
		if part.Own() {
			offers = append(offers, part.Offer())
		}
	}
	return offers
}

// SeedAdvice is for the user of an algorithm of their own that has not repeated itself.
const SeedAdvice = "an algorithm must draw every random number from its run's seed, and keep nothing from run to run: " +
	"in Python, begin each run with numpy.random.default_rng(run.seed), numpy.random.seed(run.seed) or random.seed(run.seed), " +
	"whichever it and its libraries use; in Go, use Run.Random. Then give it a new version"
