package main

import "math/bits"

// neonBodies has the kernels that take most of a run.
var neonBodies = map[string]func(*neon){
	"randomWords":   (*neon).randomWords,
	"wordsToSteps":  (*neon).wordsToSteps,
	"cross":         (*neon).cross,
	"addDifference": (*neon).addDifference,
	"clip":          (*neon).clip,

	"pbiOfOne":          func(n *neon) { n.scalarize(false, n.pbi) },
	"pbiOfEach":         func(n *neon) { n.scalarize(true, n.pbi) },
	"tchebycheffOfOne":  func(n *neon) { n.scalarize(false, n.tchebycheff) },
	"tchebycheffOfEach": func(n *neon) { n.scalarize(true, n.tchebycheff) },

	"covered":           (*neon).covered,
	"tileDistances":     func(n *neon) { newNEONMetric(n, false).tileDistances() },
	"tileDistancesPlus": func(n *neon) { newNEONMetric(n, true).tileDistances() },
	"contenders":        func(n *neon) { newNEONMetric(n, false).contenders() },
	"contendersPlus":    func(n *neon) { newNEONMetric(n, true).contenders() },

	"sum":           (*neon).sum,
	"sumSquares":    (*neon).sumSquares,
	"dot":           (*neon).dot,
	"sumRosenbrock": (*neon).sumRosenbrock,
	"sumVersines":   (*neon).sumVersines,
}

func (n *neon) randomWords() {
	const group = 4
	state := n.pointer("state")
	for first := 0; first < 4*randomLanes; first += group * neonBytes {
		n.scope(func() {
			words, left := n.pointer("words"), n.length("words")
			var s [4][]vec
			for word := range s {
				s[word] = n.load(state, first+word*4*randomLanes, group)
			}
			n.countDown(left, randomLanes, func() {
				results := n.several(group, func(vec) {})
				for i, result := range results {
					n.scope(func() { n.xoshiro(result, s[0][i], s[1][i], s[2][i], s[3][i]) })
				}
				n.store(words, first, results...)
				n.advance(4*randomLanes, words)
			})
			for word := range s {
				n.store(state, first+word*4*randomLanes, s[word]...)
			}
		})
	}
}

// xoshiro advances xoshiro128++ in every lane, and writes its output.
func (n *neon) xoshiro(result, s0, s1, s2, s3 vec) {
	rotate := func(to, from vec, left int) {
		n.emit("VSHL $%d, %v.S4, %v.S4", left, from, to)
		n.emit("VSRI $%d, %v.S4, %v.S4", 32-left, from, to)
	}
	rotate(result, n.apply(add32, s0, s3), 7)
	n.set(add32, result, result, s0)
	shifted, mixed := n.shift32(s1, 9), n.apply(eor, s3, s1)
	n.set(eor, s2, s2, s0)
	n.set(eor, s1, s1, s2)
	n.set(eor, s0, s0, mixed)
	n.set(eor, s2, s2, shifted)
	rotate(s3, mixed, 11)
}

func (n *neon) wordsToSteps() {
	words, left, table := n.pointer("words"), n.length("words"), n.pointer("table")
	fine, coarse := n.load(table, fineScalesAt, 2), n.load(table, coarseScalesAt, 2)
	n.advance(polynomialAt, table)
	polynomial := n.several(spreadTerms, func(v vec) { n.emit("VLD1R.P 4(%v), [%v.S4]", table, v) })
	odd, outside, seven, mantissa := n.bits32(1), n.bits32(2), n.bits32(7), n.bits32(1<<23-1)
	everyByte, byteNumbers := n.bits32(0x04040404), n.bits32(0x03020100)
	one, middle, quarter, oneHalf := n.float32(1), n.float32(1.5), n.float32(0.25), n.float32(0.5)
	lookUp := func(scales []vec, uniform vec, shift int) vec {
		index := n.shift32(uniform, -shift)
		n.set(add32, index, n.set(mul32, index, n.set(and, index, index, seven), everyByte), byteNumbers)
		n.emit("VTBL %[1]v.B16, [%[2]v.B16, %[3]v.B16], %[1]v.B16", index, scales[0], scales[1])
		return index
	}
	n.countDown(left, 4*4, func() {
		all := n.load(words, 0, 4)
		for _, word := range all {
			n.scope(func() {
				t := n.shift32(word, -1)
				n.setOne(scvtf, t, n.set(orr, t, t, odd))
				scale := lookUp(fine, t, 23)
				n.scope(func() { n.set(fmul32, scale, scale, lookUp(coarse, t, 26)) })
				n.set(fsub32, t, n.set(orr, t, n.set(and, t, t, mantissa), one), middle)
				half, power := n.vector(), polynomial[spreadTerms-1]
				for k := spreadTerms - 2; k >= 0; k-- {
					power = n.set(fadd32, half, n.set(fmul32, half, power, t), polynomial[k])
				}
				n.set(fmul32, half, half, scale)
				n.set(bit, half, n.set(fdiv32, t, quarter, half), n.set(cmtst, scale, word, outside))
				n.set(fadd32, word, n.set(eor, half, half, n.shift32(word, 31)), oneHalf)
			})
		}
		n.store(words, 0, all...)
		n.advance(4*neonBytes, words)
	})
}

