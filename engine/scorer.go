package engine

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// Distances are mean distances from the points of a reference front to the
// nearest non-dominated member of a population. Nothing is normalised.
type Distances struct {
	// IGD uses Euclidean distance.
	IGD float64
	// IGDPlus counts only the objectives in which the member is worse
	// (Ishibuchi, Masuda, Tanigaki and Nojima, 2015).
	IGDPlus float64
}

// Scorer measures one population after another against a Front. It measures
// anew only the parts of the front that a change can reach, yet its results are
// exact and do not depend on earlier calls. It is not safe for concurrent use.
type Scorer struct {
	front        *Front
	points       *pointSet
	igd, igdPlus *meter
	last         Distances
	// far is made once a square has overflowed.
	far *Scorer
}

// NewScorer returns a Scorer against this front.
func (f *Front) NewScorer() *Scorer { return &Scorer{front: f} }

// Score measures finite points, and panics unless they have the front's number
// of objectives. No points are infinitely far away.
func (s *Scorer) Score(points [][]float64) Distances {
	if len(points) == 0 {
		return Distances{math.Inf(1), math.Inf(1)}
	}
	if s.points == nil || s.points.size != len(points) {
		s.points = newPointSet(len(points), s.front.objectives)
		s.igd, s.igdPlus = newMeter(s.front, s.points, false), newMeter(s.front, s.points, true)
	}
	if s.points.update(points) {
		s.last = Distances{s.igd.measure(), s.igdPlus.measure()}
		if math.IsInf(max(s.last.IGD, s.last.IGDPlus), 1) {
			s.scoreFar(points)
		}
	}
	return s.last
}

// meter keeps one indicator up to date. A node's contenders are the points that
// may be nearest to one of its reference points. The meter finds them from the
// root down, and measures a node again only if its contenders have changed.
type meter struct {
	front  *Front
	points *pointSet
	metric kernel.Metric
	// contenders has a set for each node, by depth.
	contenders [][]uint64
	// sums has a block of partial sums for each tile.
	sums []float64
	// narrowed, by depth, and scratch are working space.
	narrowed [][]uint64
	scratch  []float64
}

func newMeter(front *Front, points *pointSet, plus bool) *meter {
	m := &meter{
		front: front, points: points, metric: kernel.Metric{Plus: plus, Objectives: front.objectives},
		sums: kernel.Aligned(front.levels[0].nodes * kernel.Block), scratch: kernel.Aligned(front.boxesLength()),
	}
	words := len(points.best)
	for _, level := range front.levels {
		m.contenders = append(m.contenders, make([]uint64, level.nodes*words))
		m.narrowed = append(m.narrowed, make([]uint64, kernel.Block*words))
	}
	return m
}

func (m *meter) measure() float64 {
	m.refresh(len(m.front.levels)-1, 0, m.points.best, 1)
	return numeric.Sum(m.sums) / float64(m.front.size)
}

// refresh brings a node up to date. The words of its new contenders are stride apart.
func (m *meter) refresh(depth, node int, words []uint64, stride int) {
	changed := m.points.changed
	set, stale := m.contenders[depth][node*len(changed):][:len(changed)], uint64(0)
	for w := range set {
		word := words[w*stride]
		stale |= word ^ set[w] | word&changed[w]
		set[w] = word
	}
	switch {
	case stale == 0:
	case depth == 0:
		tile, start := m.front.tile(node)
		m.metric.TileDistances(m.sums[node*kernel.Block:], tile, start, m.points.flat, set)
	default:
		narrowed := m.narrowed[depth]
		m.metric.Contenders(narrowed, m.front.siblings(depth-1, node), m.points.flat, set, m.scratch)
		first := node * kernel.Block
		for child := first; child < min(first+kernel.Block, m.front.levels[depth-1].nodes); child++ {
			m.refresh(depth-1, child, narrowed[child-first:], kernel.Block)
		}
	}
}
