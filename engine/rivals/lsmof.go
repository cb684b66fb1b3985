package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
)

var lsmofAlgorithm = engine.Algorithm{
	Name: "lsmof", Title: "LSMOF", Citation: "He et al., 2019",
	Summary: "a search along a few directions and then NSGA-II, for many variables",
	Parameters: []engine.Parameter{
		{Name: "references", Summary: "solutions that each give two directions", Default: 10, Least: 1, Most: 50, Whole: true},
		{Name: "weightVectors", Summary: "size of the population of steps along those directions", Default: 30, Least: 4, Most: 100, Whole: true},
		{Name: "switchAt", Summary: "share of the budget after which no round along directions starts", Default: 0.6, Most: 1},
	},
	Mutates: true, MaxPopulation: maxSorted,
	New: newLSMOF,
}

// lsmof is LSMOF around NSGA-II: He, Li, Tian, Zhang, Cheng, Jin and Yao, "Accelerating
// Large-Scale Multiobjective Optimization via Problem Reformulation", IEEE TEVC 23(6), 2019.
type lsmof struct {
	pool
	crowded                   crowdedSelection
	references, weightVectors int
	switchAt                  float64
	// lower and upper are the corners L and U of the bounds, and reach is ‖U − L‖/2.
	lower, upper *engine.Solution
	reach        float64

	// directions and nadir are those of the present round.
	directions []direction
	nadir      []float64
	children   []*engine.Solution
	sorter     engine.Sorter
	meter      *hypervolume.Meter
	scaled     matrix
	rows       [][]float64
}

// direction leads from a corner of the bounds through a reference solution, which is this far away.
type direction struct {
	corner, through *engine.Solution
	distance        float64
}

// A weight vector's hypervolume is exact for up to exactScores objectives, and sampled above.
const exactScores, scoreSamples = 6, 4096

func newLSMOF(run *engine.Run) (_ engine.Strategy, err error) {
	a := &lsmof{
		pool: pool{run: run}, lower: run.Blank(), upper: run.Blank(), switchAt: run.Number("switchAt"),
		references: min(int(run.Number("references")), run.Population), weightVectors: int(run.Number("weightVectors")),
	}
	copy(a.lower.X(), run.Shape.Lower)
	copy(a.upper.X(), run.Shape.Upper)
	a.reach = distance(a.lower, a.upper) / 2
	unitCube := hypervolume.Config{Reference: slices.Repeat([]float64{1}, run.Shape.Objectives)}
	if run.Shape.Objectives > exactScores {
		unitCube.Samples = scoreSamples
	}
	a.meter, err = hypervolume.New(unitCube)
	return a, err
}

func (a *lsmof) Step() (_ []*engine.Solution, err error) {
	switch {
	case !a.started():
		err = a.start()
	case a.run.Progress() < a.switchAt:
		err = a.round()
	default:
		err = a.breedDifferentially()
	}
	if err != nil {
		return nil, err
	}
	a.keep(a.crowded.survivors(a.members, a.run.Population))
	return a.members, nil
}

// breedDifferentially makes N children a + 0.5(b − c), from three tournaments each.
func (a *lsmof) breedDifferentially() error {
	a.crowded.survivors(a.members, len(a.members))
	mate := func() *engine.Solution { return a.members[a.tournament(a.crowded.costs)] }
	a.children = resized(a.children, a.run.Population)
	for i := range a.children {
		a.children[i] = a.run.Differential(mate(), mate(), mate(), 0.5)
	}
	a.run.Mutate(a.children...)
	return a.add(a.children)
}

// round evolves weight vectors, each a step along every direction, and adds to the
// pool the non-dominated solutions that they gave.
func (a *lsmof) round() (err error) {
	a.chooseDirections()
	first, trials := &pool{run: a.run}, &pool{run: a.run}
	weights, scores := make([][]float64, a.weightVectors), make([]cost, a.weightVectors)
	for i := 0; i < len(weights) && !a.run.Done(); i++ {
		weights[i] = make([]float64, len(a.directions))
		for j := range weights[i] {
			weights[i][j] = a.run.Random.Float64() * a.reach
		}
		if scores[i], err = a.score(weights[i], first); err != nil {
			return err
		}
	}
	a.keepNonDominated(first)
	// The trials cost a twentieth of the budget, rounded up to whole sweeps.
	perSweep, trial := len(weights)*len(a.directions), make([]float64, len(a.directions))
	for sweeps := (a.run.Budget + 20*perSweep - 1) / (20 * perSweep); sweeps > 0; sweeps-- {
		for i := 0; i < len(weights) && !a.run.Done(); i++ {
			a.makeTrial(trial, weights, i)
			score, err := a.score(trial, trials)
			if err != nil {
				return err
			}
			if score.below(scores[i]) {
				weights[i], trial, scores[i] = trial, weights[i], score
			}
		}
		a.keepNonDominated(trials)
	}
	if first.members = append(first.members, trials.members...); len(first.members) > a.run.Population {
		a.keepNonDominated(first)
	}
	a.members = append(a.members, first.members...)
	return nil
}

