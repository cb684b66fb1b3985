package engine

import (
	"errors"
	"fmt"
	"strconv"
)

// Run is what an Algorithm works with: its task, random numbers, the shared ways
// of making solutions (run_variation.go), and the only way of evaluating them.
type Run struct {
	// These describe the task, and must not be changed.
	Shape                           Shape
	Constraints, Population, Budget int
	Seed                            uint64
	// Random is seeded with Seed. For a run to be repeatable, all its randomness
	// must come from one of the two.
	Random *Random

	name      string
	audited   bool
	settings  map[string]string
	variation Settings
	evaluator evaluator
	breeder   breeder
	pool      solutionPool
	log       runLog
}

func (r *Run) reset(algorithm Algorithm, problem Problem, config HostConfig) error {
	shape := problem.Shape()
	r.log = runLog{}
	if err := errors.Join(algorithm.Validate(), shape.Validate()); err != nil {
		return err
	}
	settings, err := algorithm.Resolve(config.Settings, len(shape.Lower))
	variation := plainVariation(len(shape.Lower))
	for _, name := range algorithm.sharedSettings() {
		if value, applies := settings[name]; applies {
			err = errors.Join(err, variation.Set(name, value))
		}
	}
	err = errors.Join(err, algorithm.CheckRun(config.Settings, config.Population, shape.Objectives),
		checkBudget(config.Evaluations, config.Population), checkOperator(variation.Operator, config.Operator))
	if err != nil {
		return err
	}
	for _, p := range algorithm.Parameters {
		if p.Formula != "" && settings[p.Name] == p.Formula {
			settings[p.Name] = numberText(p.Default)
		}
	}
	r.evaluator.reset(problem, config.Evaluations, config.RejectFailures)
	r.Shape, r.Constraints, r.Population, r.Budget = shape, r.evaluator.constraints, config.Population, config.Evaluations
	r.Seed, r.Random = config.Seed, NewRandom(config.Seed)
	r.name, r.audited, r.settings, r.variation = algorithm.Name, algorithm.Version != "", settings, variation
	r.breeder.reset(&r.variation, config.Operator, shape, r.Random)
	r.pool.resize(solutionSize{len(shape.Lower), shape.Objectives, r.Constraints})
	return nil
}

// Choice returns the value of a setting as text. It panics if the algorithm has no such setting.
func (r *Run) Choice(name string) string {
	value, found := r.settings[name]
	if !found {
		panic(fmt.Sprintf("engine: algorithm %s has no setting %q", r.name, name))
	}
	return value
}

// Number returns the value of a numeric setting. It panics if the algorithm has no such setting.
func (r *Run) Number(name string) float64 {
	value, err := strconv.ParseFloat(r.Choice(name), 64)
	if err != nil {
		panic(fmt.Sprintf("engine: the setting %q of algorithm %s is not a number", name, r.name))
	}
	return value
}

// Weights returns the lattice that built-in algorithms use for the run's objectives and
// population, in new slices. It is smaller than a population that is no lattice's size.
func (r *Run) Weights() [][]float64 { return Weights(r.Shape.Objectives, r.Population) }

// Evaluations is the number of evaluations so far.
func (r *Run) Evaluations() int { return r.evaluator.evaluations }

// Progress is the share of the budget that is spent, from 0 to 1.
func (r *Run) Progress() float64 { return r.evaluator.progress() }

// Done reports whether the budget is spent or the run has failed.
func (r *Run) Done() bool { return r.evaluator.done() }

// Evaluate evaluates solutions in order while the budget lasts, and returns that
// leading part of the batch. An error ends the run, and Step should return it.
func (r *Run) Evaluate(batch ...*Solution) ([]*Solution, error) {
	e := &r.evaluator
	if !r.audited {
		batch = e.evaluateAll(batch)
		return batch, e.failure
	}
	for i := 0; i < min(len(batch), e.budget-e.evaluations) && e.failure == nil; i++ {
		if err := r.checkDraft(batch[i]); err != nil {
			e.failure = fmt.Errorf("algorithm %s, evaluation %d: %w", r.name, e.evaluations+i+1, err)
		}
	}
	batch = e.evaluateAll(batch)
	for _, s := range batch {
		s.seal = s.checksum()
	}
	return batch, e.failure
}

func (r *Run) checkDraft(s *Solution) error {
	if s == nil || s.state == recycled || len(s.x) != r.pool.dimension {
		return errors.New("the solution was not made by this run, or has been recycled")
	}
	lower, upper := r.Shape.Lower[:len(s.x)], r.Shape.Upper[:len(s.x)]
	for i, value := range s.x {
		if !(value >= lower[i] && value <= upper[i]) {
			return fmt.Errorf("variable %d is %v, outside its bounds [%v, %v]", i+1, value, lower[i], upper[i])
		}
	}
	return nil
}

// Recycle gives back solutions that the algorithm will never use again, so that
// their memory serves new ones. It is optional, and only makes a run quicker.
func (r *Run) Recycle(solutions ...*Solution) {
	for _, s := range solutions {
		if s.state != recycled && len(s.x) == r.pool.dimension {
			s.state = recycled
			r.pool.free = append(r.pool.free, s)
		}
	}
}
