package engine

import "github.com/paretogrid/paretogrid/engine/numeric"

// mutation is the bounded polynomial mutation of Deb and Goyal. It draws the
// geometric gaps between mutated variables instead of a number for each one.
type mutation struct {
	index float64
	// logSpared is ln(1 − probability).
	logSpared float64
	// gap is the number of variables to spare next. It runs on from child to child.
	gap int64
}

func newMutation(index, probability float64, random *Random) mutation {
	m := mutation{index: index, logSpared: numeric.Log(1 - probability)}
	m.gap = m.drawGap(random)
	return m
}

func (m *mutation) drawGap(random *Random) int64 {
	const never = 1 << 62
	// This always draws, so that variants with one seed have one start.
	u := 1 - random.Float64()
	if m.logSpared == 0 {
		return never
	}
	return int64(min(numeric.Log(u)/m.logSpared, never))
}

func (m *mutation) apply(x []float64, shape *Shape, random *Random) {
	for ; m.gap < int64(len(x)); m.gap += 1 + m.drawGap(random) {
		x[m.gap] = m.mutate(x[m.gap], shape.Lower[m.gap], shape.Upper[m.gap], random.Float64())
	}
	m.gap -= int64(len(x))
}

// mutate moves x down for u below ½, and up otherwise.
func (m *mutation) mutate(x, lower, upper, u float64) float64 {
	width := upper - lower
	if width == 0 {
		return x
	}
	behind, share, reach := upper-x, u+u, -width
	if u >= 0.5 {
		behind, share, reach = x-lower, 2-(u+u), width
	}
	mixed := share + float64((1-share)*numeric.Pow(behind/width, m.index+1))
	return min(max(x+float64(reach*(1-numeric.Pow(mixed, 1/(m.index+1)))), lower), upper)
}
