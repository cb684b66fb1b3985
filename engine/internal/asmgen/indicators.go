package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tile is the number of points in a tile, which has a row per objective.
const tile = 64

func indicatorKernels() []kernel {
	const (
		distances  = "sums, tile, start, points []float64, set []uint64, objectives int"
		contenders = "kept []uint64, boxes, points []float64, set []uint64, objectives int, scratch []float64"
	)
	return []kernel{
		{"covered", "tile, point []float64", "uint64", covered},
		{"tileDistances", distances, "", func(s isa) { metric{s, false}.tileDistances() }},
		{"tileDistancesPlus", distances, "", func(s isa) { metric{s, true}.tileDistances() }},
		{"contenders", contenders, "", func(s isa) { metric{s, false}.contenders() }},
		{"contendersPlus", contenders, "", func(s isa) { metric{s, true}.contenders() }},
	}
}

func covered(s isa) {
	row, point, result := s.pointer("tile"), s.pointer("point"), s.GP64()
	s.MOVQ(operand.I32(-1), result)
	s.countUp(s.length("point"), func(k register) {
		value, word := s.broadcast(indexed(point, k, 8)), s.counter()
		for i := range tile / s.lanes {
			mask, bits := s.compare(s.load(at(row, i*s.bytes())), atLeast, value), s.GP64()
			if s.wide() {
				s.KMOVB(mask, bits.As32())
			} else {
				s.VMOVMSKPD(mask, bits.As32())
			}
			s.SHLQ(imm(i*s.lanes), bits)
			s.ORQ(bits, word)
		}
		s.ANDQ(word, result)
		s.advance(8*tile, row)
	})
	s.Store(result, s.ReturnIndex(0))
}

// metric emits the kernels of IGD, or with plus those of IGD+.
type metric struct {
	isa
	plus bool
}

// gaps returns a function that gives the signed distance that counts along one objective.
func (s metric) gaps() func(point, reference op) op {
	if !s.plus {
		return s.sub
	}
	zero := s.zero()
	return func(point, reference op) op { return s.larger(s.sub(point, reference), zero) }
}

// eachPoint loops over the members of the parameter set. It gives point each
// one's address and bit position, and calls wordDone after each 64.
func (s metric) eachPoint(objectives register, point func(address, position register), wordDone func()) {
	set, first := s.pointer("set"), s.pointer("points")
	s.countDown(s.length("set"), 1, func() {
		word := s.GP64()
		s.MOVQ(at(set, 0), word)
		s.eachBit(word, func(position register) {
			address := s.copyOf(position)
			s.IMULQ(objectives, address)
			s.LEAQ(indexed(first, address, 8), address)
			point(address, position)
		})
		wordDone()
		span := s.copyOf(objectives)
		s.SHLQ(imm(9), span)
		s.ADDQ(span, first)
		s.advance(8, set)
	})
}

func (s metric) tileDistances() {
	// A pass takes as much of the tile as the registers hold.
	group := s.lanes
	objectives, sums, gap := s.integer("objectives"), s.zeroBlock(), s.gaps()
	for offset := 0; offset < 8*tile; offset += group * s.bytes() {
		start := s.pointer("start")
		best := each(group, func(i int) op { return s.load(at(start, offset+i*s.bytes())) })
		s.eachPoint(objectives, func(point, _ register) {
			row, squares := s.pointer("tile"), each(group, func(int) op { return s.zero() })
			s.countUp(objectives, func(k register) {
				value := s.broadcast(indexed(point, k, 8))
				for i := range squares {
					d := gap(value, at(row, offset+i*s.bytes()))
					s.VFMADD231PD(d, d, squares[i])
				}
				s.advance(8*tile, row)
			})
			for i := range best {
				s.VMINPD(best[i], squares[i], best[i])
			}
		}, func() {})
		for i := range best {
			sum := sums[i%len(sums)]
			s.VADDPD(s.unary(s.VSQRTPD, best[i]), sum, sum)
		}
	}
	to := s.pointer("sums")
	for i, sum := range sums {
		s.VMOVUPD(sum, at(to, i*s.bytes()))
	}
}

