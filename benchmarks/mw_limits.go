package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// along is the position of a point along the line f₁ + f₂ = 1.
func along(f []float64) float64 { return float64(math.Sqrt2 * (f[1] - f[0])) }

func squaredLength(f []float64) float64 { return numeric.SumSquares(f, 0) }

func mw1Limits(g, f []float64) { g[0] = f[0] + f[1] - 1 - wave(0.5, 8, 2*along(f)) }
func mw2Limits(g, f []float64) { g[0] = f[0] + f[1] - 1 - wave(0.5, 8, 3*along(f)) }

func mw3Limits(g, f []float64) {
	sin := sinPi(0.75 * along(f))
	g[0] = f[0] + f[1] - 1.05 - float64(0.45*numeric.Pow(sin, 6))
	g[1] = 0.85 - f[0] - f[1] + float64(0.3*square(sin))
}

func mw4Limits(g, f []float64) {
	last, others := f[len(f)-1], numeric.Sum(f[:len(f)-1])
	g[0] = others + last - 1 - wave(0.4, 8, 2.5*(last-others))
}

func mw5Limits(g, f []float64) {
	angle, squared := angleOf(f[0], f[1]), squaredLength(f)
	s := numeric.Sin(6 * numeric.Pow(math.Pi/2-float64(2*math.Abs(angle-math.Pi/4)), 3))
	g[0] = squared - square(1.7-float64(0.2*numeric.Sin(2*angle)))
	g[1] = square(1+float64(0.5*s)) - squared
	g[2] = square(1-float64(0.45*s)) - squared
}

func mw6Limits(g, f []float64) {
	s := numeric.Pow(numeric.Cos(6*numeric.Pow(angleOf(f[0], f[1]), 4)), 10)
	g[0] = square(f[0]/(1+float64(0.15*s))) + square(f[1]/(1+float64(0.75*s))) - 1
}

func mw7Limits(g, f []float64) {
	// sin 4θ = 4·cos θ·sin θ·(cos²θ − sin²θ), which needs no angle.
	squared := square(f[0]) + square(f[1])
	s := numeric.Pow(4*f[0]*f[1]*(square(f[0])-square(f[1]))/square(squared), 8)
	g[0] = squared - square(1.2+float64(0.4*square(s)))
	g[1] = square(1.15-float64(0.2*s)) - squared
}

func mw8Limits(g, f []float64) {
	last, others := f[len(f)-1], squaredLength(f[:len(f)-1])
	s := square(numeric.Sin(6 * angleOf(math.Sqrt(others), last)))
	g[0] = others + square(last) - square(1.25-float64(0.5*s))
}

// below is how far a point lies below the parabola f₂ = a − b·f₁².
func below(f []float64, a, b float64) float64 { return a - float64(b*square(f[0])) - f[1] }

func mw9Limits(g, f []float64) {
	g[0] = min(below(f, 1, 0.64)*below(f, 1, 0.36), (1.35*1.35-square(f[0]+0.35)-f[1])*(1.15*1.15-square(f[0]+0.15)-f[1]))
}

func mw10Limits(g, f []float64) {
	g[0] = -below(f, 2, 4) * below(f, 2, 8)
	g[1] = below(f, 2, 2) * below(f, 2, 16)
	g[2] = below(f, 1, 1) * below(f, 1.2, 1.2)
}

func mw11Limits(g, f []float64) {
	g[0] = -below(f, 3, 1) * below(f, 3, 2)
	g[1] = below(f, 3, 0.625) * below(f, 3, 7)
	g[2] = -below(f, 1.62, 0.18) * below(f, 1.125, 0.125)
	g[3] = below(f, 2.07, 0.23) * below(f, 0.63, 0.07)
}

func mw12Limits(g, f []float64) {
	belowWave := func(a, b, c float64) float64 {
		return a - float64(b*f[0]) - f[1] + float64(0.08*sinPi(2*(f[1]/a-f[0]/c)))
	}
	g[0] = belowWave(1, 0.8, 1.5) * belowWave(1.8, 1.125, 1.6)
	g[1] = -belowWave(1, 0.625, 1.6) * belowWave(1.4, 0.875, 1.6)
}

func mw13Limits(g, f []float64) {
	ripple := float64(0.5 * sinPi(3*f[0]))
	belowWave := func(y float64) float64 { return 5 - y - ripple - f[1] }
	g[0] = belowWave(numeric.Exp(f[0])) * belowWave(1+float64(0.4*f[0]))
	g[1] = -belowWave(1+f[0]+float64(0.5*square(f[0]))) * belowWave(1+float64(0.7*f[0]))
}

func mw14Limits(g, f []float64) {
	last, total := len(f)-1, 0.0
	for _, u := range f[:last] {
		total += 5.1 - u - float64(0.5*square(u)) - mw14Wave(u)
	}
	g[0] = f[last] - total/float64(last)
}
