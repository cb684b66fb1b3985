package engine

import (
	"slices"
	"testing"
)

func TestRandomIsXoshiro256PlusPlus(t *testing.T) {
	// By hand: rotl(1+4, 23) + 1, and from the next state, {7, 0, 262146, 6<<45}, rotl(7 + 6<<45, 23) + 7.
	want := []uint64{5<<23 + 1, 7<<23 + 6<<4 + 7}
	single, many, words := Random{1, 2, 3, 4}, Random{1, 2, 3, 4}, make([]uint64, 2)
	many.fill(words)
	if got := []uint64{single.Uint64(), single.Uint64()}; !slices.Equal(got, want) || !slices.Equal(words, want) || single != many {
		t.Errorf("got %v one by one and %v at once, want %v", got, words, want)
	}
}
