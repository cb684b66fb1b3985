// Package figure draws a study's figures from plain data, at the size that
// they have in a paper. The same data give the same bytes. Values that are not
// finite are left out; an infinite indicator stands for an infeasible run.
package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/internal/display"
)

// Sizes are in points.
const (
	margin vg.Length = 4
	// captionRoom is what a figure leaves of a page's height.
	captionRoom vg.Length = 110
)

func lineStep(style layout.Style) vg.Length { return 1.3 * style.Text().Size }

// Series names a variant and picks its look.
type Series struct {
	Name string
	Look display.Look
}

var (
	black     = color.NRGBA{A: 0xff}
	white     = rgb(0xffffff)
	darkGrey  = rgb(0x555555)
	grey      = rgb(0xb8b8b8)
	lightGrey = rgb(0xe6e6e6)

	// These are Okabe and Ito's, as the variants' colours are.
	blue, orange, green, red, skyBlue = rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xd55e00), rgb(0x56b4e9)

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

func (s Series) color() color.NRGBA { return rgb(s.Look.Colour()) }

// marker comes round at another rate than colours and dashes do.
func (s Series) marker() canvas.Marker { return canvas.Marker(s.Look+s.Look/8) % (canvas.Star + 1) }

func (s Series) line() draw.LineStyle {
	style := draw.LineStyle{Color: s.color(), Width: 0.9}
	for _, length := range s.Look.Dashes() {
		style.Dashes = append(style.Dashes, vg.Length(length))
	}
	return style
}
