package engine

import "github.com/paretogrid/paretogrid/engine/internal/kernel"

// firstBred is the first generation that has children. Its moves lead away from
// random solutions, so they count as zero.
const firstBred = 2

// move is what the children of one generation did to a subproblem's solution.
type move struct {
	generation int
	from, to   *Solution
}

// mover is the move operator of Chen, Pang and Ishibuchi.
//
// It keeps only each subproblem's last two moves. Let k be the latest generation
// in which a scope improved. No member of that scope has moved since k, so a
// member's move in k is its last move if that was made in k, and zero otherwise.
type mover struct {
	settings   *Settings
	population *population
	generation int
	// before is x(t−1), and frozen is x(t).
	before, frozen []*Solution
	// latest is each subproblem's last move, and earlier the one before that.
	latest, earlier []move
	// drawn is each subproblem's move in the last generation in which it made a candidate.
	drawn []move
	// everyone is the history of the population as a scope, found once a generation.
	everyone history
	totals   [2]total
	origin   []float64
	terms    []term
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
	m.before, m.frozen, m.latest, m.earlier = make([]*Solution, n), make([]*Solution, n), make([]move, n), make([]move, n)
	m.drawn = make([]move, n)
	if length := kernel.Padded(p.pool.dimension); settings.Scope == ScopePopulation && len(m.origin) != length {
		m.origin, m.totals[0].sum, m.totals[1].sum = kernel.Aligned(length), kernel.Aligned(length), kernel.Aligned(length)
	}
	m.totals[0].generation, m.totals[1].generation, m.terms = 0, 0, make([]term, 0, n)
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
		return m.alone(i)
	}
	return m.population.neighbourhoods[i].members
}

func (m *mover) alone(i int) []int32 { return m.population.everyone.members[i : i+1] }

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

// moveOf returns a subproblem's move in a generation, or nil if that is zero.
func (m *mover) moveOf(j int32, generation int) *move {
	switch {
	case generation <= firstBred:
		return nil
	case m.latest[j].generation == generation:
		return &m.latest[j]
	case m.earlier[j].generation == generation:
		return &m.earlier[j]
	}
	return nil
}
