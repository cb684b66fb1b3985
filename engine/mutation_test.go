package engine

import (
	"math"
	"slices"
	"testing"
)

// expectDistribution is Kolmogorov's test at the level 0.001.
func expectDistribution(t *testing.T, sample []float64, cdf func(float64) float64) {
	t.Helper()
	slices.Sort(sample)
	n := float64(len(sample))
	for i, x := range sample {
		if !(math.Abs(float64(i)/n-cdf(x)) <= 1.95/math.Sqrt(n)) {
			t.Fatalf("%v of the values are below %v, want %v", float64(i)/n, x, cdf(x))
		}
	}
}

func TestMutationFollowsTheFormula(t *testing.T) {
	const lower, upper = -2.0, 8.0
	random := NewRandom(1)
	for _, index := range []float64{0, 7.5, 20} {
		var m mutation
		m.reset(index, 1, random)
		for range 1000 {
			x, u := lower+(upper-lower)*random.Float64(), random.Float64()
			delta := math.Pow(2*u+(1-2*u)*math.Pow(1-(x-lower)/10, index+1), 1/(index+1)) - 1
			if u > 0.5 {
				delta = 1 - math.Pow(2*(1-u)+2*(u-0.5)*math.Pow(1-(upper-x)/10, index+1), 1/(index+1))
			}
			if got := m.mutate(x, lower, upper, u); math.Abs(got-(x+10*delta)) > 1e-12 {
				t.Fatalf("index %v, x %v, u %v: got %v, want %v", index, x, u, got, x+10*delta)
			}
		}
	}
}

func TestRootAgreesWithPackageMath(t *testing.T) {
	random := NewRandom(1)
	var table root
	for _, c := range []float64{1, 0.4, 1. / 21, 1. / 1001} {
		table.fit(c)
		for range 10_000 {
			x := math.Ldexp(random.Float64(), -random.IntN(80))
			if got, want := table.of(x), math.Pow(x, c); math.Abs(got-want) > 1e-14*want {
				t.Fatalf("%v to the power %v: got %v, want %v", x, c, got, want)
			}
		}
		if table.of(0) != 0 {
			t.Errorf("0 to the power %v is %v", c, table.of(0))
		}
	}
}

func TestParentsAreEveryPairOfDifferentMembers(t *testing.T) {
	b, members := breeder{random: NewRandom(1)}, []*Solution{{holders: 0}, {holders: 1}, {holders: 2}}
	var counts [3][3]int
	for range 6000 {
		first, second := b.parents(members, &group{members: []int32{2, 0, 1}})
		counts[first.holders][second.holders]++
	}
	for i, row := range counts {
		for j, count := range row {
			if i == j && count > 0 || i != j && count < 880 {
				t.Fatalf("got %v, want about 1000 of each pair off the diagonal", counts)
			}
		}
	}
}

func TestEachVariableMutatesWithItsProbability(t *testing.T) {
	const children = 20_000
	shape := Box(2, 5, 0, 1)
	for _, p := range []float64{0, 0.2, 0.9, 1} {
		random := NewRandom(1)
		var m mutation
		m.reset(20, p, random)
		var counts [5]float64
		for range children {
			x := slices.Repeat([]float64{0.5}, 5)
			m.apply(x, &shape, random)
			for i := range x {
				if x[i] != 0.5 {
					counts[i]++
				}
			}
		}
		for i, count := range counts {
			if math.Abs(count-children*p) > 4*math.Sqrt(children*p*(1-p)) {
				t.Errorf("probability %v: variable %d mutated %v times in %d", p, i, count, children)
			}
		}
	}
}
