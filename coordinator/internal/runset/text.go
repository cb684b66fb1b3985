package runset

import (
	"fmt"
	"strconv"
	"strings"
)

// Text writes the set as ranges, such as "1-28,30".
func (s *Set) Text() string {
	var text []byte
	for i, span := range s.spans {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(span.first), 10)
		if span.last > span.first {
			text = strconv.AppendInt(append(text, '-'), int64(span.last), 10)
		}
	}
	return string(text)
}

// Parse reads what Text wrote.
func Parse(text string) (Set, error) {
	var s Set
	previous := -1
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		from, to, ranged := strings.Cut(field, "-")
		if !ranged {
			to = from
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if firstErr != nil || lastErr != nil || first <= previous+1 || last < first {
			return Set{}, fmt.Errorf("%q is not a rising list of runs", text)
		}
		s.spans, previous = append(s.spans, span{first, last}), last
	}
	return s, nil
}

// CutAfter removes the members beyond limit.
func (s *Set) CutAfter(limit int) {
	s.Remove(limit + 1)
	s.spans = s.spans[:s.search(limit+1)]
}

// FirstFrom returns the lowest member that is at least run.
func (s *Set) FirstFrom(run int) (member int, found bool) {
	i := s.search(run)
	if i == len(s.spans) {
		return 0, false
	}
	return max(run, s.spans[i].first), true
}

// Last returns the highest member, or zero.
func (s *Set) Last() int {
	if len(s.spans) == 0 {
		return 0
	}
	return s.spans[len(s.spans)-1].last
}
