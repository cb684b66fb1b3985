package benchmarks

import (
	"math"
	"slices"
)

// lircmopSuite lists the problems with large infeasible regions of Fan, Li, Cai, Huang,
// Fang, You, Mo, Wei and Goodman (2019), in PlatEMO's form.
func lircmopSuite() []Definition {
	three := ellipses(lirEllipse(1.2, 1.2, 2, 6), lirEllipse(2.25, 2.25, 2.5, 12), lirEllipse(3.5, 3.5, 2.5, 10))
	return titled("lircmop", "LIR-CMOP", []Definition{
		lirBand{concaveCurve, arcTargets, false}.define("lircmop1", "a concave front in a thin feasible band"),
		lirBand{convexCurve, diagonalTargets, false}.define("lircmop2", "a convex front in a thin feasible band"),
		lirBand{concaveCurve, diagonalTargets, true}.define("lircmop3", "pieces of a concave front in a thin feasible band"),
		lirBand{convexCurve, diagonalTargets, true}.define("lircmop4", "pieces of a convex front in a thin feasible band"),
		lirShifted("lircmop5", "a convex front behind infeasible ellipses", convexCurve,
			2, ellipses(lirEllipse(1.6, 1.6, 2, 4), lirEllipse(2.5, 2.5, 2, 8)), shiftedGraph(convexCurve, lirShift)),
		lirShifted("lircmop6", "a concave front behind infeasible ellipses", concaveCurve,
			2, ellipses(lirEllipse(1.8, 1.8, 2, 8), lirEllipse(2.8, 2.8, 2, 8)), shiftedGraph(concaveCurve, lirShift)),
		lirShifted("lircmop7", "the edge of an ellipse that covers a convex front", convexCurve, 3, three, three.farSide),
		lirShifted("lircmop8", "the edge of an ellipse that covers a concave front", concaveCurve, 3, three, three.farSide),
		lirScaled{concaveCurve, lirEllipse(1.4, 1.4, 1.5, 6), 2}.
			inPieces("lircmop9", "a concave front, cut into pieces by a wave", 0, 2.182, 1.856, 0),
		lirScaled{convexCurve, lirEllipse(1.1, 1.2, 2, 4), 1}.
			inPieces("lircmop10", "a convex front, cut into pieces by a wave", 1.747, 0),
		lirScaled{convexCurve, lirEllipse(1.2, 1.2, 1.5, 5), 2.1}.atPoints("lircmop11", "7 troughs of a wave",
			0, 2.191, 0.0106, 1.6016, 0.3359, 1.2198, 0.6895, 0.8663, 1.043, 0.5127, 1.3987, 0.1612, 1.873, 0),
		lirScaled{concaveCurve, lirEllipse(1.6, 1.6, 1.5, 6), 2.5}.atPoints("lircmop12", "8 troughs of a wave",
			0, 2.258, 0.2652, 1.8562, 0.6188, 1.5027, 0.9735, 1.1503, 1.3259, 0.7956, 1.6795, 0.442, 2.032, 0.099, 2.569, 0),
		lirShells("lircmop13", "a spherical front behind two infeasible shells", 2, lirScale),
		lirShells("lircmop14", "the outside of the innermost of three infeasible shells", 3, 1.75),
	})
}

const lirShift, lirScale = 0.7057, 1.7057

// lirTargets returns the optimal values of variable j, counted from 1, if it is odd and if it is even.
type lirTargets func(x []float64, j int) (odd, even float64)

func diagonalTargets(x []float64, _ int) (odd, even float64) { return x[0], x[0] }
func arcTargets(x []float64, _ int) (odd, even float64)      { return sinCosPi(x[0] / 2) }

func fannedTargets(x []float64, j int) (odd, even float64) {
	return sinCosPi(float64(j) * x[0] / float64(2*len(x)))
}

// distances sums over the odd variables after the first, and over the even ones.
func (targets lirTargets) distances(x []float64) (s1, s2 float64) {
	for j := 2; j <= len(x); j++ {
		if odd, even := targets(x, j); j%2 == 1 {
			s1 += square(x[j-1] - odd)
		} else {
			s2 += square(x[j-1] - even)
		}
	}
	return s1, s2
}

// lirBand is feasible only where both distances are between 0.5 and 0.51.
type lirBand struct {
	curve   func(float64) float64
	targets lirTargets
	// cut forbids two thirds of the values of x₁.
	cut bool
}

func (p lirBand) define(name, summary string) Definition {
	cutLimit := func(u float64) float64 { return 0.5 - sinPi(20*u) }
	constraints := 2
	if p.cut {
		constraints++
	}
	return formulas(func(f, g, x []float64) {
		s1, s2 := p.targets.distances(x)
		f[0], f[1] = x[0]+s1, p.curve(x[0])+s2
		g[0], g[1] = (s1-0.5)*(s1-0.51), (s2-0.5)*(s2-0.51)
		if p.cut {
			g[2] = cutLimit(x[0])
		}
	}).inUnitBox(name, summary, 2, 5, constraints, func() [][]float64 {
		allowed := region(func(f []float64) bool { return !p.cut || cutLimit(f[0]) <= 0 })
		return shifted(allowed.filter(graphOf(1, p.curve)), 0.5)
	})
}

