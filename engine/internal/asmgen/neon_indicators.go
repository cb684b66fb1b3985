package main

import "math"

// neonPass is the number of registers, of two points each, that one pass over a tile takes.
const neonPass = 8

func (n *neon) covered() {
	var laneBits []uint64
	for i := range neonPass * neonLanes {
		laneBits = append(laneBits, 1<<i)
	}
	result, objectives, table := n.register(), n.length("point"), n.table("laneBits", laneBits)
	n.emit("MOVD ZR, %v", result)
	for first := 0; first < tile; first += neonPass * neonLanes {
		n.scope(func() {
			row, point, bits := n.pointer("tile"), n.pointer("point"), n.load(table, 0, neonPass)
			n.times(objectives, func() {
				value := n.next(point)
				for i, other := range n.load(row, 8*first, neonPass) {
					n.set(and, bits[i], bits[i], n.set(fcmge, other, other, value))
				}
				n.advance(8*tile, row)
			})
			for _, more := range bits[1:] {
				n.set(orr, bits[0], bits[0], more)
			}
			for lane := range neonLanes {
				n.emit("VMOV %v.D[%d], %v", bits[0], lane, row)
				n.emit("ORR %v<<%d, %v", row, first, result)
			}
		})
	}
	n.emit("MOVD %v, ret+%d(FP)", result, n.offsets["ret"])
}

// neonMetric emits the kernels of IGD, or with plus those of IGD+.
type neonMetric struct {
	*neon
	plus       bool
	zero       vec
	objectives gp
}

func newNEONMetric(n *neon, plus bool) neonMetric {
	return neonMetric{n, plus, n.zeros(1)[0], n.integer("objectives")}
}

// gap turns a reference value into the signed distance that counts along its objective.
func (n neonMetric) gap(point, reference vec) vec {
	if n.set(fsub, reference, point, reference); n.plus {
		n.set(fmax, reference, reference, n.zero)
	}
	return reference
}

// eachPoint loops over the members of the parameter set. It gives point each one's
// address, which it may change, and bit position, and calls wordDone after each 64.
func (n neonMetric) eachPoint(point func(address, position gp), wordDone func()) {
	n.scope(func() {
		set, first, word, position, address := n.pointer("set"), n.pointer("points"), n.register(), n.register(), n.register()
		n.countDown(n.length("set"), 1, func() {
			loop, done := newLabel("loop"), newLabel("done")
			n.emit("MOVD.P 8(%v), %v", set, word)
			n.emit("CBZ %v, %s", word, done)
			n.label(loop)
			n.emit("RBIT %v, %v", word, position)
			n.emit("CLZ %[1]v, %[1]v", position)
			n.emit("MUL %v, %v, %v", position, n.objectives, address)
			n.emit("ADD %[1]v<<3, %[2]v, %[1]v", address, first)
			n.scope(func() { point(address, position) })
			n.emit("SUB $1, %v, %v", word, address)
			n.emit("AND %v, %v", address, word)
			n.emit("CBNZ %v, %s", word, loop)
			n.label(done)
			wordDone()
			n.emit("ADD %v<<9, %v", n.objectives, first)
		})
	})
}

// squaredDistances measures from a point to count registers of references, whose rows are stride bytes apart.
func (n neonMetric) squaredDistances(point gp, rows string, offset, stride, count int) []vec {
	squares := n.zeros(count)
	n.scope(func() {
		row := n.pointer(rows)
		n.times(n.objectives, func() {
			value := n.next(point)
			for i, reference := range n.load(row, offset, count) {
				n.set(fmla, squares[i], n.gap(value, reference), reference)
			}
			n.advance(stride, row)
		})
	})
	return squares
}

func (n neonMetric) tileDistances() {
	sums, start := n.zeros(block/neonLanes), n.pointer("start")
	for offset := 0; offset < 8*tile; offset += neonPass * neonBytes {
		n.scope(func() {
			best := n.load(start, offset, neonPass)
			n.eachPoint(func(point, _ gp) {
				for i, square := range n.squaredDistances(point, "tile", offset, 8*tile, neonPass) {
					n.set(fmin, best[i], best[i], square)
				}
			}, func() {})
			for i := range best {
				sum := sums[i%len(sums)]
				n.set(fadd, sum, sum, n.setOne(fsqrt, best[i], best[i]))
			}
		})
	}
	n.store(n.pointer("sums"), 0, sums...)
}

