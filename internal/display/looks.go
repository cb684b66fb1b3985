package display

// A Look tells one variant's curves from the others', by colour and by dashes.
type Look int

// BaselineLook is solid black.
const BaselineLook Look = 0

// LookOf returns the look of the variant at a position. The baseline's position may be -1.
func LookOf(position, baseline int) Look {
	switch {
	case position == baseline:
		return BaselineLook
	case position < baseline || baseline < 0:
		return Look(position + 1)
	default:
		return Look(position)
	}
}

// palette is Okabe and Ito's without the yellow that fades on white, then Tol's wine, olive and indigo.
var palette = [...]uint32{0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0x56b4e9, 0x882255, 0x999933, 0x332288}

// Colour returns 0xRRGGBB. Nine colours and four dashes come round together only after 36 looks.
func (l Look) Colour() uint32 {
	if l == BaselineLook {
		return 0
	}
	return palette[int(l-1)%len(palette)]
}

// Dashes returns the lengths of dashes and gaps in turn, for a line of width 1 with round ends. Nil is solid.
func (l Look) Dashes() []float64 {
	return [...][]float64{nil, {4, 2.2}, {0.4, 2}, {5, 2, 0.4, 2}}[l%4]
}
