package measure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// gauge measures sets of points, in the user's sign, of a problem at one size.
type gauge struct {
	meter    *indicator.Meter
	maximise []bool
	// volume is nil without hv, and samples is zero unless that may be an estimate.
	volume  *hypervolume.Meter
	samples int
}

// checkEstimate says so if a set's hv is an estimate, or refuses it if that is not wanted.
func (s *scorer) checkEstimate(g *gauge, name string, points [][]float64) error {
	if g.samples == 0 {
		return nil
	}
	switch count := g.volume.Contributors(sign.Flipped(points, g.maximise)); {
	case count <= hypervolume.ExactPoints:
	case s.Volume != nil && s.Volume.Exact:
		return badinput.Errorf("%s: with %d objectives, hv is exact for up to %d non-dominated points, and a set has %d; give --samples a number, or leave it out",
			name, len(g.maximise), hypervolume.ExactPoints, count)
	default:
		s.notef("with %d objectives, hv is an estimate from %d samples", len(g.maximise), g.samples)
	}
	return nil
}

// measure returns a set's cells. name is its file's.
func (s *scorer) measure(g *gauge, name string, points [][]float64) []string {
	points = sign.Flipped(points, g.maximise)
	values := g.meter.Measure(points)
	if k := slices.Index(s.names, indicator.HV); k >= 0 && values[k] == 0 && g.volume.Contributors(points) == 0 {
		advice := "--reference sets another"
		if s.definition == nil && !slices.Contains(g.maximise, true) {
			advice += ", and every objective is minimised unless --maximise names it"
		}
		s.notef("%s: hv is 0 for a set with no point within the reference point; %s", name, advice)
	}
	cells := everyDigit(values)
	for i, cell := range cells {
		cells[i] = strings.TrimPrefix(cell, "+") // A spreadsheet would take +Inf for a formula.
	}
	return cells
}

// gauge makes a size's gauge once. spec is nil unless an export describes the problem.
func (s *scorer) gauge(size benchmarks.Size, spec *v1.Instance) (g *gauge, err error) {
	if s.gauges[size] != nil {
		return s.gauges[size], nil
	}
	if size.Objectives < 2 || size.Objectives > maxObjectives {
		return nil, cmp.Or(s.unknown, badinput.Errorf("points have from 2 to %d objectives, got %d", maxObjectives, size.Objectives))
	}
	g = &gauge{}
	if g.maximise, err = s.signs(size.Objectives, spec); err != nil {
		return nil, err
	}
	var references indicator.References
	if references.Points, err = s.referenceFront(size, spec, g.maximise); err != nil {
		return nil, err
	}
	if err := s.chooseIndicators(size, len(references.Points) > 0); err != nil {
		return nil, err
	}
	if len(references.Points) > 0 {
		front, err := engine.NewFront(references.Points)
		if err != nil {
			return nil, badinput.Wrap(err)
		}
		references.Front = front.NewScorer()
	}
	if slices.Contains(s.names, indicator.HV) {
		if references.Volume, err = s.volumeMeter(g, size.Objectives, references.Points); err != nil {
			return nil, badinput.Wrap(err)
		}
	}
	g.meter, err = indicator.NewMeter(s.names, references)
	s.gauges[size] = g
	return g, err
}

func (s *scorer) signs(objectives int, spec *v1.Instance) ([]bool, error) {
	maximise := make([]bool, objectives)
	switch {
	case spec != nil:
		copy(maximise, spec.GetMaximise())
	case s.definition != nil && s.Maximise != nil:
		return nil, badinput.Errorf("%s has its own signs; --maximise is for a problem of your own", s.Problem)
	case s.definition != nil:
		copy(maximise, s.definition.Maximise)
	default:
		copy(maximise, s.fileSigns)
	}
	for _, entry := range s.Maximise {
		number, err := s.objectiveNumber(entry, spec)
		if err != nil {
			return nil, err
		}
		if number < 1 || number > objectives {
			return nil, badinput.Errorf("--maximise takes objectives from 1 to %d, got %d", objectives, number)
		}
		maximise[number-1] = true
	}
	return maximise, nil
}

