package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/internal/simd"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

func plainNonDominated(points [][]float64) (front [][]float64) {
	for i, p := range points {
		beaten := false
		for j, q := range points {
			covers := true
			for k := range p {
				covers = covers && q[k] <= p[k]
			}
			beaten = beaten || covers && (j < i || !slices.Equal(p, q))
		}
		if !beaten {
			front = append(front, p)
		}
	}
	return front
}

// bruteForce measures every reference point against every non-dominated point.
// It shares only the order of summation with the Scorer.
func bruteForce(f *Front, points [][]float64, floor float64) float64 {
	points = plainNonDominated(points)
	sums := make([]float64, f.levels[0].nodes*kernel.Block)
	for i := range f.size {
		tile, _ := f.tile(i / kernel.Tile)
		nearest := math.Inf(1)
		for _, p := range points {
			squares := 0.0
			for k := range p {
				d := max(p[k]-tile[k*kernel.Tile+i%kernel.Tile], floor)
				squares = math.FMA(d, d, squares)
			}
			nearest = min(nearest, squares)
		}
		sums[i/kernel.Tile*kernel.Block+i%kernel.Block] += math.Sqrt(nearest)
	}
	if math.IsInf(numeric.Sum(sums), 1) {
		return bruteForce(f.scaled(farScale), scaledPoints(points, farScale), floor) / farScale
	}
	return numeric.Sum(sums) / float64(f.size)
}

// cloud draws points near a simplex. A coarse grid makes ties and duplicates.
type cloud struct {
	objectives         int
	offset, size, grid float64
}

func (c cloud) draw(random *rand.Rand, n int) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		p := make([]float64, c.objectives)
		for k := range p {
			p[k] = random.ExpFloat64()
		}
		scale := (1 + 0.1*random.Float64()) / numeric.Sum(p)
		for k := range p {
			p[k] = c.offset + c.size*math.Round(p[k]*scale*c.grid)/c.grid
		}
		points[i] = p
	}
	return points
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func TestScorerEqualsBruteForceAsAPopulationChanges(t *testing.T) {
	for seed := range uint64(120) {
		simd.Each(func(level simd.Level) {
			random := rand.New(rand.NewPCG(seed, 0))
			objectives := oneOf(random, 2, 3, 3, 4, 7)
			reference := cloud{objectives, 0, 1, oneOf(random, 5, 1e9)}
			front, err := NewFront(reference.draw(random, oneOf(random, 1, 63, 64, 65, 512, 513, 1500, 4200)))
			if err != nil {
				t.Fatal(err)
			}
			members := cloud{objectives, oneOf(random, 0, 0, -0.2, 0.1, 1e4), oneOf(random, 1, 1, 1e-11, 50, 1e160), oneOf(random, 4, 1e9)}
			points, scorer := members.draw(random, oneOf(random, 1, 7, 20, 65, 130)), front.NewScorer()
			for generation := range 4 {
				got, want := scorer.Score(points), Distances{bruteForce(front, points, math.Inf(-1)), bruteForce(front, points, 0)}
				if got != want {
					t.Fatalf("seed %d, generation %d on %v: got %v, want %v", seed, generation, level, got, want)
				}
				for _, p := range members.draw(random, random.IntN(4)) {
					points[random.IntN(len(points))], points[random.IntN(len(points))] = p, oneOf(random, points...)
				}
			}
		})
	}
}

func TestFrontKeepsEveryPoint(t *testing.T) {
	points := cloud{3, 0, 1, 1e9}.draw(rand.New(rand.NewPCG(1, 0)), 5000)
	front, err := NewFront(points)
	if err != nil {
		t.Fatal(err)
	}
	want := 0.0
	for _, p := range points {
		want += math.Sqrt(numeric.SumSquares(p, 2)) / 5000
	}
	if got := front.NewScorer().Score([][]float64{{2, 2, 2}}).IGD; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDominatedMembersDoNotCount(t *testing.T) {
	front, _ := NewFront([][]float64{{3, 4}})
	// The dominated member lies on the front, but the one that counts is 5 away.
	if got := front.NewScorer().Score([][]float64{{3, 4}, {0, 0}}); got != (Distances{IGD: 5, IGDPlus: 0}) {
		t.Errorf("got %+v", got)
	}
}

func TestNonDominated(t *testing.T) {
	simd.Each(func(level simd.Level) {
		for n := 1; n < 200; n += 7 {
			points := cloud{2 + n%4, 0, 1, 6}.draw(rand.New(rand.NewPCG(uint64(n), 0)), n)
			if got, want := NonDominated(points), plainNonDominated(points); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%d points on %v: got %v, want %v", n, level, got, want)
			}
		}
	})
}

func TestNewFrontRefusesBadPoints(t *testing.T) {
	for want, points := range map[string][][]float64{
		"a reference front needs at least one point":              nil,
		"reference point 2 has 1 objectives, but the first has 2": {{1, 2}, {1}},
		"reference point 1: objective 2 is +Inf":                  {{1, math.Inf(1)}},
	} {
		if _, err := NewFront(points); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
