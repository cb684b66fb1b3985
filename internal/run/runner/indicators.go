package runner

import (
	"fmt"
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// indicators scores the generations of one run.
type indicators struct {
	names []string
	meter *indicator.Meter
	// front is nil unless an indicator needs it.
	front      *sharedFront
	references indicator.References
}

func (r *Runner) newIndicators(cell *v1.Cell) (in *indicators, err error) {
	in = &indicators{names: cell.GetScoring().GetIndicators()}
	if name, needed := indicator.FirstThatNeeds(indicator.NeedsFront, in.names); needed {
		if in.front, in.references.Front, err = r.scorer(cell.GetInstance()); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	if name, needed := indicator.FirstThatNeeds(indicator.NeedsReferencePoint, in.names); needed {
		if in.references.Volume, err = newVolumeMeter(cell.GetInstance()); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	in.meter, err = indicator.NewMeter(in.names, in.references)
	return in, err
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

func newVolumeMeter(instance *v1.Instance) (*hypervolume.Meter, error) {
	settings := instance.GetHypervolume()
	if got, want := len(settings.GetReference()), int(instance.GetObjectives()); got != want {
		return nil, fmt.Errorf("want a reference point of %d objectives, got %d", want, got)
	}
	return hypervolume.New(indicator.VolumeConfig(settings))
}

// score returns a value per indicator, valid until the next call. No objectives score the worst infinity.
func (in *indicators) score(objectives [][]float64) ([]float64, error) {
	values := in.meter.Measure(objectives)
	for i, value := range values {
		if len(objectives) > 0 && math.IsInf(value, 0) || math.IsNaN(value) {
			return nil, fmt.Errorf("%s is %v: the objectives are too large to score", in.names[i], value)
		}
	}
	return values, nil
}

// release passes the scorer on. What it has scored before changes no later value.
func (in *indicators) release() {
	if in.front != nil {
		in.front.scorers.Put(in.references.Front)
	}
}
