package benchmarks

import (
	"math"
	"sort"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

func linearShape(h, position []float64) { onSimplex(h, position, 1) }

// lineFront is WFG3 at distance 0. From three objectives on, the true front has more to it.
func lineFront(objectives int) [][]float64 {
	position := make([]float64, objectives-1)
	for i := range position {
		position[i] = 0.5
	}
	return curveFront(objectives, func(f []float64, t float64) {
		position[0] = t
		linearShape(f, position)
		stretch(f, 0)
	})
}

func concaveShape(h, position []float64) {
	for i, value := range position {
		position[i] = 1 - value
	}
	onSphere(h, position, 1)
}

func ellipsoidFront(objectives int) [][]float64 {
	front := sphereFront(objectives)
	for _, f := range front {
		stretch(f, 0)
	}
	return front
}

// convexShape is convex in all objectives but the last, its tip, which it gives
// as a function of the first position.
type convexShape func(x float64) float64

func mixedTip(x float64) float64 {
	sin, _ := numeric.SinCosPi(float64(10 * x))
	return max(0, 1-x+sin/(10*math.Pi))
}

func disconnectedTip(x float64) float64 {
	_, cos := numeric.SinCosPi(float64(5 * x))
	return 1 - float64(x*cos*cos)
}

func (tip convexShape) at(h, position []float64) {
	scale := 1.0
	for i, value := range position {
		sin, cos := numeric.SinCosPi(float64(value / 2))
		h[len(position)-i] = scale * (1 - sin)
		scale *= 1 - cos
	}
	h[0], h[len(position)] = scale, tip(position[0])
}

// front has the points where the rays of the weight vectors meet the shape, but
// for those that pass through a gap or meet a dominated part.
func (tip convexShape) front(objectives int) [][]float64 {
	pieces, last := tip.optimalPieces(), objectives-1
	var front [][]float64
	for _, ray := range engine.Weights(objectives, frontPoints) {
		reach := convexReach(ray[:last])
		slope := float64(reach * ray[last])
		x, found := crossing(pieces, slope/(1+slope))
		if !found {
			continue
		}
		var profile [2]float64
		tip.at(profile[:], []float64{x})
		for k := range last {
			ray[k] *= reach * profile[0]
		}
		ray[last] = profile[1]
		stretch(ray, 0)
		front = append(front, ray)
	}
	return front
}

// convexReach is the multiple of a ray that lies on the plain convex shape. Each
// further objective v scales the others by u, where (1 − u)² + (1 − v)² = 1.
func convexReach(ray []float64) float64 {
	reach := 1 / ray[0]
	for _, weight := range ray[1:] {
		slope := float64(reach * weight)
		reach /= 1 + slope + math.Sqrt(2*slope)
	}
	return reach
}

// piece is a short step of the first position, and the tip's share of the
// two-objective shape at both ends. The share falls from piece to piece.
type piece struct {
	from, to           float64
	shareFrom, shareTo float64
}

// optimalPieces lists the steps over which the tip is lower than ever before.
func (tip convexShape) optimalPieces() []piece {
	const steps = 1 << 13
	var pieces []piece
	lowest := math.Inf(1)
	for i := range steps {
		from, to, beyond := float64(i)/steps, float64(i+1)/steps, float64(i+2)/steps
		// Unless the tip still falls beyond the step, it may have turned within it.
		if tip(from) < lowest && tip(to) < tip(from) && (to == 1 || tip(beyond) < tip(to)) {
			pieces = append(pieces, piece{from, to, tip.share(from), tip.share(to)})
		}
		lowest = min(lowest, tip(from))
	}
	return pieces
}

func (tip convexShape) share(x float64) float64 {
	var h [2]float64
	tip.at(h[:], []float64{x})
	return h[1] / (float64(h[0]) + h[1])
}

func crossing(pieces []piece, share float64) (x float64, found bool) {
	i := sort.Search(len(pieces), func(i int) bool { return pieces[i].shareTo <= share })
	if i == len(pieces) || pieces[i].shareFrom < share {
		return 0, false
	}
	p := pieces[i]
	along := (p.shareFrom - share) / (p.shareFrom - p.shareTo)
	return p.from + float64(along*(p.to-p.from)), true
}
