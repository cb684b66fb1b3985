package engine

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// root raises numbers to one fixed power c between 0 and 1. It is as accurate as
// numeric.Pow and several times quicker, which mutation needs on small problems.
//
// With x = 2⁻ᵉ·m·(1 + r), where m is the middle of one of 64 slices of [1, 2),
// xᶜ is two looked-up factors times a short binomial series in r.
type root struct {
	c         float64
	octaves   [64]float64
	slices    [64]struct{ reciprocal, power float64 }
	binomials [8]float64
}

func (t *root) fit(c float64) {
	if t.c == c {
		return
	}
	t.c = c
	for i := range t.octaves {
		t.octaves[i] = numeric.Pow(math.Ldexp(1, -i), c)
		middle := 1 + float64((float64(i)+0.5)/64)
		t.slices[i].reciprocal, t.slices[i].power = 1/middle, numeric.Pow(middle, c)
	}
	t.binomials[0] = 1
	for k := 1; k < len(t.binomials); k++ {
		t.binomials[k] = t.binomials[k-1] * (c - float64(k-1)) / float64(k)
	}
}

func (t *root) of(x float64) float64 {
	bits := math.Float64bits(x)
	e := 1023 - bits>>52
	if e >= uint64(len(t.octaves)) {
		return numeric.Pow(x, t.c)
	}
	slice, b := &t.slices[bits>>46&63], &t.binomials
	r := float64(math.Float64frombits(bits&(1<<52-1)|1023<<52)*slice.reciprocal) - 1
	square := float64(r * r)
	low := float64(b[1]*r) + float64((b[2]+float64(b[3]*r))*square)
	high := (b[4] + float64(b[5]*r)) + float64((b[6]+float64(b[7]*r))*square)
	return float64(t.octaves[e] * slice.power * (1 + (low + float64(high*float64(square*square)))))
}
