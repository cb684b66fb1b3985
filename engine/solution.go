package engine

import (
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// solution never changes once it is evaluated, so subproblems and moves share it.
type solution struct {
	// x holds the variables. padded is the same memory, extended to a whole number of vectors.
	x, padded []float64
	f         []float64
	holders   int
}

func (s *solution) equals(other *solution) bool {
	return s == other || slices.Equal(s.f, other.f) && slices.Equal(s.x, other.x)
}

// solutionPool reuses solutions that are no longer referred to. The one freed last
// is reused first, since it is still in the cache.
type solutionPool struct {
	dimension, objectives int
	all, free             []*solution
}

// reset frees every solution, and drops those of another size.
func (p *solutionPool) reset(dimension, objectives int) {
	if p.dimension != dimension || p.objectives != objectives {
		*p = solutionPool{dimension: dimension, objectives: objectives}
	}
	p.free = append(p.free[:0], p.all...)
}

// take returns a solution with arbitrary contents, held by the caller.
func (p *solutionPool) take() *solution {
	if len(p.free) == 0 {
		p.grow()
	}
	s := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	s.holders = 1
	return s
}

func (p *solutionPool) grow() {
	const batch = 16
	length := kernel.Padded(p.dimension)
	solutions := make([]solution, batch)
	variables, objectives := kernel.Aligned(batch*length), make([]float64, batch*p.objectives)
	for i := range solutions {
		s := &solutions[i]
		s.padded = slices.Clip(variables[i*length:][:length])
		s.x, s.f = slices.Clip(s.padded[:p.dimension]), slices.Clip(objectives[i*p.objectives:][:p.objectives])
		p.all, p.free = append(p.all, s), append(p.free, s)
	}
}

func (p *solutionPool) release(s *solution) {
	if s == nil {
		return
	}
	if s.holders--; s.holders == 0 {
		p.free = append(p.free, s)
	}
}

// put makes a place hold s, or nothing, and releases what it held.
func (p *solutionPool) put(place **solution, s *solution) {
	if s != nil {
		s.holders++
	}
	p.release(*place)
	*place = s
}
