package engine

import (
	"errors"
	"fmt"
)

const (
	minPopulation = 3
	maxPopulation = 1 << 20
)

// Config is everything but the problem that decides a run.
type Config struct {
	Settings Settings
	// Population must be the size of a weight lattice: see PopulationSizes.
	Population int
	// Evaluations is the budget, at least Population. All of it is spent, and no more.
	Evaluations int
	// Runs with the same seed, problem and population have the same start.
	Seed uint64
	// Operator is needed exactly if Settings.Operator is neither SBX nor DE.
	Operator Operator
}

// resolve checks the config against a problem, and returns its resolved settings.
func (c Config) resolve(shape Shape) (Settings, error) {
	if err := shape.Validate(); err != nil {
		return Settings{}, err
	}
	if c.Population < minPopulation || c.Population > maxPopulation {
		return Settings{}, fmt.Errorf("population must be from %d to %d, got %d", minPopulation, maxPopulation, c.Population)
	}
	settings, err := c.Settings.Resolve(c.Population, len(shape.Lower))
	errs := []error{err}
	if below, above := PopulationSizes(shape.Objectives, c.Population); below != c.Population {
		nearest := fmt.Sprint(above)
		if below > 0 {
			nearest = fmt.Sprintf("%d or %d", below, above)
		}
		errs = append(errs, fmt.Errorf("population must be the size of a weight lattice, such as %s for %d objectives, got %d",
			nearest, shape.Objectives, c.Population))
	}
	if c.Evaluations < c.Population {
		errs = append(errs, fmt.Errorf("evaluations must be at least the population, %d, got %d", c.Population, c.Evaluations))
	}
	if builtIn := settings.Operator == SBX || settings.Operator == DE; builtIn == (c.Operator != nil) {
		errs = append(errs, fmt.Errorf("operator must be sbx or de without Config.Operator, and another name with it, got %q", settings.Operator))
	}
	return settings, errors.Join(errs...)
}
