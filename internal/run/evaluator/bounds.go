package evaluator

import (
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

// bounds checks a program's rows, while the program waits.
type bounds struct {
	lower, upper []float64
	// Doubles from +0 up are in the order of their bits. If one range of them is within
	// every variable's bounds, common is set, and it has the bits from least to least+span.
	common      bool
	least, span uint64
	// moved is set once fit has changed a variable.
	moved bool
}

func newBounds(shape engine.Shape) bounds {
	low, high := max(slices.Max(shape.Lower), 0), slices.Min(shape.Upper)
	least := math.Float64bits(low)
	return bounds{lower: shape.Lower, upper: shape.Upper, common: low < high, least: least, span: math.Float64bits(high) - least}
}

// fit moves the variables that are a bound in single precision onto it, and refuses any other that is outside.
func (b *bounds) fit(x []float64) error {
	for i := b.surelyWithin(x); i < len(x); i++ {
		if value := x[i]; !(value >= b.lower[i] && value <= b.upper[i]) {
			if math.IsNaN(value) {
				return fmt.Errorf("variable %d is NaN", i+1)
			}
			bound := min(max(value, b.lower[i]), b.upper[i])
			if math.Abs(value) > math.MaxFloat32 || float32(value) != float32(bound) {
				return fmt.Errorf("variable %d is %v, outside its bounds [%v, %v]; clip each solution before it is evaluated", i+1, value, b.lower[i], b.upper[i])
			}
			x[i], b.moved = bound, true
		}
	}
	return nil
}

// surelyWithin counts leading variables that are in the common range, which is the quicker test.
func (b *bounds) surelyWithin(x []float64) int {
	rest, least, span := x, b.least, b.span
	if b.common {
		outside := func(value float64) bool { return math.Float64bits(value)-least > span }
		for ; len(rest) > 8; rest = rest[8:] {
			if outside(rest[0]) || outside(rest[1]) || outside(rest[2]) || outside(rest[3]) ||
				outside(rest[4]) || outside(rest[5]) || outside(rest[6]) || outside(rest[7]) {
				break
			}
		}
	}
	return len(x) - len(rest)
}
