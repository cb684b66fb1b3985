package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

func elementKernels() []kernel {
	return []kernel{
		{"mulAdd", "dst, x, y []float64, shift float64", "", func(s isa) {
			shift := s.scalar("shift")
			s.transform([]string{"x", "y"}, together, func(x, y []op) []op {
				for i := range x {
					s.VFMADD213PD(shift, y[i], x[i])
				}
				return x
			})
		}},
		{"cosines", "dst, x []float64, frequency float64", "", func(s isa) {
			frequency, one := s.scalar("frequency"), s.float(1)
			s.transform([]string{"x"}, together, func(x, _ []op) []op {
				square, series := s.versineFactors(each(len(x), func(i int) op { return s.mul(x[i], frequency) }))
				for i := range series {
					s.VFNMADD213PD(one, square[i], series[i])
				}
				return series
			})
		}},
		{"divide", "dst, x, y []float64", "", func(s isa) {
			s.transform([]string{"x", "y"}, 1, func(x, y []op) []op { return []op{s.apply(s.VDIVPD, x[0], y[0])} })
		}},
		{"bend", "dst, x []float64, centre, below, above float64", "", func(s isa) {
			centre, below, above, zero := s.scalar("centre"), s.scalar("below"), s.scalar("above"), s.zero()
			s.transform([]string{"x"}, together, func(x, _ []op) []op {
				return each(len(x), func(i int) op {
					d, slope := s.sub(x[i], centre), s.load(above)
					s.assign(s.compare(d, lessThan, zero), below, slope)
					return s.mul(d, slope)
				})
			})
		}},
		{"powers", "dst, x, y []float64", "", powers},
	}
}

// transform emits dst[i] = f(x[i], y[i]), a group of registers at a time.
func (s isa) transform(slices []string, group int, f func(x, y []op) []op) {
	dst, left := s.pointer("dst"), s.length("dst")
	pointers := []register{dst}
	for _, slice := range slices {
		pointers = append(pointers, s.pointer(slice))
	}
	compute := func(n int, load func(mem) op) []op {
		var inputs [2][]op
		for k, pointer := range pointers[1:] {
			inputs[k] = each(n, func(i int) op { return load(at(pointer, i*s.bytes())) })
		}
		return f(inputs[0], inputs[1])
	}
	s.countDown(left, group*s.lanes, func() {
		for i, result := range compute(group, func(m mem) op { return s.load(m) }) {
			s.VMOVUPD(result, at(dst, i*s.bytes()))
		}
		s.advance(group*s.bytes(), pointers...)
	})

	tail, done := newLabel("tail"), newLabel("done")
	s.Label(tail)
	s.CMPQ(left, operand.I32(0))
	s.JLE(operand.LabelRef(done))
	mask := s.firstLanes(left)
	s.storeLanes(compute(1, func(m mem) op { return s.loadLanes(m, mask) })[0], at(dst, 0), mask)
	s.advance(s.bytes(), pointers...)
	s.advance(-s.lanes, left)
	s.JMP(operand.LabelRef(tail))
	s.Label(done)
}

// These are the constants of the same names in package numeric.
const (
	ln2High     = 0x1.62e42fee00000p-1
	ln2Low      = 0x1.a39ef35793c76p-33
	roundingGap = 0x1.8p52
	leastNormal = 0x1p-1022
	maxExponent = 708
)

func powers(s isa) {
	s.transform([]string{"x", "y"}, 1, func(x, y []op) []op {
		exponent := s.mul(y[0], s.log(x[0]))
		result := s.exp(s.smaller(exponent, s.float(maxExponent)))
		s.assign(s.compare(x[0], lessThan, s.float(leastNormal)), s.zero(), result)
		s.assign(s.compare(exponent, lessThan, s.float(-maxExponent)), s.zero(), result)
		return []op{result}
	})
}

func (s isa) log(x op) op {
	const mantissa = 1<<52 - 1
	rootHalf, one := math.Float64bits(math.Sqrt2/2), s.float(1)
	shifted := s.apply(s.VPADDQ, x, s.bits(math.Float64bits(1)-rootHalf))
	// An integer below 2⁵² written into the mantissa of 2⁵² adds itself to it.
	e := s.sub(s.or(s.apply(s.VPSRLQ, shifted, imm(52)), s.float(0x1p52)), s.float(0x1p52+1023))
	m := s.apply(s.VPADDQ, s.and(shifted, s.bits(mantissa)), s.bits(rootHalf))
	r := s.apply(s.VDIVPD, s.sub(m, one), s.add(m, one))
	square := s.mul(r, r)
	rest := s.mul(s.mul(r, square), s.series("logSeries", square))
	rest = s.add(s.add(rest, s.mul(e, s.float(ln2Low))), s.add(r, r))
	return s.add(rest, s.mul(e, s.float(ln2High)))
}

func (s isa) exp(x op) op {
	gap := s.float(roundingGap)
	shifted := s.add(s.mul(x, s.float(math.Log2E)), gap)
	k := s.sub(shifted, gap)
	r := s.sub(s.sub(x, s.mul(k, s.float(ln2High))), s.mul(k, s.float(ln2Low)))
	rest := s.mul(s.mul(r, r), s.series("expSeries", r))
	return s.apply(s.VPADDQ, s.add(s.add(rest, r), s.float(1)), s.apply(s.VPSLLQ, shifted, imm(52)))
}

// series is the method series.at of package numeric.
func (s isa) series(name string, x op) op {
	square := s.mul(x, x)
	fourth := s.mul(square, square)
	pair := func(k int) op {
		coefficients := goVariable(name).Offset(8 * k)
		return s.add(s.broadcast(coefficients), s.mul(s.broadcast(coefficients.Offset(8)), x))
	}
	quad := func(k int) op { return s.add(pair(k), s.mul(pair(k+2), square)) }
	return s.add(s.add(quad(0), s.mul(quad(4), fourth)), s.mul(quad(8), s.mul(fourth, fourth)))
}