// referenceFront returns minimised points, or none.
func (s *scorer) referenceFront(size benchmarks.Size, spec *v1.Instance, maximise []bool) ([][]float64, error) {
	switch declared := spec.GetDeclaration(); {
	case s.front != nil:
		front := indicator.WithoutDominated(sign.Flipped(s.front, maximise))
		if dropped := len(s.front) - len(front); dropped > 0 {
			s.notef("%s: dropped %d of the front's %d points, which others dominate", textfile.Name(s.Front), dropped, len(s.front))
		}
		return front, nil
	case declared != nil:
		return slices.Collect(slices.Chunk(declared.GetFront(), size.Objectives)), nil
	case s.definition == nil:
		return nil, nil
	}
	const maxDimension = 1_000_000
	if size.Dimension < 0 || size.Dimension > maxDimension && s.definition.SizedFront != nil {
		return nil, badinput.Errorf("--dimension must be from 1 to the limit of %d, got %d", maxDimension, size.Dimension)
	}
	form, _, err := s.form(size.Objectives)
	if err != nil {
		return nil, err
	}
	if s.definition.SizedFront == nil || size.Dimension == 0 {
		size.Dimension = form.Dimension(size.Objectives)
		if s.definition.SizedFront != nil {
			s.notef("the front of %s depends on the number of variables, which is taken to be %d; --dimension sets another", s.Problem, size.Dimension)
		}
	}
	if err := form.Validate(size); err != nil {
		return nil, badinput.Wrap(err)
	}
	return sign.Flipped(s.definition.ReferenceFront(size), maximise), nil
}

// chooseIndicators settles the columns at the first size, and checks them at each.
func (s *scorer) chooseIndicators(size benchmarks.Size, hasFront bool) (err error) {
	if s.names == nil {
		if s.names, err = indicator.Choose(s.Indicators); err != nil {
			return err
		}
		if s.names == nil && (hasFront || s.Volume == nil) {
			s.names = []string{indicator.IGDPlus, indicator.IGD}
		}
		if s.Volume != nil && !slices.Contains(s.names, indicator.HV) {
			s.names = append(s.names, indicator.HV)
		}
	}
	const remedy = "give a front with --front, or a point with --reference for hv alone"
	_, needsFront := indicator.FirstThatNeeds(indicator.NeedsFront, s.names)
	switch lacking := needsFront || s.Volume == nil || s.Volume.Reference == nil; {
	case hasFront:
	case s.Volume != nil && s.Volume.Convention == indicator.PlatEMO:
		return cmp.Or(s.unknown, badinput.Errorf("%s with %d objectives has no reference front, which the convention platemo needs; give one with --front", s.Problem, size.Objectives))
	case lacking && s.unknown != nil:
		return fmt.Errorf("%w\nFor a problem of your own, %s", s.unknown, remedy)
	case lacking:
		return badinput.Errorf("%s with %d objectives has no reference front; %s", s.Problem, size.Objectives, remedy)
	default:
		s.notef("no front of %s is known, so hv takes the objectives and the reference point as they are", textfile.Quote(s.Problem))
	}
	return nil
}

func (s *scorer) volumeMeter(g *gauge, objectives int, front [][]float64) (*hypervolume.Meter, error) {
	settings := *cmp.Or(s.Volume, &indicator.Volume{})
	// Whether a set has an exact value depends on its points, so checkEstimate sees to that.
	settings.Maximise, settings.Exact = g.maximise, false
	var extent hypervolume.Config
	if len(front) > 0 {
		extent = hypervolume.ForFront(front)
	}
	config, err := settings.Config(objectives, extent)
	if errors.Is(err, indicator.ErrNoReference) {
		return nil, fmt.Errorf("%w; add --reference", err)
	}
	if err != nil {
		return nil, err
	}
	if warning := indicator.FlatWarning(indicator.Ranges(front)); warning != "" && settings.TakesRangeFromFront() {
		s.notef("%s", warning)
	}
	meter, err := hypervolume.New(config)
	g.volume, g.samples = meter, max(0, config.Samples)
	return meter, err
}
