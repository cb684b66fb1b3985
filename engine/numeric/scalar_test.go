package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestScalarFunctionsAgreeWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	check := func(name string, x, got, want, tolerance float64) {
		t.Helper()
		if !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("%s(%v) = %v, want %v within %g", name, x, got, want, tolerance)
		}
	}
	// Package math may itself be off by a unit in the last place.
	const ulp = 0x1p-52
	for range 100_000 {
		x := (2*random.Float64() - 1) * math.Pow(700, 2*random.Float64()-1)
		positive, y := math.Exp(x), 2*random.Float64()-1
		check("Exp", x, Exp(x), positive, 3*ulp*positive)
		check("Log", positive, Log(positive), math.Log(positive), 4*ulp*math.Abs(math.Log(positive)))
		check("Pow", positive, Pow(positive, y), math.Pow(positive, y), (2+math.Abs(x*y))*0x1p-50*math.Pow(positive, y))
		check("Sin", x, Sin(x), math.Sin(x), (1+math.Abs(x))*0x1p-51)
		check("Cos", x, Cos(x), math.Cos(x), (1+math.Abs(x))*0x1p-51)
	}
}

func TestSpecialValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range [][2]float64{
		{Exp(0), 1}, {Exp(-inf), 0}, {Exp(inf), inf}, {Exp(710), inf}, {Exp(-746), 0}, {Exp(nan), nan},
		{Log(1), 0}, {Log(0), -inf}, {Log(inf), inf}, {Log(-1), nan}, {Log(nan), nan}, {Log(5e-324), -744.4400719213812},
		{Pow(0, 0), 1}, {Pow(0, 0.1), 0}, {Pow(0, -1), inf}, {Pow(3, 2), 9}, {Pow(-2, 3), -8}, {Pow(1, inf), 1},
		{Pow(-1, 201), -1}, {Pow(-1, -200), 1}, {Pow(-2, 0.5), nan}, {Pow(2, nan), nan}, {Pow(0.5, inf), 0},
		{Sin(inf), nan}, {Cos(nan), nan},
	} {
		if c[0] != c[1] && (!math.IsNaN(c[0]) || !math.IsNaN(c[1])) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestSinCosPiIsExactAtQuarterTurns(t *testing.T) {
	want := [4]float64{0, 1, 0, -1}
	for _, turns := range []float64{-6, -2, 0, 4, 0x1p50} {
		for quadrant := range 4 {
			x := turns + float64(quadrant)/2
			sin, cos := SinCosPi(x)
			if math.Float64bits(sin) != math.Float64bits(want[quadrant]) || math.Float64bits(cos) != math.Float64bits(want[(quadrant+1)%4]) {
				t.Errorf("SinCosPi(%v) = %v, %v", x, sin, cos)
			}
		}
	}
}
