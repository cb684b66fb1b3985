package canvas

import (
	"image/color"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/plot/vg"
)

const (
	pixelsPerPoint = dotsPerInch / 72.0
	opaque         = 0xff
)

// raster is an RGB image, laid out as PNG wants it: each row starts with a
// zero, which stands for no filter. Painting costs what is inked, not the area
// around it.
type raster struct {
	width, height int
	rows          []byte
}

var rasters = sync.Pool{New: func() any { return new(raster) }}

func newRaster(width, height vg.Length) *raster {
	r := rasters.Get().(*raster)
	r.width, r.height = int(math.Round(float64(width)*pixelsPerPoint)), int(math.Round(float64(height)*pixelsPerPoint))
	white := slices.Repeat([]byte{0xff}, 1+3*r.width)
	white[0] = 0
	r.rows = slices.Grow(r.rows[:0], r.height*len(white))
	for range r.height {
		r.rows = append(r.rows, white...)
	}
	return r
}

func (r *raster) release() { rasters.Put(r) }

// pixel converts to the image's coordinates, where y points down.
func (r *raster) pixel(p vg.Point) vg.Point {
	return vg.Point{X: p.X * pixelsPerPoint, Y: vg.Length(r.height) - p.Y*pixelsPerPoint}
}

func (r *raster) row(y int) []byte {
	stride := 1 + 3*r.width
	return r.rows[y*stride+1 : (y+1)*stride]
}

func blend(row []byte, x int, c color.NRGBA, alpha uint32) {
	rgb := row[3*x : 3*x+3 : 3*x+3]
	rgb[0] = uint8((uint32(rgb[0])*(opaque-alpha) + uint32(c.R)*alpha) / opaque)
	rgb[1] = uint8((uint32(rgb[1])*(opaque-alpha) + uint32(c.G)*alpha) / opaque)
	rgb[2] = uint8((uint32(rgb[2])*(opaque-alpha) + uint32(c.B)*alpha) / opaque)
}

// covered returns the pixels, of so many, whose centers lie from low to high.
func covered(low, high float64, pixels int) (first, end int) {
	return max(int(math.Ceil(low-0.5)), 0), min(int(math.Ceil(high-0.5)), pixels)
}

func (s *stroke) paint(r *raster) {
	radius := float64(s.width) * pixelsPerPoint / 2
	for _, line := range s.lines {
		eachDash(line, s.dashes, func(from, to vg.Point) {
			r.paintSegment(newSegment(r.pixel(from), r.pixel(to)), radius, s.color)
		})
	}
}

// eachDash visits the straight inked parts of a line. Dashes and gaps alternate.
func eachDash(line []vg.Point, dashes []vg.Length, visit func(from, to vg.Point)) {
	index, remaining := 0, math.Inf(1)
	if len(dashes) > 0 {
		remaining = float64(dashes[0])
	}
	for i := 1; i < len(line); i++ {
		from, step := line[i-1], line[i].Sub(line[i-1])
		length := math.Hypot(float64(step.X), float64(step.Y))
		left := length
		for left > remaining {
			to := from.Add(step.Scale(vg.Length(remaining / length)))
			if index%2 == 0 {
				visit(from, to)
			}
			from, left = to, left-remaining
			index++
			remaining = float64(dashes[index%len(dashes)])
		}
		if index%2 == 0 {
			visit(from, line[i])
		}
		remaining -= left
	}
}

// paintSegment inks each pixel by its distance from the segment, which smooths
// the edges and rounds the ends.
func (r *raster) paintSegment(s segment, radius float64, c color.NRGBA) {
	reach := radius + 0.5
	left, right := min(s.x, s.x+s.dx)-reach, max(s.x, s.x+s.dx)+reach
	// A row meets the band around a sloping line within this distance of the line.
	slope, across := 0.0, math.Inf(1)
	if math.Abs(s.dy) > 1e-6 {
		slope, across = s.dx/s.dy, reach*math.Hypot(s.dx, s.dy)/math.Abs(s.dy)
	}
	top, bottom := covered(min(s.y, s.y+s.dy)-reach, max(s.y, s.y+s.dy)+reach, r.height)
	for y := top; y < bottom; y++ {
		row, center := r.row(y), float64(y)+0.5
		crossing := s.x + (center-s.y)*slope
		first, end := covered(max(left, crossing-across), min(right, crossing+across), r.width)
		for x := first; x < end; x++ {
			if cover := reach - math.Sqrt(s.squaredDistance(float64(x)+0.5, center)); cover > 0 {
				blend(row, x, c, min(uint32(cover*opaque), opaque))
			}
		}
	}
}

// paint does not smooth edges: fills are upright boxes or faint bands.
func (f *fill) paint(r *raster) {
	crossings := map[int][]float64{}
	from := r.pixel(f.outline[len(f.outline)-1])
	for _, corner := range f.outline {
		to := r.pixel(corner)
		top, bottom := covered(float64(min(from.Y, to.Y)), float64(max(from.Y, to.Y)), r.height)
		for y := top; y < bottom; y++ {
			crossings[y] = append(crossings[y], float64(from.X+(vg.Length(y)+0.5-from.Y)*(to.X-from.X)/(to.Y-from.Y)))
		}
		from = to
	}
	for y, xs := range crossings {
		slices.Sort(xs)
		row := r.row(y)
		for ; len(xs) >= 2; xs = xs[2:] {
			first, end := covered(xs[0], xs[1], r.width)
			for x := first; x < end; x++ {
				blend(row, x, f.color, uint32(f.color.A))
			}
		}
	}
}
