package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/internal/designs"
	"github.com/paretogrid/paretogrid/engine"
)

// mostViolation cuts off the fronts that have a long thin tail of violation, which would
// take most of their points and flatten every indicator. It is 1.1 times the authors' nadir.
var mostViolation = map[string]float64{"re33": 1.1 * 25, "re42": 1.1 * 12.437669929732023, "re61": 1.1 * 2.50994535821}

// gridSteps has the problems of which a grid can try every design: a gear has 12 to 60 teeth.
var gridSteps = map[string]int{"re36": 48, "cre25": 48}

// search is a problem that offers each feasible design that it evaluates to an archive.
type search struct {
	engine.Problem
	shape                  engine.Shape
	mostViolation          float64
	archive                *archive
	gridSteps, evaluations int
	x, f, g                []float64
}

func newSearch(d benchmarks.Definition) *search {
	problem := d.New(benchmarks.Size{Objectives: d.Objectives, Dimension: d.Dimension(d.Objectives)})
	s := &search{
		Problem: problem, shape: problem.Shape(), mostViolation: math.Inf(1), gridSteps: cmp.Or(gridSteps[d.Name], 4),
		archive: newArchive(1000*min(d.Objectives-1, 3), d.Objectives), f: make([]float64, d.Objectives),
	}
	if d.Constraints != nil {
		s.g = make([]float64, d.Constraints(d.Objectives))
	}
	if most, cut := mostViolation[d.Name]; cut {
		s.mostViolation = most
	}
	return s
}

func (s *search) Constraints() int { return len(s.g) }

func (s *search) Evaluate(x, f []float64) error { return s.EvaluateConstrained(x, f, s.g) }

func (s *search) EvaluateConstrained(x, f, g []float64) (err error) {
	s.evaluations++
	s.x = append(s.x[:0], x...)
	designs.Snap(s.x, s.shape)
	if len(g) == 0 {
		err = s.Problem.Evaluate(s.x, f)
	} else {
		err = s.Problem.(engine.ConstrainedProblem).EvaluateConstrained(s.x, f, g)
	}
	if err == nil && f[len(f)-1] <= s.mostViolation && (len(g) == 0 || slices.Max(g) <= 0) {
		s.archive.offer(s.x, f)
	}
	return err
}

// run finds the front's parts by a grid and by NSGA-II, and then fills them in.
func (s *search) run(catalog *benchmarks.Catalog) ([]design, error) {
	if err := s.tryGrid(nil); err != nil {
		return nil, err
	}
	nsga2, _ := catalog.Algorithm("nsga2")
	for seed := range uint64(3) {
		run, err := engine.NewHost(nsga2, s, engine.HostConfig{Population: 100, Evaluations: 20_000, Seed: seed})
		for err == nil && !run.Done() {
			err = run.Step()
		}
		if err != nil {
			return nil, err
		}
	}
	// An offer takes longer the more designs there are, so a front of a few points gets more evaluations.
	const effort, leastCost = 1_500_000_000, 300
	random, x := engine.NewRandom(1), make([]float64, len(s.shape.Lower))
	for spent := 0; spent < effort && len(s.archive.designs) > 0; spent += leastCost + len(s.archive.designs) {
		s.vary(x, random)
		if err := s.Evaluate(x, s.f); err != nil {
			return nil, err
		}
	}
	return s.archive.best(), nil
}

// tryGrid evaluates the designs of a coarse grid that start with some values. It
// includes the bounds, since small parts of fronts lie in the corners of the box.
func (s *search) tryGrid(start []float64) error {
	i := len(start)
	if i == len(s.shape.Lower) {
		return s.Evaluate(start, s.f)
	}
	for step := range s.gridSteps + 1 {
		if err := s.tryGrid(append(start, s.shape.Lower[i]+float64((s.shape.Upper[i]-s.shape.Lower[i])*float64(step)/float64(s.gridSteps)))); err != nil {
			return err
		}
	}
	return nil
}

// vary moves one of the archive's designs: along the difference of two others, or in some of its
// variables. Half of the steps are long, and the others of any length down to a millionth.
func (s *search) vary(x []float64, random *engine.Random) {
	pick := func() []float64 { return s.archive.designs[random.IntN(len(s.archive.designs))].x }
	from, a, b, alongDifference := pick(), pick(), pick(), random.IntN(2) == 0
	length := math.Ldexp(random.Float64(), -random.IntN(2)*random.IntN(20))
	for i := range x {
		direction := a[i] - b[i]
		if !alongDifference {
			direction = float64(random.IntN(2)) * (float64(2*random.Float64()) - 1) * (s.shape.Upper[i] - s.shape.Lower[i])
		}
		x[i] = from[i] + float64(length*direction)
	}
}
