package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

// equal is a predicate of VCMPPD. Rows of package points are whole chunks long.
const equal = 0x00

func pointKernels() []kernel {
	const row = "dst, table, point []float64"
	return []kernel{
		{"squaredDistances", row, "", func(s isa) { s.squares(func(gap, _ op) op { return gap }) }},
		{"squaredExcesses", row, "", func(s isa) { s.squares(s.larger) }},
		{"addLeastProducts", row + ", weight float64", "", addLeastProducts},
		{"leastAt", "row []float64", "int", leastAt},
		{"split", "row []float64, limit float64", "(count int, before, after float64)", split},
		{"atMost", "set []uint64, row []float64, limit float64", "", atMost},
	}
}

func (s isa) perChunk() int { return chunk / s.lanes }

// fillRow folds the objectives of each chunk of a table, and stores the result in dst.
func (s isa) fillRow(start op, fold func(acc, coordinate op, column mem), finish func(acc op, old mem) op) {
	dst, table, point, objectives := s.pointer("dst"), s.pointer("table"), s.pointer("point"), s.length("point")
	stride := s.length("dst")
	s.countDown(s.copyOf(stride), chunk, func() {
		acc, column := each(s.perChunk(), func(int) op { return s.load(start) }), s.copyOf(table)
		s.countUp(objectives, func(k register) {
			coordinate := s.broadcast(indexed(point, k, 8))
			for i := range acc {
				fold(acc[i], coordinate, at(column, i*s.bytes()))
			}
			s.LEAQ(indexed(column, stride, 8), column)
		})
		for i := range acc {
			s.VMOVUPD(finish(acc[i], at(dst, i*s.bytes())), at(dst, i*s.bytes()))
		}
		s.advance(8*chunk, dst, table)
	})
}

func (s isa) squares(counted func(gap, zero op) op) {
	zero := s.zero()
	s.fillRow(zero, func(acc, coordinate op, column mem) {
		gap := counted(s.sub(s.load(column), coordinate), zero)
		s.VADDPD(s.mul(gap, gap), acc, acc)
	}, func(acc op, _ mem) op { return acc })
}

func addLeastProducts(s isa) {
	weight := s.scalar("weight")
	s.fillRow(s.float(math.Inf(1)),
		func(acc, coordinate op, column mem) { s.VMINPD(acc, s.mul(coordinate, column), acc) },
		func(acc op, old mem) op { return s.add(s.mul(acc, weight), old) })
}

// eachRegister visits the parameter row a chunk at a time.
func (s isa) eachRegister(visit func(i int, values op), chunkDone func()) {
	row := s.pointer("row")
	s.countDown(s.length("row"), chunk, func() {
		for i := range s.perChunk() {
			visit(i, s.load(at(row, i*s.bytes())))
		}
		chunkDone()
		s.advance(8*chunk, row)
	})
}

// bitsOf returns a mask as an integer.
func (s isa) bitsOf(mask op) register {
	bits := s.GP64()
	if s.wide() {
		s.KMOVB(mask, bits.As32())
	} else {
		s.VMOVMSKPD(mask, bits.As32())
	}
	return bits
}

// chunkBits compares a chunk with a value, and returns a bit for each of it.
func (s isa) chunkBits(row register, predicate int, value op) register {
	word := s.bitsOf(s.compare(value, predicate, at(row, 0)))
	for i := 1; i < s.perChunk(); i++ {
		bits := s.bitsOf(s.compare(value, predicate, at(row, i*s.bytes())))
		s.SHLQ(imm(i*s.lanes), bits)
		s.ORQ(bits, word)
	}
	return word
}

// leastAt finds the least value, and then looks for it from the end, with no branch on the data.
func leastAt(s isa) {
	acc := each(s.perChunk(), func(int) op { return s.float(math.Inf(1)) })
	s.eachRegister(func(i int, values op) { s.VMINPD(acc[i], values, acc[i]) }, func() {})
	least := s.broadcast(s.foldLanes(acc, s.VMINPD))
	row, left, found := s.pointer("row"), s.length("row"), s.counter()
	s.LEAQ(indexed(row, left, 8), row)
	s.countDown(left, chunk, func() {
		s.advance(-8*chunk, row)
		word, place := s.chunkBits(row, equal, least), s.GP64()
		s.TZCNTQ(word, place)
		s.LEAQ(indexed(place, left, 1).Offset(-chunk), place)
		s.CMOVQCC(place, found)
	})
	s.Store(found, s.ReturnIndex(0))
}

func split(s isa) {
	limit, count, low, high := s.scalar("limit"), s.counter(), s.float(math.Inf(-1)), s.float(math.Inf(1))
	before, after := each(2, func(int) op { return s.load(low) }), each(2, func(int) op { return s.load(high) })
	s.eachRegister(func(i int, values op) {
		mask := s.compare(limit, atLeast, values)
		bits, within, beyond := s.bitsOf(mask), s.load(low), s.load(values)
		s.POPCNTQ(bits, bits)
		s.ADDQ(bits, count)
		s.assign(mask, values, within)
		s.assign(mask, high, beyond)
		s.VMAXPD(before[i%2], within, before[i%2])
		s.VMINPD(after[i%2], beyond, after[i%2])
	}, func() {})
	s.Store(count, s.ReturnIndex(0))
	s.returnFloat(1, s.foldLanes(before, s.VMAXPD))
	s.returnFloat(2, s.foldLanes(after, s.VMINPD))
}

// atMost builds each word in a register, since a word read back from narrower stores would stall.
func atMost(s isa) {
	set, row, limit := s.pointer("set"), s.pointer("row"), s.scalar("limit")
	word, done := s.counter(), s.counter()
	s.countDown(s.length("row"), chunk, func() {
		bits, index, kept := s.chunkBits(row, atLeast, limit), s.copyOf(done), s.counter()
		s.SHLXQ(done, bits, bits)
		s.TESTQ(operand.U32(63), done)
		s.CMOVQEQ(kept, word)
		s.ORQ(bits, word)
		s.SHRQ(imm(6), index)
		s.MOVQ(word, indexed(set, index, 8))
		s.advance(chunk, done)
		s.advance(8*chunk, row)
	})
}
