package benchmarks

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// constrainedDTLZ lists C-DTLZ (Jain and Deb, 2014), in PlatEMO's form.
func constrainedDTLZ() []Definition {
	return []Definition{
		dtlz{g: rugged, place: onHalfSimplex}.define("c1-dtlz1", "dtlz1, feasible only close to the front", 5, c1DTLZ1Front).
			subjectTo(always(1), c1DTLZ1Limits),
		dtlz{g: lessRugged, place: onSphere}.define("c1-dtlz3", "a spherical front behind an infeasible band", 10, sphereFront).
			subjectTo(always(1), c1DTLZ3Limits),
		dtlz{g: smooth, place: onSphere}.define("c2-dtlz2", "M + 1 patches of a sphere", 10, c2DTLZ2Front).
			subjectTo(always(1), c2DTLZ2Limits),
		dtlz{g: smooth, place: onSphere, biased: true}.define("c3-dtlz4", "dtlz4, with a front made of M constraints", 10, c3DTLZ4Front).
			subjectTo(func(objectives int) int { return objectives }, c3DTLZ4Limits),
	}
}

// lessRugged is a tenth of rugged. pymoo has rugged here.
func lessRugged(distance []float64) float64 { return rugged(distance) / 10 }

func c1DTLZ1Limits(g, f []float64) {
	last := len(f) - 1
	g[0] = f[last]/0.6 + float64(2*numeric.Sum(f[:last])) - 1
}

// c1DTLZ1Front puts back on the plane those points that the lattice's raised zeros make infeasible.
func c1DTLZ1Front(objectives int) [][]float64 {
	front, feasible := halfSimplexFront(objectives), limits(c1DTLZ1Limits).feasible(1)
	for _, f := range front {
		if !feasible(f) {
			scaleBy(f, 0.5/numeric.Sum(f))
		}
	}
	return front
}

func c1DTLZ3Limits(g, f []float64) {
	radius := 15.0
	switch objectives := len(f); {
	case objectives == 2:
		radius = 6
	case objectives == 3:
		radius = 9
	case objectives <= 8:
		radius = 12.5
	}
	squared := squaredLength(f)
	g[0] = -(squared - 16) * (squared - square(radius))
}

// c2DTLZ2Limits allows a ball around each corner of the front, and one around its centre.
func c2DTLZ2Limits(g, f []float64) {
	radius := 0.5
	if len(f) == 3 {
		radius = 0.4
	}
	toCorner := squaredLength(f) - float64(2*slices.Max(f)) + 1
	toCentre := numeric.SumSquares(f, 1/math.Sqrt(float64(len(f))))
	g[0] = min(toCorner, toCentre) - square(radius)
}

func c2DTLZ2Front(objectives int) [][]float64 {
	return limits(c2DTLZ2Limits).feasible(1).filter(sphereFront(objectives))
}

func c3DTLZ4Limits(g, f []float64) {
	squared := squaredLength(f)
	for j, value := range f {
		g[j] = 1 - squared + float64(0.75*square(value))
	}
}

func c3DTLZ4Front(objectives int) [][]float64 {
	return scaledSimplex(objectives, func(w []float64) float64 {
		return math.Sqrt(squaredLength(w) - float64(0.75*square(slices.Max(w))))
	})
}
