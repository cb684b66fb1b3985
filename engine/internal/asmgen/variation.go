package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

const (
	// chunk is the number of variables that solutions are padded to a multiple of.
	chunk = 16
	// randomLanes is the number of generators that fill a stream in turn.
	randomLanes = 32
	// spreadTerms is the length of the polynomial in a spread table.
	spreadTerms = 7
)

func variationKernels() []kernel {
	return []kernel{
		{"randomWords", "state, words []uint32", "", randomWords},
		{"wordsToSteps", "words []uint32, table []float32", "", wordsToSteps},
		{"cross", "child, first, second []float64, picks []uint64, steps []uint32, lower, upper []float64, boundStride int", "", cross},
		{"addDifference", "dst, base, to, from []float64, weight float64", "", addDifference},
		{"clip", "x, lower, upper []float64, boundStride int", "", clip},
	}
}

func randomWords(s isa) {
	const group = 2
	state := s.pointer("state")
	for first := 0; first < 4*randomLanes; first += group * s.bytes() {
		words, left := s.pointer("words"), s.length("words")
		place := func(i, word int) mem { return at(state, first+i*s.bytes()+word*4*randomLanes) }
		var generators [group][]op
		for i := range generators {
			generators[i] = each(4, func(word int) op { return s.load(place(i, word)) })
		}
		s.countDown(left, randomLanes, func() {
			for i, g := range generators {
				s.VMOVUPD(s.xoshiro(g), at(words, first+i*s.bytes()))
			}
			s.advance(4*randomLanes, words)
		})
		for i, g := range generators {
			for word := range g {
				s.VMOVUPD(g[word], place(i, word))
			}
		}
	}
}

// xoshiro advances xoshiro128++ in every lane and returns its output.
func (s isa) xoshiro(g []op) op {
	sum := s.apply(s.VPADDD, g[0], g[3])
	s.rotate32(sum, 7)
	result, shifted := s.apply(s.VPADDD, sum, g[0]), s.apply(s.VPSLLD, g[1], imm(9))
	for _, pair := range [][2]op{{g[2], g[0]}, {g[3], g[1]}, {g[1], g[2]}, {g[0], g[3]}, {g[2], shifted}} {
		s.VXORPD(pair[1], pair[0], pair[0])
	}
	s.rotate32(g[3], 11)
	return result
}

func (s isa) rotate32(x op, left int) {
	if s.wide() {
		s.VPROLD(imm(left), x, x)
	} else {
		s.VORPD(s.apply(s.VPSLLD, x, imm(left)), s.apply(s.VPSRLD, x, imm(32-left)), x)
	}
}

// Offsets in a spread table, in bytes.
const (
	scalesAt       = 0
	fineScalesAt   = 4 * 32
	coarseScalesAt = 4 * 40
	polynomialAt   = 4 * 48
)

func wordsToSteps(s isa) {
	words, left, table := s.pointer("words"), s.length("words"), s.pointer("table")
	s.countDown(left, together*2*s.lanes, func() {
		word := func(i int) mem { return at(words, i*s.bytes()) }
		odd := s.bits32(1)
		uniform := each(together, func(i int) op {
			return s.unary(s.VCVTDQ2PS, s.or(s.apply(s.VPSRLD, s.load(word(i)), imm(1)), odd))
		})
		scale := each(together, func(i int) op { return s.exponentScale(table, s.apply(s.VPSRLD, uniform[i], imm(23))) })
		mantissa, one, middle := s.bits32(1<<23-1), s.float32(1), s.float32(1.5)
		t := each(together, func(i int) op { return s.apply(s.VSUBPS, s.or(s.and(uniform[i], mantissa), one), middle) })

		coefficient := func(k int) op { return s.unary(s.VBROADCASTSS, at(table, polynomialAt+4*k)) }
		power := each(together, func(int) op { return coefficient(spreadTerms - 1) })
		for k := spreadTerms - 2; k >= 0; k-- {
			c := coefficient(k)
			power = each(together, func(i int) op { return s.apply(s.VADDPS, s.apply(s.VMULPS, power[i], t[i]), c) })
		}
		for i := range together {
			half, bits := s.apply(s.VMULPS, power[i], scale[i]), s.load(word(i))
			if s.wide() {
				outside := s.K()
				s.VPTESTMD(s.bits32(2), bits, outside)
				s.VDIVPS(half, s.float32(0.25), outside, half)
			} else {
				s.VBLENDVPS(s.apply(s.VPSLLD, bits, imm(30)), s.apply(s.VDIVPS, s.float32(0.25), half), half, half)
			}
			s.VMOVUPD(s.apply(s.VADDPS, s.xor(half, s.apply(s.VPSLLD, bits, imm(31))), s.float32(0.5)), word(i))
		}
		s.advance(together*s.bytes(), words)
	})
}

