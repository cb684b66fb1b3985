package main

// block is the number of vectors that are stored side by side, a row per objective.
const block = 8

// offsets walks the objectives of the current block. It gives visit each
// register's f − z and weights.
type offsets func(visit func(i int, offset op, weight mem))

func scalarizerKernels() []kernel {
	const params = "values, weights, f, ideal []float64"
	return []kernel{
		{"pbiOfOne", params + ", theta float64", "", func(s isa) { s.scalarize(false, s.pbi) }},
		{"pbiOfEach", params + ", theta float64", "", func(s isa) { s.scalarize(true, s.pbi) }},
		{"tchebycheffOfOne", params, "", func(s isa) { s.scalarize(false, s.tchebycheff) }},
		{"tchebycheffOfEach", params, "", func(s isa) { s.scalarize(true, s.tchebycheff) }},
	}
}

// scalarize fills values a block at a time. With blocked, f is laid out like
// the weights; otherwise it is one point.
func (s isa) scalarize(blocked bool, formula func(offsets) []op) {
	values, weights, f := s.pointer("values"), s.pointer("weights"), s.pointer("f")
	ideal, objectives := s.pointer("ideal"), s.length("ideal")
	row := s.GP64()
	walk := func(visit func(int, op, mem)) {
		s.XORQ(row, row)
		s.countUp(objectives, func(k register) {
			z := s.broadcast(indexed(ideal, k, 8))
			var offset op
			if !blocked {
				offset = s.sub(s.broadcast(indexed(f, k, 8)), z)
			}
			for i := range block / s.lanes {
				if blocked {
					offset = s.sub(s.load(indexed(f, row, 1).Offset(i*s.bytes())), z)
				}
				visit(i, offset, indexed(weights, row, 1).Offset(i*s.bytes()))
			}
			s.advance(8*block, row)
		})
	}
	s.countDown(s.length("values"), block, func() {
		for i, value := range formula(walk) {
			s.VMOVUPD(value, at(values, i*s.bytes()))
		}
		s.advance(8*block, values)
		s.ADDQ(row, weights)
		if blocked {
			s.ADDQ(row, f)
		}
	})
}

func (s isa) zeroBlock() []op { return each(block/s.lanes, func(int) op { return s.zero() }) }

func (s isa) pbi(walk offsets) []op {
	along, squares := s.zeroBlock(), s.zeroBlock()
	walk(func(i int, offset op, weight mem) { s.VFMADD231PD(weight, offset, along[i]) })
	walk(func(i int, offset op, weight mem) {
		across := s.load(offset)
		s.VFNMADD231PD(weight, along[i], across)
		s.VFMADD231PD(across, across, squares[i])
	})
	theta := s.scalar("theta")
	for i := range along {
		s.VFMADD231PD(s.unary(s.VSQRTPD, squares[i]), theta, along[i])
	}
	return along
}

func (s isa) tchebycheff(walk offsets) []op {
	worst := s.zeroBlock()
	walk(func(i int, offset op, weight mem) { s.VMAXPD(worst[i], s.mul(offset, weight), worst[i]) })
	return worst
}
