package sweep

import (
	"cmp"
	"errors"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// volumeSettings are the keys under "hypervolume".
type volumeSettings struct {
	indicator.Volume
	at *yaml.Node
	// broken is set if a key was refused, so that its absence is no second error.
	broken bool
}

// readVolume lays a problem's settings over the sweep's, key by key.
func (r *resolver) readVolume(f field, settings volumeSettings) volumeSettings {
	if !f.given() {
		return settings
	}
	if !r.scoresVolume() {
		r.warnf(f.at, "hypervolume has no effect unless indicators lists hv")
	}
	before := r.failures
	keys := r.nested(f, volumeSection)
	if normalise := keys.get("normalise"); normalise.given() {
		settings.Normalise = new(r.booleanOr(normalise, true))
		if !*settings.Normalise {
			settings.Ideal, settings.Nadir = nil, nil
		}
	}
	for key, list := range map[string]*[]float64{"reference": &settings.Reference, "ideal": &settings.Ideal, "nadir": &settings.Nadir} {
		if values := r.numbers(keys.get(key)); values != nil {
			*list = values
		}
	}
	if samples := keys.get("samples"); samples.given() && spelling.Fold(samples.value.Value) == "exact" {
		settings.Samples, settings.Exact = 0, true
	} else if samples.given() {
		settings.Samples, settings.Exact = int(r.wholeOr(samples, 1, maxSamples, 0)), false
	}
	if estimate := keys.get("estimate"); estimate.given() {
		settings.Estimate, _ = r.choice(estimate, "estimate", []string{indicator.Corrected, indicator.Legacy})
	}
	if convention := keys.get("convention"); convention.given() {
		settings.Convention, _ = r.choice(convention, "convention", indicator.Conventions)
	}
	settings.at, settings.broken = f.at, settings.broken || r.failures > before
	return settings
}

func (r *resolver) scoresVolume() bool {
	_, needed := indicator.FirstThatNeeds(indicator.NeedsReferencePoint, r.sweep.Scoring.Indicators)
	return needed
}

// resolveScoring gives each row its front and its hypervolume settings. If mayPool
// is set, the runs of a row without a front are left for the report to score.
func (r *resolver) resolveScoring(mayPool bool) {
	if !r.checkFrontCosts() {
		return
	}
	// Making a front is most of the time that Resolve takes.
	made := map[frontName]frontSummary{}
	for _, row := range r.rows {
		front, ok := made[row.frontName()]
		if !ok {
			front = r.summariseFront(row)
			made[row.frontName()] = front
			r.warnOfUnits(row, front)
		}
		if d := row.Declaration; d != nil {
			row.Declaration = &v1.Declaration{Lower: d.Lower, Upper: d.Upper, Front: front.numbers}
		}
		if row.Pooled = mayPool && front.points == 0; !row.Pooled {
			r.resolveRowScoring(row, front)
		}
	}
}

func (r *resolver) checkFrontCosts() bool {
	fronts, declared := map[frontName]bool{}, 0
	for _, row := range r.rows {
		if d := row.Declaration; d != nil {
			declared += len(d.Lower) + len(d.Upper)
		} else {
			fronts[row.frontName()] = true
		}
		if file := row.problem.front; file != nil {
			declared += len(file.points) * int(row.Objectives)
		}
		switch {
		case len(fronts) > maxFronts:
			r.errorf(row.entry.node, "with this entry, there are more pairs of a problem and a number of objectives than the limit of %d", maxFronts)
			return false
		case declared > maxDeclaredNumbers:
			r.errorf(row.entry.node, "with this entry, the bounds and fronts of all declared instances hold more numbers than the limit of %s",
				count(maxDeclaredNumbers))
			return false
		}
	}
	return true
}

func (r *resolver) resolveRowScoring(row row, front frontSummary) {
	row.FrontSize = uint32(front.points)
	if name, needed := indicator.FirstThatNeeds(indicator.NeedsFront, r.sweep.Scoring.Indicators); needed && front.points == 0 {
		remedy := "set indicators: [hv], or leave indicators out to score its runs against each other"
		if cell.Problem(row.Instance).Origin == cell.Outside {
			remedy = "give it front: FILE, or " + remedy
		}
		r.errorf(row.entry.node, "%s with %d objectives has no reference front, which %s needs; %s", row.Problem, row.Objectives, name, remedy)
	}
	if !r.scoresVolume() || row.volume.broken {
		return
	}
	row.volume.Maximise = row.Maximise
	if flat := indicator.FlatWarning(front.ranges); flat != "" && row.volume.TakesRangeFromFront() {
		r.warnf(row.entry.node, "%s: %s; to choose the range, add hypervolume: {ideal: [...], nadir: [...]}", row.Problem, flat)
	}
	config, err := row.volume.Config(int(row.Objectives), front.volume)
	if errors.Is(err, indicator.ErrNoReference) {
		r.errorf(row.entry.node, "%s: %v; add hypervolume: {reference: [...]}", row.Problem, err)
	} else if err != nil {
		r.errorf(cmp.Or(row.volume.at, row.entry.node), "%s: %v", row.Problem, err)
	}
	row.Hypervolume = volumeMessage(config, row.volume.Volume)
}
