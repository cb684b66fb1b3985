package kernel

import (
	"math"
	"math/bits"
)

const (
	// randomLanes generators fill the stream of steps in turn.
	randomLanes = 32
	// Steps are made in multiples of stepBatch.
	stepBatch = 128
	// segment is the number of variables crossed at a time, few enough for their
	// steps to stay in the cache.
	segment = 1024
)

// Crossover is simulated binary crossover, written as
//
//	child = first + step·(second − first),  step = (1 − β)/2.
//
// Half the variables have β = 1 and so no step. The others take theirs, in
// order, from a stream that is made in batches. The stream does not depend on
// the sizes of batches, segments or registers.
type Crossover struct {
	state [4 * randomLanes]uint32
	table spreadTable
	// stream[next:end] are the bits of float32 steps not yet used. Kernels read
	// up to a chunk past those that they use.
	stream    [segment + stepBatch + chunk]uint32
	next, end int
}

// Reset starts a stream for a distribution index, seeded from random.
func (c *Crossover) Reset(index float64, random func() uint64) {
	for i := range c.state {
		// The lowest bit rules out the all-zero state.
		c.state[i] = uint32(random()>>32) | 1
	}
	c.table.fit(index)
	c.next, c.end = 0, 0
}

// Cross writes the clipped child of two parents. Bit i of picks says whether
// variable i takes a step; bits past the last variable are zero.
func (c *Crossover) Cross(child, first, second []float64, picks []uint64, bounds *Bounds) {
	c.CrossTwo(child, nil, first, second, picks, bounds)
}

// CrossTwo also writes other, unless that is nil: the child that the same steps
// give with the parents swapped.
func (c *Crossover) CrossTwo(child, other, first, second []float64, picks []uint64, bounds *Bounds) {
	for from := 0; from < len(child); from += segment {
		to := min(from+segment, len(child))
		picked := picks[from/64 : (to+63)/64]
		needed := 0
		for _, word := range picked {
			needed += bits.OnesCount64(word)
		}
		if c.end-c.next < needed {
			c.refill(needed)
		}
		lower, upper := bounds.from(from)
		cross(child[from:to], first[from:to], second[from:to], picked, c.stream[c.next:], lower, upper, bounds.stride)
		if other != nil {
			cross(other[from:to], second[from:to], first[from:to], picked, c.stream[c.next:], lower, upper, bounds.stride)
		}
		c.next += needed
	}
}

func (c *Crossover) refill(needed int) {
	left := copy(c.stream[:], c.stream[c.next:c.end])
	c.next, c.end = 0, left+(needed-left+stepBatch-1)/stepBatch*stepBatch
	randomWords(c.state[:], c.stream[left:c.end])
	wordsToSteps(c.stream[left:c.end], c.table[:])
}

func crossGo(child, first, second []float64, picks []uint64, steps []uint32, lower, upper []float64, boundStride int) {
	next := 0
	for from := 0; from < len(child); from += chunk {
		picked := uint32(picks[from/64] >> (from % 64))
		to, a, b := (*[chunk]float64)(child[from:]), (*[chunk]float64)(first[from:]), (*[chunk]float64)(second[from:])
		bound := from / chunk * boundStride
		least, most := (*[chunk]float64)(lower[bound:]), (*[chunk]float64)(upper[bound:])
		for i := range chunk {
			pick := picked >> i & 1
			step := float64(math.Float32frombits(steps[next] & -pick))
			to[i] = within(math.FMA(step, b[i]-a[i], a[i]), least[i], most[i])
			next += int(pick)
		}
	}
}

// randomWordsGo fills word i from generator i mod 32. Each is xoshiro128++
// (Blackman and Vigna, 2021), and state has a row for each of its four words.
func randomWordsGo(state, words []uint32) {
	for lane := range randomLanes {
		s0, s1, s2, s3 := state[lane], state[randomLanes+lane], state[2*randomLanes+lane], state[3*randomLanes+lane]
		for i := lane; i < len(words); i += randomLanes {
			words[i] = bits.RotateLeft32(s0+s3, 7) + s0
			s2, s3 = s2^s0, s3^s1
			s0, s1, s2, s3 = s0^s3, s1^s2, s2^s1<<9, bits.RotateLeft32(s3, 11)
		}
		state[lane], state[randomLanes+lane], state[2*randomLanes+lane], state[3*randomLanes+lane] = s0, s1, s2, s3
	}
}
