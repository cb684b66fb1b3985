package runner

import (
	"fmt"
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/run/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// indicators scores the generations of one run.
type indicators struct {
	names  []string
	values []float64
	// Each of these is nil unless an indicator needs it.
	front  *sharedFront
	scorer *engine.Scorer
	meter  *hypervolume.Meter
}

func (r *Runner) newIndicators(cell *v1.Cell) (*indicators, error) {
	names := cell.GetScoring().GetIndicators()
	in := &indicators{names: names, values: make([]float64, len(names))}
	for _, name := range names {
		var err error
		switch name {
		case indicator.IGDPlus, indicator.IGD:
			if in.scorer == nil {
				in.front, in.scorer, err = r.scorer(cell.GetInstance())
			}
		case indicator.HV:
			in.meter, err = newMeter(cell.GetInstance())
		default:
			return nil, fmt.Errorf("there is no indicator %q", name)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return in, nil
}

func (r *Runner) scorer(instance *v1.Instance) (*sharedFront, *engine.Scorer, error) {
	front, err := r.front(instance)
	if err != nil {
		return nil, nil, err
	}
	if front == nil {
		return nil, nil, fmt.Errorf("%s has no reference front", instance.GetProblem())
	}
	scorer, err := front.scorer()
	return front, scorer, err
}

func newMeter(instance *v1.Instance) (*hypervolume.Meter, error) {
	settings := instance.GetHypervolume()
	if got, want := len(settings.GetReference()), int(instance.GetObjectives()); got != want {
		return nil, fmt.Errorf("want a reference point of %d objectives, got %d", want, got)
	}
	return hypervolume.New(hypervolume.Config{
		Ideal:     settings.GetIdeal(),
		Nadir:     settings.GetNadir(),
		Reference: settings.GetReference(),
		Samples:   int(settings.GetSamples()),
	})
}

// score returns a value per indicator, valid until the next call.
func (in *indicators) score(objectives [][]float64) ([]float64, error) {
	var distances engine.Distances
	if in.scorer != nil {
		distances = in.scorer.Score(objectives)
	}
	for i, name := range in.names {
		switch name {
		case indicator.IGDPlus:
			in.values[i] = distances.IGDPlus
		case indicator.IGD:
			in.values[i] = distances.IGD
		case indicator.HV:
			in.values[i] = in.meter.Measure(objectives)
		}
		if math.IsInf(in.values[i], 0) || math.IsNaN(in.values[i]) {
			return nil, fmt.Errorf("%s is %v: the objectives are too large to score", name, in.values[i])
		}
	}
	return in.values, nil
}

// release passes the scorer on. What it has scored before changes no later value.
func (in *indicators) release() {
	if in.scorer != nil {
		in.front.scorers.Put(in.scorer)
	}
}
