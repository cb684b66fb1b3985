package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

const guard = 9

// guarded returns n values in [0, 2) with NaN on both sides, which a kernel that strays would spread.
func guarded(random *rand.Rand, n int) (values, whole []float64) {
	whole = slices.Repeat([]float64{math.NaN()}, n+2*guard)
	values = whole[guard : guard+n]
	for i := range values {
		values[i] = 2 * random.Float64()
	}
	if n > 40 {
		values[37] = 0
	}
	return values, whole
}

func TestReductions(t *testing.T) {
	type fold func(acc float64, x, y []float64, i int) float64
	for name, c := range map[string]struct {
		kernel func(x, y []float64) float64
		start  float64
		plain  fold
	}{
		"Sum": {func(x, _ []float64) float64 { return Sum(x) }, 0,
			func(acc float64, x, _ []float64, i int) float64 { return acc + x[i] }},
		"Product": {func(x, _ []float64) float64 { return Product(x) }, 1,
			func(acc float64, x, _ []float64, i int) float64 { return acc * x[i] }},
		"MaxAbs": {func(x, y []float64) float64 { MulAdd(x, x, y, -3); return MaxAbs(x) }, 0,
			func(acc float64, x, y []float64, i int) float64 { return max(acc, math.Abs(x[i]*y[i]-3)) }},
		"Dot": {Dot, 0,
			func(acc float64, x, y []float64, i int) float64 { return acc + x[i]*y[i] }},
		"SumSquares": {func(x, _ []float64) float64 { return SumSquares(x, 0.3) }, 0,
			func(acc float64, x, _ []float64, i int) float64 { return acc + (x[i]-0.3)*(x[i]-0.3) }},
		"SumVersines": {func(x, _ []float64) float64 { return SumVersines(x, 0.3, 10) }, 0,
			func(acc float64, x, _ []float64, i int) float64 { return acc + 1 - math.Cos(20*math.Pi*(x[i]-0.3)) }},
		"SumRosenbrock": {func(x, _ []float64) float64 { return SumRosenbrock(x) }, 0,
			func(acc float64, x, _ []float64, i int) float64 {
				if i+1 == len(x) {
					return acc
				}
				valley, offset := x[i]*x[i]-x[i+1], x[i]-1
				return acc + 100*valley*valley + offset*offset
			}},
	} {
		for n := range 140 {
			var twin float64
			simd.Each(func(level simd.Level) {
				random := rand.New(rand.NewPCG(uint64(n), 0))
				x, _ := guarded(random, n)
				y, _ := guarded(random, n)
				want := c.start
				for i := range x {
					want = c.plain(want, x, y, i)
				}
				got := c.kernel(x, y)
				if level == simd.PureGo {
					twin = got
				}
				if got != twin || math.Abs(got-want) > 1e-12*want {
					t.Fatalf("%s of %d on %v: got %v, the twin %v, the plain loop %v", name, n, level, got, twin, want)
				}
			})
		}
	}
}

func TestElementwise(t *testing.T) {
	for name, c := range map[string]struct {
		kernel func(dst, x, y []float64)
		plain  func(x, y float64) float64
	}{
		"MulAdd":  {func(dst, x, y []float64) { MulAdd(dst, x, y, 0.7) }, func(x, y float64) float64 { return x*y + 0.7 }},
		"Cosines": {func(dst, x, _ []float64) { Cosines(dst, x, 0.5) }, func(x, _ float64) float64 { return math.Cos(math.Pi * x) }},
		"Divide":  {Divide, func(x, y float64) float64 { return x / y }},
		"Bend":    {func(dst, x, _ []float64) { Bend(dst, x, 0.8, -2, 3) }, func(x, _ float64) float64 { return max(2*(0.8-x), 3*(x-0.8)) }},
		"Powers":  {Powers, math.Pow},
	} {
		for n := range 140 {
			var twin []float64
			simd.Each(func(level simd.Level) {
				random := rand.New(rand.NewPCG(uint64(n), 0))
				x, _ := guarded(random, n)
				y, _ := guarded(random, n)
				for i := range y {
					y[i] = max(y[i], 0.01)
				}
				got, whole := guarded(random, n)
				c.kernel(got, x, y)
				if level == simd.PureGo {
					twin = got
				}
				for i := range got {
					if want := c.plain(x[i], y[i]); got[i] != twin[i] || math.Abs(got[i]-want) > 4e-15 {
						t.Fatalf("%s[%d] of %d on %v: got %v, the twin %v, package math %v", name, i, n, level, got[i], twin[i], want)
					}
				}
				if !math.IsNaN(whole[guard-1]) || !math.IsNaN(whole[guard+n]) {
					t.Fatalf("%s of %d on %v wrote outside its slice", name, n, level)
				}
			})
		}
	}
}

func TestPowersAtTheEndsOfTheRange(t *testing.T) {
	simd.Each(func(level simd.Level) {
		got := make([]float64, 5)
		Powers(got, []float64{0, 1, 1e-200, 1e200, 5e-324}, []float64{0.02, 50, 50, 50, 0.5})
		if want := []float64{0, 1, 0, Exp(maxExponent), 0}; !slices.Equal(got, want) {
			t.Errorf("on %v: got %v, want %v", level, got, want)
		}
	})
}
