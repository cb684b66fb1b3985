package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/numeric"
	"github.com/paretogrid/paretogrid/engine/points"
)

// surface is AGE-MOEA-II's model of a front: the vectors with Σ xₖ^q = 1.
type surface struct {
	q float64

	projected matrix
	table     points.Table
	row       points.Row
	middle    []float64
}

// fit finds the q that puts a point on the surface, by Newton's method on ln Σ xₖ^q. If there is none, q is 1.
func (s *surface) fit(point []float64) {
	var logs []float64
	for _, value := range point {
		if value > 0 {
			logs = append(logs, numeric.Log(value))
		}
	}
	if s.q = 1; len(logs) < 2 || slices.Max(point) >= 1 {
		return
	}
	q := 1.0
	for range 100 {
		sum, slope := 0.0, 0.0
		for _, log := range logs {
			power := numeric.Exp(float64(q * log))
			sum, slope = sum+power, slope+float64(power*log)
		}
		step := numeric.Log(sum) * sum / slope
		if q -= step; math.Abs(step) <= 0.001 {
			break
		}
	}
	if q > 0.1 {
		s.q = min(q, 20)
	}
}

// norm is (Σ xₖ^q)^(1/q), for a finite vector with no negative entry.
func (s *surface) norm(vector []float64) float64 {
	largest, sum := slices.Max(vector), 0.0
	if largest == 0 {
		return 0
	}
	for _, value := range vector {
		sum += numeric.Pow(value/largest, s.q)
	}
	return float64(largest * numeric.Pow(sum, 1/s.q))
}

// project writes a vector's point on the surface, or the origin for the origin, and returns its norm.
func (s *surface) project(dst, vector []float64) float64 {
	norm := s.norm(vector)
	for k, value := range vector {
		if dst[k] = 0; norm > 0 {
			dst[k] = value / norm
		}
	}
	return norm
}

// geodesic is the way between two points of the surface through the projection of their middle.
func (s *surface) geodesic(from, to []float64) float64 {
	s.middle = resized(s.middle, len(from))
	for k, value := range from {
		s.middle[k] = (value + to[k]) / 2
	}
	s.project(s.middle, s.middle)
	first, second := 0.0, 0.0
	for k, value := range s.middle {
		first += float64((from[k] - value) * (from[k] - value))
		second += float64((to[k] - value) * (to[k] - value))
	}
	return math.Sqrt(first) + math.Sqrt(second)
}

// contender is a member that has no score yet.
type contender struct {
	at int
	// nearest and second are its two least geodesics to the chosen, and value their sum over its norm.
	nearest, second, norm, value float64
}

// scores gives the extremes infinity. Then, again and again, the member that is farthest
// from its two nearest chosen ones is chosen, and scores that distance. The last scores 0.
func (s *surface) scores(vectors [][]float64, extremes []int) []float64 {
	n, objectives := len(vectors), len(vectors[0])
	s.projected.resize(n, objectives)
	s.table.Reset(n, objectives, math.Inf(1))
	s.row = s.row.Filled(n, 0)
	scores, open := make([]float64, n), make([]contender, 0, n)
	for i, vector := range vectors {
		norm := s.project(s.projected.row(i), vector)
		s.table.Set(i, s.projected.row(i))
		if !slices.Contains(extremes, i) {
			open = append(open, contender{at: i, nearest: math.Inf(1), second: math.Inf(1), norm: norm})
		}
	}
	for _, i := range extremes {
		if scores[i] == 0 {
			scores[i] = math.Inf(1)
			s.approach(open, i)
		}
	}
	for len(open) > 1 {
		best, most := 0, open[0].value
		for place := range open {
			if value := open[place].value; value > most {
				best, most = place, value
			}
		}
		chosen := open[best].at
		scores[chosen], open = most, slices.Delete(open, best, best+1)
		s.approach(open, chosen)
	}
	return scores
}

// approach tells the contenders of a newly chosen member.
func (s *surface) approach(open []contender, chosen int) {
	from := s.projected.row(chosen)
	s.table.SquaredDistances(s.row, from)
	for place := range open {
		c := &open[place]
		// No geodesic is shorter than the straight line, so most need not be measured.
		if s.row[c.at] >= c.second*c.second || c.norm == 0 {
			continue
		}
		way := s.geodesic(from, s.projected.row(c.at))
		c.nearest, c.second = min(c.nearest, way), min(c.second, max(c.nearest, way))
		if c.value = (c.nearest + c.second) / c.norm; math.IsInf(c.second, 1) {
			c.value = c.nearest / c.norm
		}
	}
}
