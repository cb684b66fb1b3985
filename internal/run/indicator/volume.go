package indicator

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

// Volume is what a user says about hypervolume. A list has one value for all
// objectives, or one for each. What is empty takes its default.
type Volume struct {
	Reference, Ideal, Nadir []float64
	// Normalise is by default true wherever there is an ideal and a nadir.
	Normalise *bool
	Samples   int
}

// ErrNoReference says that the user has to give a reference point.
var ErrNoReference = errors.New("hv needs a reference point where objectives are not normalised by a front")

// Config lays the settings over hypervolume.ForFront of the reference front,
// which is empty if there is none.
func (v Volume) Config(objectives int, front hypervolume.Config) (hypervolume.Config, error) {
	const normalisedReference = 1.1
	if v.Normalise != nil && !*v.Normalise {
		if v.Ideal != nil || v.Nadir != nil {
			return hypervolume.Config{}, errors.New("ideal and nadir have no effect unless objectives are normalised")
		}
		front = hypervolume.Config{}
	}
	var errs [3]error
	config := hypervolume.Config{Samples: cmp.Or(v.Samples, hypervolume.DefaultSamples(objectives))}
	config.Ideal, errs[0] = perObjective("ideal", v.Ideal, front.Ideal, objectives)
	config.Nadir, errs[1] = perObjective("nadir", v.Nadir, front.Nadir, objectives)
	config.Reference, errs[2] = perObjective("reference", v.Reference, nil, objectives)
	normalised := config.Ideal != nil || config.Nadir != nil
	switch err := cmp.Or(errs[:]...); {
	case err != nil:
		return hypervolume.Config{}, err
	case !normalised && v.Normalise != nil && *v.Normalise:
		return hypervolume.Config{}, errors.New("normalising needs a reference front, or an ideal and a nadir")
	case !normalised && config.Reference == nil:
		return hypervolume.Config{}, ErrNoReference
	case config.Reference == nil:
		config.Reference = slices.Repeat([]float64{normalisedReference}, objectives)
	}
	return config, config.Validate()
}

func perObjective(name string, given, fallback []float64, objectives int) ([]float64, error) {
	switch len(given) {
	case 0:
		return fallback, nil
	case 1:
		return slices.Repeat(given, objectives), nil
	case objectives:
		return given, nil
	}
	return nil, fmt.Errorf("hypervolume's %s needs one value, or one for each of %d objectives, got %d", name, objectives, len(given))
}
