// Package simd chooses the instruction set that the kernels use. Every choice
// gives the same bits.
package simd

// Level is an instruction set.
type Level int

// The levels. Those of amd64 come slowest first.
const (
	PureGo Level = iota
	AVX2
	AVX512
	NEON
)

func (l Level) String() string {
	return [...]string{"go", "avx2", "avx512", "neon"}[l]
}

// Active is the best level of this machine. Only Each changes it.
var Active = detect()

// Each calls visit with each level of this machine made active in turn, PureGo
// first. It is for tests, and nothing else may run meanwhile.
func Each(visit func(Level)) {
	best := Active
	defer func() { Active = best }()
	for Active = PureGo; Active <= best; Active++ {
		if best != NEON || Active == PureGo || Active == NEON {
			visit(Active)
		}
	}
}
