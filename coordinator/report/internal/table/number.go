package table

import (
	"math"
	"strconv"
	"strings"
)

// rounded shows x with this many significant digits, and all those before the
// point. Very small and very large numbers get an exponent. NaN shows as nothing.
func rounded(x float64, digits int) Value {
	switch {
	case math.IsNaN(x):
		return Value{}
	case math.IsInf(x, 0):
		return Value{Text: strconv.FormatFloat(x, 'g', -1, 64)}
	case x == 0:
		return whole(0)
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	if exponent < -3 || exponent > 5 {
		return Value{Text: mantissa + "e" + strconv.Itoa(exponent), Number: x, Numeric: true}
	}
	return fixed(x, max(0, digits-1-exponent))
}

func fixed(x float64, decimals int) Value {
	return Value{Text: strconv.FormatFloat(x, 'f', decimals, 64), Number: x, Numeric: true}
}

func whole(n int) Value { return fixed(float64(n), 0) }
