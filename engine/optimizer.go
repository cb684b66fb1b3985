package engine

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Optimizer is one run of MOEA/D, stepped from outside. It is not safe for
// concurrent use.
type Optimizer struct {
	problem  Problem
	settings Settings
	random   Random

	generation, evaluations, budget int
	failure                         error

	population population
	breeder    breeder
	mover      mover

	objectives, variables [][]float64
}

// New returns a run that has not yet evaluated anything.
func New(problem Problem, config Config) (*Optimizer, error) {
	o := new(Optimizer)
	if err := o.Reset(problem, config); err != nil {
		return nil, err
	}
	return o, nil
}

// Reset starts another run, with the results that New would give. It is quicker,
// as it keeps memory and weights that fit. The zero Optimizer may be Reset.
func (o *Optimizer) Reset(problem Problem, config Config) error {
	shape := problem.Shape()
	settings, err := config.resolve(shape)
	if err != nil {
		return err
	}
	o.problem, o.settings, o.random = problem, settings, *NewRandom(config.Seed)
	o.generation, o.evaluations, o.budget, o.failure = 0, 0, config.Evaluations, nil
	o.population.reset(settings, config.Population, len(shape.Lower), shape.Objectives)
	o.breeder.reset(&o.settings, config.Operator, shape, &o.random)
	o.mover.reset(&o.settings, &o.population)
	return nil
}

// Step runs one generation, or as much of it as the budget allows. The first
// makes the random start. Once it has failed, it returns the same error for ever.
func (o *Optimizer) Step() error {
	if o.Done() {
		return o.failure
	}
	o.generation++
	if o.generation == 1 {
		o.start()
		return o.failure
	}
	if o.settings.moves() {
		o.mover.remember()
	}
	o.makeChildren()
	if o.settings.moves() {
		o.mover.freeze(o.generation)
		o.makeCandidates()
	}
	return o.failure
}

func (o *Optimizer) start() {
	p := &o.population
	for i := range p.members {
		s := p.pool.take()
		o.breeder.scatter(s)
		if !o.evaluate(s) {
			return
		}
		p.lowerIdeal(s.f)
		p.assign(i, s)
		p.pool.release(s)
	}
	p.rescalarize()
}

func (o *Optimizer) makeChildren() {
	p := &o.population
	for i := 0; i < len(p.members) && !o.Done(); i++ {
		mates := &p.neighbourhoods[i]
		if !o.random.chance(o.settings.MatingProbability) {
			mates = &p.everyone
		}
		first, second := o.breeder.parents(p.members, mates)
		child := p.pool.take()
		if o.failure = o.breeder.breed(child, p.members[i], first, second, o.progress()); o.failure == nil {
			o.try(child, mates)
		}
	}
}

func (o *Optimizer) makeCandidates() {
	p := &o.population
	for i := 0; i < len(p.members) && !o.Done(); i++ {
		if !o.mover.history(i).improved || !o.random.chance(*o.settings.Probability) {
			continue
		}
		candidate := p.pool.take()
		o.mover.candidate(candidate.padded, i, o.mover.drawCoefficients(o.progress(), &o.random))
		o.breeder.bounds.Clip(candidate.padded)
		o.try(candidate, &p.neighbourhoods[i])
	}
}

// try evaluates a new solution and offers it to a group.
func (o *Optimizer) try(s *solution, to *group) {
	if o.evaluate(s) {
		o.population.offer(s, to, &o.random)
	}
	o.population.pool.release(s)
}

func (o *Optimizer) evaluate(s *solution) (ok bool) {
	o.evaluations++
	// An objective that the problem leaves unwritten must not pass for a value.
	for k := range s.f {
		s.f[k] = math.NaN()
	}
	if err := o.problem.Evaluate(s.x, s.f); err != nil {
		o.failure = fmt.Errorf("evaluation %d: %w", o.evaluations, err)
		return false
	}
	for k, value := range s.f {
		if !finite(value) {
			o.failure = fmt.Errorf("evaluation %d: objective %d is %v at x = %s", o.evaluations, k+1, value, quote(s.x))
			return false
		}
	}
	return true
}

func finite(value float64) bool { return value-value == 0 }

// quote writes variables with every digit, up to a number that a message can hold.
func quote(x []float64) string {
	const most = 100
	var words []string
	for _, value := range x[:min(len(x), most)] {
		words = append(words, strconv.FormatFloat(value, 'g', -1, 64))
	}
	if len(x) > most {
		words = append(words, fmt.Sprintf("and %d more", len(x)-most))
	}
	return "[" + strings.Join(words, ", ") + "]"
}

func (o *Optimizer) progress() float64 { return float64(o.evaluations) / float64(o.budget) }

// Done reports whether the budget is spent or the run has failed.
func (o *Optimizer) Done() bool { return o.evaluations >= o.budget || o.failure != nil }

// Generation is the number of Steps so far.
func (o *Optimizer) Generation() int { return o.generation }

// Evaluations is the number of evaluations so far.
func (o *Optimizer) Evaluations() int { return o.evaluations }

// Objectives returns the objectives of each subproblem's solution. They must not
// be changed, and are valid until the next Step or Reset.
func (o *Optimizer) Objectives() [][]float64 {
	return o.view(&o.objectives, func(s *solution) []float64 { return s.f })
}

// Variables returns the variables of each subproblem's solution, on the terms of Objectives.
func (o *Optimizer) Variables() [][]float64 {
	return o.view(&o.variables, func(s *solution) []float64 { return s.x })
}

func (o *Optimizer) view(rows *[][]float64, part func(*solution) []float64) [][]float64 {
	*rows = (*rows)[:0]
	for _, s := range o.population.members {
		if s != nil {
			*rows = append(*rows, part(s))
		}
	}
	return *rows
}
