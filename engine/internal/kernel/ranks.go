package kernel

// RankGroup is the number of keys that Ranks takes at a time.
const RankGroup = 64

// Ranks sets dst[i] to the number of the first n keys that are below keys[i]. Both
// are whole groups long, and n is at least 1. It compares all pairs, which for a few
// hundred keys in vector registers is quicker than sorting them.
func Ranks(dst, keys []int32, n int) { ranks(dst, keys, n) }

func ranksGo(dst, keys []int32, n int) {
	for i, key := range keys {
		dst[i] = 0
		for _, other := range keys[:n] {
			if other < key {
				dst[i]++
			}
		}
	}
}
