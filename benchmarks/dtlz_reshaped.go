package benchmarks

import (
	"math"
	"strings"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

func invertedDTLZ() []Definition {
	dtlz1, dtlz2 := dtlz{g: rugged, place: onHalfSimplex}, dtlz{g: smooth, place: onSphere}
	return []Definition{
		dtlz1.then(invertBelow(0.5)).define("idtlz1", "dtlz1's triangle, upside down", 5, invertBelow(0.5).of(halfSimplexFront)),
		dtlz2.then(invertBelow(1)).define("idtlz2", "dtlz2's front, upside down", 10, invertBelow(1).of(sphereFront)),
	}
}

// reshapedDTLZ lists the scaled and the convex problems.
func reshapedDTLZ() []Definition {
	dtlz1, dtlz2 := dtlz{g: rugged, place: onHalfSimplex}, dtlz{g: smooth, place: onSphere}
	return []Definition{
		dtlz1.then(doubleEach).define("sdtlz1", "dtlz1, with objective m scaled by 2^(m−1)", 5, reshape(doubleEach).of(halfSimplexFront)),
		dtlz2.then(doubleEach).define("sdtlz2", "dtlz2, with objective m scaled by 2^(m−1)", 10, reshape(doubleEach).of(sphereFront)),
		dtlz2.then(bend).define("cdtlz2", "dtlz2, made convex", 10, convexFront),
	}
}

func minusDTLZ() []Definition {
	dtlz1, dtlz2 := dtlz{g: rugged, place: onHalfSimplex}, dtlz{g: smooth, place: onSphere}
	dtlz3, dtlz4 := dtlz{g: rugged, place: onSphere}, dtlz{g: smooth, place: onSphere, biased: true}
	// No variable adds more than this to rugged, at 0.5 ± 0.45022…, or to smooth, at 0 and 1.
	const mostRugged, mostSmooth = 100 * 2.2026026414540225, 0.25
	return []Definition{
		dtlz1.minus("dtlz1", 5, mostRugged, halfSimplexFront),
		dtlz2.minus("dtlz2", 10, mostSmooth, sphereFront),
		dtlz3.minus("dtlz3", 10, mostRugged, sphereFront),
		dtlz4.minus("dtlz4", 10, mostSmooth, sphereFront),
	}
}

// reshape changes objectives that were placed at this scale, which is 1 on the front.
type reshape func(f []float64, scale float64)

func (p dtlz) then(change reshape) dtlz {
	place := p.place
	p.place = func(f, position []float64, scale float64) {
		place(f, position, scale)
		change(f, scale)
	}
	return p
}

// of reshapes a front.
func (change reshape) of(front func(objectives int) [][]float64) func(objectives int) [][]float64 {
	return func(objectives int) [][]float64 {
		points := front(objectives)
		for _, f := range points {
			change(f, 1)
		}
		return points
	}
}

func invertBelow(corner float64) reshape {
	return func(f []float64, scale float64) {
		for k, value := range f {
			f[k] = float64(corner*scale) - value
		}
	}
}

// negate leaves no −0.
func negate(f []float64, _ float64) {
	for k, value := range f {
		f[k] = 0 - value
	}
}

func doubleEach(f []float64, _ float64) {
	for k, value := range f {
		f[k] = math.Ldexp(value, k)
	}
}

func bend(f []float64, _ float64) {
	last := len(f) - 1
	for k, value := range f[:last] {
		f[k] = square(square(value))
	}
	f[last] = square(f[last])
}

func convexFront(objectives int) [][]float64 {
	front, last := simplexFront(objectives), objectives-1
	for _, w := range front {
		total := numeric.Sum(w[:last]) + square(w[last])
		for k, value := range w[:last] {
			w[k] = square(value / total)
		}
		w[last] = square(w[last]) / total
	}
	return front
}

// minus negates a problem. Its front then lies where g is greatest, and so moves with the number of variables.
func (p dtlz) minus(name string, distanceVariables int, mostPerVariable float64, front func(int) [][]float64) Definition {
	sized := func(size Size) [][]float64 {
		points, scale := front(size.Objectives), 1+float64(float64(size.Dimension-size.Objectives+1)*mostPerVariable)
		for _, f := range points {
			scaleBy(f, -scale)
		}
		return points
	}
	customary := func(objectives int) [][]float64 { return sized(Size{objectives, objectives - 1 + distanceVariables}) }
	d := p.then(negate).define("minus-"+name, name+" negated, which inverts its front", distanceVariables, customary)
	d.Title, d.SizedFront = "Minus-"+strings.ToUpper(name), sized
	return d
}

func scaleBy(f []float64, factor float64) {
	for k := range f {
		f[k] *= factor
	}
}
