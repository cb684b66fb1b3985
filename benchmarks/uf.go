package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// ufSuite lists the problems of the CEC 2009 competition (Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari).
func ufSuite() []Definition {
	convex := func(int) [][]float64 { return graphOf(1, convexCurve) }
	concave := func(int) [][]float64 { return graphOf(1, concaveCurve) }
	straight := func(int) [][]float64 { return line(1) }
	return []Definition{
		uf{ufConvex, sineTarget, ufSquares, -1, 1}.define("uf1", "a convex front, with the optimal set on a sine curve", 2, convex),
		uf{ufConvex, spiralTarget, ufSquares, -1, 1}.define("uf2", "a convex front, with the optimal set on a spiral", 2, convex),
		uf{ufConvex, powerTarget, ufRipples, 0, 1}.define("uf3", "a convex front behind many local ones", 2, convex),
		uf{ufConcave, sineTarget, ufFading, -2, 2}.define("uf4", "a concave front, in a nearly flat landscape", 2, concave),
		uf{uf5Base, sineTarget, ufRastrigin(2), -1, 1}.define("uf5", "21 single points of a line", 2, uf5Front),
		uf{uf6Base, sineTarget, ufRipples, -1, 1}.define("uf6", "two pieces of a line, and a single point", 2, uf6Front),
		uf{uf7Base, sineTarget, ufSquares, -1, 1}.define("uf7", "a line, unevenly reached", 2, straight),
		uf{ufSphere, surfaceTarget, ufSquares, -2, 2}.define("uf8", "a spherical front, with the optimal set on a wavy surface", 3, sphereFront),
		uf{uf9Base, surfaceTarget, ufSquares, -2, 2}.define("uf9", "two patches of a plane", 3, uf9Front),
		uf{ufSphere, surfaceTarget, ufRastrigin(4), -2, 2}.define("uf10", "a spherical front behind many local ones", 3, sphereFront),
	}
}

// uf places a point by its first M − 1 variables. The others are dealt in turn to the
// objectives, each of which is raised by how far its variables are from their targets.
type uf struct {
	base func(f, x []float64)
	// target is the optimal value of variable j, counted from 1.
	target  func(x []float64, j int) float64
	penalty ufPenalty
	// These bound all variables but the first M − 1, which are in [0, 1].
	lower, upper float64
}

// ufPenalty takes the offsets y from their targets of the variables first, first + step, and so on.
type ufPenalty func(y []float64, first, step int) float64

func (p uf) define(name, summary string, objectives int, front func(int) [][]float64) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: objectives, Front: front,
		Dimension: always(30), Check: atLeast(2*objectives - 1),
		New: func(size Size) engine.Problem {
			y := make([]float64, size.Dimension)
			return formulas(func(f, _, x []float64) { p.evaluate(f, x, y) }).problem(p.shape(size, objectives-1), 0)
		},
	}
}

func (p uf) shape(size Size, positions int) engine.Shape {
	shape := engine.Box(size.Objectives, size.Dimension, p.lower, p.upper)
	for i := range positions {
		shape.Lower[i], shape.Upper[i] = 0, 1
	}
	return shape
}

func (p uf) evaluate(f, x, scratch []float64) {
	p.base(f, x)
	for k := range f {
		first := len(f) + (k+1)%len(f)
		y := p.offsets(scratch, x, first, len(f))
		f[k] += 2 * p.penalty(y, first, len(f)) / float64(len(y))
	}
}

func (p uf) offsets(scratch, x []float64, first, step int) []float64 {
	y := scratch[:0]
	for j := first; j <= len(x); j += step {
		y = append(y, x[j-1]-p.target(x, j))
	}
	return y
}

func convexCurve(u float64) float64  { return 1 - math.Sqrt(u) }
func concaveCurve(u float64) float64 { return 1 - square(u) }

func ufConvex(f, x []float64)  { f[0], f[1] = x[0], convexCurve(x[0]) }
func ufConcave(f, x []float64) { f[0], f[1] = x[0], concaveCurve(x[0]) }
func ufSphere(f, x []float64)  { onSphere(f, x[:2], 1) }

func aboveLine(f []float64, u, height float64) { f[0], f[1] = u+float64(height), 1-u+float64(height) }

func uf5Base(f, x []float64) { aboveLine(f, x[0], 0.15*math.Abs(sinPi(20*x[0]))) }
func uf6Base(f, x []float64) { aboveLine(f, x[0], max(0, 0.7*sinPi(4*x[0]))) }
func uf7Base(f, x []float64) { aboveLine(f, float64(numeric.Pow(x[0], 0.2)), 0) }

func uf9Base(f, x []float64) {
	hump := max(0, 0.55*sum(1, -4*square(sum(2*x[0], -1))))
	aboveLine(f, x[0], hump)
	f[0], f[1], f[2] = f[0]*x[1], f[1]*x[1], 1-x[1]
}

// ufPhase is in half turns.
func ufPhase(x []float64, j int, frequency float64) float64 {
	return float64(frequency*x[0]) + float64(j)/float64(len(x))
}

func sineTarget(x []float64, j int) float64    { return sinPi(ufPhase(x, j, 6)) }
func surfaceTarget(x []float64, j int) float64 { return float64(2 * x[1] * sinPi(ufPhase(x, j, 2))) }

func spiralTarget(x []float64, j int) float64 {
	phase := ufPhase(x, j, 6)
	radius := float64(0.3*x[0]*x[0]*cosPi(4*phase)) + float64(0.6*x[0])
	if j%2 == 1 {
		return float64(radius * cosPi(phase))
	}
	return float64(radius * sinPi(phase))
}

func powerTarget(x []float64, j int) float64 {
	return float64(numeric.Pow(x[0], 0.5+1.5*float64(j-2)/float64(len(x)-2)))
}

func ufSquares(y []float64, _, _ int) float64 { return numeric.SumSquares(y, 0) }

func ufRipples(y []float64, first, step int) float64 {
	product := 1.0
	for i, value := range y {
		product *= cosPi(20 * value / math.Sqrt(float64(first+i*step)))
	}
	return sum(4*numeric.SumSquares(y, 0), -2*product, 2)
}

func ufFading(y []float64, _, _ int) (total float64) {
	for _, value := range y {
		away := math.Abs(value)
		total += away / (1 + float64(numeric.Exp(away+away)))
	}
	return total
}

// ufRastrigin is Σ n·y² + 1 − cos 2πny.
func ufRastrigin(n float64) ufPenalty {
	return func(y []float64, _, _ int) float64 {
		return sum(n*numeric.SumSquares(y, 0), numeric.SumVersines(y, 0, n))
	}
}

func uf5Front(int) [][]float64 {
	return sampledCurve(21, 2, func(f []float64, t float64) { aboveLine(f, t, 0) })
}

func uf6Front(int) [][]float64 {
	return region(func(f []float64) bool { return f[0] == 0 || 0.25 <= f[0] && f[0] <= 0.5 || f[0] >= 0.75 }).filter(line(1))
}

func uf9Front(int) [][]float64 {
	onPatch := func(w []float64) bool { return 3*min(w[0], w[1]) <= max(w[0], w[1])+edgeSlack }
	return region(onPatch).filter(latticeWithZeros(3))
}
