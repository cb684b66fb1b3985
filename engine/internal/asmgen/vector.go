package main

import "github.com/mmcloughlin/avo/operand"

// The helpers here return their result in a new register, and take operands in
// the order of the mathematics. The last of two may be in memory.

// Predicates of VCMPPD. The negated ones are true for NaN.
const (
	lessThan   = 0x11
	atLeast    = 0x1d
	notGreater = 0x1a
)

type instruction func(...op)

func (s isa) apply(emit instruction, a, b op) op {
	result := s.vector()
	emit(b, a, result)
	return result
}

func (s isa) unary(emit instruction, a op) op {
	result := s.vector()
	emit(a, result)
	return result
}

func (s isa) load(from op) op      { return s.unary(s.VMOVUPD, from) }
func (s isa) broadcast(from op) op { return s.unary(s.VBROADCASTSD, from) }
func (s isa) add(a, b op) op       { return s.apply(s.VADDPD, a, b) }
func (s isa) sub(a, b op) op       { return s.apply(s.VSUBPD, a, b) }
func (s isa) mul(a, b op) op       { return s.apply(s.VMULPD, a, b) }
func (s isa) and(a, b op) op       { return s.apply(s.VANDPD, a, b) }
func (s isa) or(a, b op) op        { return s.apply(s.VORPD, a, b) }
func (s isa) xor(a, b op) op       { return s.apply(s.VXORPD, a, b) }

// larger is a if a > b, else b; smaller is a if a < b, else b.
func (s isa) larger(a, b op) op  { return s.apply(s.VMAXPD, a, b) }
func (s isa) smaller(a, b op) op { return s.apply(s.VMINPD, a, b) }

func (s isa) zero() op { return s.float(0) }

func (s isa) round(a op) op {
	const toNearestQuietly = 8
	result := s.vector()
	if s.wide() {
		s.VRNDSCALEPD(imm(toNearestQuietly), a, result)
	} else {
		s.VROUNDPD(imm(toNearestQuietly), a, result)
	}
	return result
}

// compare returns a mask: a K register under AVX-512, else a vector.
func (s isa) compare(a op, predicate int, b op) op {
	var mask op = s.vector()
	if s.wide() {
		mask = s.K()
	}
	s.VCMPPD(imm(predicate), b, a, mask)
	return mask
}

// assign copies the lanes of from that the mask selects into to.
func (s isa) assign(mask, from, to op) {
	if s.wide() {
		s.VBLENDMPD(from, to, mask, to)
	} else {
		s.VBLENDVPD(mask, from, to, to)
	}
}

// firstLanes returns a mask of the first n lanes, for 0 < n < 256.
func (s isa) firstLanes(n register) op {
	if !s.wide() {
		return s.apply(s.VPCMPGTQ, s.broadcastInteger(n), s.table("laneNumbers", []uint64{0, 1, 2, 3}))
	}
	word, mask := s.GP64(), s.K()
	s.MOVQ(operand.U32(0xff), word)
	s.BZHIQ(n, word, word)
	s.KMOVW(word.As32(), mask)
	return mask
}

// loadLanes and storeLanes touch no memory outside the mask.
func (s isa) loadLanes(from mem, mask op) op {
	result := s.vector()
	if s.wide() {
		s.VMOVUPD_Z(from, mask, result)
	} else {
		s.VMASKMOVPD(from, mask, result)
	}
	return result
}

func (s isa) storeLanes(value op, to mem, mask op) {
	if s.wide() {
		s.VMOVUPD(value, mask, to)
	} else {
		s.VMASKMOVPD(value, mask, to)
	}
}

func (s isa) broadcastInteger(r register) op {
	result := s.vector()
	if s.wide() {
		s.VPBROADCASTQ(r, result)
	} else {
		s.VMOVQ(r, result.AsX())
		s.VPBROADCASTQ(result.AsX(), result)
	}
	return result
}

// each returns f(0) to f(n−1). Kernels take several registers through each step
// together, so that one's latency hides behind the others.
func each(n int, f func(i int) op) []op {
	results := make([]op, n)
	for i := range results {
		results[i] = f(i)
	}
	return results
}
