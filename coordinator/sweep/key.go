package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Stored runs are found by their keys and repeated from their seeds, so what
// this file hashes may never change. A new part must be left out while it has
// its default.

// Cell returns all that a worker needs for the runs of a cell. It shares
// memory with the sweep.
func Cell(sweep *v1.Sweep, ref *v1.CellRef) *v1.Cell {
	variant, instance := sweep.Variants[ref.Variant], withPopulation(sweep.Instances[ref.Instance], ref.Population)
	// The program that asks may not have a user's algorithm, so its settings stay as they are.
	settings := cell.MethodOf(nil, variant).Changes(variant.Settings, cell.SizeOf(instance))
	return &v1.Cell{
		Key:              ref.Key,
		Settings:         settings,
		OperatorVersion:  variant.OperatorVersion,
		Algorithm:        variant.Algorithm,
		AlgorithmVersion: variant.AlgorithmVersion,
		Parameters:       variant.Parameters,
		Instance:         instance,
		Scoring:          scoringOf(sweep, instance),
	}
}

// scoringOf has no indicators for an instance whose runs only a report can score.
func scoringOf(sweep *v1.Sweep, instance *v1.Instance) *v1.Scoring {
	if instance.Pooled {
		return &v1.Scoring{Every: sweep.Scoring.Every}
	}
	return sweep.Scoring
}

// Seed returns the seed of a cell's run. It is below 2⁴⁸, so that a spreadsheet
// keeps every digit.
func Seed(ref *v1.CellRef, run int) uint64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%s run %d", ref.SeedKey, run))
	return binary.BigEndian.Uint64(sum[:]) >> 16
}

// cellRefs is cellRefsIn for a program that has no algorithm of the user's in Go.
func cellRefs(sweep *v1.Sweep) []*v1.CellRef { return cellRefsIn(nil, sweep) }

// cellRefsIn gives each cell of a sweep its keys.
func cellRefsIn(catalog *benchmarks.Catalog, sweep *v1.Sweep) []*v1.CellRef {
	refs := make([]*v1.CellRef, 0, len(sweep.Instances)*len(sweep.Variants))
	for i, instance := range sweep.Instances {
		search, scoring := searchText(sweep, instance), scoringText(scoringOf(sweep, instance), instance)+failuresText(instance)
		for v, variant := range sweep.Variants {
			population := ownPopulation(variant, catalog, instance)
			settings := variantText(variant, catalog, instance, population)
			seedKey := digest(search + settings)
			if sweep.Paired {
				seedKey = digest(search + "paired\n")
			}
			key := digest("seed " + seedKey + "\n" + settings + scoring)
			key = withFingerprints(key, variant, instance)
			refs = append(refs, &v1.CellRef{Instance: uint32(i), Variant: uint32(v), Key: key, SeedKey: seedKey, Population: population})
		}
	}
	return refs
}

func searchText(sweep *v1.Sweep, instance *v1.Instance) string {
	text := fmt.Sprintf("revision %d\nseed %d\nproblem %s\nobjectives %d\ndimension %d\npopulation %d\nevaluations %d\n",
		sweep.EngineRevision, sweep.Seed, instance.Problem, instance.Objectives, instance.Dimension, instance.Population, instance.Evaluations)
	if instance.Constraints > 0 {
		text += fmt.Sprintf("constraints %d\n", instance.Constraints)
	}
	if len(instance.Maximise) > 0 {
		text += fmt.Sprintf("maximise %v\n", instance.Maximise)
	}
	for _, name := range slices.Sorted(maps.Keys(instance.Parameters)) {
		text += textLine("problem parameter "+name, instance.Parameters[name])
	}
	declared := instance.GetDeclaration()
	return text + textLine("version", seedVersion(instance.Version, instance.Fingerprinted)) + numbersLine("lower", declared.GetLower()) + numbersLine("upper", declared.GetUpper())
}

// failuresText is no part of the seeds, so that a run in which nothing fails is the same either way.
func failuresText(instance *v1.Instance) string {
	if instance.RejectCrashes {
		return "reject failures\nreject crashes\n"
	}
	if instance.RejectFailures {
		return "reject failures\n"
	}
	return ""
}

// variantText is given 0 as the population if the variant has the instance's. Without a
// catalog, an algorithm added in Go keeps the settings that were given at their defaults.
func variantText(variant *v1.Variant, catalog *benchmarks.Catalog, instance *v1.Instance, population uint32) string {
	var text strings.Builder
	changes := cell.MethodOf(catalog, variant).Changes(variant.Settings, cell.SizeOf(withPopulation(instance, population)))
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		text.WriteString(textLine("setting "+name, changes[name]))
	}
	text.WriteString(textLine("operator version", variant.OperatorVersion))
	text.WriteString(textLine("algorithm", variant.Algorithm) + textLine("algorithm version", seedVersion(variant.AlgorithmVersion, variant.Fingerprinted)))
	if population > 0 {
		fmt.Fprintf(&text, "own population %d\n", population)
	}
	return text.String() + parametersText(variant.Parameters)
}

func parametersText(parameters map[string]string) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		text.WriteString(textLine("parameter "+name, parameters[name]))
	}
	return text.String()
}

func scoringText(scoring *v1.Scoring, instance *v1.Instance) string {
	text := fmt.Sprintf("indicators %s\nevery %d\n", strings.Join(scoring.Indicators, ","), scoring.Every)
	text += numbersLine("front", instance.GetDeclaration().GetFront())
	if volume := instance.Hypervolume; volume != nil {
		text += numbersLine("ideal", volume.Ideal) + numbersLine("nadir", volume.Nadir) + numbersLine("reference", volume.Reference)
		text += fmt.Sprintf("samples %d\n", volume.Samples)
		if volume.Corrected {
			text += "estimate corrected\n"
		}
		if volume.Platemo {
			text += "convention platemo\n"
		}
	}
	return text
}

// textLine is given values that hold no line break.
func textLine(name, value string) string {
	if value == "" {
		return ""
	}
	return name + " " + value + "\n"
}

func numbersLine(name string, values []float64) string {
	if len(values) == 0 {
		return ""
	}
	bits := make([]byte, 0, 8*len(values))
	for _, value := range values {
		bits = binary.BigEndian.AppendUint64(bits, math.Float64bits(value))
	}
	return textLine(name, digest(string(bits)))
}

// digest is the first 128 bits of SHA-256, in hex.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}
