// Package gallery decides which figures a study gets, and what goes into each.
package gallery

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

// Past these numbers a figure cannot be read, or a folder not be browsed.
const (
	mostBands     = 10
	mostCurves    = 20
	mostRows      = 40
	mostGrids     = 12
	mostInstances = 500
)

// Gallery is a study's figures, not yet drawn.
type Gallery struct {
	Sections []Section
	// Notes say what has no figure, and why.
	Notes []string
}

// Section is the figures of one instance, or of all together.
type Section struct {
	Title   string
	Figures []Figure
}

// Figure is one picture.
type Figure struct {
	// Name is unique in the gallery, and holds only a-z, 0-9, '-' and '_'.
	Name    string
	Caption string
	// Draw may be called for several figures at once. It returns an Unavailable
	// if this program cannot make the figure.
	Draw func(context.Context) (*canvas.Canvas, error)
}

// Unavailable is the reason why a figure is left out of a report that is otherwise sound.
type Unavailable struct{ error }

// Options choose how figures are drawn.
type Options struct {
	// Catalog has the problems and operators that are replayed.
	Catalog *benchmarks.Catalog
	// Programs, unless nil, has the outside algorithms that are replayed.
	Programs *evaluator.Pool
	Style    layout.Style
	// Curves are the forms of convergence figures, of display.Curves.
	Curves []string
}

func (o Options) replayer() replay.Replayer {
	offers, outside := cell.Offers(o.Catalog), runner.Options{}
	if o.Programs != nil {
		offers, outside.ExternalAlgorithm = append(offers, o.Programs.Offers()...), o.Programs.OpenAlgorithm
	}
	return replay.Replayer{Runner: runner.New(o.Catalog, outside), Offers: offers}
}

type planner struct {
	*study.Study
	options  Options
	replayer replay.Replayer
	grids    []grid
	// taken holds the figures' names.
	taken map[string]bool
	notes []string
}

// Plan lists the figures of a study whose traces and logs have been read.
func Plan(s *study.Study, options Options) Gallery {
	p := &planner{
		Study:    s,
		options:  options,
		replayer: options.replayer(),
		grids:    findGrids(s.Variants),
		taken:    map[string]bool{},
	}
	if len(p.grids) > mostGrids {
		p.grids = p.grids[:mostGrids]
		p.note(fmt.Sprintf("Only the first %d grids of settings have heat maps; choose others with --variants.", mostGrids))
	}
	var sections []Section
	if figures := p.overall(); len(figures) > 0 {
		sections = append(sections, Section{"All problems", figures})
	}
	instances := p.instancesWithRuns()
	smallest := p.smallestOfEachProblem(instances)
	for _, i := range instances {
		chosen, ok := smallest[s.Instances[i].Problem]
		sections = append(sections, Section{s.Instances[i].Title, p.instanceFigures(i, ok && chosen == i)})
	}
	return Gallery{sections, p.notes}
}

func (p *planner) instancesWithRuns() []int {
	var instances []int
	for _, cell := range p.Cells() {
		if len(cell.Runs) > 0 {
			instances = append(instances, cell.Instance)
		}
	}
	instances = slices.Compact(instances)
	if len(instances) > mostInstances {
		p.note(fmt.Sprintf("Only the first %d problem instances have figures; choose others with --problems.", mostInstances))
		return instances[:mostInstances]
	}
	return instances
}

func (p *planner) overall() []Figure {
	var figures []Figure
	for k, ranking := range p.Rankings {
		if targets, ok := p.targetsFigure(k); ok {
			figures = append(figures, targets)
		}
		if len(ranking.Variants) < 2 || ranking.Instances < 2 {
			continue
		}
		figures = append(figures, p.ranks(k))
		for _, g := range p.grids {
			figures = append(figures, p.rankHeatMap(g, k))
		}
	}
	return figures
}

func (p *planner) instanceFigures(i int, withPopulations bool) []Figure {
	var figures []Figure
	for k := range p.Indicators {
		if !p.anyVariant(func(v int) bool { return p.Cell(i, v).Results[k].N > 0 }) {
			continue
		}
		figures = append(figures, p.curves(i, k)...)
		figures = append(figures, p.boxes(i, k))
		for _, g := range p.grids {
			figures = append(figures, p.valueHeatMap(g, i, k))
		}
	}
	figures = slices.Concat(figures, p.logFigures(i), p.frontFigures(i))
	if runs := p.medianRuns(i, replayable); withPopulations && len(runs.chosen) > 0 {
		figures = append(figures, p.populations(runs))
	}
	return figures
}

func (p *planner) curves(i, k int) []Figure {
	if !p.anyVariant(func(v int) bool { return p.traced(i, v, k) }) {
		p.note("Convergence is drawn only for runs that were scored along the way: not for imported final values, " +
			"for values scored after the runs, nor with scoreEvery: final.")
		return nil
	}
	var figures []Figure
	for _, form := range p.options.Curves {
		if form == display.ByGenerations {
			figures = append(figures, p.generations(i, k))
		} else {
			figures = append(figures, p.convergence(i, k))
		}
	}
	return figures
}

func (p *planner) anyVariant(has func(variant int) bool) bool {
	for v := range p.Variants {
		if has(v) {
			return true
		}
	}
	return false
}

func (p *planner) note(text string) {
	if !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

// name makes a new file name of the parts.
func (p *planner) name(parts ...string) string {
	const longestPart = 40
	var words []string
	for _, part := range parts {
		part = strings.ToLower(strings.ReplaceAll(part, "=", ""))
		word := strings.Join(strings.FieldsFunc(part, func(r rune) bool { return !isNameRune(r) }), "-")
		if word != "" {
			words = append(words, word[:min(len(word), longestPart)])
		}
	}
	plain := strings.Join(words, "-")
	name := plain
	for n := 2; p.taken[name]; n++ {
		name = fmt.Sprintf("%s-%d", plain, n)
	}
	p.taken[name] = true
	return name
}

func isNameRune(r rune) bool { return 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '_' }
