package numeric

import "math"

// Sum returns Σ x.
func Sum(x []float64) float64 { return sum(x) }

// Product returns Π x.
func Product(x []float64) float64 { return product(x) }

// MaxAbs returns the largest |x|, or 0 if there is none. It passes over NaN.
func MaxAbs(x []float64) float64 { return maxAbs(x) }

// Dot returns Σ x·y.
func Dot(x, y []float64) float64 {
	sameLength(x, y)
	return dot(x, y)
}

// SumSquares returns Σ (x − centre)².
func SumSquares(x []float64, centre float64) float64 { return sumSquares(x, centre) }

// SumVersines returns Σ 1 − cos(2π·frequency·(x − centre)), the waves of
// Rastrigin's and Ackley's functions.
func SumVersines(x []float64, centre, frequency float64) float64 {
	return sumVersines(x, centre, frequency)
}

// SumRosenbrock returns Σ 100·(x[i]² − x[i+1])² + (x[i] − 1)².
func SumRosenbrock(x []float64) float64 {
	if len(x) < 2 {
		return 0
	}
	return sumRosenbrock(x[:len(x)-1], x[1:])
}

func sameLength(x, y []float64) {
	if len(x) != len(y) {
		panic("numeric: slices differ in length")
	}
}

// partials fixes the order of every reduction, whatever the registers' width:
// element i goes to partial i mod 32, and the halves are then folded together.
type partials [32]float64

func (p *partials) of(i int) *float64 { return &p[uint(i)%uint(len(p))] }

func (p *partials) sum() float64 {
	for half := len(p) / 2; half > 0; half /= 2 {
		for i := range half {
			p[i] += p[i+half]
		}
	}
	return p[0]
}

func sumGo(x []float64) float64 {
	var p partials
	for i, v := range x {
		*p.of(i) += v
	}
	return p.sum()
}

func productGo(x []float64) float64 {
	var p partials
	for i := range p {
		p[i] = 1
	}
	for i, v := range x {
		*p.of(i) *= v
	}
	for half := len(p) / 2; half > 0; half /= 2 {
		for i := range half {
			p[i] *= p[i+half]
		}
	}
	return float64(p[0])
}

func maxAbsGo(x []float64) float64 {
	largest := 0.0
	for _, v := range x {
		if math.Abs(v) > largest {
			largest = math.Abs(v)
		}
	}
	return largest
}

func dotGo(x, y []float64) float64 {
	var p partials
	for i, v := range x {
		*p.of(i) = math.FMA(v, y[i], *p.of(i))
	}
	return p.sum()
}

func sumSquaresGo(x []float64, centre float64) float64 {
	var p partials
	for i, v := range x {
		*p.of(i) = math.FMA(v-centre, v-centre, *p.of(i))
	}
	return p.sum()
}

func sumRosenbrockGo(x, y []float64) float64 {
	var p partials
	for i, v := range x {
		valley := math.FMA(v, v, -y[i])
		*p.of(i) = math.FMA(v-1, v-1, math.FMA(valley*100, valley, *p.of(i)))
	}
	return p.sum()
}

func sumVersinesGo(x []float64, centre, frequency float64) float64 {
	var p partials
	for i, v := range x {
		square, rest := versineFactors(float64((v - centre) * frequency))
		*p.of(i) = math.FMA(square, rest, *p.of(i))
	}
	return p.sum()
}

// versineSeries interpolates (1 − cos 2πr)/r² in r² at the ten Chebyshev nodes of [0, ¼].
var versineSeries = [10]float64{
	19.739208802178716, -64.93939402266786, 85.45681720663697, -60.24464136896793, 26.426256707643574,
	-7.903535238065422, 1.7143803765834034, -0.2819475362795055, 0.0361824882545648, -0.0033961802287936094,
}

// versineFactors returns two factors whose product is 1 − cos(2π·turns).
func versineFactors(turns float64) (square, rest float64) {
	r := turns - math.RoundToEven(turns)
	square = r * r
	c := &versineSeries
	rest = math.FMA(math.FMA(math.FMA(c[9], square, c[8]), square, c[7]), square, c[6])
	rest = math.FMA(math.FMA(math.FMA(rest, square, c[5]), square, c[4]), square, c[3])
	return square, math.FMA(math.FMA(math.FMA(rest, square, c[2]), square, c[1]), square, c[0])
}