// exponentScale looks up 32 scales: at once under AVX-512, else as two factors.
func (s isa) exponentScale(table register, exponent op) op {
	if s.wide() {
		s.VPERMI2PS(at(table, scalesAt+64), s.load(at(table, scalesAt)), exponent)
		return exponent
	}
	fine := s.apply(s.VPERMPS, exponent, at(table, fineScalesAt))
	return s.apply(s.VMULPS, fine, s.apply(s.VPERMPS, s.apply(s.VPSRLD, exponent, imm(3)), at(table, coarseScalesAt)))
}

// bounds walks the bounds of a kernel whose boundStride is 0 or a chunk.
type bounds struct{ lower, upper, stride register }

func (s isa) bounds() bounds {
	return bounds{s.pointer("lower"), s.pointer("upper"), s.integer("boundStride")}
}

func (s isa) within(b bounds, x op, offset int) op {
	return s.smaller(s.larger(x, at(b.lower, offset)), at(b.upper, offset))
}

func (s isa) nextBounds(b bounds) {
	s.LEAQ(indexed(b.lower, b.stride, 8), b.lower)
	s.LEAQ(indexed(b.upper, b.stride, 8), b.upper)
}

func cross(s isa) {
	child, first, second := s.pointer("child"), s.pointer("first"), s.pointer("second")
	picks, steps, b := s.pointer("picks"), s.pointer("steps"), s.bounds()
	s.countDown(s.length("child"), chunk, func() {
		for i, step := range s.dealSteps(picks, steps) {
			offset := i * s.bytes()
			x := s.load(at(first, offset))
			s.VFMADD231PD(s.sub(s.load(at(second, offset)), x), step, x)
			s.VMOVUPD(s.within(b, x, offset), at(child, offset))
		}
		s.advance(8*chunk, child, first, second)
		s.advance(chunk/8, picks)
		s.nextBounds(b)
	})
}

// dealSteps returns a chunk's steps: the stream's next for each picked
// variable, and zero for the others. It moves steps past those that it used.
func (s isa) dealSteps(picks, steps register) []op {
	picked := s.GP64()
	s.MOVWQZX(at(picks, 0), picked)
	skip := func(used register) {
		s.POPCNTQ(used, used)
		s.LEAQ(indexed(steps, used, 4), steps)
	}
	if s.wide() {
		mask, dealt, high := s.K(), s.vector(), s.YMM()
		s.KMOVW(at(picks, 0), mask)
		s.VEXPANDPS_Z(s.load(at(steps, 0)), mask, dealt)
		s.VEXTRACTF64X4(imm(1), dealt, high)
		skip(picked)
		return []op{s.unary(s.VCVTPS2PD, dealt.AsY()), s.unary(s.VCVTPS2PD, high)}
	}
	shuffles := s.GP64()
	s.LEAQ(s.table("dealShuffles", dealShuffles()), shuffles)
	s.SHLQ(imm(4), picked)
	return each(chunk/s.lanes, func(int) op {
		row, dealt := s.copyOf(picked), s.XMM()
		s.ANDQ(operand.I32(0xf0), row)
		s.SHRQ(imm(4), picked)
		s.VMOVDQU(at(steps, 0), dealt)
		s.VPSHUFB(indexed(shuffles, row, 1), dealt, dealt)
		skip(row)
		return s.unary(s.VCVTPS2PD, dealt)
	})
}

// dealShuffles has, for each set of picks among four variables, the byte shuffle
// that moves consecutive float32 values to the picked places and zeroes the rest.
func dealShuffles() []uint64 {
	var words []uint64
	for picks := range 16 {
		var places [4]uint64
		next := uint64(0x03020100)
		for lane := range places {
			places[lane] = math.MaxUint32
			if picks>>lane&1 == 1 {
				places[lane], next = next, next+0x04040404
			}
		}
		words = append(words, places[0]|places[1]<<32, places[2]|places[3]<<32)
	}
	return words
}

func addDifference(s isa) {
	dst, base, to, from := s.pointer("dst"), s.pointer("base"), s.pointer("to"), s.pointer("from")
	weight := s.scalar("weight")
	s.countDown(s.length("dst"), chunk, func() {
		for offset := 0; offset < 8*chunk; offset += s.bytes() {
			move := s.sub(s.load(at(to, offset)), at(from, offset))
			s.VFMADD213PD(at(base, offset), weight, move)
			s.VMOVUPD(move, at(dst, offset))
		}
		s.advance(8*chunk, dst, base, to, from)
	})
}

func clip(s isa) {
	x, b := s.pointer("x"), s.bounds()
	s.countDown(s.length("x"), chunk, func() {
		for offset := 0; offset < 8*chunk; offset += s.bytes() {
			s.VMOVUPD(s.within(b, s.load(at(x, offset)), offset), at(x, offset))
		}
		s.advance(8*chunk, x)
		s.nextBounds(b)
	})
}
