package engine

import (
	"math"
	"testing"
)

// tinyRun plays generations of four subproblems with one variable through a
// mover. Their neighbourhoods are {0,1}, {0,1}, {2,3} and {2,3}.
type tinyRun struct {
	population population
	mover      mover
	generation int
}

func newTinyRun(t *testing.T, variant string, change func(*Settings), start ...float64) *tinyRun {
	t.Helper()
	settings, _ := Variant(variant)
	settings.Neighbours = new(2)
	change(&settings)
	settings, err := settings.Resolve(4, 1)
	if err != nil {
		t.Fatal(err)
	}
	r := &tinyRun{generation: 1}
	r.population.reset(settings, 4, solutionSize{dimension: 1, objectives: 2})
	for i, members := range [][]int32{{0, 1}, {1, 0}, {2, 3}, {3, 2}} {
		r.population.neighbourhoods[i].members = members
	}
	r.mover.reset(&settings, &r.population)
	r.place(start...)
	return r
}

// place gives each subproblem a new solution, even where its value is the old one.
func (r *tinyRun) place(x ...float64) {
	for j, value := range x {
		s := r.population.pool.take()
		s.x[0], s.f[0], s.f[1] = value, 0, 0
		r.population.assign(j, s)
		r.population.pool.release(s)
	}
}

func (r *tinyRun) children(x ...float64) {
	r.generation++
	r.mover.remember()
	r.place(x...)
	r.mover.freeze(r.generation)
}

var none = math.NaN()

// expect checks each subproblem's candidate, or that it may make none.
func (r *tinyRun) expect(t *testing.T, want [4]float64) {
	t.Helper()
	for i := range want {
		got := none
		if r.mover.history(i).improved {
			s := r.population.pool.take()
			r.mover.candidate(s.padded, i, r.mover.drawCoefficients(0.75, NewRandom(1)))
			got = s.x[0]
		}
		if got != want[i] && (!math.IsNaN(got) || !math.IsNaN(want[i])) {
			t.Errorf("generation %d, subproblem %d: got %v, want %v", r.generation, i, got, want[i])
		}
	}
}

func unchanged(*Settings) {}

// The story's moves are
//
//	generation 2:  all move, which counts as zero
//	generation 3:  4  8  16   0    then a candidate takes subproblem 0 from 14 to 100
//	generation 4:  0  0  32   0
//	generation 5:  2  0   0  64
func TestCandidatesOfEachVariant(t *testing.T) {
	for variant, want := range map[string][3][4]float64{
		"type1-1":  {{14 + 4, 28 + 8, 46 + 16, none}, {none, none, 78 + 32, none}, {102 + 2, none, none, 104 + 64}},
		"type1-2":  {{14 + 4, 28 + 8, 46 + 16, none}, {none, none, 78 + 32 + 16, none}, {102 + 2 + 4, none, none, 104 + 64}},
		"type1-2*": {{14 + 4, 28 + 8, 46 + 16, none}, {none, none, 78 + 32 + 16, none}, {102 + 2, none, none, 104 + 64}},
		"type2-1": {
			{14 + 4 + 6, 28 + 8 + 6, 46 + 16 + 8, 40 + 8},
			{none, none, 78 + 32 + 16, 40 + 16},
			{102 + 2 + 1, 28 + 1, 78 + 32, 104 + 64 + 32},
		},
		"type2-2": {
			{14 + 4 + 6, 28 + 8 + 6, 46 + 16 + 8, 40 + 8},
			{none, none, 78 + 32 + 16 + 16 + 8, 40 + 16 + 8},
			// k is 3 for the first neighbourhood and 4 for the second.
			{102 + 2 + 4 + 1 + 6, 28 + 8 + 1 + 6, 78 + 32 + 32 + 16, 104 + 64 + 32 + 16},
		},
		"type3-1": {
			{14 + 4 + 7, 28 + 8 + 7, 46 + 16 + 7, 40 + 7},
			{100 + 8, 28 + 8, 78 + 32 + 8, 40 + 8},
			{102 + 2 + 16.5, 28 + 16.5, 78 + 16.5, 104 + 64 + 16.5},
		},
		"type3-2": {
			{14 + 4 + 7, 28 + 8 + 7, 46 + 16 + 7, 40 + 7},
			{100 + 4 + 8 + 7, 28 + 8 + 8 + 7, 78 + 32 + 16 + 8 + 7, 40 + 8 + 7},
			{102 + 2 + 16.5 + 8, 28 + 16.5 + 8, 78 + 32 + 16.5 + 8, 104 + 64 + 16.5 + 8},
		},
	} {
		t.Run(variant, func(t *testing.T) {
			r := newTinyRun(t, variant, unchanged, 1, 2, 3, 4)
			r.children(10, 20, 30, 40)
			r.expect(t, [4]float64{10, 20, 30, 40})
			r.children(14, 28, 46, 40)
			r.place(100)
			r.expect(t, want[0])
			r.children(100, 28, 78, 40)
			r.expect(t, want[1])
			r.children(102, 28, 78, 104)
			r.expect(t, want[2])
			r.children(102, 28, 78, 104)
			r.expect(t, [4]float64{none, none, none, none})
		})
	}
}

