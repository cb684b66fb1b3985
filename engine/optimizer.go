package engine

import "slices"

// Optimizer is one run of MOEA/D, stepped from outside. It is not safe for
// concurrent use.
type Optimizer struct {
	settings   Settings
	random     Random
	generation int

	evaluator
	population population
	breeder    breeder
	mover      mover

	objectives, variables rows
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
	o.settings, o.random, o.generation = settings, *NewRandom(config.Seed), 0
	o.reset(problem, config.Evaluations, config.RejectFailures)
	o.population.reset(settings, config.Population, solutionSize{len(shape.Lower), shape.Objectives, o.constraints})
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
	if o.settings.Normalise {
		o.population.renormalise()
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
	start := make([]*Solution, len(p.members))
	for i := range start {
		start[i] = p.pool.take()
		o.breeder.scatter(start[i])
	}
	for i, s := range o.evaluateAll(start) {
		if s.Feasible() {
			p.lowerIdeal(s.f)
		}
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
		if o.failure = o.breeder.cross(child, p.members[i], first, second, o.progress()); o.failure == nil {
			o.breeder.mutation.apply(child.x, &o.breeder.shape, &o.random)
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
func (o *Optimizer) try(s *Solution, to *group) {
	if o.evaluate(s) {
		o.population.offer(s, to, &o.random)
	}
	o.population.pool.release(s)
}

// Done reports whether the budget is spent or the run has failed.
func (o *Optimizer) Done() bool { return o.done() }

// Generation is the number of Steps so far.
func (o *Optimizer) Generation() int { return o.generation }

// Evaluations is the number of evaluations so far.
func (o *Optimizer) Evaluations() int { return o.evaluations }

// Rejected is the number of evaluations that failed and were rejected.
func (o *Optimizer) Rejected() int { return o.rejected }

// Members returns each subproblem's solution, on the terms of Objectives.
func (o *Optimizer) Members() []*Solution {
	members := o.population.members
	if unstarted := slices.Index(members, nil); unstarted >= 0 {
		return members[:unstarted]
	}
	return members
}

// Objectives returns the objectives of each subproblem's solution. They must not
// be changed, and are valid until the next Step or Reset.
func (o *Optimizer) Objectives() [][]float64 { return o.objectives.of(o.Members(), (*Solution).F) }

// Variables returns the variables of each subproblem's solution, on the terms of Objectives.
func (o *Optimizer) Variables() [][]float64 { return o.variables.of(o.Members(), (*Solution).X) }
