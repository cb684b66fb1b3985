package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
)

var smpsoAlgorithm = engine.Algorithm{
	Name: "smpso", Title: "SMPSO", Citation: "Nebro et al., 2009",
	Summary: "a particle swarm with a speed limit, led by an archive",
	Parameters: []engine.Parameter{
		{Name: "constriction", Summary: "the sign of χ where c₁ + c₂ > 4; PlatEMO's is positive", Choices: []string{"negative", "positive"}},
		{Name: "mutationShare", Summary: "chance that a particle goes through mutation", Default: 0.15, Most: 1},
	},
	Mutates: true, MaxPopulation: maxSorted,
	New: func(run *engine.Run) (engine.Strategy, error) {
		a := &smpso{commons: commons{run: run}, negative: run.Choice("constriction") == "negative", mutationShare: run.Number("mutationShare")}
		a.velocities = matrix{make([]float64, run.Population*len(run.Shape.Lower)), len(run.Shape.Lower)}
		return a, nil
	},
}

// smpso is SMPSO: Nebro, Durillo, García-Nieto, Coello Coello, Luna and Alba, "SMPSO: A New
// PSO-based Metaheuristic for Multi-objective Optimization", IEEE MCDM, 2009.
type smpso struct {
	commons
	negative      bool
	mutationShare float64

	// particles, bests and velocities have an entry for each particle.
	particles, bests []*engine.Solution
	velocities       matrix
	leaders          []*engine.Solution
	archive          archiveSelection
}

func (a *smpso) Step() (_ []*engine.Solution, err error) {
	if a.leaders == nil {
		a.particles, err = a.sample()
		a.bests = slices.Clone(a.particles)
	} else {
		for i := range a.particles {
			a.particles[i] = a.move(i)
		}
		a.particles, err = a.evaluate(a.particles...)
	}
	if err != nil {
		return nil, err
	}
	for i, particle := range a.particles {
		if improvesOn(particle, a.bests[i]) {
			a.bests[i] = particle
		}
	}
	pool := slices.Concat(a.leaders, a.particles)
	a.leaders = picked(pool, a.archive.survivors(pool, a.run.Population))
	a.retain(a.particles, a.bests, a.leaders)
	return a.leaders, nil
}

// move returns particle i's next position, which is not yet evaluated.
func (a *smpso) move(i int) *engine.Solution {
	random := a.run.Random
	leader := a.leaders[tournament(random, a.archive.costs)]
	inertia, c1, c2 := uniform(random, 0.1, 0.5), uniform(random, 1.5, 2.5), uniform(random, 1.5, 2.5)
	next := a.fly(i, leader, a.constriction(c1+c2), inertia, c1*random.Float64(), c2*random.Float64())
	if random.Float64() < a.mutationShare {
		a.run.Mutate(next)
	}
	return next
}

// constriction is χ, for the sum of c₁ and c₂.
func (a *smpso) constriction(sum float64) float64 {
	if sum <= 4 {
		return 1
	}
	chi := 2 / (sum - 2 + math.Sqrt(sum*(sum-4)))
	if a.negative {
		return -chi
	}
	return chi
}

// fly sets v to χ·(inertia·v + toBest·(best − x) + toLeader·(leader − x)), at most half the bounds' width, and returns x + v.
func (a *smpso) fly(i int, leader *engine.Solution, chi, inertia, toBest, toLeader float64) *engine.Solution {
	next, v := a.run.Blank(), a.velocities.row(i)
	moved, best, led, lower, upper := next.X(), a.bests[i].X(), leader.X(), a.run.Shape.Lower, a.run.Shape.Upper
	for j, x := range a.particles[i].X() {
		limit := float64((upper[j] - lower[j]) / 2)
		speed := float64(chi * (float64(inertia*v[j]) + float64(toBest*(best[j]-x)) + float64(toLeader*(led[j]-x))))
		if math.Abs(speed) > limit {
			speed = math.Copysign(limit, speed)
		}
		if moved[j] = x + speed; moved[j] < lower[j] || moved[j] > upper[j] {
			speed *= 0.001
		}
		v[j] = speed
	}
	a.run.Clip(next)
	return next
}

// improvesOn reports whether a particle violates less than its best, or as much and is lower in some objective.
func improvesOn(particle, best *engine.Solution) bool {
	if particle.Violation() != best.Violation() {
		return particle.Violation() < best.Violation()
	}
	for k, value := range particle.F() {
		if value < best.F()[k] {
			return true
		}
	}
	return false
}
