package engine

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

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
	m.addMoves(&sum, m.alone(i), t, c.eta)
	if m.settings.RecordDrawn {
		m.addDrawn(&sum, i, c.alpha)
	} else {
		m.addMoves(&sum, m.alone(i), k, c.alpha)
	}
	m.addShared(&sum, i, t, c.etaShared)
	m.addShared(&sum, i, k, c.alphaShared)
	sum.finish()
}

// addDrawn adds the move that subproblem i recorded with its last candidate, and
// records this generation's in its place, even if that is zero.
func (m *mover) addDrawn(sum *accumulator, i int, weight float64) {
	recorded := &m.drawn[i]
	if recorded.to != nil && weight != 0 && (m.settings.Memory != MemoryPrevious || recorded.generation == m.generation-1) {
		sum.add(recorded.to.padded, recorded.from.padded, weight)
	}
	var latest move
	if made := m.moveOf(int32(i), m.generation); made != nil {
		latest = *made
	}
	recorded.generation = m.generation
	m.population.pool.put(&recorded.from, latest.from)
	m.population.pool.put(&recorded.to, latest.to)
}

func (m *mover) addShared(sum *accumulator, i, generation int, weight float64) {
	if m.settings.Scope != ScopePopulation {
		m.addMoves(sum, m.scope(i), generation, weight)
	} else if weight != 0 && generation > firstBred {
		sum.add(m.total(generation), m.origin, weight)
	}
}

// term is a move, and how many subproblems made it.
type term struct {
	from, to *Solution
	count    float64
}

// addMoves adds some subproblems' moves of one generation. Neighbours often make
// the same move, which then takes one pass over the variables.
func (m *mover) addMoves(sum *accumulator, subproblems []int32, generation int, weight float64) {
	if weight == 0 {
		return
	}
	const lookBack = 32
	terms := m.terms[:0]
	for _, j := range subproblems {
		made := m.moveOf(j, generation)
		if made == nil {
			continue
		}
		recent := terms[max(0, len(terms)-lookBack):]
		if same := slices.IndexFunc(recent, func(t term) bool { return t.to == made.to && t.from == made.from }); same >= 0 {
			recent[same].count++
		} else {
			terms = append(terms, term{made.from, made.to, 1})
		}
	}
	for _, t := range terms {
		sum.add(t.to.padded, t.from.padded, weight*t.count)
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
	m.addMoves(&sum, m.population.everyone.members, generation, 1)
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