func shifted(points [][]float64, by float64) [][]float64 {
	for _, f := range points {
		for k := range f {
			f[k] += by
		}
	}
	return points
}

func shiftedGraph(curve func(float64) float64, by float64) func() [][]float64 {
	return func() [][]float64 { return shifted(graphOf(1, curve), by) }
}

// lirLimited defines a problem whose constraints depend only on its objectives.
func lirLimited(name, summary string, objectives int, evaluate func(f, x []float64), constraints int, l limits, front func() [][]float64) Definition {
	return formulas(func(f, _, x []float64) { evaluate(f, x) }).
		inUnitBox(name, summary, objectives, 3, 0, front).subjectTo(always(constraints), l)
}

func lirShifted(name, summary string, curve func(float64) float64, constraints int, l limits, front func() [][]float64) Definition {
	return lirLimited(name, summary, 2, func(f, x []float64) {
		s1, s2 := lirTargets(fannedTargets).distances(x)
		f[0], f[1] = sum(x[0], 10*s1, lirShift), sum(curve(x[0]), 10*s2, lirShift)
	}, constraints, l, front)
}

// farSide is the front where the first of three ellipses covers the whole curve.
func (l limits) farSide() [][]float64 {
	outside, moved := l.heeding(1, 3), make([]float64, 2)
	beyond := region(func(f []float64) bool {
		moved[0], moved[1] = f[0]+lirShift, f[1]+lirShift
		return outside(moved)
	})
	// A point takes hundreds of steps. The ellipse is convex, so most of them need no test.
	const stride = 32
	points, ahead := graphOf(1, convexCurve), make([]float64, 2)
	for _, f := range points {
		for copy(ahead, f); !beyond(ahead); {
			copy(f, ahead)
			f1, f2 := f[0], f[1]
			for range stride {
				f1, f2 = float64(f1*pushStep), float64(f2*pushStep)
			}
			ahead[0], ahead[1] = f1, f2
		}
	}
	return sift(shifted(beyond.push(points), lirShift))
}

// ellipse is an infeasible region around (p, q), with its axes along the diagonals.
type ellipse struct{ p, q, squaredA, squaredB, size float64 }

func lirEllipse(p, q, a, b float64) ellipse { return ellipse{p, q, square(a), square(b), 0.1} }

// across is the part of the ellipse's equation that stays the same along the line f₁ = f₂.
func (e ellipse) across(f []float64) float64 { return square(f[0]-e.p-f[1]+e.q) / (2 * e.squaredB) }

// depth is positive inside.
func (e ellipse) depth(f []float64) float64 {
	return e.size - square(f[0]-e.p+f[1]-e.q)/(2*e.squaredA) - e.across(f)
}

func ellipses(all ...ellipse) limits {
	return func(g, f []float64) {
		for j, e := range all {
			g[j] = e.depth(f)
		}
	}
}

// lirScaled is feasible outside an ellipse and beyond a wave.
type lirScaled struct {
	curve   func(float64) float64
	ellipse ellipse
	// waveAt is the distance of the wave's middle from the origin.
	waveAt float64
}

func (p lirScaled) limits(g, f []float64) {
	g[0] = p.ellipse.depth(f)
	g[1] = p.waveAt - (f[0]+f[1])/math.Sqrt2 + sinPi(4*(f[0]-f[1])/math.Sqrt2)
}

func (p lirScaled) define(name, summary string, front func() [][]float64) Definition {
	return lirLimited(name, summary, 2, func(f, x []float64) {
		s1, s2 := lirTargets(fannedTargets).distances(x)
		f[0], f[1] = lirScale*x[0]*sum(1, 10*s1), lirScale*p.curve(x[0])*sum(1, 10*s2)
	}, 2, p.limits, front)
}

// atPoints takes the front's customary points, as f₁, f₂, f₁, f₂, …
func (p lirScaled) atPoints(name, summary string, points ...float64) Definition {
	return p.define(name, summary, func() [][]float64 { return pairs(points) })
}

// inPieces has the feasible part of the curve as its front, and some customary points on the axes.
func (p lirScaled) inPieces(name, summary string, points ...float64) Definition {
	return p.define(name, summary, func() [][]float64 {
		curve := curveFront(2, func(f []float64, t float64) { onCurve(f, t, p.curve, lirScale) })
		return sift(append(limits(p.limits).feasible(2).filter(curve), pairs(points)...))
	})
}

func pairs(values []float64) [][]float64 {
	return slices.Collect(slices.Chunk(slices.Clone(values), 2))
}

// lirShells has its front at a radius, within some shells that are infeasible.
func lirShells(name, summary string, shells int, radius float64) Definition {
	squaredRadii := [][2]float64{{4, 9}, {3.24, 3.61}, {2.56, 3.0625}}[:shells]
	evaluate := func(f, x []float64) { onSphere(f, x[:2], sum(lirScale, 10*smooth(x[2:]))) }
	return lirLimited(name, summary, 3, evaluate, shells, func(g, f []float64) {
		squared := squaredLength(f)
		for j, shell := range squaredRadii {
			g[j] = -(squared - shell[0]) * (squared - shell[1])
		}
	}, func() [][]float64 {
		front := sphereFront(3)
		for _, f := range front {
			scaleBy(f, radius)
		}
		return front
	})
}
