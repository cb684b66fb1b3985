package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// regularDTLZ lists DTLZ1 to 4 (Deb, Thiele, Laumanns and Zitzler, 2005).
func regularDTLZ() []Definition {
	return []Definition{
		dtlz{g: rugged, place: onHalfSimplex}.define("dtlz1", "a flat front behind many local ones", 5, halfSimplexFront),
		dtlz{g: smooth, place: onSphere}.define("dtlz2", "a spherical front", 10, sphereFront),
		dtlz{g: rugged, place: onSphere}.define("dtlz3", "a spherical front behind many local ones", 10, sphereFront),
		dtlz{g: smooth, place: onSphere, biased: true}.define("dtlz4", "a spherical front, with solutions crowded at its edges", 10, sphereFront),
	}
}

func defineDTLZ(name, summary string, distanceVariables int, build func(Size) engine.Problem, front func(int) [][]float64) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: 3, Scalable: true, New: build, Front: front,
		Dimension: func(objectives int) int { return objectives - 1 + distanceVariables },
		Check:     func(size Size) error { return needVariables(size, size.Objectives) },
	}
}

// dtlz places a point on the front by its first M − 1 variables, and scales it
// by 1 + g of the others.
type dtlz struct {
	g      func(distance []float64) float64
	place  func(f, position []float64, scale float64)
	biased bool

	size     Size
	position []float64
}

func (p dtlz) define(name, summary string, distanceVariables int, front func(int) [][]float64) Definition {
	return defineDTLZ(name, summary, distanceVariables, p.sized, front)
}

func (p dtlz) sized(size Size) engine.Problem {
	p.size, p.position = size, make([]float64, size.Objectives-1)
	return &p
}

func (p *dtlz) Shape() engine.Shape { return engine.Box(p.size.Objectives, p.size.Dimension, 0, 1) }

func (p *dtlz) Evaluate(x, f []float64) error {
	position, distance := x[:len(p.position)], x[len(p.position):]
	if p.biased {
		for k, value := range position {
			p.position[k] = numeric.Pow(value, 100)
		}
		position = p.position
	}
	p.place(f, position, 1+p.g(distance))
	return nil
}

func smooth(distance []float64) float64 { return numeric.SumSquares(distance, 0.5) }

func rugged(distance []float64) float64 {
	return float64(100 * (smooth(distance) + numeric.SumVersines(distance, 0.5, 10)))
}

// onSimplex writes the point whose objectives sum to scale.
func onSimplex(f, position []float64, scale float64) {
	for k, share := range position {
		f[len(position)-k] = scale * (1 - share)
		scale *= share
	}
	f[0] = scale
}

func onHalfSimplex(f, position []float64, scale float64) { onSimplex(f, position, scale/2) }

// onSphere writes the point at these angles, which are in quarter turns.
func onSphere(f, angles []float64, radius float64) {
	for k, angle := range angles {
		sin, cos := numeric.SinCosPi(float64(angle / 2))
		f[len(angles)-k] = radius * sin
		radius *= cos
	}
	f[0] = radius
}

func simplexFront(objectives int) [][]float64 { return engine.Weights(objectives, frontPoints) }

func halfSimplexFront(objectives int) [][]float64 {
	return scaledSimplex(objectives, func([]float64) float64 { return 2 })
}

func sphereFront(objectives int) [][]float64 {
	return scaledSimplex(objectives, func(w []float64) float64 { return math.Sqrt(numeric.SumSquares(w, 0)) })
}

func scaledSimplex(objectives int, divisor func(w []float64) float64) [][]float64 {
	front := simplexFront(objectives)
	for _, w := range front {
		by := divisor(w)
		for k := range w {
			w[k] /= by
		}
	}
	return front
}
