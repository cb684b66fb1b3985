package canvas

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
)

// A stamp is a small shape that is rasterised once and printed many times.
type stamp []inkedPixel

type inkedPixel struct {
	x, y  int16
	alpha uint8
}

// newStamp rasterises a shape that trace draws around (reach, reach).
func newStamp(reach int, trace func(*vector.Rasterizer)) stamp {
	outline := vector.NewRasterizer(2*reach, 2*reach)
	trace(outline)
	mask := image.NewAlpha(outline.Bounds())
	outline.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	var inked stamp
	for i, alpha := range mask.Pix {
		if alpha > 0 {
			inked = append(inked, inkedPixel{int16(i%mask.Stride - reach), int16(i/mask.Stride - reach), alpha})
		}
	}
	return inked
}

func (r *raster) print(s stamp, at vg.Point, c color.NRGBA) {
	at = r.pixel(at)
	originX, originY := int(math.Round(float64(at.X))), int(math.Round(float64(at.Y)))
	for _, p := range s {
		if x, y := originX+int(p.x), originY+int(p.y); 0 <= x && x < r.width && 0 <= y && y < r.height {
			blend(r.row(y), x, c, uint32(p.alpha))
		}
	}
}

func (m *markers) paint(r *raster) {
	reach := int(2*m.radius*pixelsPerPoint) + 1
	s := newStamp(reach, func(z *vector.Rasterizer) {
		step := z.MoveTo
		for _, p := range m.outline() {
			step(float32(reach)+float32(p.X*pixelsPerPoint), float32(reach)-float32(p.Y*pixelsPerPoint))
			step = z.LineTo
		}
		z.ClosePath()
	})
	for _, center := range m.centers {
		r.print(s, center, m.color)
	}
}

type sizedGlyph struct {
	*glyph
	size   vg.Length
	turned bool
}

var glyphStamps memo[sizedGlyph, stamp]

func (g sizedGlyph) stamp() stamp {
	reach := int(1.5*g.size*pixelsPerPoint) + 1
	origin, scale := float32(reach), float32(g.size*pixelsPerPoint/unitsPerEm)
	place := func(p fixed.Point26_6) (x, y float32) {
		if g.turned {
			p.X, p.Y = p.Y, -p.X
		}
		return origin + scale*float32(p.X), origin + scale*float32(p.Y)
	}
	return newStamp(reach, func(z *vector.Rasterizer) {
		for _, segment := range g.outline {
			x, y := place(segment.Args[0])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				z.MoveTo(x, y)
			case sfnt.SegmentOpQuadTo:
				endX, endY := place(segment.Args[1])
				z.QuadTo(x, y, endX, endY)
			default:
				z.LineTo(x, y)
			}
		}
	})
}

func (l *label) paint(r *raster) {
	direction := vg.Point{X: 1}
	if l.turned {
		direction = vg.Point{Y: 1}
	}
	for _, run := range l.runs() {
		at := run.start
		for _, g := range run.glyphs {
			sized := sizedGlyph{g, run.size, l.turned}
			r.print(glyphStamps.get(sized, sized.stamp), at, l.color)
			at = at.Add(direction.Scale(run.size * vg.Length(g.advance) / unitsPerEm))
		}
	}
}
