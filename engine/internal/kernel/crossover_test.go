package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

func uniform(random *rand.Rand, n int, low, high float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = low + (high-low)*random.Float64()
	}
	return values
}

func randomPicks(random *rand.Rand, n int) []uint64 {
	picks := make([]uint64, (n+63)/64)
	for i := range n {
		picks[i/64] |= random.Uint64() & 1 << (i % 64)
	}
	return picks
}

// sameOnEveryLevel fails unless compute gives the twin's bits on every level.
func sameOnEveryLevel(t *testing.T, name string, compute func(*rand.Rand) []float64) {
	t.Helper()
	var twin []float64
	simd.Each(func(level simd.Level) {
		got := compute(rand.New(rand.NewPCG(7, 7)))
		if level == simd.PureGo {
			twin = got
		}
		for i := range got {
			if math.Float64bits(got[i]) != math.Float64bits(twin[i]) {
				t.Fatalf("%s: value %d of %d is %v on %v, but %v in Go", name, i, len(got), got[i], level, twin[i])
			}
		}
	})
}

func TestVariationGivesTheSameBitsOnEveryLevel(t *testing.T) {
	for _, n := range []int{1, 2, 15, 16, 17, 63, 64, 65, 1000, 1024, 1025, 3000} {
		for _, spreadOfBounds := range []float64{0, 0.3} {
			sameOnEveryLevel(t, "variation", func(random *rand.Rand) (all []float64) {
				lower, upper := uniform(random, n, 0, spreadOfBounds), uniform(random, n, 1, 1+spreadOfBounds)
				bounds, length := NewBounds(lower, upper), Padded(n)
				var c Crossover
				c.Reset(2, random.Uint64)
				for range 20 {
					room := slices.Repeat([]float64{math.NaN()}, length+1)
					child, first, second := room[:length], uniform(random, length, 0, 1), uniform(random, length, 0, 1)
					c.Cross(child, first, second, randomPicks(random, n), bounds)
					all = append(all, child...)
					AddDifference(child, child, first, second, 0.7)
					bounds.Clip(child)
					for i := range n {
						if child[i] < lower[i] || child[i] > upper[i] || !math.IsNaN(room[length]) {
							t.Fatalf("variable %d of %d left its bounds, or a kernel its slice", i, n)
						}
					}
					all = append(all, child...)
				}
				return all
			})
		}
	}
}

func TestStepsFollowTheFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	words := make([]uint32, 1<<14)
	for i := range words {
		// Shifting reaches the rare small values too.
		words[i] = random.Uint32()>>random.IntN(31)&^3 | uint32(i&3)
	}
	for _, index := range []float64{0, 1.5, 20, 1000} {
		var table spreadTable
		table.fit(index)
		steps := slices.Clone(words)
		wordsToSteps(steps, table[:])
		for i, word := range words {
			beta := math.Pow((float64(word>>2)+0.5)/(1<<30), 1/(index+1))
			if word&2 != 0 {
				beta = 1 / beta
			}
			if word&1 == 0 {
				beta = -beta
			}
			if got := 1 - 2*float64(math.Float32frombits(steps[i])); math.Abs(got-beta) > 6e-7*max(1, math.Abs(beta)) {
				t.Fatalf("index %v, word %#x: β is %v, want %v", index, word, got, beta)
			}
		}
	}
}

func TestSpreadHasTheDistributionOfSBX(t *testing.T) {
	const n, index = 1 << 18, 20
	random := rand.New(rand.NewPCG(2, 2))
	var c Crossover
	c.Reset(index, random.Uint64)
	// Between the parents 1 and −1, a child is its β.
	betas, ones := make([]float64, n), slices.Repeat([]float64{1}, n)
	picks := slices.Repeat([]uint64{math.MaxUint64}, n/64)
	c.Cross(betas, ones, slices.Repeat([]float64{-1}, n), picks, NewBounds([]float64{-99}, []float64{99}))

	for _, lag := range []int{1, randomLanes} {
		correlation := 0.0
		for i := lag; i < n; i++ {
			correlation += betas[i] * betas[i-lag] / n
		}
		if math.Abs(correlation) > 4/math.Sqrt(n) {
			t.Errorf("values %d apart have correlation %v", lag, correlation)
		}
	}
	slices.Sort(betas)
	for i, beta := range betas {
		inside := math.Pow(math.Abs(beta), index+1) / 2
		if math.Abs(beta) > 1 {
			inside = 1 - 1/(4*inside)
		}
		// Kolmogorov's bound at the level 0.001.
		if want := 0.5 + math.Copysign(inside/2, beta); math.Abs(float64(i)/n-want) > 1.95/math.Sqrt(n) {
			t.Fatalf("%v of the values are below %v, want %v", float64(i)/n, beta, want)
		}
	}
	if distinct := len(slices.Compact(betas)); distinct < n*9/10 {
		t.Errorf("only %d of %d values differ", distinct, n)
	}
}
