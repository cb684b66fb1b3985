package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	ours "github.com/paretogrid/paretogrid/internal/run/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// noteProgress tells of runs that a sweep asks for and its store lacks.
func (s *Study) noteProgress() error {
	for _, in := range s.inputs {
		stored, wanted := 0, len(in.parts)*int(in.sweep.GetRuns())
		for _, p := range in.parts {
			stored += len(p.runs)
		}
		if stored >= wanted {
			continue
		}
		s.notef("%s is incomplete: it has %s of its %s.", in.name, number(stored), Count(wanted, "run"))
		if err := s.noteFailures(in); err != nil {
			return fmt.Errorf("reading %s: %w", in.path, err)
		}
	}
	return nil
}

func (s *Study) noteFailures(in *input) error {
	failures, err := in.reader.Failures()
	if err != nil {
		return err
	}
	byKey := map[string]*part{}
	for _, p := range in.parts {
		byKey[p.origin.Ref.GetKey()] = p
	}
	count, first := 0, ""
	for _, failure := range failures {
		p := byKey[failure.Cell]
		if p == nil || failure.Run > int(in.sweep.GetRuns()) {
			continue
		}
		if count++; count == 1 {
			first = fmt.Sprintf("run %d of %s on %s: %s", failure.Run, in.variants[p.variant].Name, p.shape.Problem, textfile.Quote(failure.Message))
		}
	}
	if count > 0 {
		s.notef("%s of %s failed and cannot be counted, which may flatter a variant. The first is %s.", Count(count, "run"), in.name, first)
	}
	return nil
}

// noteSources warns where the inputs may not measure the same thing.
func (s *Study) noteSources() {
	var revisions []uint32
	var described []string
	for _, in := range s.inputs {
		if in.sweep != nil {
			revisions = appendNew(revisions, in.sweep.GetEngineRevision())
			described = append(described, fmt.Sprintf("revision %d in %s", in.sweep.GetEngineRevision(), in.name))
		}
	}
	if len(revisions) > 1 {
		s.notef("This report mixes engine revisions, whose results may differ: %s.", list(described))
	}
	for k, indicator := range s.Indicators {
		if sources, foreign := s.sourcesOf(k); len(sources) > 1 && foreign {
			s.notef("%s comes from %s, which may define it differently.%s", indicator.Label, list(sources), definitionAdvice(indicator))
		}
	}
}

// sourcesOf names the inputs that have an indicator, and says whether another tool wrote any.
func (s *Study) sourcesOf(k int) (names []string, foreign bool) {
	for _, in := range s.inputs {
		if in.columns[k] >= 0 && len(in.parts) > 0 {
			names = appendNew(names, in.name)
			foreign = foreign || in.file != nil && in.file.Layout != importer.Paretogrid
		}
	}
	return names, foreign
}

func definitionAdvice(indicator Indicator) string {
	const rescore = " To be sure, rescore the final fronts with \"paretogrid score\"."
	if row, _ := ours.Lookup(indicator.Name); row.Elsewhere != "" {
		return " " + row.Elsewhere + rescore
	}
	return ""
}

// noteOtherSpec warns if two stores mean different things by one instance.
func (s *Study) noteOtherSpec(a, b *v1.Instance) {
	switch {
	case a.GetVersion() != b.GetVersion() || !proto.Equal(a.GetDeclaration(), b.GetDeclaration()):
		s.notef("The inputs declare %s differently (versions %q and %q), so their results may not be comparable.", a.GetProblem(), a.GetVersion(), b.GetVersion())
	case a.GetFrontSize() != b.GetFrontSize() && a.GetFrontSize() > 0 && b.GetFrontSize() > 0:
		s.notef("The inputs use reference fronts of different sizes, so their IGD and IGD+ may not be comparable.")
	case a.GetHypervolume() != nil && b.GetHypervolume() != nil && !proto.Equal(a.GetHypervolume(), b.GetHypervolume()):
		s.notef("The inputs measure HV with different reference points or normalisation, so their values are not comparable.")
	}
}

func (s *Study) noteDoubts(rows []doubts) {
	var all doubts
	for _, row := range rows {
		all.tested += row.tested
		all.powerless += row.powerless
		all.unpaired += row.unpaired
	}
	switch {
	case all.powerless > 0 && all.powerless == all.tested:
		s.notef("With so few runs no result can reach %g, so \"=\" says nothing. Add runs.", s.Options.Level)
	case all.powerless > 0:
		s.notef("In %s of %s there are so few runs that no result can reach %g.", number(all.powerless), Count(all.tested, "comparison"), s.Options.Level)
	}
	if all.unpaired > 0 {
		s.notef("In %s some runs have no partner yet; the signed-rank test uses the complete pairs.", Count(all.unpaired, "comparison"))
	}
	if !s.Paired && s.Options.Test == "" && slices.ContainsFunc(s.inputs, func(in *input) bool { return in.sweep.GetPaired() }) {
		s.notef("Not all runs share their seeds with the baseline's, so they are tested as unpaired.")
	}
	if all.tested == 0 && all.unpaired == 0 && len(s.Variants) > 1 && len(s.cells) > 0 {
		s.notef("Nothing is tested: no instance has runs of both the baseline %s and another variant.", s.Variants[s.Baseline].Name)
	}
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
