package runner

import (
	"context"
	"fmt"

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
	config := engine.HostConfig{
		Settings: work.GetSettings(), Population: int(instance.GetPopulation()), Evaluations: int(instance.GetEvaluations()),
		Seed: seed, Operator: operator, RejectFailures: instance.GetRejectFailures(),
	}
	switch method := cell.MethodOf(r.catalog, work).(type) {
	case cell.MOEAD:
		return r.startOptimizer(method, problem, config)
	case cell.Hosted:
		if len(work.GetParameters()) > 0 {
			return nil, nil, fmt.Errorf("algorithm %s is built into this program, so the sweep must be submitted to a coordinator that has it too", work.GetAlgorithm())
		}
		return r.startHost(method.Algorithm, func() {}, cell.Algorithm(work), problem, config)
	}
	algorithm, release, err := r.outsideAlgorithm(ctx, work)
	if err != nil {
		return nil, nil, err
	}
	return r.startHost(algorithm, release, cell.Algorithm(work), problem, config)
}

func (r *Runner) startOptimizer(method cell.MOEAD, problem engine.Problem, c engine.HostConfig) (engine.Search, func(whole bool), error) {
	settings, err := method.Apply(c.Settings)
	if err != nil {
		return nil, nil, err
	}
	optimizer := r.optimizers.take()
	err = optimizer.Reset(problem, engine.Config{
		Settings: settings, Population: c.Population, Evaluations: c.Evaluations, Seed: c.Seed, Operator: c.Operator, RejectFailures: c.RejectFailures,
	})
	return optimizer, func(whole bool) { r.optimizers.putIf(whole, optimizer) }, err
}

func (r *Runner) startHost(algorithm engine.Algorithm, release func(), part cell.Part, problem engine.Problem, config engine.HostConfig,
) (engine.Search, func(whole bool), error) {
	host := r.hosts.take()
	if err := host.Reset(algorithm, problem, config); err != nil {
		release()
		return nil, nil, err
	}
	return host, func(whole bool) {
		release()
		// A user's algorithm may keep solutions, which a later run must not find reused.
		r.hosts.putIf(whole && !part.Own(), host)
	}, nil
}

// operator returns nil unless the cell names one of the user's.
func (r *Runner) operator(work *v1.Cell) (engine.Operator, error) {
	part := cell.Operator(work)
	if !part.Own() {
		return nil, nil
	}
	definition, found := r.catalog.Operator(part.Name)
	if err := checkPart("operator", part.Name, part.Version, definition.Version, found); err != nil {
		return nil, err
	}
	return definition.New(), nil
}

// outsideAlgorithm is for a cell whose algorithm the catalog does not have in that version.
func (r *Runner) outsideAlgorithm(ctx context.Context, work *v1.Cell) (algorithm engine.Algorithm, release func(), err error) {
	part := cell.Algorithm(work)
	present, found := r.catalog.Algorithm(part.Name)
	if part.Own() && !(cell.Hosted{Algorithm: present}).Traits().Part.Own() && r.options.ExternalAlgorithm != nil {
		return r.options.ExternalAlgorithm(ctx, work)
	}
	return algorithm, nil, checkPart("algorithm", part.Name, part.Version, present.Version, found)
}
