package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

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
func (s *Study) NotesOn(rows Rows) []string { return wordNotes(s.notes, rows) }

// SpeedUpNotes says which of the rows have no speed-up although they have traces,
// and why. The traces must have been read.
func (s *Study) SpeedUpNotes(rows Rows) []string { return wordNotes(s.speedUpNotes, rows) }

func wordNotes(notes []note, rows Rows) []string {
	var texts []string
	in := rows.shown()
	for _, note := range notes {
		if text := note(in); text != "" {
			texts = append(texts, text)
		}
	}
	return distinct(texts)
}

// notef adds a note that concerns every row.
func (s *Study) notef(format string, args ...any) {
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
func (s *Study) noteOn(subjects []subject, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	s.notes = append(s.notes, func(in shown) string {
		if slices.ContainsFunc(subjects, func(about subject) bool { return in(about.instance, about.indicator) }) {
			return text
		}
		return ""
	})
}

// noteListing adds a note that names its subjects between two texts.
func (s *Study) noteListing(before string, subjects []subject, after string) {
	s.notes = append(s.notes, s.listing(before, subjects, after))
}

func (s *Study) listing(before string, subjects []subject, after string) note {
	return func(in shown) string {
		var details grouping[string]
		for _, about := range subjects {
			if in(about.instance, about.indicator) {
				details.add(s.Instances[about.instance].Title, about.detail)
			}
		}
		var names []string
		for _, name := range details.descriptions {
			if detail := strings.Join(distinct(details.members[name]), ", "); detail != "" {
				name += " (" + detail + ")"
			}
			names = append(names, name)
		}
		if names == nil {
			return ""
		}
		return before + list(names) + after
	}
}

// instancesOf returns the instances that the parts belong to.
func instancesOf(parts []*part) []subject {
	subjects := make([]subject, len(parts))
	for n, p := range parts {
		subjects[n] = subject{instance: p.instance, indicator: wholeInstance}
	}
	return distinct(subjects)
}

// Count writes a number with its noun: "1 run", "3,224 runs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func number(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// list writes "a, b and c", and only counts the items past the first few.
func list(items []string) string {
	const most = 10
	if len(items) > most+1 {
		items = append(slices.Clone(items[:most]), number(len(items)-most)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
