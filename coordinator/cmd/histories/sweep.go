//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const (
	problemName = "counted"
	dimension   = 6
	mostRuns    = 3
	// firstRelease has no records, no failure policy, no pooled scoring and no NSGA-II.
	firstRelease = "0.1.0"
	// firstSamples is what firstRelease estimated hv from, above four objectives.
	firstSamples = 10_000
)

// names are unlike any other text in a store, so that a page that has one can be told.
var names = []string{"alfa", "bravo"}

// sweep is a tiny sweep on the simulator's problem.
type sweep struct {
	name, variants           string
	objectives, budget, runs int
	paired                   bool
	// builtIn adds a problem that has no records.
	builtIn bool
	// legacy asks for the releases' estimate.
	legacy bool
	scoring
	program
}

// scoring is all that tells two results of one search apart.
type scoring struct {
	indicators, every         string
	front, reference, samples int
	reject                    bool
}

func (s scoring) hasVolume() bool { return strings.Contains(s.indicators, "hv") }

// estimatedAtFirst reports whether firstRelease estimates an hv that is exact now.
func (s sweep) estimatedAtFirst() bool { return s.hasVolume() && s.objectives > 4 && s.samples == 0 }

// String is the sweep's file.
func (s sweep) String() string {
	top := fmt.Sprintf("name: %s, runs: %d, variants: [%s], scoreEvery: %s", s.name, s.runs, s.variants, s.every)
	size := fmt.Sprintf("population: 5, evaluations: %d", s.budget)
	problem := fmt.Sprintf(`name: %s, objectives: %d, dimensions: %d, bounds: [0, 1], %s`, problemName, s.objectives, dimension, size)
	if !s.versionless {
		problem += `, version: "1"`
	}
	if s.paired {
		top += ", paired: true"
	}
	if s.indicators != "" {
		top += ", indicators: [" + s.indicators + "]"
	}
	if s.legacy {
		top += ", hypervolume: {estimate: legacy}"
	}
	if s.hasVolume() && s.samples > 0 {
		problem += fmt.Sprintf(", hypervolume: {reference: %d, samples: %d}", s.reference, s.samples)
	} else if s.hasVolume() {
		problem += fmt.Sprintf(", hypervolume: {reference: %d}", s.reference)
	}
	if s.front > 0 {
		problem += ", front: " + s.frontFile()
	}
	if s.reject {
		problem += ", onFailure: reject"
	}
	if s.builtIn {
		problem += "}, {name: zdt1, " + size
	}
	return "{" + top + ", problems: [{" + problem + "}]}"
}

func (s sweep) frontFile() string { return fmt.Sprintf("front%d.txt", s.front) }

// frontText has a point on each axis.
func (s sweep) frontText() string {
	var text strings.Builder
	for i := range s.objectives {
		fmt.Fprintf(&text, "%s0.%d%s\n", strings.Repeat("0 ", i), 4+s.front, strings.Repeat(" 0", s.objectives-1-i))
	}
	return text.String()
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// other picks any choice but the present one.
func other[T comparable](random *rand.Rand, present T, choices ...T) T {
	for {
		if choice := pick(random, choices...); choice != present {
			return choice
		}
	}
}

func firstSweep(random *rand.Rand, p program) sweep {
	s := sweep{
		name: names[0], variants: "moead, type1-2", objectives: pick(random, 2, 5), budget: 15, runs: 2, program: p,
		scoring: scoring{indicators: "hv", every: pick(random, "1", "final"), reference: 2, reject: pick(random, false, true)},
	}
	for range random.IntN(3) {
		s = s.changed(random)
	}
	return s
}

// changed makes one edit.
func (s sweep) changed(random *rand.Rand) sweep {
	for before := s; ; s = before {
		switch random.IntN(14) {
		case 0:
			s.indicators = other(random, s.indicators, "", "hv", "igd_plus, hv")
		case 1:
			s.reference = other(random, s.reference, 2, 3)
		case 2:
			s.front = other(random, s.front, 0, 1, 2)
		case 3, 4:
			s.samples = other(random, s.samples, 0, firstSamples)
		case 5:
			s.every = other(random, s.every, "1", "2", "final")
		case 6, 7:
			s.reject = !s.reject
		case 8, 9:
			s.runs = other(random, s.runs, 1, 2, mostRuns)
		case 10:
			s.budget = other(random, s.budget, 15, 20)
		case 11:
			s.variants = other(random, s.variants, "moead", "moead, type1-2", "type1-2, nsga2")
		case 12:
			s.paired = !s.paired
		case 13:
			s.builtIn = !s.builtIn
		}
		if s = s.valid(""); s != before {
			return s
		}
	}
}

// valid returns the nearest sweep that a release takes. Sweeps with the same text come out equal.
func (s sweep) valid(release string) sweep {
	if release == firstRelease {
		s.reject, s.variants = false, strings.Replace(s.variants, "nsga2", "moead", 1)
		if s.indicators == "" {
			s.indicators = "hv"
		}
	}
	if strings.Contains(s.indicators, "igd") {
		s.front = max(s.front, 1)
	}
	if !s.hasVolume() {
		s.reference, s.samples = 2, 0
	}
	return s
}
