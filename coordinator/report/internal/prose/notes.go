// Package prose words what a reader must know of a study: its notes, the definitions
// of its indicators, and its methods.
package prose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// Text is a study with its prose.
type Text struct {
	*study.Study
	// Notes are what a reader must know to trust the tables, a sentence or two each.
	// NotesOn has those of some rows.
	Notes []string
	// Warnings are the first of Notes: those on programs and runs, which may make a verdict wrong.
	Warnings []string

	notes []note
}

// topics are in the order of their notes, after the Warnings. None depends on another.
var topics = []func(*Text){
	(*Text).noteSpellings, (*Text).noteCutting, (*Text).noteGuesses, (*Text).noteOverlaps, (*Text).noteFronts,
	(*Text).noteProgress, (*Text).noteBudget, (*Text).noteDeclarations, (*Text).noteSources, (*Text).noteRescoring,
	(*Text).noteLegacyVolumes, (*Text).noteNarrowReference,
	(*Text).noteDoubts, (*Text).noteRuns,
}

// Of words a study.
func Of(s *study.Study) *Text {
	text := &Text{Study: s}
	text.noteFindings()
	text.noteWarnings()
	text.Warnings = text.NotesOn(Rows{})
	for _, topic := range topics {
		topic(text)
	}
	text.Notes = text.NotesOn(Rows{})
	return text
}

// Rows is some rows of a study: each of the instances with each of the indicators.
// A nil list stands for all.
type Rows struct {
	Instances, Indicators []int
}

// wholeInstance stands for the indicator where something holds for them all.
const wholeInstance = -1

// shown reports whether a row is among those that a text is for.
type shown func(instance, indicator int) bool

func (r Rows) shown() shown {
	instances := map[int]bool{}
	for _, i := range r.Instances {
		instances[i] = true
	}
	return func(i, k int) bool {
		return (r.Instances == nil || instances[i]) && (r.Indicators == nil || k == wholeInstance || slices.Contains(r.Indicators, k))
	}
}

// note words something for some rows. It returns "" if it does not concern them.
type note func(shown) string

// NotesOn returns those of Notes that concern the rows, and speaks only of these.
func (s *Text) NotesOn(rows Rows) []string { return wordNotes(s.notes, rows) }

// SpeedUpNotes says which of the rows have no speed-up although they have traces,
// and why. The traces must have been read.
func (s *Text) SpeedUpNotes(rows Rows) []string {
	var reasons phrase.Grouping[subject]
	for _, row := range s.EmptyTargets {
		reasons.Add(emptyTargets[row.Reason], subject{row.Instance, row.Indicator, s.Indicators[row.Indicator].Label})
	}
	var notes []note
	for _, reason := range reasons.Descriptions {
		notes = append(notes, s.listing("There is no speed-up on ", reasons.Members[reason], reason))
	}
	return wordNotes(notes, rows)
}

var emptyTargets = map[study.Reason]string{
	study.BaselineInfeasible: ", where half of the baseline's runs or more have no feasible solution.",
	study.BaselineOutsideBox: ", where most of the baseline's runs end outside the hypervolume's box.",
	study.BaselineUntraced:   ", where the baseline has no traces.",
	study.BaselineNoProgress: ", where the baseline ends no better than a random start often is.",
	study.BaselineNotReached: ", where most of the baseline's traces do not reach its median final value.",
}

func wordNotes(notes []note, rows Rows) []string {
	var texts []string
	in := rows.shown()
	for _, note := range notes {
		if text := note(in); text != "" {
			texts = append(texts, text)
		}
	}
	return phrase.Distinct(texts)
}

// notef adds a note that concerns every row.
func (s *Text) notef(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	s.notes = append(s.notes, func(shown) string { return text })
}

// subject is a row that a note concerns.
type subject struct {
	instance, indicator int
	// detail goes in brackets after the instance's title.
	detail string
}

// noteOn adds a note that concerns only the subjects.
func (s *Text) noteOn(subjects []subject, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	s.notes = append(s.notes, func(in shown) string {
		if slices.ContainsFunc(subjects, func(about subject) bool { return in(about.instance, about.indicator) }) {
			return text
		}
		return ""
	})
}

// noteListing adds a note that names its subjects between two texts.
func (s *Text) noteListing(before string, subjects []subject, after string) {
	s.notes = append(s.notes, s.listing(before, subjects, after))
}

func (s *Text) listing(before string, subjects []subject, after string) note {
	return func(in shown) string {
		var details phrase.Grouping[string]
		for _, about := range subjects {
			if in(about.instance, about.indicator) {
				details.Add(s.Instances[about.instance].Title, about.detail)
			}
		}
		var names []string
		for _, name := range details.Descriptions {
			if detail := strings.Join(phrase.Distinct(details.Members[name]), ", "); detail != "" {
				name += " (" + detail + ")"
			}
			names = append(names, name)
		}
		if names == nil {
			return ""
		}
		return before + phrase.List(names) + after
	}
}

// instancesOf returns the instances that the parts belong to.
func instancesOf(parts []*study.Part) []subject {
	subjects := make([]subject, len(parts))
	for n, p := range parts {
		subjects[n] = subject{instance: p.Instance, indicator: wholeInstance}
	}
	return phrase.Distinct(subjects)
}
