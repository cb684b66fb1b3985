package engine

import "github.com/paretogrid/paretogrid/engine/internal/kernel"

// Blank returns a new solution with arbitrary variables. Write every one of X
// before you evaluate it.
func (r *Run) Blank() *Solution { return r.pool.take() }

// Copy returns a new solution with the variables of another.
func (r *Run) Copy(of *Solution) *Solution {
	s := r.pool.take()
	copy(s.padded, of.padded)
	return s
}

// Sample returns n new uniform random solutions. If that is the first thing that
// an algorithm does, it starts where MOEA/D does with the same seed.
func (r *Run) Sample(n int) []*Solution {
	sample := make([]*Solution, n)
	for i := range sample {
		sample[i] = r.pool.take()
		r.breeder.scatter(sample[i])
	}
	return sample
}

// Cross returns a new, clipped child of two parents, by simulated binary crossover
// or by the user's Operator that the settings name.
func (r *Run) Cross(first, second *Solution) *Solution {
	child := r.pool.take()
	if err := r.breeder.cross(child, first, first, second, r.Progress()); err != nil && r.evaluator.failure == nil {
		r.evaluator.failure = err
	}
	return child
}

// CrossTwo is Cross with two children, (p₁ + p₂)/2 ± β(p₁ − p₂)/2, which share
// each variable's β. A user's Operator is called twice, with the parents swapped.
func (r *Run) CrossTwo(first, second *Solution) (*Solution, *Solution) {
	b := &r.breeder
	if b.custom != nil {
		return r.Cross(first, second), r.Cross(second, first)
	}
	if !b.random.chance(b.settings.CrossoverProbability) {
		return r.Copy(first), r.Copy(second)
	}
	one, other := r.pool.take(), r.pool.take()
	b.pickHalf()
	b.crossover.CrossTwo(one.padded, other.padded, first.padded, second.padded, b.picks, b.bounds)
	return one, other
}

// Differential returns the new, clipped solution base + scale·(first − second).
func (r *Run) Differential(base, first, second *Solution, scale float64) *Solution {
	child := r.pool.take()
	r.AddDifference(child, base, first, second, scale)
	r.Clip(child)
	return child
}

// AddDifference sets the variables of a new solution to base + scale·(first − second),
// unclipped. Any of the others may be dst itself.
func (r *Run) AddDifference(dst, base, first, second *Solution, scale float64) {
	kernel.AddDifference(dst.padded, base.padded, first.padded, second.padded, scale)
}

// Clip moves each variable of a new solution into its bounds.
func (r *Run) Clip(s *Solution) { r.breeder.bounds.Clip(s.padded) }

// Mutate applies polynomial mutation to new solutions that are within their bounds.
// Several at once are quicker than each alone.
func (r *Run) Mutate(solutions ...*Solution) {
	r.breeder.mutation.applyAll(solutions, &r.breeder.shape, r.breeder.random)
}

// MutateVariable applies polynomial mutation to variable j of a new solution that is
// within its bounds, whatever the setting mutationProbability says.
func (r *Run) MutateVariable(s *Solution, j int) {
	s.x[j] = r.breeder.mutation.mutate(s.x[j], r.Shape.Lower[j], r.Shape.Upper[j], r.Random.Float64())
}
