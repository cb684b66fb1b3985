// Package hypervolume measures the volume that a set of points dominates, up to
// a reference point. All objectives are minimised, and a larger volume is better.
//
// A value has the same bits on every machine. It does not depend on the order of
// the points, nor on duplicates and dominated points among them.
package hypervolume

import (
	"fmt"
	"math"
	"slices"
)

const (
	maxExactObjectives = 6
	defaultSamples     = 10_000
	maxSamples         = 10_000_000
	defaultReference   = 1.1
)

// ExactPoints is the most non-dominated points, below the reference point, for
// which a Corrected estimate is the exact value.
const ExactPoints = 12

// Config fixes what is measured. Each list has an entry per objective.
type Config struct {
	// Objectives are mapped to (f − Ideal) / (Nadir − Ideal) first. Leave both
	// empty to take objectives as they are.
	Ideal, Nadir []float64
	// Reference is the reference point, after that mapping. A point that is not
	// below it in every objective adds nothing.
	Reference []float64
	// Samples is the effort of an estimate. Zero asks for the exact value, which
	// exists for up to 6 objectives.
	Samples int
	// Corrected chooses the estimate that holds for every shape of front. Set it
	// unless values must match stored ones: the legacy estimate, without it, can
	// miss most of the volume of an inverted front.
	Corrected bool
	// PlatEMO maps objectives as that platform does, to (f − l) / (1.1 (Nadir − l)),
	// where l is the least of 0 and the measured points' values. Ideal is then
	// empty. Where Nadir is not above l, the volume is 0.
	PlatEMO bool
}

// DefaultSamples is zero, for the exact value, where there is one.
func DefaultSamples(objectives int) int {
	if objectives <= maxExactObjectives {
		return 0
	}
	return defaultSamples
}

// ForFront returns the customary Config, which maps the extent of a reference
// front to the unit cube and puts the reference point at 1.1. An objective that
// is constant on the front is shifted but not scaled. Corrected is not set.
func ForFront(front [][]float64) Config {
	if len(front) == 0 {
		return Config{}
	}
	objectives := len(front[0])
	config := Config{
		Ideal:     slices.Clone(front[0]),
		Nadir:     slices.Clone(front[0]),
		Reference: slices.Repeat([]float64{defaultReference}, objectives),
		Samples:   DefaultSamples(objectives),
	}
	for k := range objectives {
		for _, point := range front {
			config.Ideal[k] = min(config.Ideal[k], point[k])
			config.Nadir[k] = max(config.Nadir[k], point[k])
		}
		if config.Nadir[k] == config.Ideal[k] {
			config.Nadir[k]++
		}
	}
	return config
}

