package numeric

import "math"

const (
	// ln2High has 21 trailing zero bits, so its products with exponents are exact.
	ln2High = 0x1.62e42fee00000p-1
	ln2Low  = 0x1.a39ef35793c76p-33
	// Adding roundingGap rounds a small number to an integer, left in the low bits.
	roundingGap = 0x1.8p52
	leastNormal = 0x1p-1022
	// Exp is a normal number within ±maxExponent.
	maxExponent = 708
)

// series is a polynomial's coefficients, lowest first.
type series [12]float64

// at evaluates the polynomial by Estrin's scheme, whose steps overlap.
func (c *series) at(x float64) float64 {
	square := float64(x * x)
	fourth := float64(square * square)
	low := (c[0] + float64(c[1]*x)) + float64((c[2]+float64(c[3]*x))*square)
	middle := (c[4] + float64(c[5]*x)) + float64((c[6]+float64(c[7]*x))*square)
	high := (c[8] + float64(c[9]*x)) + float64((c[10]+float64(c[11]*x))*square)
	return (low + float64(middle*fourth)) + float64(high*float64(fourth*fourth))
}

// Taylor series of (eʳ − 1 − r)/r² in r, and of (2·atanh r − 2r)/r³ in r².
var (
	expSeries = series{
		1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880,
		1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800,
	}
	logSeries = series{
		2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19, 2. / 21, 2. / 23, 2. / 25,
	}
)

// Exp returns eˣ, within 2 units in the last place where that is a normal number.
func Exp(x float64) float64 {
	switch {
	case math.Abs(x) <= maxExponent:
		return exp(x)
	case math.Abs(x) <= 2*maxExponent:
		half := exp(float64(x / 2))
		return float64(half * half)
	case x < 0:
		return 0
	}
	return x * math.Inf(1)
}

// exp is Exp within ±maxExponent.
func exp(x float64) float64 {
	shifted := float64(x*math.Log2E) + roundingGap
	k := shifted - roundingGap
	r := (x - float64(k*ln2High)) - float64(k*ln2Low)
	rest := float64(float64(r*r) * expSeries.at(r))
	return math.Float64frombits(math.Float64bits((rest+r)+1) + math.Float64bits(shifted)<<52)
}

// Log returns the natural logarithm of x, within 3 units in the last place.
func Log(x float64) float64 {
	switch {
	case x >= leastNormal && x <= math.MaxFloat64:
		return log(x)
	case x == 0:
		return math.Inf(-1)
	case x > 0 && x < leastNormal:
		return log(float64(x*0x1p54)) - 54*math.Ln2
	case x > 0:
		return x
	}
	return math.NaN()
}

// log is Log for positive normal numbers, which it splits as 2ᵉ·m with m in [√½, √2).
func log(x float64) float64 {
	const mantissa = 1<<52 - 1
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	shifted := math.Float64bits(x) + (math.Float64bits(1) - rootHalf)
	e := float64(int64(shifted>>52) - 1023)
	m := math.Float64frombits(shifted&mantissa + rootHalf)
	r := (m - 1) / (m + 1)
	square := float64(r * r)
	rest := float64(float64(r*square) * logSeries.at(square))
	return ((rest + float64(e*ln2Low)) + (r + r)) + float64(e*ln2High)
}

// Pow returns xʸ, with a relative error below (1 + |y| + |y·ln x|)·2⁻⁵⁰. A negative x
// needs a whole y, or the result is NaN.
func Pow(x, y float64) float64 {
	const mostSquared = 128
	if whole := int(min(y, mostSquared)); y >= 0 && float64(whole) == y {
		return wholePower(x, whole)
	}
	switch {
	case x == 1:
		return 1
	case x < 0 && y == math.Trunc(y):
		if math.Mod(y, 2) != 0 {
			return -Pow(-x, y)
		}
		return Pow(-x, y)
	}
	return Exp(float64(y * Log(x)))
}

func wholePower(x float64, n int) float64 {
	power := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power *= x
		}
		x *= x
	}
	return float64(power)
}
