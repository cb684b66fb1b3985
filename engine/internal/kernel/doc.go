// Package kernel holds the engine's inner loops. Each is generated for AVX2 and
// AVX-512, and has a twin here, named with Go, that gives the same bits.
//
// The assembly checks no lengths, so callers keep to the sizes stated.
package kernel

//go:generate go -C ../asmgen run . ../kernel
