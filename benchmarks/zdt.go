package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// zdtSuite lists the real-valued problems of Zitzler, Deb and Thiele (2000).
func zdtSuite() []Definition {
	return []Definition{
		zdt{g: zdtMean, h: zdtConvex, upper: 1}.define("zdt1", "a convex front", 30),
		zdt{g: zdtMean, h: zdtConcave, upper: 1}.define("zdt2", "a concave front", 30),
		zdt{g: zdtMean, h: zdtBroken, upper: 1}.define("zdt3", "a front in five pieces", 30),
		zdt{g: zdtRastrigin, h: zdtConvex, lower: -5, upper: 5}.define("zdt4", "a convex front behind many local ones", 10),
		zdt{f1: zdt6F1, leastF1: zdt6LeastF1, g: zdtRootMean, h: zdtConcave, upper: 1}.
			define("zdt6", "a concave front, unevenly reached", 10),
	}
}

// zdt has the objectives f₁(x₁) and g·h(f₁, g). On the front, g is 1.
type zdt struct {
	// f1 is nil where it is x₁ itself.
	f1      func(x float64) float64
	leastF1 float64
	g       func(distance []float64) float64
	h       func(f1, g float64) float64
	// These bound all variables but x₁, which is in [0, 1].
	lower, upper float64
	dimension    int
}

func (p zdt) define(name, summary string, dimension int) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: 2,
		Dimension: func(int) int { return dimension },
		Check:     func(size Size) error { return needVariables(size, 2) },
		Front:     func(int) [][]float64 { return p.front() },
		New: func(size Size) engine.Problem {
			sized := p
			sized.dimension = size.Dimension
			return &sized
		},
	}
}

func (p *zdt) Shape() engine.Shape {
	shape := engine.Box(2, p.dimension, p.lower, p.upper)
	shape.Lower[0], shape.Upper[0] = 0, 1
	return shape
}

func (p *zdt) Evaluate(x, f []float64) error {
	f[0] = x[0]
	if p.f1 != nil {
		f[0] = p.f1(x[0])
	}
	g := p.g(x[1:])
	f[1] = g * p.h(f[0], g)
	return nil
}

func (p *zdt) front() [][]float64 {
	return sift(curveFront(2, func(f []float64, t float64) {
		f[0] = p.leastF1 + float64(t*(1-p.leastF1))
		f[1] = p.h(f[0], 1)
	}))
}

// zdt6LeastF1 is zdt6F1 at x = arctan(9π)/6π.
const zdt6LeastF1 = 0.28077531881537

func zdt6F1(x float64) float64 {
	sin, _ := numeric.SinCosPi(float64(6 * x))
	cube := sin * sin * sin
	return 1 - float64(numeric.Exp(float64(-4*x))*cube*cube)
}

func zdtMean(distance []float64) float64 { return 1 + float64(9*mean(distance)) }

func zdtRootMean(distance []float64) float64 {
	return 1 + float64(9*math.Sqrt(math.Sqrt(mean(distance))))
}

func zdtRastrigin(distance []float64) float64 {
	return 1 + numeric.SumSquares(distance, 0) + float64(10*numeric.SumVersines(distance, 0, 2))
}

func zdtConvex(f1, g float64) float64 { return 1 - math.Sqrt(f1/g) }

func zdtConcave(f1, g float64) float64 { return 1 - float64((f1/g)*(f1/g)) }

func zdtBroken(f1, g float64) float64 {
	sin, _ := numeric.SinCosPi(float64(10 * f1))
	return zdtConvex(f1, g) - float64(f1/g*sin)
}
