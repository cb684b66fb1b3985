package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSweepingFindsThePointsThatStrikingDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 600 {
		objectives, grid := 2+trial%2, []float64{3, 20, 1e9}[trial%3]
		points := make([][]float64, 1+random.IntN(400))
		for i := range points {
			last := 0.1 * random.Float64()
			for range objectives - 1 {
				points[i] = append(points[i], math.Round(random.Float64()*grid)/grid)
				last -= points[i][len(points[i])-1]
			}
			if points[i] = append(points[i], math.Round(last*grid)/grid); random.IntN(50) == 0 {
				points[i][random.IntN(objectives)] = math.Inf(1)
			}
		}
		set := newPointSet(len(points), objectives)
		set.update(points)
		set.strikeForBest()
		want := slices.Clone(set.best)
		if set.sweepForBest(); !slices.Equal(set.best, want) {
			t.Fatalf("got %x, want %x for %v", set.best, want, points)
		}
	}
}
