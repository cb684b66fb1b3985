// Package numeric is arithmetic that gives the same bits on every machine, for
// problems whose runs must be repeatable. Package math does not: its Exp, Pow,
// Sin and Cos differ with the processor and the build.
//
// Compilers also fuse x*y + z on some machines. Write float64(x*y) + z to
// prevent that, or math.FMA(x, y, z) to demand it.
//
// The functions on slices use vector instructions where there are any. They
// panic if their slices differ in length, and dst may be one of the inputs.
package numeric

//go:generate go -C ../internal/asmgen run . ../../numeric
