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
	// RejectFailures makes a failed evaluation the worst solution, and not the end
	// of the run: see EvaluationError and Fatal.
	RejectFailures bool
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
	return settings, errors.Join(err, checkLattice(c.Population, shape.Objectives),
		checkBudget(c.Evaluations, c.Population), checkOperator(settings.Operator, c.Operator))
}

func checkLattice(population, objectives int) error {
	below, above := PopulationSizes(objectives, population)
	if below == population {
		return nil
	}
	nearest := fmt.Sprint(above)
	if below > 0 {
		nearest = fmt.Sprintf("%d or %d", below, above)
	}
	return fmt.Errorf("population must be the size of a weight lattice, such as %s for %d objectives, got %d", nearest, objectives, population)
}

func checkBudget(evaluations, population int) error {
	if evaluations < population {
		return fmt.Errorf("evaluations must be at least the population, %d, got %d", population, evaluations)
	}
	return nil
}

func checkOperator(name string, operator Operator) error {
	if builtIn := name == SBX || name == DE; builtIn == (operator != nil) {
		return fmt.Errorf("operator must be sbx or de without Config.Operator, and another name with it, got %q", name)
	}
	return nil
}
