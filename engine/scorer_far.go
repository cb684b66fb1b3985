package engine

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// farScale brings any double to where its square is finite. What it pushes below
// the smallest double is lost anyway beside a distance whose square overflowed.
const farScale = 0x1p-600

// scoreFar measures anew each distance that has overflowed, as with a penalty of
// 1e200, on a scaled copy of the front and the points.
func (s *Scorer) scoreFar(points [][]float64) {
	if s.far == nil {
		s.far = s.front.scaled(farScale).NewScorer()
	}
	far := s.far.Score(scaledPoints(points, farScale))
	if math.IsInf(s.last.IGD, 1) {
		s.last.IGD = far.IGD / farScale
	}
	if math.IsInf(s.last.IGDPlus, 1) {
		s.last.IGDPlus = far.IGDPlus / farScale
	}
}

func (f *Front) scaled(factor float64) *Front {
	points := make([][]float64, f.size)
	for i := range points {
		tile, _ := f.tile(i / kernel.Tile)
		for k := range f.objectives {
			points[i] = append(points[i], tile[k*kernel.Tile+i%kernel.Tile])
		}
	}
	scaled, _ := NewFront(scaledPoints(points, factor)) // They were a front already.
	return scaled
}

func scaledPoints(points [][]float64, factor float64) [][]float64 {
	scaled := make([][]float64, len(points))
	for i, point := range points {
		for _, value := range point {
			scaled[i] = append(scaled[i], value*factor)
		}
	}
	return scaled
}
