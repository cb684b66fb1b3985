// Package canvas is a gonum/plot canvas that is drawn on once and written as
// SVG, PDF and PNG.
//
// gonum/plot's own canvases each need the plot laid out again, parse or embed
// a whole font for every file, and would take longer over a report than its
// tables and statistics together. A canvas knows only what figures need:
// straight strokes, flat fills, markers, and text in one typeface.
package canvas

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Canvas is a white page. Its origin is the bottom left corner. Once drawn, it
// may be written by several goroutines.
type Canvas struct {
	// Note is what a caption must say, since the canvas itself does not.
	Note string

	title         string
	face          *Typeface
	width, height vg.Length
	pen           pen
	shapes        []shape
}

type pen struct {
	color  color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// shape is one of stroke, fill, markers and label.
type shape interface {
	appendSVG(out []byte, height vg.Length) []byte
	appendPDF(out []byte, page *pdfPage) []byte
	paint(*raster)
}

// stroke is lines with round ends and joins.
type stroke struct {
	pen
	lines [][]vg.Point
}

type fill struct {
	color   color.NRGBA
	outline []vg.Point
}

// New returns an empty canvas. The title is for screen readers and file properties.
func New(title string, face *Typeface, width, height vg.Length) *Canvas {
	s := &Canvas{title: Clean(title), face: face, width: vg.Length(math.Ceil(width.Points())), height: vg.Length(math.Ceil(height.Points()))}
	vg.Initialize(s)
	return s
}

// Size returns the width and the height.
func (s *Canvas) Size() (width, height vg.Length) { return s.width, s.height }

// SetColor implements vg.Canvas. Only fills can be translucent.
func (s *Canvas) SetColor(c color.Color) { s.pen.color = toNRGBA(c) }

// SetLineWidth implements vg.Canvas.
func (s *Canvas) SetLineWidth(width vg.Length) { s.pen.width = width }

// SetLineDash implements vg.Canvas, without the offset.
func (s *Canvas) SetLineDash(dashes []vg.Length, _ vg.Length) { s.pen.dashes = dashes }

// Stroke implements vg.Canvas for a path of connected straight lines.
func (s *Canvas) Stroke(path vg.Path) {
	line := corners(path)
	if s.pen.width <= 0 || len(line) < 2 {
		return
	}
	if len(s.shapes) > 0 {
		last, ok := s.shapes[len(s.shapes)-1].(*stroke)
		if ok && last.color == s.pen.color && last.width == s.pen.width && slices.Equal(last.dashes, s.pen.dashes) {
			last.lines = append(last.lines, line)
			return
		}
	}
	s.shapes = append(s.shapes, &stroke{s.pen, [][]vg.Point{line}})
}

// Fill implements vg.Canvas for a polygon.
func (s *Canvas) Fill(path vg.Path) {
	if outline := corners(path); len(outline) > 2 {
		s.shapes = append(s.shapes, &fill{s.pen.color, outline})
	}
}

const unsupported = "canvas: only straight paths, markers and the canvas's own TextStyle can be drawn"

// Rotate is not supported.
func (*Canvas) Rotate(float64) { panic(unsupported) }

// Translate is not supported.
func (*Canvas) Translate(vg.Point) { panic(unsupported) }

// Scale is not supported.
func (*Canvas) Scale(_, _ float64) { panic(unsupported) }

// Push is not supported.
func (*Canvas) Push() { panic(unsupported) }

// Pop is not supported.
func (*Canvas) Pop() { panic(unsupported) }

// FillString is not supported; see TextStyle.
func (*Canvas) FillString(font.Face, vg.Point, string) { panic(unsupported) }

// DrawImage is not supported.
func (*Canvas) DrawImage(vg.Rectangle, image.Image) { panic(unsupported) }

func toNRGBA(c color.Color) color.NRGBA {
	if c == nil {
		return color.NRGBA{A: 0xff}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

// corners returns the points of a path that the eye can tell from a straight line.
func corners(path vg.Path) []vg.Point {
	points := make([]vg.Point, 0, len(path))
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp, vg.LineComp:
			points = append(points, part.Pos)
		case vg.CloseComp:
			points = append(points, points[0])
		default:
			panic(unsupported)
		}
	}
	if len(points) <= 5 {
		return points
	}
	return simplify([]vg.Point{points[0]}, points)
}

// simplify appends all but the first of the points that Douglas and Peucker's method keeps.
func simplify(kept, points []vg.Point) []vg.Point {
	const tolerance = 0.1 // points
	chord := newSegment(points[0], points[len(points)-1])
	farthest, most := 0, tolerance*tolerance
	for i := 1; i < len(points)-1; i++ {
		if distance := chord.squaredDistance(float64(points[i].X), float64(points[i].Y)); distance > most {
			farthest, most = i, distance
		}
	}
	if farthest == 0 {
		return append(kept, points[len(points)-1])
	}
	return simplify(simplify(kept, points[:farthest+1]), points[farthest:])
}

type segment struct {
	x, y, dx, dy float64
	// inverse is one over the squared length, or zero for a point.
	inverse float64
}

func newSegment(from, to vg.Point) segment {
	s := segment{x: float64(from.X), y: float64(from.Y), dx: float64(to.X - from.X), dy: float64(to.Y - from.Y)}
	if squared := s.dx*s.dx + s.dy*s.dy; squared > 1e-12 {
		s.inverse = 1 / squared
	}
	return s
}

func (s *segment) squaredDistance(x, y float64) float64 {
	x, y = x-s.x, y-s.y
	along := (x*s.dx + y*s.dy) * s.inverse
	if along > 1 {
		along = 1
	}
	if along > 0 {
		x, y = x-along*s.dx, y-along*s.dy
	}
	return x*x + y*y
}

// appendPoint writes "x y" to a tenth of a point, which is 0.035 mm.
func appendPoint(out []byte, x, y vg.Length) []byte {
	return appendTenths(append(appendTenths(out, x), ' '), y)
}

func appendTenths(out []byte, length vg.Length) []byte {
	tenths := int64(math.Round(float64(length) * 10))
	if tenths < 0 {
		out, tenths = append(out, '-'), -tenths
	}
	out = strconv.AppendInt(out, tenths/10, 10)
	if tenths%10 != 0 {
		out = append(out, '.', byte('0'+tenths%10))
	}
	return out
}
