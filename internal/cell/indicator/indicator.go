// Package indicator is the one table of indicators: what each is called, which
// way is better, what it needs, and how it is measured. Sweep files, workers, the
// store, reports, the dashboard and the score command all read it.
package indicator

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// The names that code refers to.
const (
	IGDPlus = "igd_plus"
	IGD     = "igd"
	HV      = "hv"
)

// Need is what an indicator is measured against.
type Need int

// The needs. An indicator that only other tools measure has none.
const (
	NeedsFront Need = iota + 1
	NeedsReferencePoint
)

// Indicator is a measure of a population's quality.
type Indicator struct {
	// Name is as in files ("igd_plus"), and Label as in tables ("IGD+").
	Name, Label string
	// Spellings are its other names. Case, spaces and dashes never matter.
	Spellings []string
	Maximised bool
	Needs     Need
	// Summary is its line in `list`, and Definition its sentence in a report's methods.
	Summary, Definition string
	// Elsewhere says how other tools' values may differ from ours.
	Elsewhere string
	// AfterRun says that only `score` and `report --rescore` measure it, and no run does.
	AfterRun bool

	// measure is nil for an indicator that is only ever imported.
	measure func(*population) float64
}

// Worst is the value of a population without a feasible member.
func (i Indicator) Worst() float64 {
	if i.Maximised {
		return math.Inf(-1)
	}
	return math.Inf(1)
}

func (i Indicator) traced() bool { return i.measure != nil && !i.AfterRun }

// table is in the order of columns. That order is part of every key, so a new row
// goes after the others that runs measure.
var table = []Indicator{
	{
		Name: IGDPlus, Label: "IGD+", Spellings: []string{"igdp", "inverted generational distance plus"}, Needs: NeedsFront,
		Summary:    "IGD+, which counts only how far solutions are worse than the front",
		Definition: "IGD+ is the mean, over reference points r, of the least length of max(f - r, 0) over non-dominated members f.",
		Elsewhere:  "jMetal normalises the objectives, and reference fronts vary in size.",
		measure:    func(p *population) float64 { return p.distances().IGDPlus },
	},
	{
		Name: IGD, Label: "IGD", Spellings: []string{"inverted generational distance"}, Needs: NeedsFront,
		Summary:    "mean distance from the reference front to the nearest solution",
		Definition: "IGD is the mean Euclidean distance from the reference points to the nearest non-dominated member.",
		Elsewhere:  "jMetal normalises the objectives and takes sqrt(sum of squared distances)/n, and reference fronts vary in size.",
		measure:    func(p *population) float64 { return p.distances().IGD },
	},
	{
		Name: HV, Label: "HV", Spellings: []string{"hypervolume"}, Maximised: true, Needs: NeedsReferencePoint,
		Summary:    "hypervolume, which needs no front; an estimate above 6 objectives",
		Definition: "HV is the volume that the population dominates up to a reference point",
		Elsewhere:  "Reference points and normalisation vary between tools.",
		measure:    func(p *population) float64 { return p.Volume.Measure(p.points) },
	},
	{
		Name: "gd", Label: "GD", Spellings: []string{"generational distance"}, Needs: NeedsFront, AfterRun: true,
		Summary:    "mean distance from the solutions to the reference front",
		Definition: "GD is the mean Euclidean distance from the non-dominated members to the nearest reference point.",
		Elsewhere:  "PlatEMO and jMetal take sqrt(sum of squared distances)/n, and reference fronts vary in size.",
		measure:    func(p *population) float64 { return meanDistance(p.undominated(), p.Points, false) },
	},
	{
		Name: "gd_plus", Label: "GD+", Spellings: []string{"gdp", "generational distance plus"}, Needs: NeedsFront, AfterRun: true,
		Summary:    "GD+, which counts only how far solutions are worse than the front",
		Definition: "GD+ is the mean, over non-dominated members f, of the least length of max(f - r, 0) over reference points r.",
		Elsewhere:  "Reference fronts vary in size.",
		measure:    func(p *population) float64 { return meanDistance(p.undominated(), p.Points, true) },
	},
	{
		Name: "epsilon", Label: "Epsilon", Spellings: []string{"additive epsilon", "epsilon additive", "eps", "eps+", "epsilon+", "epsilon indicator"}, Needs: NeedsFront, AfterRun: true,
		Summary:    "the least shift of the solutions that covers the reference front",
		Definition: "Epsilon is the least amount that, taken from every objective of the members, makes them weakly dominate every reference point.",
		Elsewhere:  "jMetal normalises the objectives, and some tools multiply where this adds.",
		measure:    func(p *population) float64 { return additiveEpsilon(p.undominated(), p.Points) },
	},

	// All tools agree on the direction of these.
	{Name: "ep", Label: "EP"},
	{Name: "spread", Label: "Spread"},
	{Name: "gspread", Label: "GSpread"},
	{Name: "generalized_spread", Label: "Generalized spread", Spellings: []string{"generalised spread"}},
	{Name: "spacing", Label: "Spacing"},
	// SP may be spread or spacing.
	{Name: "sp", Label: "SP"},
	{Name: "delta_p", Label: "DeltaP", Spellings: []string{"Δp", "averaged Hausdorff distance"}},
	{Name: "igdx", Label: "IGDX"},
	{Name: "error_ratio", Label: "Error ratio", Spellings: []string{"er"}},
	{Name: "mpfe", Label: "MPFE", Spellings: []string{"maximum Pareto front error"}},
	{Name: "hvr", Label: "HVR", Spellings: []string{"hypervolume ratio", "hv ratio"}, Maximised: true},
	{Name: "pd", Label: "PD", Spellings: []string{"pure diversity"}, Maximised: true},
	{Name: "cpf", Label: "CPF", Maximised: true},
	{Name: "feasible_rate", Label: "Feasible rate", Maximised: true},
	// A table that does not name its indicator has this one, with a warning.
	{Name: "value", Label: "Value"},
	{Name: "time", Label: "Time"},
	{Name: "runtime", Label: "Runtime"},
}