// boxRegisters is the number of registers that one row of a block of boxes fills.
const boxRegisters = block / neonLanes

func (n neonMetric) contenders() {
	margins := n.zeros(boxRegisters)
	n.scope(func() { n.measureChampions(n.nearestToCentres(), margins) })
	n.keepUnbeaten(margins)
}

// nearestToCentres returns the address of each box's champion.
func (n neonMetric) nearestToCentres() []vec {
	champions := n.several(boxRegisters, func(vec) {})
	n.scope(func() {
		first, infinity := n.spread(n.pointer("points")), n.float(math.Inf(1))
		best := n.several(boxRegisters, func(v vec) { n.set(orr, v, infinity, infinity) })
		for _, champion := range champions {
			n.set(orr, champion, first, first)
		}
		n.eachPoint(func(point, _ gp) {
			address, nearer := n.spread(point), n.vector()
			for i, square := range n.squaredDistances(point, "boxes", centreAt, boxSpan, boxRegisters) {
				n.set(bit, champions[i], address, n.set(fcmge, nearer, best[i], square))
				n.set(fmin, best[i], best[i], square)
			}
		}, func() {})
	})
	return champions
}

// measureChampions writes the champions' squared gaps to both ends of their boxes
// into scratch, negated, and sets the margins by which a point must lose.
func (n neonMetric) measureChampions(champions, margins []vec) {
	box, scratch, address, next := n.pointer("boxes"), n.pointer("scratch"), n.register(), n.bits(8)
	n.times(n.objectives, func() {
		low, high, value := n.load(box, lowAt, boxRegisters), n.load(box, highAt, boxRegisters), n.vector()
		for i, champion := range champions {
			for lane := range neonLanes {
				n.emit("VMOV %v.D[%d], %v", champion, lane, address)
				n.emit("VLD1 (%v), %v.D[%d]", address, value, lane)
			}
			n.emit("VADD %[1]v.D2, %[2]v.D2, %[2]v.D2", next, champion)
			n.set(fmul, low[i], n.gap(value, low[i]), low[i])
			n.set(fmul, high[i], n.gap(value, high[i]), high[i])
			n.set(fadd, margins[i], margins[i], n.set(fmax, value, low[i], high[i]))
			n.setOne(fneg, low[i], low[i])
			n.setOne(fneg, high[i], high[i])
		}
		n.store(scratch, lowAt, low...)
		n.store(scratch, highAt, high...)
		n.advance(boxSpan, box, scratch)
	})
	share, least := n.float(1e-11), n.float(1e-300)
	for _, margin := range margins {
		n.set(fadd, margin, n.set(fmul, margin, margin, share), least)
	}
}

func (n neonMetric) keepUnbeaten(margins []vec) {
	to, kept := n.pointer("kept"), n.zeros(boxRegisters)
	n.eachPoint(func(point, position gp) {
		box, scratch, excess := n.pointer("boxes"), n.pointer("scratch"), n.zeros(boxRegisters)
		n.times(n.objectives, func() {
			value := n.next(point)
			var losses [2][]vec
			for end, offset := range []int{lowAt, highAt} {
				losses[end] = n.load(scratch, offset, boxRegisters)
				n.scope(func() {
					for i, reference := range n.load(box, offset, boxRegisters) {
						n.set(fmla, losses[end][i], n.gap(value, reference), reference)
					}
				})
			}
			for i := range excess {
				n.set(fadd, excess[i], excess[i], n.set(fmin, value, losses[0][i], losses[1][i]))
			}
			n.advance(boxSpan, box, scratch)
		})
		n.emit("MOVD $1, %v", box)
		n.emit("LSL %v, %v", position, box)
		own := n.spread(box)
		for i, beaten := range excess {
			n.set(orr, kept[i], kept[i], n.set(bic, beaten, own, n.set(fcmgt, beaten, beaten, margins[i])))
		}
	}, func() {
		n.store(to, 0, kept...)
		for _, word := range kept {
			n.set(eor, word, word, word)
		}
		n.advance(8*block, to)
	})
}