func TestOnlyDrawnMovesAreRecorded(t *testing.T) {
	for variant, want := range map[string][2]float64{
		// Generation 4's move of 8 is never recorded, since no candidate was made then.
		"type1-2":  {28 + 16 + 4, 60 + 32 + 16},
		"type1-2*": {28 + 16, 60 + 32 + 16},
		// The shared recalled term still uses generation 4.
		"type3-2": {28 + 16 + 4 + 4 + 2, 60 + 32 + 16 + 8 + 4},
	} {
		r := newTinyRun(t, variant, func(s *Settings) { s.RecordDrawn = true }, 1, 1, 1, 1)
		candidate := func() float64 {
			s := r.population.pool.take()
			r.mover.candidate(s.padded, 0, r.mover.drawCoefficients(0, NewRandom(1)))
			return s.x[0]
		}
		r.children(0, 0, 0, 0)
		r.children(4, 0, 0, 0)
		candidate()
		r.children(12, 0, 0, 0)
		r.children(28, 0, 0, 0)
		fifth := candidate()
		r.children(60, 0, 0, 0)
		if got := [2]float64{fifth, candidate()}; got != want {
			t.Errorf("%s: got %v, want %v", variant, got, want)
		}
		// A move of zero is recorded like any other.
		r.children(60, 1, 0, 0)
		candidate()
		r.children(60, 1, 0, 0)
		if r.mover.settings.AlphaShared = new(0.0); candidate() != 60 {
			t.Errorf("%s recalls a move from before its last candidate", variant)
		}
	}
}

func TestEachCoefficientWeighsItsOwnTerm(t *testing.T) {
	for decay, fade := range map[float64]float64{0: 1, 1: 0.25, 2: 0.0625} {
		r := newTinyRun(t, "type3-2", func(s *Settings) {
			s.Eta, s.Alpha, s.EtaShared, s.AlphaShared, s.Decay = 1, 10, new(100.0), new(1000.0), decay
		}, 1, 1, 1, 1)
		r.children(0, 0, 0, 0)
		r.children(1, 2, 0, 0)
		// A generation with no move is skipped over, and its sum was never asked for.
		r.children(1, 2, 0, 0)
		r.children(5, 2, 1, 0)
		r.expect(t, [4]float64{5 + fade*3514, 2 + fade*3520, 1 + fade*3501, fade * 3500})
	}
}

func TestAMoveThatSeveralMakeCountsForEach(t *testing.T) {
	for variant, want := range map[string][4]float64{
		"type2-1": {9 + 8 + 8, 9 + 8 + 8, 9 + 8 + 7.5, 9 + 7 + 7.5},
		"type3-1": {9 + 8 + 7.75, 9 + 8 + 7.75, 9 + 8 + 7.75, 9 + 7 + 7.75},
	} {
		r := newTinyRun(t, variant, unchanged, 0, 0, 0, 0)
		p := &r.population
		r.children(1, 0, 0, 2)
		p.assign(1, p.members[0])
		p.assign(2, p.members[0])
		r.generation++
		r.mover.remember()
		r.place(9)
		for j := 1; j < 4; j++ {
			p.assign(j, p.members[0])
		}
		r.mover.freeze(r.generation)
		r.expect(t, want)
	}
}

func TestRandomCoefficientsAreUniformAndIndependent(t *testing.T) {
	r := newTinyRun(t, "type1-2", func(s *Settings) { s.Eta, s.Randomness = 2, 0.5 }, 0, 0, 0, 0)
	random := NewRandom(1)
	var etas, products []float64
	for range 20_000 {
		c := r.mover.drawCoefficients(0, random)
		etas, products = append(etas, c.eta), append(products, (c.eta-1)/2*(c.alpha-0.5))
	}
	expectDistribution(t, etas, func(eta float64) float64 { return (eta - 1) / 2 })
	expectDistribution(t, products, func(p float64) float64 { return p - p*math.Log(p) })
}
