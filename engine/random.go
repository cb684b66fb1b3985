package engine

import "math/bits"

// Random is a run's source of single random numbers: xoshiro256++ (Blackman
// and Vigna, 2021), seeded by SplitMix64. It is a math/rand/v2 Source, but that
// package's normal and exponential draws may differ between machines.
type Random struct {
	s0, s1, s2, s3 uint64
}

// NewRandom returns the stream of a seed.
func NewRandom(seed uint64) *Random {
	next := func() uint64 {
		seed += 0x9e3779b97f4a7c15
		z := (seed ^ seed>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		return z ^ z>>31
	}
	return &Random{next(), next(), next(), next()}
}

// Uint64 returns 64 random bits.
func (r *Random) Uint64() uint64 {
	s0, s1, s2, s3 := r.s0, r.s1, r.s2^r.s0, r.s3^r.s1
	r.s0, r.s1, r.s2, r.s3 = s0^s3, s1^s2, s2^s1<<17, bits.RotateLeft64(s3, 45)
	return bits.RotateLeft64(s0+(s3^s1), 23) + s0
}

// fill is Uint64 for each word, with the state kept in registers.
func (r *Random) fill(words []uint64) {
	s0, s1, s2, s3 := r.s0, r.s1, r.s2, r.s3
	for i := range words {
		words[i] = bits.RotateLeft64(s0+s3, 23) + s0
		s2, s3 = s2^s0, s3^s1
		s0, s1, s2, s3 = s0^s3, s1^s2, s2^s1<<17, bits.RotateLeft64(s3, 45)
	}
	r.s0, r.s1, r.s2, r.s3 = s0, s1, s2, s3
}

// Float64 returns a uniform number in [0, 1).
func (r *Random) Float64() float64 { return fraction(r.Uint64()) }

func fraction(word uint64) float64 { return float64(float64(int64(word>>11)) * 0x1p-53) }

// IntN returns a uniform integer in [0, n), with a bias below n/2⁶⁴.
func (r *Random) IntN(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// chance is true with probability p. A certain event draws nothing.
func (r *Random) chance(p float64) bool {
	return p >= 1 || r.Float64() < p
}