// Validate reports the first thing that makes the Config unusable.
func (c Config) Validate() error {
	objectives := len(c.Reference)
	switch {
	case objectives < 2:
		return fmt.Errorf("hypervolume needs a reference point of at least 2 objectives, got %d", objectives)
	case c.PlatEMO && (len(c.Ideal) != 0 || len(c.Nadir) != objectives || slices.ContainsFunc(c.Nadir, func(v float64) bool { return !finite(v) })):
		return fmt.Errorf("PlatEMO's hypervolume needs a nadir of %d finite values and no ideal, got %v and %v", objectives, c.Nadir, c.Ideal)
	case !c.PlatEMO && (len(c.Ideal) != len(c.Nadir) || len(c.Ideal) != 0 && len(c.Ideal) != objectives):
		return fmt.Errorf("hypervolume needs %d values for both ideal and nadir, or none, got %d and %d",
			objectives, len(c.Ideal), len(c.Nadir))
	case c.Samples < 0 || c.Samples > maxSamples:
		return fmt.Errorf("hypervolume samples must be from 0 to %d, got %d", maxSamples, c.Samples)
	case c.Samples == 0 && objectives > maxExactObjectives:
		return fmt.Errorf("hypervolume is exact for up to %d objectives; %d need a number of samples",
			maxExactObjectives, objectives)
	}
	for k, reference := range c.Reference {
		if !finite(reference) {
			return fmt.Errorf("hypervolume's reference point must be finite, got %g for objective %d", reference, k+1)
		}
	}
	for k, ideal := range c.Ideal {
		if span := c.Nadir[k] - ideal; span <= 0 || !finite(span) {
			return fmt.Errorf("hypervolume's ideal must be finite and below its nadir, got %g and %g for objective %d",
				ideal, c.Nadir[k], k+1)
		}
	}
	return nil
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

// Meter measures sets of points. It reuses its memory from one to the next, and
// so belongs to one goroutine.
type Meter struct {
	ideal, span, reference []float64
	// platEMONadir is nil unless each set has a mapping of its own.
	platEMONadir []float64
	// A point is kept as the sides of the box between it and the reference
	// point, so the hypervolume is the union of boxes with a corner at zero.
	boxes, sorted [][]float64
	volume        func(boxes [][]float64) float64
	sorter        sideSorter
	// sides holds the boxes one after another, and measured those whose volume is last.
	sides, measured []float64
	last            float64
}

// New returns a Meter, or the error of Validate.
func New(config Config) (*Meter, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	objectives := len(config.Reference)
	m := &Meter{
		ideal:     make([]float64, objectives),
		span:      slices.Repeat([]float64{1}, objectives),
		reference: slices.Clone(config.Reference),
	}
	for k, ideal := range config.Ideal {
		m.ideal[k], m.span[k] = ideal, config.Nadir[k]-ideal
	}
	if config.PlatEMO {
		m.platEMONadir = slices.Clone(config.Nadir)
	}
	switch {
	case config.Samples > 0 && config.Corrected:
		m.volume = newEstimator(objectives, config.Samples).volume
	case config.Samples > 0:
		m.volume = newLegacyEstimator(objectives, config.Samples).volume
	case objectives == 2:
		m.volume = volume2
	case objectives == 3:
		m.volume = new(staircase).volume3
	case objectives == 4:
		m.volume = new(skyline).volume4
	default:
		m.volume = (&decomposition{sides: objectives - 1}).volume
	}
	return m, nil
}

// Measure returns the hypervolume of points, each of which has a finite value
// for every objective. It does no work if they are as they were in the call before.
func (m *Meter) Measure(points [][]float64) float64 {
	if m.findBoxes(points); len(m.boxes) == 0 {
		return 0
	}
	if !slices.Equal(m.sides, m.measured) {
		m.sorted = m.sorter.sort(m.sorted[:0], m.boxes)
		m.last, m.measured = m.volume(m.sorted), append(m.measured[:0], m.sides...)
	}
	return m.last
}

// Contributors counts the points that add to the volume: those below the reference
// point that no other dominates, and equal ones once.
func (m *Meter) Contributors(points [][]float64) int {
	if m.findBoxes(points); len(m.boxes) == 0 {
		return 0
	}
	var outer outerBoxes
	outer.keep(m.sorter.sort(nil, m.boxes))
	return outer.count()
}

func (m *Meter) findBoxes(points [][]float64) {
	objectives := len(m.reference)
	m.sides, m.boxes = slices.Grow(m.sides[:0], len(points)*objectives), m.boxes[:0]
	for k, nadir := range m.platEMONadir {
		m.ideal[k] = 0
		for _, point := range points {
			m.ideal[k] = min(m.ideal[k], point[k])
		}
		if m.span[k] = float64(defaultReference * (nadir - m.ideal[k])); m.span[k] <= 0 {
			return
		}
	}
	for _, point := range points {
		if box := m.sides[len(m.sides):][:objectives]; m.boxOf(point, box) {
			m.sides, m.boxes = m.sides[:len(m.sides)+objectives], append(m.boxes, box)
		}
	}
}

// boxOf writes the point's box, and reports whether it has any volume.
func (m *Meter) boxOf(point, box []float64) bool {
	for k := range box {
		box[k] = m.reference[k] - (point[k]-m.ideal[k])/m.span[k]
		if !(box[k] > 0) {
			return false
		}
	}
	return true
}
