// Package figure draws a study's figures from plain data, at the size that
// they have in a two-column paper. The same data give the same bytes. Values
// that are not finite are left out.
package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Sizes are in points.
const (
	columnWidth vg.Length = 252
	pageWidth   vg.Length = 516
	margin      vg.Length = 4
	titleSize   vg.Length = 8
	textSize    vg.Length = 7
	smallSize   vg.Length = 6
	lineStep              = 1.3 * textSize
)

// Series names a variant and picks its look.
type Series struct {
	Name string
	// Style 0 is solid black, meant for the baseline. Styles differ in
	// dashes and markers as well as in colour.
	Style int
}

var (
	black     = color.NRGBA{A: 0xff}
	white     = rgb(0xffffff)
	darkGrey  = rgb(0x555555)
	grey      = rgb(0xb8b8b8)
	lightGrey = rgb(0xe6e6e6)

	// palette is Okabe and Ito's, with Tol's wine for the yellow that fades on white.
	palette = []color.NRGBA{black, rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xd55e00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x882255)}
	dashes  = [][]vg.Length{nil, {4, 2.2}, {0.4, 2}, {5, 2, 0.4, 2}}

	thinLine = draw.LineStyle{Color: black, Width: 0.5}
	gridLine = draw.LineStyle{Color: lightGrey, Width: 0.4}
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// mix returns the colour that lies a share of the way between two others.
func mix(from, to color.NRGBA, share float64) color.NRGBA {
	channel := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: 0xff}
}

// color keeps black for style 0. The other seven colours, the eight markers and
// the four dashes come round at different rates.
func (s Series) color() color.NRGBA {
	if s.Style == 0 {
		return black
	}
	return palette[1+(s.Style-1)%(len(palette)-1)]
}

func (s Series) marker() canvas.Marker { return canvas.Marker(s.Style) % (canvas.Star + 1) }

func (s Series) line() draw.LineStyle {
	return draw.LineStyle{Color: s.color(), Width: 0.9, Dashes: dashes[s.Style%len(dashes)]}
}
