package runner

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// ExternalAlgorithm has an outside program search in one run, which then calls release once.
type ExternalAlgorithm func(ctx context.Context, work *v1.Cell) (algorithm engine.Algorithm, release func(), err error)

// startSearch returns a cell's search, which has not yet evaluated anything. The
// caller calls end once, and says whether the search ran to its end: any other may
// be halfway through a step, and is not used again.
func (r *Runner) startSearch(ctx context.Context, work *v1.Cell, seed uint64, problem engine.Problem) (search engine.Search, end func(whole bool), err error) {
	operator, err := r.operator(work)
	if err != nil {
		return nil, nil, err
	}
	instance := work.GetInstance()
	population, budget, reject := int(instance.GetPopulation()), int(instance.GetEvaluations()), instance.GetRejectFailures()
	if work.GetAlgorithm() == "" {
		settings, err := moeadSettings(work.GetSettings())
		if err != nil {
			return nil, nil, err
		}
		optimizer := r.optimizers.take()
		err = optimizer.Reset(problem, engine.Config{
			Settings: settings, Population: population, Evaluations: budget, Seed: seed, Operator: operator, RejectFailures: reject,
		})
		return optimizer, func(whole bool) { r.optimizers.putIf(whole, optimizer) }, err
	}
	algorithm, release, err := r.algorithm(ctx, work)
	if err != nil {
		return nil, nil, err
	}
	host := r.hosts.take()
	if err := host.Reset(algorithm, problem, engine.HostConfig{
		Settings: work.GetSettings(), Population: population, Evaluations: budget, Seed: seed, Operator: operator, RejectFailures: reject,
	}); err != nil {
		release()
		return nil, nil, err
	}
	return host, func(whole bool) {
		release()
		// A user's algorithm may keep solutions, which a later run must not find reused.
		r.hosts.putIf(whole && !cell.Algorithm(work).Own(), host)
	}, nil
}

func moeadSettings(changes map[string]string) (engine.Settings, error) {
	settings, err := engine.Variant("moead")
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		if err == nil {
			err = settings.Set(name, changes[name])
		}
	}
	return settings, err
}

// operator returns nil unless the cell names one of the user's.
func (r *Runner) operator(work *v1.Cell) (operator engine.Operator, err error) {
	name := work.GetSettings()["operator"]
	builtIn := name == "" || name == engine.SBX || name == engine.DE
	// A user's algorithm may have a parameter of this name.
	if !builtIn && (work.GetAlgorithmVersion() == "" || work.GetOperatorVersion() != "") {
		definition, found := r.catalog.Operator(name)
		if err = checkPart("operator", name, work.GetOperatorVersion(), definition.Version, found); err == nil {
			operator = definition.New()
		}
	}
	return operator, err
}

func (r *Runner) algorithm(ctx context.Context, work *v1.Cell) (algorithm engine.Algorithm, release func(), err error) {
	name, version := work.GetAlgorithm(), work.GetAlgorithmVersion()
	algorithm, found := r.catalog.Algorithm(name)
	if version != "" && algorithm.Version == "" && r.options.ExternalAlgorithm != nil {
		return r.options.ExternalAlgorithm(ctx, work)
	}
	if err = checkPart("algorithm", name, version, algorithm.Version, found); err == nil && len(work.GetParameters()) > 0 {
		err = fmt.Errorf("algorithm %s is built into this program, so the sweep must be submitted to a coordinator that has it too", name)
	}
	return algorithm, func() {}, err
}
