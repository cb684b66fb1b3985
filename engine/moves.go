package engine

import (
	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// firstBred is the first generation that has children. Its moves lead away from
// random solutions, so they count as zero.
const firstBred = 2

// move is what the children of one generation did to a subproblem's solution.
type move struct {
	generation int
	from, to   *solution
}

// mover is the move operator of Chen, Pang and Ishibuchi.
//
// Two moves for each subproblem are history enough. If k is the latest
// generation in which a scope improved, none of its members has moved since, so
// a member's move in k is its last one, or else zero.
type mover struct {
	settings   *Settings
	population *population
	generation int
	// before is x(t−1), and frozen is x(t).
	before, frozen []*solution
	// latest is each subproblem's last move, and earlier the one before that.
	latest, earlier []move
	// everyone is the history of the population as a scope, found once a generation.
	everyone history
	totals   [2]total
	origin   []float64
}

// history says whether a scope improved in this generation, and in which it did before.
type history struct {
	improved bool
	last     int
}

// total is the sum of the whole population's moves in one generation.
type total struct {
	generation int
	sum        []float64
}

func (m *mover) reset(settings *Settings, p *population) {
	n := len(p.members)
	m.settings, m.population = settings, p
	m.before, m.frozen, m.latest, m.earlier = make([]*solution, n), make([]*solution, n), make([]move, n), make([]move, n)
	if length := kernel.Padded(p.pool.dimension); settings.Scope == ScopePopulation && len(m.origin) != length {
		m.origin, m.totals[0].sum, m.totals[1].sum = kernel.Aligned(length), kernel.Aligned(length), kernel.Aligned(length)
	}
	m.totals[0].generation, m.totals[1].generation = 0, 0
}

// remember notes the population at the very end of a generation.
func (m *mover) remember() {
	for j, s := range m.population.members {
		m.population.pool.put(&m.before[j], s)
	}
}

// freeze notes the population after a generation's children, and their moves.
func (m *mover) freeze(generation int) {
	m.generation = generation
	pool := &m.population.pool
	for j, s := range m.population.members {
		pool.put(&m.frozen[j], s)
		if s.equals(m.before[j]) {
			continue
		}
		m.latest[j], m.earlier[j] = m.earlier[j], m.latest[j]
		m.latest[j].generation = generation
		pool.put(&m.latest[j].from, m.before[j])
		pool.put(&m.latest[j].to, s)
	}
	if m.settings.Scope == ScopePopulation {
		m.everyone = m.historyOf(m.population.everyone.members)
	}
}

func (m *mover) scope(i int) []int32 {
	if m.settings.Scope == ScopeSelf {
		return m.population.everyone.members[i : i+1]
	}
	return m.population.neighbourhoods[i].members
}

func (m *mover) history(i int) history {
	if m.settings.Scope == ScopePopulation {
		return m.everyone
	}
	return m.historyOf(m.scope(i))
}

func (m *mover) historyOf(scope []int32) (h history) {
	for _, j := range scope {
		last := m.latest[j].generation
		if last == m.generation {
			h.improved, last = true, m.earlier[j].generation
		}
		h.last = max(h.last, last)
	}
	return h
}

// coefficients weigh the four terms of a candidate.
type coefficients struct {
	eta, alpha, etaShared, alphaShared float64
}

func (m *mover) drawCoefficients(progress float64, random *Random) (c coefficients) {
	s := m.settings
	fade := numeric.Pow(1-progress, s.Decay)
	draw := func(value float64) float64 {
		if s.Randomness > 0 {
			u := random.Float64()
			value *= 1 + float64(s.Randomness*((u+u)-1))
		}
		return value * fade
	}
	c.eta = draw(s.Eta)
	if s.recalls() {
		c.alpha = draw(s.Alpha)
	}
	if s.sharesMoves() {
		c.etaShared = draw(*s.EtaShared)
	}
	if s.sharesMoves() && s.recalls() {
		c.alphaShared = draw(*s.AlphaShared)
	}
	return c
}

// candidate writes the one formula of all seven variants, unclipped:
//
//	x_i(t) + η·Δ_i(t) + α·Δ_i(k) + η_shared·Σ_scope Δ_j(t) + α_shared·Σ_scope Δ_j(k)
func (m *mover) candidate(x []float64, i int, c coefficients) {
	t, k := m.generation, m.history(i).last
	if m.settings.Memory == MemoryPrevious {
		k = t - 1
	}
	sum := accumulator{x, m.frozen[i].padded}
	m.addOwn(&sum, i, t, c.eta)
	m.addOwn(&sum, i, k, c.alpha)
	m.addShared(&sum, i, t, c.etaShared)
	m.addShared(&sum, i, k, c.alphaShared)
	sum.finish()
}

func (m *mover) addOwn(sum *accumulator, j, generation int, weight float64) {
	made := &m.latest[j]
	if made.generation != generation {
		made = &m.earlier[j]
	}
	if made.generation == generation && generation > firstBred && weight != 0 {
		sum.add(made.to.padded, made.from.padded, weight)
	}
}

func (m *mover) addShared(sum *accumulator, i, generation int, weight float64) {
	switch {
	case weight == 0 || generation <= firstBred:
	case m.settings.Scope == ScopePopulation:
		sum.add(m.total(generation), m.origin, weight)
	default:
		for _, j := range m.scope(i) {
			m.addOwn(sum, int(j), generation, weight)
		}
	}
}

// total sums the population's moves once, however many candidates use them.
func (m *mover) total(generation int) []float64 {
	for _, known := range m.totals {
		if known.generation == generation {
			return known.sum
		}
	}
	oldest := &m.totals[0]
	if m.totals[1].generation < oldest.generation {
		oldest = &m.totals[1]
	}
	sum := accumulator{oldest.sum, m.origin}
	for j := range m.latest {
		m.addOwn(&sum, j, generation, 1)
	}
	sum.finish()
	oldest.generation = generation
	return oldest.sum
}

// accumulator builds base plus some moves in dst, without first copying base.
type accumulator struct {
	dst, base []float64
}

func (a *accumulator) add(to, from []float64, weight float64) {
	kernel.AddDifference(a.dst, a.base, to, from, weight)
	a.base = a.dst
}

func (a *accumulator) finish() {
	if &a.base[0] != &a.dst[0] {
		copy(a.dst, a.base)
	}
}
