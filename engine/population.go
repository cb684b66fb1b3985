package engine

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// population is each subproblem's current solution, and the rule that replaces it.
type population struct {
	*decomposition
	pool    solutionPool
	members []*Solution
	// ideal is the least value of each objective over all feasible evaluations.
	ideal []float64
	// anyInfeasible is false if no member has been infeasible.
	anyInfeasible bool

	scalarizer       kernel.Scalarizer
	undefinedAtIdeal bool
	replacementLimit int
	// normaliser is nil unless objectives are normalised.
	normaliser *normaliser

	// values are the members' scalar values, +Inf for an infeasible one. They are
	// computed anew from the members' objectives only when the ideal point moves.
	values     []float64
	objectives kernel.Blocks
	// offered and beaten are scratch space for an offer.
	offered []float64
	beaten  []int32
}

func (p *population) reset(settings Settings, size int, solutions solutionSize) {
	objectives := solutions.objectives
	wanted := decompositionSize{objectives, size, *settings.Neighbours, settings.Scalarizer != Tchebycheff}
	if p.decomposition == nil || p.decompositionSize != wanted {
		p.decomposition = newDecomposition(wanted)
	}
	p.pool.reset(solutions)
	p.anyInfeasible = false
	p.members, p.beaten = make([]*Solution, size), make([]int32, size)
	p.ideal = slices.Repeat([]float64{math.Inf(1)}, objectives)
	p.scalarizer = kernel.Scalarizer{Tchebycheff: !wanted.unitWeights, Theta: settings.Theta}
	p.undefinedAtIdeal, p.replacementLimit = settings.Scalarizer == PBIPlatEMO, settings.ReplacementLimit
	if p.normaliser = nil; settings.Normalise {
		p.normaliser = newNormaliser(objectives)
	}
	blocked := kernel.InBlocks(size)
	p.values, p.offered, p.objectives = kernel.Aligned(blocked), kernel.Aligned(blocked), kernel.Aligned(blocked*objectives)
}

func (p *population) assign(j int, s *Solution) {
	p.pool.put(&p.members[j], s)
	p.objectives.Set(j, p.scaled(s.f))
	p.anyInfeasible = p.anyInfeasible || !s.Feasible()
}

// scaled returns objectives as the scalarizer takes them, valid until the next call.
func (p *population) scaled(f []float64) []float64 {
	if p.normaliser == nil {
		return f
	}
	return p.normaliser.scale(p.normaliser.point, f)
}

func (p *population) scaledIdeal() []float64 {
	if p.normaliser == nil {
		return p.ideal
	}
	return p.normaliser.scale(p.normaliser.ideal, p.ideal)
}

// renormalise takes the ranges that the population has now.
func (p *population) renormalise() {
	p.normaliser.fit(p.members, p.ideal)
	for j, s := range p.members {
		p.objectives.Set(j, p.scaled(s.f))
	}
	p.rescalarize()
}

// lowerIdeal takes in a new point, and reports whether the ideal point moved.
func (p *population) lowerIdeal(f []float64) (moved bool) {
	for k, value := range f {
		if value < p.ideal[k] {
			p.ideal[k], moved = value, true
		}
	}
	return moved
}

func (p *population) rescalarize() {
	p.scalarizer.OfEach(p.values, p.everyone.weights, p.objectives, p.scaledIdeal())
	if !p.anyInfeasible {
		return
	}
	for j, s := range p.members {
		if s != nil && !s.Feasible() {
			p.values[j] = math.Inf(1)
		}
	}
}

// offer lets an evaluated solution replace the members of a group that it equals or beats.
func (p *population) offer(s *Solution, to *group, random *Random) {
	if !s.Feasible() {
		p.offerByViolation(s, math.Inf(1), to, random)
		return
	}
	if p.normaliser != nil {
		p.normaliser.observe(s.f)
	}
	if p.lowerIdeal(s.f) {
		p.rescalarize()
	}
	// PlatEMO also never replaces a member on the ideal point. That needs no code:
	// its value is 0, which only another solution on the ideal point could equal.
	if p.undefinedAtIdeal && slices.Equal(s.f, p.ideal) {
		p.offerByViolation(s, 0, to, random)
		return
	}
	offered := p.offered[:len(to.weights)/len(s.f)]
	p.scalarizer.OfOne(offered, to.weights, p.scaled(s.f), p.scaledIdeal())
	for _, k := range p.limit(p.beatenIn(to), random) {
		j := to.members[k]
		p.assign(int(j), s)
		p.values[j] = offered[to.places[k]]
	}
}

// offerByViolation lets a solution with this scalar value replace only members that violate more.
func (p *population) offerByViolation(s *Solution, value float64, to *group, random *Random) {
	beaten := p.beaten[:0]
	for k, j := range to.members {
		if s.violation < p.members[j].violation {
			beaten = append(beaten, int32(k))
		}
	}
	for _, k := range p.limit(beaten, random) {
		p.assign(int(to.members[k]), s)
		p.values[to.members[k]] = value
	}
}

// beatenIn lists the positions in a group whose values are no better than those offered.
func (p *population) beatenIn(to *group) []int32 {
	beaten, offered, values, places, n := p.beaten, p.offered, p.values, to.places[:len(to.members)], 0
	for k, j := range to.members {
		// Written without a branch, which would often be mispredicted.
		beaten[n] = int32(k)
		hit := 0
		if offered[places[k]] <= values[j] {
			hit = 1
		}
		n += hit
	}
	return beaten[:n]
}

// limit keeps a random choice of the beaten members, as if the group were visited in random order.
func (p *population) limit(beaten []int32, random *Random) []int32 {
	if p.replacementLimit == 0 || len(beaten) <= p.replacementLimit {
		return beaten
	}
	for k := range p.replacementLimit {
		other := k + random.IntN(len(beaten)-k)
		beaten[k], beaten[other] = beaten[other], beaten[k]
	}
	return beaten[:p.replacementLimit]
}
