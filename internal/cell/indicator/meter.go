package indicator

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

// References are what indicators are measured against. One that no chosen
// indicator needs may be nil.
type References struct {
	Front *engine.Scorer
	// Points are those of Front. Only the AfterRun indicators need them.
	Points [][]float64
	Volume *hypervolume.Meter
}

// population is a set of points that is being measured. It keeps the work that
// several indicators share.
type population struct {
	References
	points [][]float64

	scored bool
	score  engine.Distances
	best   [][]float64
}

func (p *population) undominated() [][]float64 {
	if p.best == nil {
		p.best = WithoutDominated(p.points)
	}
	return p.best
}

func (p *population) distances() engine.Distances {
	if !p.scored {
		p.score, p.scored = p.Front.Score(p.points), true
	}
	return p.score
}

// Meter measures one population after another. It is not safe for concurrent use.
type Meter struct {
	chosen  []Indicator
	current population
	values  []float64
}

// NewMeter returns a meter of the indicators with exactly these names.
func NewMeter(names []string, references References) (*Meter, error) {
	m := &Meter{current: population{References: references}, values: make([]float64, len(names))}
	for _, name := range names {
		at := slices.IndexFunc(table, func(i Indicator) bool { return i.Name == name && i.measure != nil })
		switch {
		case at < 0:
			return nil, fmt.Errorf("there is no indicator %q", name)
		case table[at].Needs == NeedsFront && (references.Front == nil || table[at].AfterRun && len(references.Points) == 0):
			return nil, fmt.Errorf("%s needs a reference front", name)
		case table[at].Needs == NeedsReferencePoint && references.Volume == nil:
			return nil, fmt.Errorf("%s needs a reference point", name)
		}
		m.chosen = append(m.chosen, table[at])
	}
	return m, nil
}

// Measure returns a value for each indicator, valid until the next call. No points
// have the Worst values.
func (m *Meter) Measure(points [][]float64) []float64 {
	m.current = population{References: m.current.References, points: points}
	for i := range m.chosen {
		m.values[i] = m.chosen[i].Worst()
		if len(points) > 0 {
			m.values[i] = m.chosen[i].measure(&m.current)
		}
	}
	return m.values
}
