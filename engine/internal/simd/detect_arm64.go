//go:build !noasm

package simd

// Every arm64 processor has NEON.
func detect() Level { return NEON }
