package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const populationKey = "population"

func (r *resolver) readPopulation(f field) (assignment, bool) {
	value, ok := r.whole(f, minPopulation, maxPopulation)
	return assignment{name: f.key, value: strconv.FormatUint(value, 10), at: f.value}, ok
}

// checkCells makes the checks that need both a variant and a problem.
func (r *resolver) checkCells() {
	for _, v := range r.variants {
		for _, row := range r.rows {
			population, ok := r.populationOn(row, v)
			if !ok {
				break
			}
			if err := r.checkCell(v, row, population); err != nil {
				at := v.populationAt
				if errors.As(err, new(*engine.SettingError)) {
					at = cmp.Or(v.neighboursAt, at)
				}
				r.errorf(at, "%v (for %s on line %d)", err, row.Problem, row.entry.node.Line)
				break
			}
		}
	}
}

func (r *resolver) populationOn(row row, v variant) (population int, ok bool) {
	if v.Population > 0 && v.base.Traits().Lattice {
		return r.population(int(row.Objectives), size{uint64(v.Population), v.populationAt})
	}
	return int(cmp.Or(v.Population, row.Population)), true
}

func (r *resolver) checkCell(v variant, row row, population int) error {
	if own := uint64(population); own != uint64(row.Population) {
		switch every := uint64(r.sweep.Scoring.Every); {
		case own > row.Evaluations:
			return fmt.Errorf("population must be at most the evaluations, %d, got %d", row.Evaluations, own)
		case own*uint64(row.Dimension) > maxVariables:
			return fmt.Errorf("population × dimension is %s; the limit is %s", count(own*uint64(row.Dimension)), count(maxVariables))
		case every > 0 && row.Evaluations/own/every > maxTraceLength:
			return fmt.Errorf("a run would score more generations than the limit of %s; raise scoreEvery", count(maxTraceLength))
		}
	}
	return v.base.CheckSize(v.Settings, cell.Size{Population: population, Objectives: int(row.Objectives), Dimension: int(row.Dimension)})
}

// ownPopulation returns 0 if the variant has the instance's.
func ownPopulation(variant *v1.Variant, catalog *benchmarks.Catalog, instance *v1.Instance) uint32 {
	population := int(variant.Population)
	if population > 0 && cell.MethodOf(catalog, variant).Traits().Lattice {
		population, _ = engine.PopulationSizes(int(instance.Objectives), population)
	}
	if population == int(instance.Population) {
		return 0
	}
	return uint32(population)
}

// withPopulation returns an instance as a variant with its own population, or 0, runs
// it. The copy shares the front, which may be large.
func withPopulation(instance *v1.Instance, population uint32) *v1.Instance {
	if population == 0 {
		return instance
	}
	own := new(v1.Instance)
	instance.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		own.ProtoReflect().Set(field, value)
		return true
	})
	own.Population = population
	return own
}
