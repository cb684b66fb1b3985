package main

// Go's assembler lacks most of NEON's floating-point instructions, so those are
// written as words. Each sets its first register from the others.

// encoding is an instruction with all its registers zero.
type encoding struct {
	name string
	word uint32
}

// Of two float64 lanes.
var (
	fadd   = encoding{"FADD.2D", 0x4e60d400}
	fsub   = encoding{"FSUB.2D", 0x4ee0d400}
	fmul   = encoding{"FMUL.2D", 0x6e60dc00}
	fmla   = encoding{"FMLA.2D", 0x4e60cc00} // to += a·b, rounded once
	fmls   = encoding{"FMLS.2D", 0x4ee0cc00} // to −= a·b, rounded once
	fmax   = encoding{"FMAX.2D", 0x4e60f400}
	fmin   = encoding{"FMIN.2D", 0x4ee0f400}
	fcmgt  = encoding{"FCMGT.2D", 0x6ee0e400}
	fcmge  = encoding{"FCMGE.2D", 0x6e60e400}
	fneg   = encoding{"FNEG.2D", 0x6ee0f800}
	fsqrt  = encoding{"FSQRT.2D", 0x6ee1f800}
	frintn = encoding{"FRINTN.2D", 0x4e618800}
	// faddp adds the two lanes of one register.
	faddp = encoding{"FADDP.D", 0x7e70d800}
	// These widen the low and the high two of four float32 lanes.
	fcvtl  = encoding{"FCVTL.2D", 0x0e617800}
	fcvtl2 = encoding{"FCVTL2.2D", 0x4e617800}
)

// Of four 32-bit lanes.
var (
	fadd32 = encoding{"FADD.4S", 0x4e20d400}
	fsub32 = encoding{"FSUB.4S", 0x4ea0d400}
	fmul32 = encoding{"FMUL.4S", 0x6e20dc00}
	fdiv32 = encoding{"FDIV.4S", 0x6e20fc00}
	scvtf  = encoding{"SCVTF.4S", 0x4e21d800}
	mul32  = encoding{"MUL.4S", 0x4ea09c00}
	add32  = encoding{"ADD.4S", 0x4ea08400}
	cmtst  = encoding{"CMTST.4S", 0x4ea08c00}
)

// Of bits.
var (
	and = encoding{"AND", 0x4e201c00}
	bic = encoding{"BIC", 0x4e601c00} // a and not b
	orr = encoding{"ORR", 0x4ea01c00}
	eor = encoding{"EOR", 0x6e201c00}
	bit = encoding{"BIT", 0x6ea01c00} // takes a where the mask b is set
	bif = encoding{"BIF", 0x6ee01c00} // takes a where the mask b is clear
)

// set emits to = a op b, and returns to.
func (n *neon) set(e encoding, to, a, b vec) vec {
	n.emit("WORD $%#08x // %s %v, %v, %v", e.word|uint32(b)<<16|uint32(a)<<5|uint32(to), e.name, to, a, b)
	return to
}

// setOne emits to = op a, and returns to.
func (n *neon) setOne(e encoding, to, a vec) vec {
	n.emit("WORD $%#08x // %s %v, %v", e.word|uint32(a)<<5|uint32(to), e.name, to, a)
	return to
}

// apply returns a op b in a new register.
func (n *neon) apply(e encoding, a, b vec) vec { return n.set(e, n.vector(), a, b) }

func (n *neon) clone(a vec) vec { return n.apply(orr, a, a) }

// shift32 returns a's 32-bit lanes shifted left, or right if by is negative, in a new register.
func (n *neon) shift32(a vec, by int) vec {
	to, name := n.vector(), "VSHL"
	if by < 0 {
		name, by = "VUSHR", -by
	}
	n.emit("%s $%d, %v.S4, %v.S4", name, by, a, to)
	return to
}
