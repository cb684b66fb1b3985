package main

// neonFold folds the values x, and y where there are two slices, into acc. It may change x and y.
type neonFold func(acc, x, y vec)

func (n *neon) sum() { n.reduce(func(acc, x, _ vec) { n.set(fadd, acc, acc, x) }, "x") }
func (n *neon) dot() { n.reduce(func(acc, x, y vec) { n.set(fmla, acc, x, y) }, "x", "y") }

func (n *neon) sumSquares() {
	centre := n.scalar("centre")
	n.reduce(func(acc, x, _ vec) { n.set(fmla, acc, n.set(fsub, x, x, centre), x) }, "x")
}

func (n *neon) sumRosenbrock() {
	one, hundred := n.float(1), n.float(100)
	n.reduce(func(acc, x, y vec) {
		valley := n.set(fmla, n.setOne(fneg, y, y), x, x)
		n.set(fmla, acc, n.apply(fmul, valley, hundred), valley)
		n.set(fmla, acc, n.set(fsub, x, x, one), x)
	}, "x", "y")
}

func (n *neon) sumVersines() {
	const terms = 10
	centre, frequency, series := n.scalar("centre"), n.scalar("frequency"), n.register()
	n.emit("MOVD $·versineSeries(SB), %v", series)
	// FMLA overwrites the coefficient that it adds to, so they are loaded anew each time.
	n.reduce(func(acc, x, _ vec) {
		n.set(fmul, x, n.set(fsub, x, x, centre), frequency)
		n.set(fsub, x, x, n.setOne(frintn, n.vector(), x))
		n.set(fmul, x, x, x)
		n.scope(func() {
			coefficients := n.copyOf(series)
			c := n.several(terms, func(vec) {})
			for k := 0; k < terms; k += 2 {
				n.emit("VLD2R.P 16(%v), [%v.D2, %v.D2]", coefficients, c[k], c[k+1])
			}
			for k := terms - 2; k >= 0; k-- {
				n.set(fmla, c[k], c[k+1], x)
			}
			n.set(fmla, acc, x, c[0])
		})
	}, "x")
}

// reduce keeps the twin's 32 partial sums in 16 registers.
func (n *neon) reduce(fold neonFold, slices ...string) {
	var pointers []gp
	for _, slice := range slices {
		pointers = append(pointers, n.pointer(slice))
	}
	left, acc := n.length(slices[0]), n.zeros(sumLanes/neonLanes)
	foldAt := func(first int, into []vec, load func(from gp, offset, count int) []vec) {
		n.scope(func() {
			x := load(pointers[0], first*neonBytes, len(into))
			y := x
			if len(pointers) == 2 {
				y = load(pointers[1], first*neonBytes, len(into))
			}
			for i := range into {
				n.scope(func() { fold(into[i], x[i], y[i]) })
			}
		})
	}
	n.countDown(left, sumLanes, func() {
		for i := 0; i < len(acc); i += 2 {
			foldAt(i, acc[i:i+2], n.load)
		}
		n.advance(8*sumLanes, pointers...)
	})

	// The rest goes two at a time. A last odd value may change only the low lane.
	done := newLabel("combine")
	loadOne := func(from gp, offset, _ int) []vec {
		return n.several(1, func(v vec) { n.emit("FMOVD %d(%v), F%d", offset, from, int(v)) })
	}
	for i := range acc {
		pair := newLabel("pair")
		n.emit("CBZ %v, %s", left, done)
		n.emit("SUBS $%d, %v", neonLanes, left)
		n.emit("BGE %s", pair)
		n.scope(func() {
			folded := n.clone(acc[i])
			foldAt(i, []vec{folded}, loadOne)
			n.emit("VMOV %v.D[0], %v.D[0]", folded, acc[i])
		})
		n.emit("B %s", done)
		n.label(pair)
		foldAt(i, acc[i:i+1], n.load)
	}
	n.label(done)
	for half := len(acc) / 2; half > 0; half /= 2 {
		for i := range half {
			n.set(fadd, acc[i], acc[i], acc[i+half])
		}
	}
	n.emit("FMOVD F%d, ret+%d(FP)", int(n.setOne(faddp, acc[0], acc[0])), n.offsets["ret"])
}

// neonWalk visits the objectives of the current block with each register's f − z and weights.
type neonWalk func(visit func(i int, offset, weight vec))

// scalarize is the method of the same name for amd64.
func (n *neon) scalarize(blocked bool, formula func(neonWalk) []vec) {
	const count = block / neonLanes
	values, weights, f, objectives := n.pointer("values"), n.pointer("weights"), n.pointer("f"), n.length("ideal")
	walk := func(visit func(int, vec, vec)) {
		n.scope(func() {
			weight, point, ideal := n.copyOf(weights), n.copyOf(f), n.pointer("ideal")
			n.times(objectives, func() {
				z, row := n.next(ideal), n.load(weight, 0, count)
				n.advance(8*block, weight)
				if !blocked {
					offset := n.set(fsub, z, n.next(point), z)
					for i := range row {
						visit(i, offset, row[i])
					}
					return
				}
				for i, value := range n.load(point, 0, count) {
					visit(i, n.set(fsub, value, value, z), row[i])
				}
				n.advance(8*block, point)
			})
		})
	}
	n.countDown(n.length("values"), block, func() {
		n.store(values, 0, formula(walk)...)
		n.advance(8*block, values)
		n.emit("ADD %v<<6, %v", objectives, weights)
		if blocked {
			n.emit("ADD %v<<6, %v", objectives, f)
		}
	})
}

func (n *neon) pbi(walk neonWalk) []vec {
	along, squares, theta := n.zeros(block/neonLanes), n.zeros(block/neonLanes), n.scalar("theta")
	walk(func(i int, offset, weight vec) { n.set(fmla, along[i], offset, weight) })
	walk(func(i int, offset, weight vec) {
		across := n.set(fmls, n.clone(offset), along[i], weight)
		n.set(fmla, squares[i], across, across)
	})
	for i := range along {
		n.set(fmla, along[i], theta, n.setOne(fsqrt, squares[i], squares[i]))
	}
	return along
}

func (n *neon) tchebycheff(walk neonWalk) []vec {
	worst := n.zeros(block / neonLanes)
	walk(func(i int, offset, weight vec) {
		value := n.set(fmul, weight, offset, weight)
		n.set(bit, worst[i], value, n.apply(fcmgt, value, worst[i]))
	})
	return worst
}
