package main

func rankKernels() []kernel { return []kernel{{"ranks", "dst, keys []int32, n int", "", ranks}} }

func ranks(s isa) {
	const registers = 4
	dst, group, keys, n, minusOne := s.pointer("dst"), s.pointer("keys"), s.pointer("keys"), s.integer("n"), s.bits32(1<<32-1)
	s.countDown(s.length("dst"), registers*2*s.lanes, func() {
		own := each(registers, func(i int) op { return s.load(at(group, i*s.bytes())) })
		counts := each(registers, func(int) op { return s.zero() })
		s.countUp(n, func(j register) {
			other := s.unary(s.VPBROADCASTD, indexed(keys, j, 4))
			for i := range own {
				if s.wide() {
					above := s.K()
					s.VPCMPGTD(other, own[i], above)
					s.VPSUBD(minusOne, counts[i], above, counts[i])
				} else {
					s.VPSUBD(s.apply(s.VPCMPGTD, own[i], other), counts[i], counts[i])
				}
			}
		})
		for i := range counts {
			s.VMOVUPD(counts[i], at(dst, i*s.bytes()))
		}
		s.advance(registers*s.bytes(), dst, group)
	})
}
