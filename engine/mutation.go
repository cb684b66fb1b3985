package engine

import "github.com/paretogrid/paretogrid/engine/numeric"

// mutation is the bounded polynomial mutation of Deb and Goyal. It draws the
// geometric gaps between mutated variables instead of a number for each one.
type mutation struct {
	exponent float64
	root     root
	// logSpared is ln(1 − probability).
	logSpared float64
	// site is the next variable to mutate. It counts on from child to child.
	site int64
	// Gaps are drawn ahead, so that no branch waits for a logarithm.
	gaps [32]int64
	used int
}

func (m *mutation) reset(index, probability float64, random *Random) {
	m.exponent, m.logSpared, m.used = index+1, numeric.Log(1-probability), len(m.gaps)
	m.root.fit(1 / m.exponent)
	m.site = m.nextGap(random)
}

func (m *mutation) nextGap(random *Random) int64 {
	if m.used == len(m.gaps) {
		m.drawGaps(random)
	}
	m.used++
	return m.gaps[m.used-1]
}

// drawGaps draws its numbers even if the probability is 0, so that all variants
// with the same seed start from the same population.
func (m *mutation) drawGaps(random *Random) {
	const never = 1 << 62
	for i := range m.gaps {
		m.gaps[i] = never
		if gap := numeric.Log(1-random.Float64()) / m.logSpared; gap >= 0 && gap < never {
			m.gaps[i] = int64(gap)
		}
	}
	m.used = 0
}

func (m *mutation) apply(x []float64, shape *Shape, random *Random) {
	for ; m.site < int64(len(x)); m.site += 1 + m.nextGap(random) {
		x[m.site] = m.mutate(x[m.site], shape.Lower[m.site], shape.Upper[m.site], random.Float64())
	}
	m.site -= int64(len(x))
}

// applyAll is apply for each solution in turn. Its one loop is not mispredicted
// at the end of each solution, so the long sums of several mutations overlap.
func (m *mutation) applyAll(solutions []*Solution, shape *Shape, random *Random) {
	dimension := int64(len(shape.Lower))
	total := dimension * int64(len(solutions))
	for ; m.site < total; m.site += 1 + m.nextGap(random) {
		x, i := solutions[m.site/dimension].x, m.site%dimension
		x[i] = m.mutate(x[i], shape.Lower[i], shape.Upper[i], random.Float64())
	}
	m.site -= total
}

// mutate moves x down for u below ½, and up otherwise.
func (m *mutation) mutate(x, lower, upper, u float64) float64 {
	width := upper - lower
	if width == 0 {
		return x
	}
	// A table picks the direction, since a branch would be mispredicted.
	ways := [2]struct{ behind, share, reach float64 }{{upper - x, u + u, -width}, {x - lower, 2 - (u + u), width}}
	way := &ways[int(u+u)&1]
	mixed := way.share + float64((1-way.share)*numeric.Pow(way.behind/width, m.exponent))
	switch x += float64(way.reach * (1 - m.root.of(mixed))); {
	case x < lower:
		return lower
	case x > upper:
		return upper
	}
	return x
}
