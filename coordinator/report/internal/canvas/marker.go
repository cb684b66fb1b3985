package canvas

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Marker is the shape of a plotted point.
type Marker int

// The markers, which look about equally large at one radius.
const (
	Dot Marker = iota
	Square
	TriangleUp
	Diamond
	TriangleDown
	Plus
	Cross
	Star
)

type markers struct {
	marker  Marker
	radius  vg.Length
	color   color.NRGBA
	centers []vg.Point
}

// Markers draws a marker at each center, but for those that an earlier one all but hides.
func (s *Canvas) Markers(marker Marker, radius vg.Length, c color.Color, centers ...vg.Point) {
	drawn := &markers{marker: marker, radius: radius, color: toNRGBA(c)}
	taken := map[[2]int32]bool{}
	for _, center := range centers {
		spot := [2]int32{int32(2 * center.X / radius), int32(2 * center.Y / radius)}
		if !taken[spot] {
			taken[spot] = true
			drawn.centers = append(drawn.centers, center)
		}
	}
	if len(drawn.centers) > 0 {
		s.shapes = append(s.shapes, drawn)
	}
}

// RimmedDots draws dots with a thin edge of another colour.
func (s *Canvas) RimmedDots(radius vg.Length, inner, rim color.Color, centers ...vg.Point) {
	const rimWidth = 0.35
	if len(centers) > 0 {
		s.Markers(Dot, radius+rimWidth/2, rim, centers...)
		rims := s.shapes[len(s.shapes)-1].(*markers)
		s.shapes = append(s.shapes, &markers{Dot, radius - rimWidth/2, toNRGBA(inner), rims.centers})
	}
}

// outline returns the marker's corners around the origin.
func (m *markers) outline() []vg.Point {
	switch m.marker {
	case Square:
		return m.ring(4, 45, 1.25)
	case TriangleUp:
		return m.ring(3, 90, 1.4)
	case Diamond:
		return m.ring(4, 0, 1.3)
	case TriangleDown:
		return m.ring(3, -90, 1.4)
	case Plus:
		return m.arms(0)
	case Cross:
		return m.arms(45)
	case Star:
		return m.ring(10, 90, 1.55, 0.65)
	default:
		return m.ring(24, 0, 1)
	}
}

// ring spaces corners evenly in angle, at each of the distances in turn.
func (m *markers) ring(count int, startDegrees float64, distances ...float64) []vg.Point {
	points := make([]vg.Point, count)
	for i := range points {
		points[i] = m.polar(startDegrees+360*float64(i)/float64(count), distances[i%len(distances)])
	}
	return points
}

func (m *markers) arms(startDegrees float64) []vg.Point {
	var points []vg.Point
	for arm := range 4 {
		angle := startDegrees + 90*float64(arm)
		points = append(points, m.polar(angle-15, 1.35), m.polar(angle+15, 1.35), m.polar(angle+45, 0.5))
	}
	return points
}

func (m *markers) polar(degrees, distance float64) vg.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return vg.Point{X: vg.Length(cos * distance), Y: vg.Length(sin * distance)}.Scale(m.radius)
}

// dots is the stroke that draws Dot markers: vector formats have no shorter circle.
func (m *markers) dots() pen { return pen{color: m.color, width: 2 * m.radius} }
