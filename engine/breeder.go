package engine

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
)

// breeder makes children: an operator, then clipping, then mutation.
type breeder struct {
	settings *Settings
	shape    Shape
	bounds   *kernel.Bounds
	random   *Random

	crossover kernel.Crossover
	// picks has a bit for each variable.
	picks    []uint64
	custom   Operator
	mutation mutation
}

func (b *breeder) reset(settings *Settings, custom Operator, shape Shape, random *Random) {
	b.settings, b.custom, b.shape, b.random = settings, custom, shape, random
	b.bounds = kernel.NewBounds(shape.Lower, shape.Upper)
	b.picks = make([]uint64, (len(shape.Lower)+63)/64)
	b.crossover.Reset(settings.CrossoverIndex, random.Uint64)
	b.mutation.reset(settings.MutationIndex, *settings.MutationProbability, random)
}

// scatter makes a uniform random solution.
func (b *breeder) scatter(s *Solution) {
	var words [64]uint64
	for from := 0; from < len(s.x); from += len(words) {
		x := s.x[from:min(from+len(words), len(s.x))]
		lower, upper := b.shape.Lower[from:][:len(x)], b.shape.Upper[from:][:len(x)]
		b.random.fill(words[:len(x)])
		for i, word := range words[:len(x)] {
			x[i] = lower[i] + float64(fraction(word)*(upper[i]-lower[i]))
		}
	}
	b.bounds.Clip(s.padded)
}

// parents picks the solutions of two different members of a group.
func (b *breeder) parents(members []*Solution, from *group) (first, second *Solution) {
	n := len(from.members)
	i, j := b.random.IntN(n), b.random.IntN(n-1)
	// This skips over i, without a branch.
	j += int(uint(i-1-j) >> (bits.UintSize - 1))
	return members[from.members[i]], members[from.members[j]]
}

// cross makes a clipped child, which is not yet mutated.
func (b *breeder) cross(child, current, first, second *Solution, progress float64) error {
	switch {
	case b.custom != nil:
		copy(child.x, current.x)
		b.custom.Vary(child.x, Mating{current.x, first.x, second.x, b.shape, progress, b.random})
		if i := slices.IndexFunc(child.x, math.IsNaN); i >= 0 {
			return fmt.Errorf("operator %s made variable %d NaN", b.settings.Operator, i+1)
		}
		b.bounds.Clip(child.padded)
	case b.settings.Operator == DE:
		b.differential(child, current, first, second)
	case b.random.chance(b.settings.CrossoverProbability):
		b.pickHalf()
		b.crossover.Cross(child.padded, first.padded, second.padded, b.picks, b.bounds)
	default:
		copy(child.padded, first.padded)
	}
	return nil
}

func (b *breeder) pickHalf() {
	b.random.fill(b.picks)
	b.picks[len(b.picks)-1] >>= 64*len(b.picks) - len(b.shape.Lower)
}

// differential is current + F·(first − second), each variable with chance CR.
func (b *breeder) differential(child, current, first, second *Solution) {
	kernel.AddDifference(child.padded, current.padded, first.padded, second.padded, b.settings.DEScale)
	if b.settings.DERate < 1 {
		for i, kept := range current.x {
			if !b.random.chance(b.settings.DERate) {
				child.x[i] = kept
			}
		}
	}
	b.bounds.Clip(child.padded)
}
