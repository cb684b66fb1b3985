// Package order sorts positions by their values, in linear time where the values
// are spread fairly evenly. Comparison sorts spend most of their time on
// mispredicted branches at the sizes of populations.
package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine/internal/kernel"
	"github.com/paretogrid/paretogrid/engine/internal/simd"
)

// Entry is a value and its position.
type Entry struct {
	Value float64
	At    int
}

// Sorter holds scratch space. Its zero value is ready.
type Sorter struct {
	buckets, starts []int32
}

const (
	bucketsPerValue = 4
	// mostInserted is the largest bucket that is left to insertion.
	mostInserted = 24
	// Up to 2^positionBits values are ranked by a kernel.
	positionBits = 9
)

// Ascending returns the values in order, in the memory of dst. Equal ones go by position.
func (s *Sorter) Ascending(dst []Entry, values []float64) []Entry {
	dst = slices.Grow(dst[:0], len(values))[:len(values)]
	least, most, sum := math.Inf(1), math.Inf(-1), 0.0
	for _, value := range values {
		if value < least {
			least = value
		}
		if value > most {
			most = value
		}
		sum += value
	}
	count := bucketsPerValue * len(values)
	ranked := len(values) <= 1<<positionBits && (simd.Active == simd.AVX2 || simd.Active == simd.AVX512)
	if ranked {
		count = 1 << (31 - positionBits)
	}
	scale := float64(count-1) / (most - least)
	if !(scale > 0 && scale <= math.MaxFloat64) || math.IsNaN(sum) {
		for i, value := range values {
			dst[i] = Entry{value, i}
		}
		compareAll(dst)
		return dst
	}
	if ranked {
		s.byRanks(dst, values, least, scale)
	} else {
		s.byBuckets(dst, values, least, scale, count)
	}
	insert(dst)
	return dst
}

// byRanks leaves the values nearly in order. A key is a rounded value and then its position, so no two are equal.
func (s *Sorter) byRanks(dst []Entry, values []float64, least, scale float64) {
	padded := (len(values) + kernel.RankGroup - 1) / kernel.RankGroup * kernel.RankGroup
	s.buckets, s.starts = slices.Grow(s.buckets[:0], padded), slices.Grow(s.starts[:0], padded)
	keys, ranks := s.buckets[:padded], s.starts[:padded]
	for i, value := range values {
		keys[i] = int32((value-least)*scale)<<positionBits | int32(i)
	}
	kernel.Ranks(ranks, keys, len(values))
	for i, value := range values {
		dst[ranks[i]] = Entry{value, i}
	}
}

// byBuckets leaves the values in order, but for those that share a small bucket.
func (s *Sorter) byBuckets(dst []Entry, values []float64, least, scale float64, count int) {
	s.buckets, s.starts = slices.Grow(s.buckets[:0], len(values)), slices.Grow(s.starts[:0], count)
	buckets, starts := s.buckets[:len(values)], s.starts[:count]
	clear(starts)
	for i, value := range values {
		bucket := int32((value - least) * scale)
		buckets[i] = bucket
		starts[bucket]++
	}
	var total, fullest int32
	for bucket, size := range starts {
		starts[bucket], total, fullest = total, total+size, max(fullest, size)
	}
	for i, bucket := range buckets {
		dst[starts[bucket]] = Entry{values[i], i}
		starts[bucket]++
	}
	if fullest > mostInserted {
		from := int32(0)
		for _, to := range starts {
			if to-from > mostInserted {
				compareAll(dst[from:to])
			}
			from = to
		}
	}
}

func compareAll(entries []Entry) {
	slices.SortFunc(entries, func(a, b Entry) int {
		if order := cmp.Compare(a.Value, b.Value); order != 0 {
			return order
		}
		return a.At - b.At
	})
}

// insert is insertion sort, which is stable, and quick on entries that are nearly in order.
func insert(entries []Entry) {
	for i := 1; i < len(entries); i++ {
		if !(entries[i-1].Value > entries[i].Value) {
			continue
		}
		entry, j := entries[i], i
		for ; j > 0 && entries[j-1].Value > entry.Value; j-- {
			entries[j] = entries[j-1]
		}
		entries[j] = entry
	}
}
