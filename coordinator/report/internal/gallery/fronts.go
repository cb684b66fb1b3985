package gallery

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/attain"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
)

// medianRuns is the median run of each variant that is shown on an instance.
type medianRuns struct {
	instance study.Instance
	heading  figure.Heading
	// rule says how the runs were chosen.
	rule   string
	chosen []medianRun
}

type medianRun struct {
	// series names the run too, and variant does not.
	series, variant figure.Series
	cell            *study.CellRuns
	run             study.Run
}

// medianRuns goes by the first indicator whose median run is usable for any variant.
func (p *planner) medianRuns(i int, usable func(cell *study.CellRuns, run int) bool) medianRuns {
	runs := medianRuns{instance: p.Instances[i]}
	for k := 0; k < len(p.Indicators) && len(runs.chosen) == 0; k++ {
		var variants []shownVariant
		variants, runs.heading = p.shown(i, k, mostCurves)
		runs.rule = "the run with the median " + p.Indicators[k].Label
		for _, v := range variants {
			cell := p.Cell(i, v.index)
			if run, found := p.MedianRun(cell, k); found && usable(cell, run.Number) {
				named := figure.Series{Name: fmt.Sprintf("%s, run %d", v.Name, run.Number), Look: v.Look}
				runs.chosen = append(runs.chosen, medianRun{named, v.Series, cell, run})
			}
		}
	}
	return runs
}

// frontFigures shows the final solutions, of the runs that have any recorded.
func (p *planner) frontFigures(i int) []Figure {
	runs := p.medianRuns(i, (*study.CellRuns).HasFront)
	switch {
	case len(runs.chosen) == 0:
		return nil
	case runs.instance.Cut:
		p.note("Fronts are not drawn at a smaller budget, since only a run's final objectives are stored; `paretogrid replay` gives earlier ones.")
		return nil
	case runs.instance.Objectives == 2:
		return []Figure{p.fronts(i, runs), p.attainment(i, runs)}
	default:
		return []Figure{p.fronts(i, runs)}
	}
}

// space notes it in the heading if there is no reference front.
func (p *planner) space(i int, heading *figure.Heading) figure.Space {
	instance := p.Instances[i]
	space := figure.Space{ReferenceName: "Reference front"}
	for m := range instance.Objectives {
		space.Objectives = append(space.Objectives, figure.Objective{Name: instance.ObjectiveName(m), Maximised: instance.Maximises(m)})
	}
	if instance.Pooled {
		space.ReferenceName = "Front of all runs"
	}
	reference, err := p.ReferenceFront(i)
	if err != nil {
		heading.Note += " This program does not have the problem's reference front."
	}
	space.Reference = instance.InUserSign(reference)
	return space
}

func (p *planner) fronts(i int, runs medianRuns) Figure {
	return Figure{
		Name:    p.name("fronts", runs.instance.Label),
		Caption: fmt.Sprintf("Final non-dominated solutions of %s on %s.", runs.rule, runs.instance.Title),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			f := figure.Fronts{Heading: runs.heading}
			f.Space = p.space(i, &f.Heading)
			for _, m := range runs.chosen {
				points, err := m.cell.Front(m.run.Number)
				if err != nil {
					return nil, err
				}
				f.Fronts = append(f.Fronts, figure.Front{Series: m.series, Points: runs.instance.InUserSign(points)})
			}
			return f.Draw(), nil
		},
	}
}

func (p *planner) attainment(i int, runs medianRuns) Figure {
	instance := runs.instance
	return Figure{
		Name:    p.name("attainment", instance.Label),
		Caption: fmt.Sprintf("Attainment surfaces on %s: what any run (best), half of the runs (median) and every run (worst) attained.", instance.Title),
		Draw: func(ctx context.Context) (*canvas.Canvas, error) {
			f := figure.Attainment{Heading: runs.heading}
			f.Space = p.space(i, &f.Heading)
			for _, m := range runs.chosen {
				fronts, err := firstFronts(ctx, m.cell)
				if err != nil {
					return nil, err
				}
				s := attain.Surfaces(fronts, 1, attain.Level(len(fronts), 50), len(fronts))
				f.Variants = append(f.Variants, figure.Surfaces{
					Series: m.variant, Best: instance.InUserSign(s[0]), Median: instance.InUserSign(s[1]), Worst: instance.InUserSign(s[2]),
				})
			}
			if slices.ContainsFunc(f.Variants, func(s figure.Surfaces) bool { return len(s.Worst) == 0 }) {
				f.Note += " A surface is missing where too few runs are feasible."
			}
			if slices.ContainsFunc(runs.chosen, func(m medianRun) bool { return len(m.cell.Runs) > mostRuns }) {
				f.Note += fmt.Sprintf(" Of the first %s.", phrase.Count(mostRuns, "run"))
			}
			return f.Draw(), nil
		},
	}
}

// firstFronts reads the fronts of up to mostRuns runs.
func firstFronts(ctx context.Context, cell *study.CellRuns) ([][][]float64, error) {
	var fronts [][][]float64
	for _, run := range cell.Runs {
		if len(fronts) == mostRuns || ctx.Err() != nil {
			break
		}
		if cell.HasFront(run.Number) {
			front, err := cell.Front(run.Number)
			if err != nil {
				return nil, err
			}
			fronts = append(fronts, front)
		}
	}
	return fronts, ctx.Err()
}
