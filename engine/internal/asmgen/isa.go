package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	op       = operand.Op
	mem      = operand.Mem
	register = reg.Register
)

// isa emits code for one instruction set.
type isa struct {
	*build.Context
	name string
	// lanes is the number of float64 values in a register.
	lanes     int
	constants map[string]mem
}

var (
	avx2   = isa{name: "AVX2", lanes: 4}
	avx512 = isa{name: "AVX512", lanes: 8}
)

func (s isa) wide() bool { return s.lanes == 8 }
func (s isa) bytes() int { return 8 * s.lanes }

func (s isa) vector() reg.VecVirtual {
	if s.wide() {
		return s.ZMM()
	}
	return s.YMM()
}

func (s isa) pointer(slice string) register { return s.Load(s.Param(slice).Base(), s.GP64()) }
func (s isa) length(slice string) register  { return s.Load(s.Param(slice).Len(), s.GP64()) }
func (s isa) integer(param string) register { return s.Load(s.Param(param), s.GP64()) }

// scalar broadcasts a float64 parameter.
func (s isa) scalar(param string) op {
	basic, err := s.Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	return s.broadcast(basic.Addr)
}

func (s isa) copyOf(r register) register {
	c := s.GP64()
	s.MOVQ(r, c)
	return c
}

func (s isa) counter() register {
	r := s.GP64()
	s.XORQ(r, r)
	return r
}

func (s isa) advance(by int, registers ...register) {
	for _, r := range registers {
		s.ADDQ(operand.I32(by), r)
	}
}

func at(base register, offset int) mem { return mem{Base: base, Disp: offset} }

func indexed(base, index register, scale uint8) mem {
	return mem{Base: base, Index: index, Scale: scale}
}

// goVariable is the address of a variable of the package.
func goVariable(name string) mem { return operand.NewDataAddr(operand.Symbol{Name: "·" + name}, 0) }

func imm(value int) op { return operand.U8(value) }

// table returns read-only data, stored once per file.
func (s isa) table(name string, words []uint64) mem {
	if _, ok := s.constants[name]; !ok {
		s.constants[name] = s.StaticGlobal(name)
		s.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, word := range words {
			s.AppendDatum(operand.U64(word))
		}
	}
	return s.constants[name]
}

// bits, bits32, float and float32 return a register full of a constant.
func (s isa) bits(word uint64) op {
	return s.broadcast(s.table(fmt.Sprintf("x%016x", word), []uint64{word}))
}
func (s isa) bits32(word uint32) op    { return s.bits(uint64(word)<<32 | uint64(word)) }
func (s isa) float(value float64) op   { return s.bits(math.Float64bits(value)) }
func (s isa) float32(value float32) op { return s.bits32(math.Float32bits(value)) }

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprintf("%s%d", name, labels)
}

// countDown emits: for ; left >= step; left -= step { body() }.
func (s isa) countDown(left register, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	s.CMPQ(left, operand.I32(step))
	s.JL(operand.LabelRef(done))
	s.Label(loop)
	body()
	s.SUBQ(operand.I32(step), left)
	s.CMPQ(left, operand.I32(step))
	s.JGE(operand.LabelRef(loop))
	s.Label(done)
}

// countUp emits: for k := 0; k < n; k++ { body(k) }, for n > 0.
func (s isa) countUp(n register, body func(k register)) {
	k, loop := s.counter(), newLabel("loop")
	s.Label(loop)
	body(k)
	s.INCQ(k)
	s.CMPQ(k, n)
	s.JL(operand.LabelRef(loop))
}

// eachBit emits a loop over the set bits of a word, which it uses up. The body
// gets each bit's position in a register that it may change.
func (s isa) eachBit(word register, body func(position register)) {
	loop, done := newLabel("loop"), newLabel("done")
	s.TESTQ(word, word)
	s.JZ(operand.LabelRef(done))
	s.Label(loop)
	position := s.GP64()
	s.TZCNTQ(word, position)
	body(position)
	s.BLSRQ(word, word)
	s.JNZ(operand.LabelRef(loop))
	s.Label(done)
}
