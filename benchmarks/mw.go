package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// mwSuite lists the constrained problems of Ma and Wang (2019), in PlatEMO's form,
// where every variable is in [0, 1]. docs/problems.md says where tools differ.
func mwSuite() []Definition {
	return []Definition{
		mw{mw1, 1, mw1Limits, mw1Front}.define("mw1", "a line, cut into pieces", 2).needingDistance(),
		mw{mw2, 1, mw2Limits, mw2Front}.define("mw2", "a line in a narrow feasible band", 2),
		mw{mw3, 2, mw3Limits, mw3Front}.define("mw3", "a line, partly pushed onto a constraint", 2),
		mw{mw4, 1, mw4Limits, mw4Front}.define("mw4", "a flat front in a narrow feasible band", 3).needingDistance(),
		mw{mw5, 3, mw5Limits, mw5Front}.define("mw5", "a few single points of an arc", 2).needingDistance(),
		mw{mw6, 1, mw6Limits, mw6Front}.define("mw6", "an arc, cut into pieces", 2),
		mw{mw7, 2, mw7Limits, mw7Front}.define("mw7", "an arc, partly pushed onto a constraint", 2),
		mw{mw8, 1, mw8Limits, mw8Front}.define("mw8", "bands of a sphere", 3),
		mw{mw9, 1, mw9Limits, mw9Front}.define("mw9", "a concave front along a constraint", 2).needingDistance(),
		mw{mw10, 3, mw10Limits, mw10Front}.define("mw10", "pieces of front on feasible islands", 2),
		mw{mw11, 4, mw11Limits, mw11Front}.define("mw11", "two edges of feasible islands, and a single point", 2),
		mw{mw12, 2, mw12Limits, mw12Front}.define("mw12", "a wavy front along a constraint", 2).needingDistance(),
		mw{mw13, 2, mw13Limits, mw13Front}.define("mw13", "a wavy front in pieces", 2),
		mw{mw14, 1, mw14Limits, mw14Front}.define("mw14", "a front in 2^(M−1) patches", 3),
	}
}

type mw struct {
	objectives  func(f, x []float64)
	constraints int
	limits      limits
	front       func(objectives int) [][]float64
}

// define makes a problem scalable if it customarily has more than two objectives.
func (p mw) define(name, summary string, objectives int) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: objectives, Scalable: objectives > 2, Front: p.front,
		Dimension: func(objectives int) int { return max(15, objectives+1) },
		Check:     func(size Size) error { return needVariables(size, size.Objectives) },
		New:       func(size Size) engine.Problem { return &unitBox{size, p.objectives} },
	}.subjectTo(always(p.constraints), p.limits)
}

// needingDistance is for the problems that use biasedDistance, whose power would be 0 with d = M.
func (d Definition) needingDistance() Definition {
	d.Check = func(size Size) error { return needVariables(size, size.Objectives+1) }
	return d
}

// unitBox is a problem whose variables are in [0, 1].
type unitBox struct {
	size       Size
	objectives func(f, x []float64)
}

func (p *unitBox) Shape() engine.Shape { return engine.Box(p.size.Objectives, p.size.Dimension, 0, 1) }

func (p *unitBox) Evaluate(x, f []float64) error {
	p.objectives(f, x)
	return nil
}

// The three distances are over all variables but the first M − 1, and are 1 at their least.

func biasedDistance(x []float64, objectives int) float64 {
	d, total := float64(len(x)), 1.0
	for i := objectives - 1; i < len(x); i++ {
		gap := numeric.Pow(x[i], d-float64(objectives)) - 0.5 - float64(i)/(2*d)
		total += 1 - numeric.Exp(float64(-10*square(gap)))
	}
	return total
}

func multimodalDistance(x []float64, objectives int) float64 {
	d, total := float64(len(x)), 1.0
	for i := objectives - 1; i < len(x); i++ {
		z := 1 - numeric.Exp(float64(-10*square(x[i]-float64(i)/d)))
		_, cos := numeric.SinCosPi(z + z)
		total += 1.5 + 0.1*square(z)/d - float64(1.5*cos)
	}
	return total
}

// linkedDistance multiplies each variable by scale first.
func linkedDistance(x []float64, objectives int, scale float64) float64 {
	total := 1.0
	for i := objectives - 1; i < len(x); i++ {
		total += float64(2 * square(float64(scale*x[i])+square(float64(scale*x[i-1])-0.5)-1))
	}
	return total
}

func mw1(f, x []float64) { f[0], f[1] = x[0], biasedDistance(x, 2)-float64(0.85*x[0]) }
func mw2(f, x []float64) { f[0], f[1] = x[0], multimodalDistance(x, 2)-x[0] }
func mw3(f, x []float64) { f[0], f[1] = x[0], linkedDistance(x, 2, 1)-x[0] }
func mw4(f, x []float64) { onSimplex(f, x[:len(f)-1], biasedDistance(x, len(f))) }
func mw5(f, x []float64) { onCircle(f, x[0], 1, biasedDistance(x, 2)) }
func mw6(f, x []float64) { onCircle(f, 1.0999*x[0], 1.21, multimodalDistance(x, 2)) }
func mw7(f, x []float64) { onCircle(f, x[0], 1, linkedDistance(x, 2, 1)) }
func mw8(f, x []float64) { onSphere(f, x[:len(f)-1], multimodalDistance(x, len(f))) }
func mw9(f, x []float64) { onCurve(f, x[0], mw9Curve, biasedDistance(x, 2)) }

func mw10(f, x []float64) {
	onCurve(f, numeric.Pow(x[0], float64(len(x))), concaveCurve, multimodalDistance(x, 2))
}

func mw11(f, x []float64) { onCircle(f, math.Sqrt(1.9999)*x[0], 2, linkedDistance(x, 2, 1)) }
func mw12(f, x []float64) { onCurve(f, x[0], mw12Curve, biasedDistance(x, 2)) }
func mw13(f, x []float64) { onCurve(f, float64(1.5*x[0]), mw13Curve, multimodalDistance(x, 2)) }

func mw14(f, x []float64) {
	last := len(f) - 1
	for k := range last {
		f[k] = 1.5 * x[k]
	}
	f[last] = linkedDistance(x, len(f), 1.5) * mw14Height(f[:last])
}

func onCircle(f []float64, u, squaredRadius, distance float64) {
	f[0], f[1] = distance*u, distance*math.Sqrt(squaredRadius-square(u))
}

func onCurve(f []float64, u float64, curve func(float64) float64, distance float64) {
	f[0], f[1] = distance*u, distance*curve(u)
}

func mw9Curve(u float64) float64 { return 1 - numeric.Pow(u, 0.6) }

func mw12Curve(u float64) float64 {
	return 0.85 - float64(0.8*u) - float64(0.08*math.Abs(sinPi(3.2*u)))
}

func mw13Curve(u float64) float64 { return 5 - numeric.Exp(u) - float64(0.5*math.Abs(sinPi(3*u))) }

func mw14Height(position []float64) float64 {
	total := 0.0
	for _, u := range position {
		total += 6 - numeric.Exp(u) - mw14Wave(u)
	}
	return total / float64(len(position))
}

func mw14Wave(u float64) float64 { return float64(1.5 * sinPi(1.1*square(u))) }
