package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// largest leaves room for sums and differences. Values beyond it are drawn at it.
const largest = 1e300

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// extent is the range of some values. Its zero value holds none.
type extent struct {
	filled    bool
	low, high float64
	// leastPositive is zero if no value is above zero.
	leastPositive float64
}

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if !finite(v) {
			continue
		}
		v = clamp(v, -largest, largest)
		if !e.filled {
			e.filled, e.low, e.high = true, v, v
		}
		e.low, e.high = min(e.low, v), max(e.high, v)
		if v > 0 && (e.leastPositive == 0 || v < e.leastPositive) {
			e.leastPositive = v
		}
	}
}

func (e *extent) include(other extent) {
	if other.filled {
		e.add(other.low, other.high, max(other.low, other.leastPositive))
	}
}

func (e extent) span() float64 { return e.high - e.low }

// scale maps values to fractions of an axis. So do its ticks.
type scale struct {
	log bool
	// low and high are the ends of the axis, as powers of ten if it is logarithmic.
	low, high float64
	// zero is the power of ten at which a log axis shows zero.
	zero  float64
	ticks []plot.Tick
}

// axisMargin is the share of the values' range that is kept free at each end.
const axisMargin = 0.04

func (s scale) place(v float64) float64 {
	v = clamp(v, -largest, largest)
	switch {
	case s.log && v > 0:
		v = math.Log10(v)
	case s.log:
		v = s.zero
	}
	return (v - s.low) / (s.high - s.low)
}

func (s *scale) addTick(value float64, label string) {
	if at := s.place(value); 0 <= at && at <= 1 {
		s.ticks = append(s.ticks, plot.Tick{Value: at, Label: label})
	}
}

// Measure is what an axis of quality shows.
type Measure struct {
	Label     string
	Maximised bool
	// Linear rules out a logarithmic axis.
	Linear bool
}

// scale is never logarithmic for a maximised measure, whose good values that would crowd together.
func (m Measure) scale(e extent, labels int) scale {
	if m.Maximised || m.Linear {
		return linearScale(e, labels)
	}
	return fittingScale(e, labels)
}

// fittingScale is logarithmic if the values span more than a factor of 20 and
// none is negative. It labels at most about so many ticks.
func fittingScale(e extent, labels int) scale {
	if e.low >= 0 && e.leastPositive > 0 && e.high > 20*e.leastPositive {
		return logScale(e, labels)
	}
	return linearScale(e, labels)
}

func linearScale(e extent, labels int) scale {
	size := max(math.Abs(e.low), math.Abs(e.high))
	switch {
	case size < 1/largest:
		e.low, e.high = 0, 1
	case e.span() < 1e-6*size:
		e.low, e.high = e.low-size/10, e.high+size/10
	}
	s := scale{low: e.low - axisMargin*e.span(), high: e.high + axisMargin*e.span()}
	step := roundStep(s.low, s.high, labels)
	for i := math.Ceil(s.low / step); i*step <= s.high; i++ {
		s.addTick(i*step, tickLabel(i*step, size))
	}
	return s
}

// roundStep is the least round step with at most so many multiples in the
// range, unless that would leave fewer than two.
func roundStep(low, high float64, most int) float64 {
	power := math.Pow(10, math.Floor(math.Log10((high-low)/float64(most+1))))
	chosen := power
	for _, factor := range []float64{1, 2, 5, 10, 20} {
		step := factor * power
		multiples := int(math.Floor(high/step)-math.Ceil(low/step)) + 1
		if multiples < 2 {
			break
		}
		chosen = step
		if multiples <= most {
			break
		}
	}
	return chosen
}

func logScale(e extent, labels int) scale {
	low, high := math.Log10(e.leastPositive), math.Log10(e.high)
	decades := high - low
	s := scale{log: true, low: low - axisMargin*decades, high: high + axisMargin*decades}
	least := s.low
	if e.low == 0 {
		s.zero = least - decades/float64(labels+1)
		s.low = s.zero - axisMargin*decades
		s.addTick(0, "0")
	}
	stride := int(decades/float64(labels)) + 1
	for power := int(math.Floor(least)); float64(power) <= s.high; power++ {
		for digit := 1; digit <= 9; digit++ {
			value := float64(digit) * math.Pow10(power)
			if value == 0 || math.Log10(value) < least {
				continue
			}
			switch {
			case decades < 2.2 && labels >= 5 && (digit == 1 || digit == 2 || digit == 5):
				s.addTick(value, tickLabel(value, value))
			case digit == 1 && power%stride == 0:
				s.addTick(value, canvas.Power("10", withMinus(strconv.Itoa(power))))
			case decades < 5, digit == 1 && decades < 40:
				s.addTick(value, "")
			}
		}
	}
	return s
}

// tickLabel writes a round value on an axis whose values are about this size.
func tickLabel(value, size float64) string {
	if value == 0 {
		return "0"
	}
	return withMinus(formatNumber(value, 9, size >= 1e6 || size < 1e-3))
}

// formatNumber rounds to significant digits, and drops trailing zeros.
func formatNumber(value float64, digits int, scientific bool) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // Overflow gives ±Inf.
	if !scientific || !finite(rounded) {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return canvas.Power(mantissa+"×10", strconv.Itoa(power))
}

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

// labelled drops the minor ticks.
func (s scale) labelled() []plot.Tick {
	var ticks []plot.Tick
	for _, tick := range s.ticks {
		if !tick.IsMinor() {
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
