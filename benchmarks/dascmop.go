package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// dascmopSuite lists the problems of Fan, Li, Cai, Li, Wei, Zhang, Deb and Goodman (2020), in PlatEMO's
// form. It fixes their difficulty (η, ζ, γ): (0, ½, ½) for the first two, and (½, ½, ½) for the others.
func dascmopSuite() []Definition {
	const coarse = 1001 // So that the single points of a front keep their weight in IGD.
	return titled("dascmop", "DAS-CMOP", []Definition{
		dasCurve{concaveCurve, dasLinked, 0, frontPoints}.define("dascmop1", "pieces of a concave front; linked variables", 3),
		dasCurve{convexCurve, dasLinked, 0, frontPoints}.define("dascmop2", "a convex front; linked variables", 3),
		dasCurve{dasBumpyCurve, dasLinked, 0.5, coarse}.define("dascmop3", "a few points and short pieces; linked variables", 3),
		dasCurve{concaveCurve, dasRugged(1), 0.5, frontPoints}.define("dascmop4", "pieces of a concave front behind many local ones", 2),
		dasCurve{convexCurve, dasRugged(1), 0.5, frontPoints}.define("dascmop5", "pieces of a convex front behind many local ones", 2),
		dasCurve{dasBumpyCurve, dasRugged(1), 0.5, coarse}.define("dascmop6", "a few points and short pieces behind many local fronts", 2),
		dasSurface{dasPlane, dasRugged(2)}.define("dascmop7", "patches of a plane behind many local fronts", dasPlaneFront),
		dasSurface{ufSphere, dasRugged(2)}.define("dascmop8", "patches of a sphere behind many local fronts", dasSphereFront),
		dasSurface{ufSphere, das9Linked}.define("dascmop9", "patches of a sphere; linked variables", dasSphereFront),
	})
}

// dasLeastDistance is the least feasible distance, which is added to every objective.
const dasLeastDistance = 0.5

func dasBand(distance float64) float64 {
	return (distance - dasLeastDistance) * (distance - dasLeastDistance - math.Ln2)
}

func dasBumpyCurve(u float64) float64 { return sum(convexCurve(u), 0.5*math.Abs(sinPi(5*u))) }

// dasLinked includes x₁ itself. pymoo leaves it out.
func dasLinked(x []float64) float64 { return numeric.SumSquares(x, sinPi(x[0]/2)) }

// das9Linked has one target for all variables. pymoo and jMetal have j for d − 2.
func das9Linked(x []float64) float64 {
	return numeric.SumSquares(x[2:], cosPi((x[0]+x[1])*float64(len(x)-2)/float64(4*len(x))))
}

func dasRugged(positions int) func(x []float64) float64 {
	return func(x []float64) float64 { return smooth(x[positions:]) + numeric.SumVersines(x[positions:], 0.5, 10) }
}

// dasCurve has two objectives.
type dasCurve struct {
	curve    func(float64) float64
	distance func(x []float64) float64
	// eta is 0 where every x₁ is allowed, and ½ where half of them are.
	eta float64
	// steps is how many values of x₁ the front is made from.
	steps int
}

func dasEllipses() []ellipse {
	centres := []planePoint{{0, 1.5}, {1, 0.5}, {0, 2.5}, {1, 1.5}, {2, 0.5}, {0, 3.5}, {1, 2.5}, {2, 1.5}, {3, 0.5}}
	all := make([]ellipse, len(centres))
	for i, centre := range centres {
		all[i] = ellipse{centre[0], centre[1], 0.3, 1.2, 0.25}
	}
	return all
}

func (p dasCurve) define(name, summary string, leastVariables int) Definition {
	all := dasEllipses()
	obstacles := ellipses(all...)
	return formulas(func(f, g, x []float64) {
		distance := p.distance(x)
		f[0], f[1] = x[0]+distance, p.curve(x[0])+distance
		g[0], g[1] = p.gap(x[0]), dasBand(distance)
		obstacles(g[2:], f)
	}).inUnitBox(name, summary, 2, leastVariables, 2+len(all), p.front)
}

// gap is exactly 0 at x₁ = 1, which is then an isolated feasible value. In PlatEMO and pymoo, rounding forbids it.
func (p dasCurve) gap(u float64) float64 { return p.eta + p.eta - 1 - sinPi(20*u) }

// front has the least feasible distance for each allowed x₁.
func (p dasCurve) front() [][]float64 {
	curve := sampledCurve(p.steps, 2, func(f []float64, t float64) { f[0], f[1] = t, p.curve(t) })
	points := shifted(region(func(f []float64) bool { return p.gap(f[0]) <= 1e-12 }).filter(curve), dasLeastDistance)
	for _, e := range dasEllipses() {
		for _, f := range points {
			if e.depth(f) > 0 {
				farSide := e.p + e.q + math.Sqrt(2*e.squaredA*(e.size-e.across(f)))
				lift := float64((farSide - f[0] - f[1]) / 2)
				f[0], f[1] = f[0]+lift, f[1]+lift
			}
		}
	}
	return sift(points)
}

// dasSurface has three objectives.
type dasSurface struct {
	base     func(f, x []float64)
	distance func(x []float64) float64
}

func dasPlane(f, x []float64) { f[0], f[1], f[2] = x[0]*x[1], (1-x[0])*x[1], 1-x[1] }

func dasGaps(x1, x2 float64) (g1, g2 float64) { return 0 - sinPi(20*x1), 0 - cosPi(20*x2) }

func (p dasSurface) define(name, summary string, front func() [][]float64) Definition {
	middle := 1 / math.Sqrt(3)
	balls := [][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {middle, middle, middle}}
	return formulas(func(f, g, x []float64) {
		distance := p.distance(x)
		p.base(f, x)
		for k := range f {
			f[k] += distance
		}
		g[0], g[1] = dasGaps(x[0], x[1])
		g[2] = dasBand(distance)
		for j, centre := range balls {
			g[3+j] = 0.0625 - square(f[0]-centre[0]) - square(f[1]-centre[1]) - square(f[2]-centre[2])
		}
	}).inUnitBox(name, summary, 3, 3, 3+len(balls), front)
}

// dasPatches keeps the points whose positions are allowed. The balls touch none of them.
func dasPatches(points [][]float64, position func(f []float64) (x1, x2 float64)) [][]float64 {
	return shifted(region(func(f []float64) bool {
		g1, g2 := dasGaps(position(f))
		return max(g1, g2) <= edgeSlack
	}).filter(points), dasLeastDistance)
}

func dasPlaneFront() [][]float64 {
	return dasPatches(latticeWithZeros(3), func(w []float64) (x1, x2 float64) {
		if x2 = w[0] + w[1]; x2 > 0 {
			x1 = w[0] / x2
		}
		return x1, x2
	})
}

func dasSphereFront() [][]float64 {
	points := latticeWithZeros(3)
	for _, w := range points {
		length := math.Sqrt(squaredLength(w))
		w[0], w[1], w[2] = w[0]/length, w[1]/length, w[2]/length
	}
	return dasPatches(points, func(y []float64) (x1, x2 float64) {
		const quarterTurn = math.Pi / 2
		level := math.Sqrt(squaredLength(y[:2]))
		if level > 0 {
			x2 = angleOf(y[0], y[1]) / quarterTurn
		}
		return angleOf(level, y[2]) / quarterTurn, x2
	})
}