// Measured lists the indicators that runs measure, in the order of their columns.
func Measured() []Indicator {
	return slices.DeleteFunc(slices.Clone(table), func(i Indicator) bool { return !i.traced() })
}

// Computable lists the indicators that can be measured on a given set of points.
func Computable() []Indicator {
	return slices.DeleteFunc(slices.Clone(table), func(i Indicator) bool { return i.measure == nil })
}

// Choose returns the names of the Computable indicators that the texts spell, in
// their order and each once.
func Choose(texts []string) ([]string, error) {
	var valid, chosen []string
	for _, i := range Computable() {
		valid = append(valid, i.Name)
	}
	for _, text := range texts {
		i, _ := Lookup(text)
		if i.measure == nil {
			return nil, badinput.Errorf("%s", spelling.Unknown("indicator", text, valid))
		}
		if !slices.Contains(chosen, i.Name) {
			chosen = append(chosen, i.Name)
		}
	}
	return chosen, nil
}

// Names lists the names of the Measured indicators.
func Names() []string {
	var names []string
	for _, i := range Measured() {
		names = append(names, i.Name)
	}
	return names
}

// Lookup returns the indicator that text spells, such as "IGD+" or "Hypervolume",
// whether or not paretogrid measures it.
func Lookup(text string) (Indicator, bool) {
	folded := spelling.Fold(text)
	spells := func(name string) bool { return spelling.Fold(name) == folded }
	for _, i := range table {
		if i.Name == text || spells(i.Name) || slices.ContainsFunc(i.Spellings, spells) {
			return i, true
		}
	}
	return Indicator{}, false
}

// Find returns the name of the Measured indicator that text spells.
func Find(text string) (string, bool) {
	if i, ok := Lookup(text); ok && i.traced() {
		return i.Name, true
	}
	return "", false
}

// FirstThatNeeds returns the first of the named indicators that has the need.
func FirstThatNeeds(need Need, names []string) (name string, found bool) {
	for _, i := range table {
		if i.Needs == need && slices.Contains(names, i.Name) {
			return i.Name, true
		}
	}
	return "", false
}
