package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// HostConfig is everything but the algorithm and the problem that decides a run.
// Its fields are those of Config, but Settings holds what Algorithm.Resolve takes.
type HostConfig struct {
	Settings                map[string]string
	Population, Evaluations int
	Seed                    uint64
	Operator                Operator
	RejectFailures          bool
}

// Host is one run of an Algorithm, as a Search. It is the referee: the algorithm
// evaluates only through its Run, and its population is checked after each Step.
type Host struct {
	name       string
	run        Run
	strategy   Strategy
	generation int
	stopped    bool

	members               []*Solution
	objectives, variables rows
}

// NewHost returns a run that has not yet evaluated anything.
func NewHost(algorithm Algorithm, problem Problem, config HostConfig) (*Host, error) {
	h := new(Host)
	if err := h.Reset(algorithm, problem, config); err != nil {
		return nil, err
	}
	return h, nil
}

// Reset starts another run, with the results that NewHost would give. It is
// quicker, as it keeps memory that fits. The zero Host may be Reset.
func (h *Host) Reset(algorithm Algorithm, problem Problem, config HostConfig) (err error) {
	h.run.Recycle(h.members...)
	h.name, h.generation, h.stopped, h.members = algorithm.Name, 0, false, h.members[:0]
	if err = h.run.reset(algorithm, problem, config); err == nil {
		h.strategy, err = algorithm.New(&h.run)
		err = cmp.Or(err, h.run.evaluator.failure)
	}
	h.run.evaluator.failure = err
	return err
}

// maxIdleSteps is how often in a row a Strategy may evaluate nothing.
const maxIdleSteps = 1000

// Step runs one generation. Each evaluates something, except that of an algorithm
// that stops early: a Strategy's Step that evaluates nothing is joined to its next.
func (h *Host) Step() error {
	e := &h.run.evaluator
	if h.Done() {
		return e.failure
	}
	h.generation++
	h.run.log.generation, h.run.log.start = h.generation, e.evaluations
	for idle, before := 0, e.evaluations; e.evaluations == before && !h.Done(); idle++ {
		if idle == maxIdleSteps {
			e.failure = fmt.Errorf("algorithm %s evaluated nothing in %d generations in a row", h.name, idle)
			break
		}
		population, err := h.strategy.Step()
		if h.stopped = errors.Is(err, ErrStop); h.stopped {
			err = nil
		}
		// A failed evaluation is the cause, whatever the algorithm made of it.
		if e.failure == nil {
			e.failure = err
		}
		if e.failure == nil {
			e.failure = h.admit(population)
		}
	}
	return e.failure
}

// admit takes a population as the members, if each of it is as it was evaluated.
func (h *Host) admit(population []*Solution) error {
	if len(population) == 0 && h.stopped {
		population = h.members
	}
	if len(population) == 0 {
		return fmt.Errorf("algorithm %s has no population in generation %d", h.name, h.generation)
	}
	if i := slices.IndexFunc(population, func(s *Solution) bool { return s == nil || s.state != evaluated }); i >= 0 {
		return fmt.Errorf("algorithm %s: member %d of generation %d is not an evaluated solution", h.name, i+1, h.generation)
	}
	if h.run.audited {
		if i := slices.IndexFunc(population, func(s *Solution) bool { return s.seal != s.checksum() }); i >= 0 {
			return fmt.Errorf("algorithm %s: member %d of generation %d was changed after it was evaluated", h.name, i+1, h.generation)
		}
	}
	h.members = append(h.members[:0], population...)
	return nil
}

// Done reports whether the budget is spent, the run has failed or the algorithm has stopped.
func (h *Host) Done() bool { return h.stopped || h.run.evaluator.done() }

// Generation is the number of Steps so far.
func (h *Host) Generation() int { return h.generation }

// Evaluations is the number of evaluations so far.
func (h *Host) Evaluations() int { return h.run.evaluator.evaluations }

// Rejected is the number of evaluations that failed and were rejected.
func (h *Host) Rejected() int { return h.run.evaluator.rejected }

// Members is the population after the last Step.
func (h *Host) Members() []*Solution { return h.members }

// Objectives has a row for each of Members.
func (h *Host) Objectives() [][]float64 { return h.objectives.of(h.members, (*Solution).F) }

// Variables has a row for each of Members.
func (h *Host) Variables() [][]float64 { return h.variables.of(h.members, (*Solution).X) }