// neonBounds walks the bounds of a kernel whose boundStride is 0 or a chunk.
type neonBounds struct{ lower, upper, stride gp }

func (n *neon) bounds() neonBounds {
	return neonBounds{n.pointer("lower"), n.pointer("upper"), n.integer("boundStride")}
}

// within compares and selects, since FMAX and FMIN treat −0 and NaN otherwise than the twin.
func (n *neon) within(b neonBounds, x []vec, offset int) {
	lower, upper, mask := n.load(b.lower, offset, len(x)), n.load(b.upper, offset, len(x)), n.vector()
	for i := range x {
		n.set(bif, x[i], lower[i], n.set(fcmgt, mask, x[i], lower[i]))
		n.set(bif, x[i], upper[i], n.set(fcmgt, mask, upper[i], x[i]))
	}
}

func (n *neon) nextBounds(b neonBounds) {
	n.emit("ADD %v<<3, %v", b.stride, b.lower)
	n.emit("ADD %v<<3, %v", b.stride, b.upper)
}

func (n *neon) cross() {
	child, first, second := n.pointer("child"), n.pointer("first"), n.pointer("second")
	picks, steps, b := n.pointer("picks"), n.pointer("steps"), n.bounds()
	deals, picked, row := n.table("deals", neonDeals()), n.register(), n.register()
	n.countDown(n.length("child"), chunk, func() {
		n.emit("MOVHU.P 2(%v), %v", picks, picked)
		for variable := 0; variable < chunk; variable += 4 {
			n.scope(func() {
				n.emit("UBFX $%d, %v, $4, %v", variable, picked, row)
				n.emit("ADD %v<<5, %v, %v", row, deals, row)
				dealt, shuffle := n.load(steps, 0, 1)[0], n.load(row, 0, 1)[0]
				n.emit("VTBL %[1]v.B16, [%[2]v.B16], %[2]v.B16", shuffle, dealt)
				n.emit("MOVD 16(%[1]v), %[1]v", row)
				n.emit("ADD %v, %v", row, steps)
				x, other := n.load(first, 8*variable, 2), n.load(second, 8*variable, 2)
				for i, widen := range []encoding{fcvtl, fcvtl2} {
					n.set(fmla, x[i], n.setOne(widen, n.vector(), dealt), n.set(fsub, other[i], other[i], x[i]))
				}
				n.within(b, x, 8*variable)
				n.store(child, 8*variable, x...)
			})
		}
		n.advance(8*chunk, child, first, second)
		n.nextBounds(b)
	})
}

// neonDeals has four words for each row of dealShuffles: its shuffle, the bytes of steps that it uses, and padding.
func neonDeals() (words []uint64) {
	shuffles := dealShuffles()
	for picks := range uint(16) {
		words = append(words, shuffles[2*picks], shuffles[2*picks+1], uint64(4*bits.OnesCount(picks)), 0)
	}
	return words
}

func (n *neon) addDifference() {
	dst, base, to, from := n.pointer("dst"), n.pointer("base"), n.pointer("to"), n.pointer("from")
	weight := n.scalar("weight")
	n.countDown(n.length("dst"), chunk, func() {
		const count = chunk / neonLanes
		sums, ends, starts := n.load(base, 0, count), n.load(to, 0, count), n.load(from, 0, count)
		for i := range sums {
			n.set(fmla, sums[i], weight, n.set(fsub, ends[i], ends[i], starts[i]))
		}
		n.store(dst, 0, sums...)
		n.advance(8*chunk, dst, base, to, from)
	})
}

func (n *neon) clip() {
	x, b := n.pointer("x"), n.bounds()
	n.countDown(n.length("x"), chunk, func() {
		values := n.load(x, 0, chunk/neonLanes)
		n.within(b, values, 0)
		n.store(x, 0, values...)
		n.advance(8*chunk, x)
		n.nextBounds(b)
	})
}
