package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// irregularDTLZ lists DTLZ5 to 7 (Deb, Thiele, Laumanns and Zitzler, 2005).
func irregularDTLZ() []Definition {
	return []Definition{
		defineDTLZ("dtlz5", "a front that is only an arc", 10, newDTLZ5, arcFront),
		defineDTLZ("dtlz6", "the arc of dtlz5, harder to reach", 10, newDTLZ6, arcFront),
		defineDTLZ("dtlz7", "a front in 2^(M−1) patches", 20, func(size Size) engine.Problem { return dtlz7(size) }, patchFront),
	}
}

// arc is DTLZ5, DTLZ6 and MaF6, where all angles but the first close in on 45° as g falls.
type arc struct {
	size Size
	g    func(distance []float64) float64
	// steepness is how fast the radius grows with g.
	steepness float64
	angles    []float64
}

func newDTLZ5(size Size) engine.Problem {
	return &arc{size, smooth, 1, make([]float64, size.Objectives-1)}
}

func newDTLZ6(size Size) engine.Problem {
	count := size.Dimension - size.Objectives + 1
	roots, exponents := make([]float64, count), slices.Repeat([]float64{0.1}, count)
	g := func(distance []float64) float64 {
		numeric.Powers(roots, distance, exponents)
		return numeric.Sum(roots)
	}
	return &arc{size, g, 1, make([]float64, size.Objectives-1)}
}

func (p *arc) Shape() engine.Shape { return engine.Box(p.size.Objectives, p.size.Dimension, 0, 1) }

func (p *arc) Evaluate(x, f []float64) error {
	g := p.g(x[len(p.angles):])
	for i := range p.angles {
		p.angles[i] = (0.5 + float64(g*x[i])) / (1 + g)
	}
	p.angles[0] = x[0]
	onSphere(f, p.angles, 1+float64(p.steepness*g))
	return nil
}

// arcFront is where g = 0. From four objectives on, the true front has more to it.
func arcFront(objectives int) [][]float64 {
	diagonal := make([]float64, objectives-1)
	onSphere(diagonal, slices.Repeat([]float64{0.5}, objectives-2), 1)
	return curveFront(objectives, func(f []float64, t float64) {
		length := math.Sqrt(float64(t*t) + float64((1-t)*(1-t)))
		for k, share := range diagonal {
			f[k] = share * t / length
		}
		f[objectives-1] = (1 - t) / length
	})
}

type dtlz7 Size

func (p dtlz7) Shape() engine.Shape { return engine.Box(p.Objectives, p.Dimension, 0, 1) }

func (p dtlz7) Evaluate(x, f []float64) error {
	position, distance := x[:p.Objectives-1], x[p.Objectives-1:]
	onPatches(f, position, 1+float64(9*mean(distance)))
	return nil
}

func mean(x []float64) float64 { return numeric.Sum(x) / float64(len(x)) }

// onPatches writes the objectives of DTLZ7 and LSMOP9, whose fronts have g = 1.
func onPatches(f, position []float64, g float64) {
	last := float64((1 + g) * float64(len(f)))
	for k, value := range position {
		sin, _ := numeric.SinCosPi(float64(3 * value))
		f[k] = value
		last -= float64(value * (1 + sin))
	}
	f[len(position)] = last
}

// patchFront keeps each position to the two stretches where x·(1 + sin 3πx) is
// greater than anywhere before.
func patchFront(objectives int) [][]float64 {
	const firstEnd, secondStart, secondEnd = 0.251412, 0.631627, 0.859401
	const gap = secondStart - firstEnd
	positions := cubePoints(objectives - 1)
	front := newPoints(len(positions), objectives)
	for i, position := range positions {
		for k, share := range position {
			position[k] = float64(share * (secondEnd - gap))
			if position[k] > firstEnd {
				position[k] += gap
			}
		}
		onPatches(front[i], position, 1)
	}
	return front
}
