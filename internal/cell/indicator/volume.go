package indicator

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// The conventions of hypervolume, and its estimates.
const (
	OwnConvention = "paretogrid"
	PlatEMO       = "platemo"

	Corrected = "corrected"
	Legacy    = "legacy"
)

// Conventions lists them, the default first.
var Conventions = []string{OwnConvention, PlatEMO}

// FindConvention returns the convention that text spells. An empty text stays empty.
func FindConvention(text string) (string, error) {
	name, found := spelling.Find(text, Conventions)
	if !found && text != "" {
		return "", badinput.Errorf("%s", spelling.Unknown("convention", text, Conventions))
	}
	return name, nil
}

// Volume is what a user says about hypervolume. A list has one value for all
// objectives, or one for each. What is empty takes its default.
type Volume struct {
	Reference, Ideal, Nadir []float64
	// Normalise is by default true wherever there is an ideal and a nadir.
	Normalise *bool
	Samples   int
	// Exact refuses an estimate.
	Exact bool
	// Estimate is Corrected or Legacy, and Convention one of Conventions.
	Estimate, Convention string
	// Maximise is empty, or marks the objectives that are. Ideal, Nadir and a
	// Reference that is not normalised have those in the user's sign.
	Maximise []bool
}

// TakesRangeFromFront reports whether a front's extent sets the unit of each objective.
func (v Volume) TakesRangeFromFront() bool {
	return v.Nadir == nil && (v.Normalise == nil || *v.Normalise)
}

// ErrNoReference says that the user has to give a reference point.
var ErrNoReference = errors.New("hv needs a reference point where objectives are not normalised by a front")

// Config lays the settings over hypervolume.ForFront of the reference front,
// which is empty if there is none. Both configs have every objective minimised.
func (v Volume) Config(objectives int, front hypervolume.Config) (hypervolume.Config, error) {
	const normalisedReference = 1.1
	if v.Convention == PlatEMO {
		return v.platEMOConfig(objectives, front)
	}
	if v.Normalise != nil && !*v.Normalise {
		if v.Ideal != nil || v.Nadir != nil {
			return hypervolume.Config{}, errors.New("ideal and nadir have no effect unless objectives are normalised")
		}
		front = hypervolume.Config{}
	}
	var errs [3]error
	config := v.method(objectives)
	config.Ideal, errs[0] = perObjective("ideal", v.Ideal, front.Ideal, objectives, v.Maximise)
	config.Nadir, errs[1] = perObjective("nadir", v.Nadir, front.Nadir, objectives, v.Maximise)
	config.Reference, errs[2] = perObjective("reference", v.Reference, nil, objectives, nil)
	normalised := config.Ideal != nil || config.Nadir != nil
	if !normalised {
		sign.Flip(config.Reference, v.Maximise)
	}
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
	for k, maximised := range v.Maximise {
		if maximised && config.Ideal != nil && config.Nadir != nil && config.Ideal[k] >= config.Nadir[k] {
			return config, fmt.Errorf("objective %d is maximised, so hypervolume's ideal must be above its nadir, got %g and %g",
				k+1, 0-config.Ideal[k], 0-config.Nadir[k])
		}
	}
	return config, config.Validate()
}

// method is a Config that says only whether the volume is estimated, and how.
func (v Volume) method(objectives int) hypervolume.Config {
	samples := cmp.Or(v.Samples, hypervolume.DefaultSamples(objectives))
	if v.Exact {
		samples = 0
	}
	return hypervolume.Config{Samples: samples, Corrected: samples > 0 && v.Estimate != Legacy}
}

func (v Volume) platEMOConfig(objectives int, front hypervolume.Config) (config hypervolume.Config, err error) {
	if v.Reference != nil || v.Ideal != nil || v.Normalise != nil && !*v.Normalise {
		return config, errors.New("the convention platemo has its own reference point and ideal, and always normalises; leave those settings out")
	}
	config = v.method(objectives)
	config.PlatEMO, config.Reference = true, slices.Repeat([]float64{1}, objectives)
	if config.Nadir, err = perObjective("nadir", v.Nadir, front.Nadir, objectives, v.Maximise); err == nil && config.Nadir == nil {
		err = errors.New("the convention platemo needs a reference front, or a nadir")
	}
	return config, cmp.Or(err, config.Validate())
}

func perObjective(name string, given, fallback []float64, objectives int, maximise []bool) ([]float64, error) {
	if len(given) == 0 {
		return fallback, nil
	}
	if len(given) != 1 && len(given) != objectives {
		return nil, fmt.Errorf("hypervolume's %s needs one value, or one for each of %d objectives, got %d", name, objectives, len(given))
	}
	values := slices.Repeat(given, objectives/len(given))
	sign.Flip(values, maximise)
	return values, nil
}
