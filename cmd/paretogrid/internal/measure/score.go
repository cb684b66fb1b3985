package measure

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/run/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// What a blank line or a comment between points means.
const (
	// GapsAuto splits files with spaces or tabs, as moocore does, and no others.
	GapsAuto   = "auto"
	GapsSplit  = "split"
	GapsIgnore = "ignore"
)

// ScoreOptions are the flags of the command score.
type ScoreOptions struct {
	// Volume is nil unless hv is wanted.
	Volume *indicator.Volume
	Gaps   string
	// Variant, if set, makes each row a numbered run that report can read.
	Variant string
}

// Scorer gathers a row of indicators for each set of points.
type Scorer struct {
	Result
	problem    string
	objectives int
	// remedy ends the message about rows of another length.
	remedy  string
	options ScoreOptions
	meter   *indicator.Meter
}

// Scorer scores against the problem's own reference front.
func (p Problem) Scorer(options ScoreOptions) (*Scorer, error) {
	var front [][]float64
	if p.definition.Front != nil {
		front = p.definition.Front(p.objectives)
	}
	if len(front) == 0 {
		return nil, badinput.Errorf("%s with %d objectives has no reference front; give one with --front", p.definition.Name, p.objectives)
	}
	scorer := &Scorer{problem: p.definition.Name, options: options}
	if p.definition.Scalable {
		scorer.remedy = "; --objectives sets another number"
	}
	return scorer, scorer.start(front)
}

// ScorerOfFile scores against a user's front. The problem's name is then only a
// label, and zero objectives takes the front's number.
func ScorerOfFile(problem string, objectives int, text textfile.File, options ScoreOptions) (*Scorer, error) {
	front, err := pointfile.Read(text, pointfile.Objectives)
	if err != nil {
		return nil, err
	}
	if width := front.Width(); width < 2 || width > maxObjectives {
		return nil, text.Errorf(front.Rows[0].Line, "a front has from 2 to %d objectives, got %d", maxObjectives, width)
	} else if objectives != 0 && objectives != width {
		return nil, text.Errorf(front.Rows[0].Line, "the front has %d objectives, but --objectives is %d", width, objectives)
	}
	scorer := &Scorer{Result: Result{Notes: front.Notes}, problem: problem, options: options}
	return scorer, scorer.start(front.Points())
}

func (s *Scorer) start(points [][]float64) error {
	modes := []string{GapsAuto, GapsSplit, GapsIgnore}
	if !slices.Contains(modes, s.options.Gaps) {
		return badinput.Errorf("%s", spelling.Unknown("--blank-lines", s.options.Gaps, modes))
	}
	front, err := engine.NewFront(points)
	if err != nil {
		return badinput.Wrap(err)
	}
	s.objectives = len(points[0])
	names, references := []string{indicator.IGDPlus, indicator.IGD}, indicator.References{Front: front.NewScorer()}
	if s.options.Volume != nil {
		names = append(names, indicator.HV)
		if references.Volume, err = s.volumeMeter(points); err != nil {
			return badinput.Wrap(err)
		}
	}
	s.Rows = [][]string{names}
	if s.options.Variant != "" {
		s.Rows[0] = append([]string{"variant", "problem", "objectives", "run"}, names...)
	}
	s.meter, err = indicator.NewMeter(names, references)
	return err
}

func (s *Scorer) volumeMeter(front [][]float64) (*hypervolume.Meter, error) {
	config, err := s.options.Volume.Config(s.objectives, hypervolume.ForFront(front))
	if errors.Is(err, indicator.ErrNoReference) {
		return nil, fmt.Errorf("%w; add --reference", err)
	}
	if err != nil {
		return nil, err
	}
	if config.Samples > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("with %d objectives, hv is an estimate from %d samples", s.objectives, config.Samples))
	}
	return hypervolume.New(config)
}

// Add scores each set of points in a file.
func (s *Scorer) Add(ctx context.Context, text textfile.File) error {
	file, err := pointfile.Read(text, pointfile.Objectives)
	if err != nil {
		return err
	}
	s.Notes = append(s.Notes, file.Notes...)
	if file.Width() != s.objectives {
		return text.Errorf(file.Rows[0].Line, "%d numbers in each row, but %s has %d objectives%s", file.Width(), s.problem, s.objectives, s.remedy)
	}
	for _, set := range s.sets(text.Name, file) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.Rows = append(s.Rows, s.row(set))
	}
	return nil
}

// sets says how it read a gap, unless the user has.
func (s *Scorer) sets(name string, file pointfile.File) [][][]float64 {
	sets := file.Sets()
	switch {
	case len(sets) == 1 || s.options.Gaps == GapsSplit:
		return sets
	case s.options.Gaps == GapsAuto && file.Spaced:
		s.Notes = append(s.Notes, fmt.Sprintf("%s: blank or comment lines split it into %d sets; --blank-lines ignore reads it as one", name, len(sets)))
		return sets
	case s.options.Gaps == GapsAuto:
		s.Notes = append(s.Notes, fmt.Sprintf("%s: read as one set in spite of blank or comment lines; --blank-lines split makes it %d", name, len(sets)))
	}
	return [][][]float64{file.Points()}
}

func (s *Scorer) row(set [][]float64) []string {
	values := s.meter.Measure(set)
	if s.options.Variant == "" {
		return everyDigit(values)
	}
	run := []string{textfile.GuardName(s.options.Variant), textfile.GuardName(s.problem), strconv.Itoa(s.objectives), strconv.Itoa(len(s.Rows))}
	return append(run, everyDigit(values)...)
}
