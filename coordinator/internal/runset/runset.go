// Package runset keeps sets of run numbers as ranges. Runs finish nearly in
// order, so a set of a million takes a few words.
package runset

import (
	"slices"
	"sort"
)

type span struct{ first, last int }

// Set is a set of numbers from 1 up. The zero value is empty.
type Set struct {
	// Sorted, with a gap between any two.
	spans []span
}

// search returns the index of the first span that ends at or after run.
func (s *Set) search(run int) int {
	return sort.Search(len(s.spans), func(i int) bool { return s.spans[i].last >= run })
}

// Has reports whether run is in the set.
func (s *Set) Has(run int) bool {
	i := s.search(run)
	return i < len(s.spans) && s.spans[i].first <= run
}

// Add puts run in the set.
func (s *Set) Add(run int) {
	i := s.search(run - 1)
	if i == len(s.spans) || s.spans[i].first > run+1 {
		s.spans = slices.Insert(s.spans, i, span{run, run})
		return
	}
	s.spans[i] = span{min(s.spans[i].first, run), max(s.spans[i].last, run)}
	if i+1 < len(s.spans) && s.spans[i+1].first == run+1 {
		s.spans[i].last = s.spans[i+1].last
		s.spans = slices.Delete(s.spans, i+1, i+2)
	}
}

// Remove takes run out of the set.
func (s *Set) Remove(run int) {
	if !s.Has(run) {
		return
	}
	i := s.search(run)
	var rest []span
	if first := s.spans[i].first; first < run {
		rest = append(rest, span{first, run - 1})
	}
	if last := s.spans[i].last; run < last {
		rest = append(rest, span{run + 1, last})
	}
	s.spans = slices.Replace(s.spans, i, i+1, rest...)
}

// FirstMissing returns the lowest number that is not in the set.
func (s *Set) FirstMissing() int { return s.MissingFrom(1) }

// MissingFrom returns the lowest number from run on that is not in the set.
func (s *Set) MissingFrom(run int) int {
	if i := s.search(run); i < len(s.spans) && s.spans[i].first <= run {
		return s.spans[i].last + 1
	}
	return run
}

// CountTo returns how many members are at most limit.
func (s *Set) CountTo(limit int) int {
	count := 0
	for _, span := range s.spans {
		count += max(0, min(span.last, limit)-span.first+1)
	}
	return count
}

// All yields the members in order.
func (s *Set) All(yield func(int) bool) {
	for _, span := range s.spans {
		for run := span.first; run <= span.last; run++ {
			if !yield(run) {
				return
			}
		}
	}
}

// Clone returns a copy that shares nothing with s.
func (s *Set) Clone() Set { return Set{slices.Clone(s.spans)} }
