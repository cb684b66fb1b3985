package solo

import (
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Sizes say which instance of a problem is meant.
type Sizes struct {
	Problem        string   `json:"problem"`
	Objectives     uint32   `json:"objectives"`
	Dimension      uint32   `json:"dimension"`
	Constraints    uint32   `json:"constraints"`
	Population     uint32   `json:"population"`
	Evaluations    uint64   `json:"evaluations"`
	ObjectiveNames []string `json:"objectiveNames"`
}

func sizesOf(i *v1.Instance) Sizes {
	return Sizes{cell.ProblemName(i), i.Objectives, i.Dimension, i.Constraints, i.Population, i.Evaluations, append([]string{}, i.ObjectiveNames...)}
}

// Instance is a problem instance with its bounds, and its reference front in the user's sign.
type Instance struct {
	Sizes
	Lower numbers   `json:"lower"`
	Upper numbers   `json:"upper"`
	Front []numbers `json:"front"`
}

// Instances describes each of a sweep's.
func Instances(resolved *v1.Sweep, catalog *benchmarks.Catalog) (instances []Instance, err error) {
	fronts := runner.New(catalog, runner.Options{})
	for _, spec := range resolved.Instances {
		instance := Instance{Sizes: sizesOf(spec), Front: []numbers{}}
		if instance.Lower, instance.Upper, err = bounds(spec, catalog); err != nil {
			return nil, err
		}
		front, err := fronts.ReferenceFront(spec)
		if err != nil {
			return nil, err
		}
		for _, point := range sign.Flipped(front, spec.GetMaximise()) {
			instance.Front = append(instance.Front, point)
		}
		instances = append(instances, instance)
	}
	return instances, nil
}

func bounds(spec *v1.Instance, catalog *benchmarks.Catalog) (lower, upper []float64, err error) {
	if cell.Problem(spec).Origin == cell.Outside {
		repeats := int(spec.Dimension) / len(spec.Declaration.Lower)
		return slices.Repeat(spec.Declaration.Lower, repeats), slices.Repeat(spec.Declaration.Upper, repeats), nil
	}
	definition, _ := catalog.Problem(spec.Problem) // The sweep was resolved by this catalog.
	if definition, _, err = definition.With(int(spec.Objectives), spec.Parameters); err != nil {
		return nil, nil, err
	}
	problem, err := definition.Problem(benchmarks.Size{Objectives: int(spec.Objectives), Dimension: int(spec.Dimension)})
	if err != nil {
		return nil, nil, err
	}
	return problem.Shape().Lower, problem.Shape().Upper, nil
}
