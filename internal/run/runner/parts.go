package runner

import (
	"fmt"
	"maps"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Requirements lists, as NAME@VERSION, the parts of a cell that are not built
// in. Only a worker that offers them all can run it.
func Requirements(cell *v1.Cell) []string {
	var parts []string
	if instance := cell.GetInstance(); instance.GetVersion() != "" || instance.GetDeclaration() != nil {
		parts = append(parts, instance.GetProblem()+"@"+instance.GetVersion())
	}
	if version := cell.GetOperatorVersion(); version != "" {
		parts = append(parts, cell.GetSettings()["operator"]+"@"+version)
	}
	return parts
}

// Offers lists, as NAME@VERSION, the problems and operators added to a catalog.
func Offers(catalog *benchmarks.Catalog) []string {
	var parts []string
	for _, problem := range catalog.Problems() {
		if problem.Version != "" {
			parts = append(parts, problem.Name+"@"+problem.Version)
		}
	}
	for _, operator := range catalog.Operators() {
		parts = append(parts, operator.Name+"@"+operator.Version)
	}
	return parts
}

func (r *Runner) config(cell *v1.Cell, seed uint64) (engine.Config, error) {
	settings, err := engine.Variant("moead")
	if err != nil {
		return engine.Config{}, err
	}
	for _, name := range slices.Sorted(maps.Keys(cell.GetSettings())) {
		if err := settings.Set(name, cell.GetSettings()[name]); err != nil {
			return engine.Config{}, err
		}
	}
	config := engine.Config{
		Settings:       settings,
		Population:     int(cell.GetInstance().GetPopulation()),
		Evaluations:    int(cell.GetInstance().GetEvaluations()),
		Seed:           seed,
		RejectFailures: cell.GetInstance().GetRejectFailures(),
	}
	if settings.Operator == engine.SBX || settings.Operator == engine.DE {
		return config, nil
	}
	operator, found := r.catalog.Operator(settings.Operator)
	if err := checkPart("operator", settings.Operator, cell.GetOperatorVersion(), operator.Version, found); err != nil {
		return engine.Config{}, err
	}
	config.Operator = operator.New()
	return config, nil
}

func checkPart(kind, name, wanted, present string, found bool) error {
	switch {
	case !found:
		return fmt.Errorf("this program has no %s %q", kind, name)
	case wanted != present:
		return fmt.Errorf("the sweep needs version %q of the %s %s, but this program has %q", wanted, kind, name, present)
	}
	return nil
}
