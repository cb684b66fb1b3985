package table

import (
	"fmt"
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

// scientific gives every finite number an exponent, as in 1.900e-3 and 5.800e+1.
func scientific(x float64, digits int) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return rounded(x, digits)
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	return Value{Text: fmt.Sprintf("%se%+d", mantissa, exponent), Number: x, Numeric: true}
}

func fixed(x float64, decimals int) Value {
	return Value{Text: strconv.FormatFloat(x, 'f', decimals, 64), Number: x, Numeric: true}
}

func whole(n int) Value { return fixed(float64(n), 0) }
