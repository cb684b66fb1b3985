package testenv

import (
	"bytes"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
)

// Damaged yields copies of a file, each with a name: one for each 4 KiB that zeroing
// changes, and then so many with a bit flipped. The bits are a seeded sample of those
// in bytes that are not zero, since most of the others are unused.
func Damaged(file []byte, flips int) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		const block = 4096
		for at := 0; at < len(file); at += block {
			changed := slices.Clone(file)
			clear(changed[at:min(at+block, len(file))])
			if !bytes.Equal(changed, file) && !yield(fmt.Sprintf("4 KiB zeroed at %d", at), changed) {
				return
			}
		}
		random := rand.New(rand.NewPCG(1, 1))
		for flipped := 0; flipped < flips; {
			at, bit := random.IntN(len(file)), random.IntN(8)
			if file[at] == 0 {
				continue
			}
			changed := slices.Clone(file)
			changed[at] ^= 1 << bit
			if flipped++; !yield(fmt.Sprintf("bit %d flipped at %d", bit, at), changed) {
				return
			}
		}
	}
}
