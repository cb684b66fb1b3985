package engine

import (
	"math"
	"testing"
)

func TestDistancesThatFitADoubleDoNotOverflow(t *testing.T) {
	random := NewRandom(5)
	reference := Weights(3, 700)
	front, err := NewFront(reference)
	if err != nil {
		t.Fatal(err)
	}
	scorer := front.NewScorer()
	for round := range 200 {
		// Some members are penalised in some objectives, in either direction; in many rounds, all are.
		points, penalty := make([][]float64, 1+round/50*3), []float64{1e200, 1e154, 3e307, -1e200, 0.5}[round%5]
		for i := range points {
			points[i] = []float64{random.Float64(), random.Float64(), random.Float64()}
			for range random.IntN(3) + round%2 {
				points[i][random.IntN(3)] = penalty * (1 + random.Float64())
			}
		}
		var want Distances
		for _, r := range reference {
			nearest, nearestPlus := math.Inf(1), math.Inf(1)
			for _, p := range NonDominated(points) {
				nearest = min(nearest, math.Hypot(math.Hypot(p[0]-r[0], p[1]-r[1]), p[2]-r[2]))
				nearestPlus = min(nearestPlus, math.Hypot(math.Hypot(max(p[0]-r[0], 0), max(p[1]-r[1], 0)), max(p[2]-r[2], 0)))
			}
			want.IGD += nearest / float64(len(reference))
			want.IGDPlus += nearestPlus / float64(len(reference))
		}
		got := scorer.Score(points)
		if !(math.Abs(got.IGD-want.IGD) <= 1e-12*want.IGD && math.Abs(got.IGDPlus-want.IGDPlus) <= 1e-12*want.IGDPlus) {
			t.Fatalf("%v: got %v, want %v", points, got, want)
		}
	}
}