func (a *lsmof) chooseDirections() {
	a.directions = a.directions[:0]
	references := a.crowded.survivors(a.members, a.references)
	for _, corner := range []*engine.Solution{a.lower, a.upper} {
		for _, i := range references {
			a.directions = append(a.directions, direction{corner, a.members[i], distance(corner, a.members[i])})
		}
	}
	var e extent
	e.measure(a.members, a.run.Shape.Objectives)
	a.nadir = e.most
}

func distance(from, to *engine.Solution) float64 {
	squares, other := 0.0, to.X()
	for i, value := range from.X() {
		squares += float64((value - other[i]) * (value - other[i]))
	}
	return math.Sqrt(squares)
}

// makeTrial takes one random entry, and each other with probability 0.2, from a + s(b − c).
// Those are three different vectors other than i, and each s is uniform in [0.2, 0.8].
func (a *lsmof) makeTrial(trial []float64, weights [][]float64, i int) {
	random, picks := a.run.Random, [4]int{i}
	for n := 1; n < len(picks); {
		if picks[n] = random.IntN(len(weights)); !slices.Contains(picks[:n], picks[n]) {
			n++
		}
	}
	copy(trial, weights[i])
	for j, always := 0, random.IntN(len(trial)); j < len(trial); j++ {
		if j == always || random.Float64() < 0.2 {
			s := 0.2 + float64(0.6*random.Float64())
			trial[j] = min(max(weights[picks[1]][j]+float64(s*(weights[picks[2]][j]-weights[picks[3]][j])), 0), a.reach)
		}
	}
}

// score evaluates a weight vector's solutions into an archive. Its cost is their least
// violation, and then the negated hypervolume of the feasible ones.
func (a *lsmof) score(weights []float64, archive *pool) (cost, error) {
	a.children = resized(a.children, len(a.directions))
	for j, d := range a.directions {
		scale := weights[j] / d.distance
		if !usable(scale) {
			scale = 0 // A reference at the corner has no direction.
		}
		a.children[j] = a.run.Differential(d.corner, d.through, d.corner, scale)
	}
	known := len(archive.members)
	if err := archive.add(a.children); err != nil {
		return cost{}, err
	}
	violation := math.Inf(1)
	for _, s := range archive.members[known:] {
		violation = min(violation, s.Violation())
	}
	return cost{violation, -a.volumeOf(archive.members[known:])}, nil
}

// volumeOf is the share that some solutions dominate of the box from m to m + 1.1(nadir − m),
// where m is the minimum of 0 and of them.
func (a *lsmof) volumeOf(solutions []*engine.Solution) float64 {
	a.scaled.resize(len(solutions), len(a.nadir))
	a.rows = a.rows[:0]
	for _, s := range solutions {
		if s.Feasible() {
			row := a.scaled.row(len(a.rows))
			a.rows = append(a.rows, row[:copy(row, s.F())])
		}
	}
	for k, nadir := range a.nadir {
		least := 0.0
		for _, row := range a.rows {
			least = min(least, row[k])
		}
		width := 1.1 * (nadir - least)
		for _, row := range a.rows {
			switch {
			case usable(width):
				row[k] = min((row[k]-least)/width, 1)
			case row[k] <= nadir: // The objective is flat, and must not empty the box.
				row[k] = 0
			default:
				row[k] = 1
			}
		}
	}
	return a.meter.Measure(a.rows)
}

// keepNonDominated also thins an archive by crowding, if it has grown too large to sort.
func (a *lsmof) keepNonDominated(archive *pool) {
	if len(archive.members) > 0 {
		archive.keep(a.sorter.Sort(archive.members, 1)[0])
	}
	if len(archive.members) > maxSorted {
		archive.keep(a.crowded.survivors(archive.members, maxSorted))
	}
}
