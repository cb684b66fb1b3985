package engine

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// Solution is a point of a problem and, once evaluated, its values. It must not
// change after that, so populations and moves may share it. Only a run makes one.
type Solution struct {
	// values is f and then g, in the same memory.
	f, g, values []float64
	violation    float64
	// x holds the variables. padded is the same memory, extended to a whole number of vectors.
	x, padded []float64
	state     solutionState
	// holders counts MOEA/D's references to the solution.
	holders int
	// seal is the checksum at the time of evaluation, in a run that is audited.
	seal uint64
}

type solutionState uint8

const (
	draft solutionState = iota
	evaluated
	recycled
)

// X returns the variables. They may be written until the solution is evaluated.
func (s *Solution) X() []float64 { return s.x }

// F returns the objectives. They are finite, or all +Inf if the evaluation was rejected.
func (s *Solution) F() []float64 { return s.f }

// G returns the constraints' values, on the terms of F.
func (s *Solution) G() []float64 { return s.g }

// Violation is the sum of the positive values of G. It is +Inf exactly if the
// evaluation was rejected, with or without constraints.
func (s *Solution) Violation() float64 { return s.violation }

// Feasible reports whether the violation is 0.
func (s *Solution) Feasible() bool { return s.violation == 0 }

func (s *Solution) fill(value float64) {
	values := s.values
	for k := range values {
		values[k] = value
	}
}

// checksum catches a change made by mistake.
func (s *Solution) checksum() (sum uint64) {
	for _, part := range [2][]float64{s.x, s.values} {
		for i, value := range part {
			word := math.Float64bits(value)
			sum += (word ^ word>>32) * (uint64(2*i+1) * 0x9e3779b97f4a7c15)
		}
	}
	return sum
}

func (s *Solution) equals(other *Solution) bool {
	return s == other || slices.Equal(s.f, other.f) && slices.Equal(s.x, other.x)
}

// solutionPool reuses solutions that are no longer referred to. The one freed last
// is reused first, since it is still in the cache.
type solutionPool struct {
	solutionSize
	free []*Solution
	// all is kept only if tracked. A user's algorithm may leave solutions to the garbage collector.
	all     []*Solution
	tracked bool
}

type solutionSize struct{ dimension, objectives, constraints int }

// resize drops solutions of another size.
func (p *solutionPool) resize(size solutionSize) {
	if p.solutionSize != size {
		*p = solutionPool{solutionSize: size}
	}
}

// reset frees every solution, and tracks them so that it can do so again.
func (p *solutionPool) reset(size solutionSize) {
	p.resize(size)
	p.free, p.tracked = append(p.free[:0], p.all...), true
}

// take returns a solution with arbitrary contents, held by the caller.
func (p *solutionPool) take() *Solution {
	if len(p.free) == 0 {
		p.grow()
	}
	s := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	s.holders, s.state = 1, draft
	return s
}

func (p *solutionPool) grow() {
	const batch = 16
	length, width := kernel.Padded(p.dimension), p.objectives+p.constraints
	solutions := make([]Solution, batch)
	variables, values := kernel.Aligned(batch*length), make([]float64, batch*width)
	for i := range solutions {
		s := &solutions[i]
		s.padded = slices.Clip(variables[i*length:][:length])
		s.x, s.values = slices.Clip(s.padded[:p.dimension]), slices.Clip(values[i*width:][:width])
		s.f, s.g = slices.Clip(s.values[:p.objectives]), s.values[p.objectives:]
		p.free = append(p.free, s)
		if p.tracked {
			p.all = append(p.all, s)
		}
	}
}

func (p *solutionPool) release(s *Solution) {
	if s == nil {
		return
	}
	if s.holders--; s.holders == 0 {
		p.free = append(p.free, s)
	}
}

// put makes a place hold s, or nothing, and releases what it held.
func (p *solutionPool) put(place **Solution, s *Solution) {
	if s != nil {
		s.holders++
	}
	p.release(*place)
	*place = s
}
