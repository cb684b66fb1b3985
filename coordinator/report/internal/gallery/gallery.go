// Package gallery decides which figures a study gets, and what goes into each.
package gallery

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

// Past these numbers a figure cannot be read, or a folder not be browsed.
const (
	mostCurves    = 12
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

type planner struct {
	*study.Study
	replayer replay.Replayer
	grids    []grid
	// taken holds the figures' names.
	taken map[string]bool
	notes []string
}

// Plan lists the figures of a study whose traces have been read.
func Plan(s *study.Study, catalog *benchmarks.Catalog) Gallery {
	p := &planner{
		Study:    s,
		replayer: replay.Replayer{Runner: runner.New(catalog, runner.Options{}), Offers: runner.Offers(catalog)},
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
		sections = append(sections, Section{s.Instances[i].Label, p.instanceFigures(i, ok && chosen == i)})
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
		if p.anyVariant(func(v int) bool { return len(p.Cell(i, v).Results[k].Curve) > 1 }) {
			figures = append(figures, p.convergence(i, k))
		} else {
			p.note("Convergence is drawn only for runs that were scored along the way: not for CSV files, nor with scoreEvery: final.")
		}
		figures = append(figures, p.boxes(i, k))
		for _, g := range p.grids {
			figures = append(figures, p.valueHeatMap(g, i, k))
		}
	}
	runs := p.medianRuns(i)
	if len(runs.chosen) == 0 {
		return figures
	}
	if p.Instances[i].Cut {
		p.note("Fronts are not drawn at a smaller budget, since only a run's final objectives are stored; `paretogrid replay` gives earlier ones.")
	} else {
		figures = append(figures, p.fronts(runs))
	}
	if withPopulations {
		figures = append(figures, p.populations(runs))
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

// shownVariant is a variant with its look in a figure.
type shownVariant struct {
	index int
	figure.Series
}

// shown picks at most so many variants for a figure of an instance and an
// indicator. A few keep their order, and so their look, in every figure. Of
// many, the baseline comes first and then the best.
func (p *planner) shown(i, k, most int) ([]shownVariant, figure.Heading) {
	order := make([]int, len(p.Variants))
	for v := range order {
		order[v] = v
	}
	if len(order) > mostCurves {
		order = slices.DeleteFunc(order, func(v int) bool { return v == p.Baseline || p.Cell(i, v).Results[k].N == 0 })
		slices.SortStableFunc(order, func(a, b int) int {
			if p.Indicators[k].Maximised {
				a, b = b, a
			}
			return cmp.Compare(p.Cell(i, a).Results[k].Median, p.Cell(i, b).Results[k].Median)
		})
		order = slices.Insert(order[:min(len(order), most-1)], 0, p.Baseline)
	}
	heading := figure.Heading{Title: p.Instances[i].Label}
	if len(order) < len(p.Variants) {
		heading.Note = fmt.Sprintf("The baseline and the best %d of %d other variants, by median %s.", len(order)-1, len(p.Variants)-1, p.Indicators[k].Label)
	}
	shown := make([]shownVariant, len(order))
	style := 0
	for n, v := range order {
		shown[n] = shownVariant{v, figure.Series{Name: p.Variants[v].Name}}
		if v != p.Baseline {
			style++
			shown[n].Style = style
		}
	}
	return shown, heading
}