// Offsets within one objective of a block of boxes, in bytes.
const (
	lowAt    = 0
	highAt   = 8 * block
	centreAt = 16 * block
	boxSpan  = 24 * block
)

func (s metric) contenders() {
	objectives, gap := s.integer("objectives"), s.gaps()
	for offset := 0; offset < 8*block; offset += s.bytes() {
		boxes := boxWalk{s, objectives, offset, gap}
		boxes.keepUnbeaten(boxes.measureChampions(boxes.nearestToCentres()))
	}
}

// boxWalk works on as many boxes of a block as one register holds.
type boxWalk struct {
	metric
	objectives register
	offset     int
	gap        func(point, reference op) op
}

// eachObjective gives visit an objective's number and its rows of boxes and scratch.
func (s boxWalk) eachObjective(visit func(k register, box, scratch mem)) {
	box, scratch := s.pointer("boxes"), s.pointer("scratch")
	s.countUp(s.objectives, func(k register) {
		visit(k, at(box, s.offset), at(scratch, 0))
		s.advance(boxSpan, box, scratch)
	})
}

// nearestToCentres returns the address of each box's champion.
func (s boxWalk) nearestToCentres() op {
	best, champion := s.float(math.Inf(1)), s.broadcastInteger(s.pointer("points"))
	s.eachPoint(s.objectives, func(point, _ register) {
		squares := s.zero()
		s.eachObjective(func(k register, box, _ mem) {
			d := s.gap(s.broadcast(indexed(point, k, 8)), box.Offset(centreAt))
			s.VFMADD231PD(d, d, squares)
		})
		s.assign(s.compare(squares, notGreater, best), s.broadcastInteger(point), champion)
		s.VMINPD(best, squares, best)
	}, func() {})
	return champion
}

// measureChampions writes the champions' squared gaps to both ends of their
// boxes into scratch, and returns the margin by which a point must lose.
func (s boxWalk) measureChampions(champion op) op {
	farthest, column := s.zero(), s.counter()
	s.eachObjective(func(_ register, box, scratch mem) {
		value := s.gather(mem{Base: column, Index: champion.(reg.VecVirtual), Scale: 1})
		low, high := s.gap(value, box.Offset(lowAt)), s.gap(value, box.Offset(highAt))
		low, high = s.mul(low, low), s.mul(high, high)
		s.VMOVUPD(low, scratch.Offset(lowAt))
		s.VMOVUPD(high, scratch.Offset(highAt))
		s.VADDPD(s.larger(low, high), farthest, farthest)
		s.advance(8, column)
	})
	return s.add(s.mul(farthest, s.float(1e-11)), s.float(1e-300))
}

func (s isa) gather(from mem) op {
	value := s.zero()
	if s.wide() {
		all := s.K()
		s.KXNORW(all, all, all)
		s.VGATHERQPD(from, all, value)
	} else {
		s.VGATHERQPD(s.bits(math.MaxUint64), from, value)
	}
	return value
}

func (s boxWalk) keepUnbeaten(margin op) {
	to, kept := s.pointer("kept"), s.zero()
	s.eachPoint(s.objectives, func(point, position register) {
		bit := s.counter()
		s.BTSQ(position, bit)
		with, excess := s.or(kept, s.broadcastInteger(bit)), s.zero()
		s.eachObjective(func(k register, box, scratch mem) {
			value := s.broadcast(indexed(point, k, 8))
			low, high := s.gap(value, box.Offset(lowAt)), s.gap(value, box.Offset(highAt))
			s.VFMSUB213PD(scratch.Offset(lowAt), low, low)
			s.VFMSUB213PD(scratch.Offset(highAt), high, high)
			s.VADDPD(s.smaller(low, high), excess, excess)
		})
		s.assign(s.compare(excess, notGreater, margin), with, kept)
	}, func() {
		s.VMOVUPD(kept, at(to, s.offset))
		s.VXORPD(kept, kept, kept)
		s.advance(8*block, to)
	})
}
