package numeric

import "math"

// MulAdd sets dst to x·scale + shift, rounded once.
func MulAdd(dst, x, scale []float64, shift float64) {
	sameLength(dst, x)
	sameLength(dst, scale)
	mulAdd(dst, x, scale, shift)
}

// Divide sets dst to x/by.
func Divide(dst, x, by []float64) {
	sameLength(dst, x)
	sameLength(dst, by)
	divide(dst, x, by)
}

// Bend sets dst to (x − centre) times one slope below the centre, and another above.
func Bend(dst, x []float64, centre, below, above float64) {
	sameLength(dst, x)
	bend(dst, x, centre, below, above)
}

// Cosines sets dst to cos(2π·frequency·x), within 2⁻⁴⁹ once frequency·x is rounded.
func Cosines(dst, x []float64, frequency float64) {
	sameLength(dst, x)
	cosines(dst, x, frequency)
}

// Powers sets dst to base^exponent, with the error of Pow, for finite bases of
// at least 0 and positive exponents. Results are 0 below e⁻⁷⁰⁸ and at most e⁷⁰⁸,
// and a subnormal base counts as 0.
func Powers(dst, base, exponent []float64) {
	sameLength(dst, base)
	sameLength(dst, exponent)
	powers(dst, base, exponent)
}

func mulAddGo(dst, x, y []float64, shift float64) {
	for i := range dst {
		dst[i] = math.FMA(x[i], y[i], shift)
	}
}

func divideGo(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

func bendGo(dst, x []float64, centre, below, above float64) {
	for i := range dst {
		d, slope := x[i]-centre, above
		if d < 0 {
			slope = below
		}
		dst[i] = float64(d * slope)
	}
}

func cosinesGo(dst, x []float64, frequency float64) {
	for i := range dst {
		square, rest := versineFactors(float64(x[i] * frequency))
		dst[i] = math.FMA(-square, rest, 1)
	}
}

func powersGo(dst, x, y []float64) {
	for i := range dst {
		exponent := float64(y[i] * log(x[i]))
		if x[i] < leastNormal || exponent < -maxExponent {
			dst[i] = 0
		} else {
			dst[i] = exp(min(exponent, maxExponent))
		}
	}
}
