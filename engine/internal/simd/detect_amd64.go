//go:build !noasm

package simd

import "golang.org/x/sys/cpu"

// detect honours GODEBUG=cpu.avx512f=off, cpu.avx2=off and cpu.fma=off.
func detect() Level {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return PureGo
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return AVX512
	default:
		return AVX2
	}
}
