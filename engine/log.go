package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// At these limits a run's log fits the 4 MiB that a store keeps of it.
const (
	maxLogNames     = 50
	maxLogNameBytes = 100
	maxLogPoints    = 5000
)

// Series is what an algorithm has logged under one name, by rising evaluations.
type Series struct {
	Name   string
	Points []LogPoint
}

// LogPoint is a logged value, and the evaluations that had been spent when it was logged.
type LogPoint struct {
	Evaluations int
	Value       float64
}

// Log keeps a value under a name, such as a step size, and changes nothing of the search.
// Of a name's values between one generation's first evaluation and the next one's, the last counts.
// Past 5,000 points a series keeps every second, then every fourth and so on, and always its last.
//
// A run may use 50 names, each of 1 to 100 bytes of text with no space at either end.
// Any other is an error, which ends the run whether or not Step returns it.
func (r *Run) Log(name string, value float64) error {
	series, err := r.log.find(name)
	if err != nil {
		err = fmt.Errorf("algorithm %s: %w", r.name, err)
		r.evaluator.failure = cmp.Or(r.evaluator.failure, err)
		return err
	}
	series.add(r.log.generationAt(r.Evaluations()), LogPoint{r.Evaluations(), value})
	return nil
}

// Logs returns what the algorithm has logged so far, in the order in which it first used the names.
func (h *Host) Logs() (all []Series) {
	for _, s := range h.run.log.series {
		all = append(all, Series{s.Name, slices.Clone(s.Points)})
	}
	return all
}

type runLog struct {
	series []*thinnedSeries
	// generation is the one under way, and start the evaluations before it.
	generation, start int
}

// generationAt returns the generation of the latest evaluation, or 0 before the first.
func (l *runLog) generationAt(evaluations int) int {
	if evaluations > l.start {
		return l.generation
	}
	return max(0, l.generation-1)
}

func (l *runLog) find(name string) (*thinnedSeries, error) {
	if i := slices.IndexFunc(l.series, func(s *thinnedSeries) bool { return s.Name == name }); i >= 0 {
		return l.series[i], nil
	}
	isText := utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
	if name == "" || len(name) > maxLogNameBytes || !isText || strings.TrimSpace(name) != name {
		return nil, fmt.Errorf("a logged name is 1 to %d bytes of text with no space at either end, got %.*q", maxLogNameBytes, 2*maxLogNameBytes, name)
	}
	if len(l.series) == maxLogNames {
		return nil, fmt.Errorf("a run may log %d names, and %q is one more", maxLogNames, name)
	}
	l.series = append(l.series, &thinnedSeries{Series: Series{Name: name}, stride: 1})
	return l.series[len(l.series)-1], nil
}

// thinnedSeries keeps every stride-th of the points that it has seen, and the last.
type thinnedSeries struct {
	Series
	seen, stride int
	// generation is that of the last point.
	generation int
}

func (s *thinnedSeries) add(generation int, point LogPoint) {
	last := len(s.Points) - 1
	if s.seen > 0 && generation == s.generation {
		s.Points[last] = point
		return
	}
	if s.seen > 0 && (s.seen-1)%s.stride != 0 {
		s.Points = s.Points[:last]
	}
	if len(s.Points) == maxLogPoints {
		for i := range maxLogPoints / 2 {
			s.Points[i] = s.Points[2*i]
		}
		s.Points, s.stride = s.Points[:maxLogPoints/2], 2*s.stride
	}
	s.Points, s.seen, s.generation = append(s.Points, point), s.seen+1, generation
}
