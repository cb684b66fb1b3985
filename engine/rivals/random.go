package rivals

import "github.com/paretogrid/paretogrid/engine"

var randomAlgorithm = engine.Algorithm{
	Name: "random", Title: "Random", Citation: "Brooks, 1958",
	Summary:       "uniform sampling; its result is the best of all that it tried",
	MaxPopulation: maxSorted,
	New:           func(run *engine.Run) (engine.Strategy, error) { return &randomSearch{pool: pool{run: run}}, nil },
}

// randomSearch learns nothing, and so shows what the budget alone achieves. It keeps
// the best N by NSGA-II's survival, so that it is scored on no more points than its rivals.
type randomSearch struct {
	pool
	crowded crowdedSelection
}

func (a *randomSearch) Step() ([]*engine.Solution, error) {
	if err := a.add(a.run.Sample(a.run.Population)); err != nil {
		return nil, err
	}
	a.keep(a.crowded.survivors(a.members, a.run.Population))
	return a.members, nil
}
