package numeric

import "math"

// Taylor series in x² of (sin x − x)/x³ and of (cos x − 1)/x².
var (
	sinSeries = [8]float64{
		-1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800,
		-1. / 1307674368000, 1. / 355687428096000,
	}
	cosSeries = [8]float64{
		-1. / 2, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800, 1. / 479001600,
		-1. / 87178291200, 1. / 20922789888000,
	}
)

// SinCosPi returns sin(πx) and cos(πx), within 3 units in the last place. They
// are exact at multiples of ½, and never −0.
func SinCosPi(x float64) (sin, cos float64) {
	if !(math.Abs(x) < 0x1p49) {
		x = math.Mod(x, 2)
	}
	shifted := (x + x) + roundingGap
	angle := float64((x - float64((shifted-roundingGap)/2)) * math.Pi)
	square := float64(angle * angle)
	sin = angle + float64(float64(angle*square)*shortSeries(&sinSeries, square))
	cos = 1 + float64(square*shortSeries(&cosSeries, square))
	// A table turns the result by whole quadrants, since a branch would be mispredicted.
	turned, quadrant := [4]float64{sin, cos, 0 - sin, 0 - cos}, math.Float64bits(shifted)
	return turned[quadrant&3], turned[(quadrant+1)&3]
}

func shortSeries(c *[8]float64, x float64) float64 {
	square := float64(x * x)
	low := (c[0] + float64(c[1]*x)) + float64((c[2]+float64(c[3]*x))*square)
	high := (c[4] + float64(c[5]*x)) + float64((c[6]+float64(c[7]*x))*square)
	return low + float64(high*float64(square*square))
}

// Sin returns the sine of x radians, with an absolute error below (1 + |x|)·2⁻⁵¹.
func Sin(x float64) float64 {
	sin, _ := SinCosPi(x / math.Pi)
	return sin
}

// Cos returns the cosine of x radians, with the error of Sin.
func Cos(x float64) float64 {
	_, cos := SinCosPi(x / math.Pi)
	return cos
}
