package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// sumLanes is the number of partial results of a reduction.
	sumLanes = 32
	// together is the number of registers that go through each step together.
	together = 4
)

// step folds the values x, and y where there are two slices, into acc.
type step func(acc, x, y []op)

// reduction describes a kernel that folds slices into one number.
type reduction struct {
	slices  []string
	start   float64
	combine instruction
	step    step
}

func reductionKernels() []kernel {
	const one, two = "x []float64", "x, y []float64"
	return []kernel{
		{"sum", one, "float64", func(s isa) {
			s.reduce(reduction{[]string{"x"}, 0, s.VADDPD, lanewise(func(acc, x op) { s.VADDPD(x, acc, acc) })})
		}},
		{"product", one, "float64", func(s isa) {
			s.reduce(reduction{[]string{"x"}, 1, s.VMULPD, lanewise(func(acc, x op) { s.VMULPD(x, acc, acc) })})
		}},
		{"maxAbs", one, "float64", func(s isa) {
			magnitude := s.bits(math.MaxInt64)
			s.reduce(reduction{[]string{"x"}, 0, s.VMAXPD, lanewise(func(acc, x op) { s.VMAXPD(acc, s.and(x, magnitude), acc) })})
		}},
		{"sumSquares", one + ", centre float64", "float64", func(s isa) {
			centre := s.scalar("centre")
			s.reduce(reduction{[]string{"x"}, 0, s.VADDPD, lanewise(func(acc, x op) {
				d := s.sub(x, centre)
				s.VFMADD231PD(d, d, acc)
			})})
		}},
		{"dot", two, "float64", func(s isa) {
			s.reduce(reduction{[]string{"x", "y"}, 0, s.VADDPD, func(acc, x, y []op) {
				for i := range acc {
					s.VFMADD231PD(y[i], x[i], acc[i])
				}
			}})
		}},
		{"sumRosenbrock", two, "float64", sumRosenbrock},
		{"sumVersines", one + ", centre, frequency float64", "float64", sumVersines},
	}
}

func lanewise(fold func(acc, x op)) step {
	return func(acc, x, _ []op) {
		for i := range acc {
			fold(acc[i], x[i])
		}
	}
}

func sumRosenbrock(s isa) {
	s.reduce(reduction{[]string{"x", "y"}, 0, s.VADDPD, func(acc, x, y []op) {
		for i := range acc {
			s.VFMSUB231PD(x[i], x[i], y[i])
			slope := s.sub(x[i], s.float(1))
			s.VFMADD231PD(s.mul(y[i], s.float(100)), y[i], acc[i])
			s.VFMADD231PD(slope, slope, acc[i])
		}
	}})
}

func sumVersines(s isa) {
	s.reduce(reduction{[]string{"x"}, 0, s.VADDPD, func(acc, x, _ []op) {
		centre, frequency := s.scalar("centre"), s.scalar("frequency")
		square, series := s.versineFactors(each(len(x), func(i int) op { return s.mul(s.sub(x[i], centre), frequency) }))
		for i := range acc {
			s.VFMADD231PD(square[i], series[i], acc[i])
		}
	}})
}

// versineFactors returns two factors whose product is 1 − cos(2π·turns).
func (s isa) versineFactors(turns []op) (square, series []op) {
	const terms = 10
	square = each(len(turns), func(i int) op {
		r := s.sub(turns[i], s.round(turns[i]))
		return s.mul(r, r)
	})
	coefficient := func(k int) op { return s.broadcast(goVariable("versineSeries").Offset(8 * k)) }
	series = each(len(turns), func(int) op { return coefficient(terms - 1) })
	for k := terms - 2; k >= 0; k-- {
		c := coefficient(k)
		for i := range series {
			s.VFMADD213PD(c, square[i], series[i])
		}
	}
	return square, series
}

func (s isa) reduce(r reduction) {
	pointers := []register{s.pointer(r.slices[0])}
	if len(r.slices) == 2 {
		pointers = append(pointers, s.pointer(r.slices[1]))
	}
	left := s.length(r.slices[0])
	acc := each(sumLanes/s.lanes, func(int) op { return s.float(r.start) })
	fold := func(acc []op, first int, load func(mem) op) {
		var inputs [2][]op
		for k, pointer := range pointers {
			inputs[k] = each(len(acc), func(i int) op { return load(at(pointer, (first+i)*s.bytes())) })
		}
		r.step(acc, inputs[0], inputs[1])
	}

	// Eight registers' worth at a time comes first, which is two rounds under AVX-512.
	for rounds := 8 / len(acc); rounds > 0; rounds-- {
		s.countDown(left, rounds*sumLanes, func() {
			all := slices.Repeat(acc, rounds)
			for first := 0; first < len(all); first += s.reductionGroup() {
				last := min(len(all), first+s.reductionGroup())
				fold(all[first:last], first, func(m mem) op { return s.load(m) })
			}
			s.advance(8*rounds*sumLanes, pointers...)
		})
	}

	done := newLabel("combine")
	for i := range acc {
		s.CMPQ(left, operand.I32(0))
		s.JLE(operand.LabelRef(done))
		mask, folded := s.firstLanes(left), s.load(acc[i])
		fold([]op{folded}, i, func(m mem) op { return s.loadLanes(m, mask) })
		s.assign(mask, folded, acc[i])
		s.advance(-s.lanes, left)
	}
	s.Label(done)
	s.combineLanes(acc, r.combine)
}

// reductionGroup leaves AVX2 enough registers beside its eight accumulators.
func (s isa) reductionGroup() int {
	if s.wide() {
		return 2 * together
	}
	return 3
}

// combineLanes folds the upper half of the lanes onto the lower until one is
// left, and returns it from the kernel.
func (s isa) combineLanes(acc []op, combine instruction) { s.returnFloat(0, s.foldLanes(acc, combine)) }

// foldLanes uses up acc, and leaves the result in the first lane.
func (s isa) foldLanes(acc []op, combine instruction) register {
	for half := len(acc) / 2; half > 0; half /= 2 {
		for i := range half {
			combine(acc[i+half], acc[i], acc[i])
		}
	}
	low, high := acc[0].(reg.VecVirtual), s.vector()
	if s.wide() {
		s.VEXTRACTF64X4(imm(1), low, high.AsY())
		combine(high.AsY(), low.AsY(), low.AsY())
	}
	s.VEXTRACTF128(imm(1), low.AsY(), high.AsX())
	combine(high.AsX(), low.AsX(), low.AsX())
	s.VPERMILPD(imm(1), low.AsX(), high.AsX())
	combine(high.AsX(), low.AsX(), low.AsX())
	return low.AsX()
}

func (s isa) returnFloat(index int, value register) {
	result, err := s.ReturnIndex(index).Resolve()
	if err != nil {
		panic(err)
	}
	s.VMOVSD(value, result.Addr)
}
