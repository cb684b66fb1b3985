package rivals

import "math/bits"

// bitSet has a bit for each place of a points.Table. Sets that are combined have one length.
type bitSet []uint64

func newBitSet(places int) bitSet { return make(bitSet, (places+63)/64) }

func (s bitSet) has(place int) bool { return s[uint(place)/64]>>(uint(place)%64)&1 == 1 }
func (s bitSet) add(place int)      { s[uint(place)/64] |= 1 << (uint(place) % 64) }
func (s bitSet) remove(place int)   { s[uint(place)/64] &^= 1 << (uint(place) % 64) }

func (s bitSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s bitSet) meets(other bitSet) bool {
	var shared uint64
	for w, word := range s {
		shared |= word & other[w]
	}
	return shared != 0
}

// places yields the members in ascending order.
func (s bitSet) places(yield func(int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
