package gallery

import (
	"context"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
)

// These keep replays a small part of a report's time.
const (
	mostReplayedVariables = 1000
	// mostCheckedWork is the variables times evaluations up to which a built-in
	// problem's run is replayed to its end, to be checked.
	mostCheckedWork = 200_000
)

// medianRuns is the stored median run of each variant that is shown on an instance.
type medianRuns struct {
	instance study.Instance
	heading  figure.Heading
	// rule says how the runs were chosen.
	rule   string
	chosen []medianRun
}

type medianRun struct {
	series figure.Series
	cell   *study.CellRuns
	run    study.Run
	origin study.Origin
}

// medianRuns goes by the first indicator that a stored run has.
func (p *planner) medianRuns(i int) medianRuns {
	runs := medianRuns{instance: p.Instances[i]}
	for k := 0; k < len(p.Indicators) && len(runs.chosen) == 0; k++ {
		var variants []shownVariant
		variants, runs.heading = p.shown(i, k, mostCurves)
		runs.rule = "the run with the median " + p.Indicators[k].Label
		for _, v := range variants {
			cell := p.Cell(i, v.index)
			run, found := p.MedianRun(cell, k)
			if origin, stored := cell.Origin(run.Number); found && stored {
				v.Name += fmt.Sprintf(", run %d", run.Number)
				runs.chosen = append(runs.chosen, medianRun{v.Series, cell, run, origin})
			}
		}
	}
	return runs
}

func (p *planner) fronts(runs medianRuns) Figure {
	return Figure{
		Name:    p.name("fronts", runs.instance.Label),
		Caption: fmt.Sprintf("Final non-dominated solutions of %s on %s.", runs.rule, runs.instance.Label),
		Draw: func(context.Context) (*canvas.Canvas, error) {
			f := figure.Fronts{Heading: runs.heading, Objectives: runs.instance.Objectives}
			var err error
			if f.Reference, err = p.replayer.Runner.ReferenceFront(runs.instance.Spec); err != nil {
				f.Note += " This program does not have the problem's reference front."
			}
			for _, m := range runs.chosen {
				points, err := m.origin.Objectives(m.run.Number)
				if err != nil {
					return nil, err
				}
				f.Fronts = append(f.Fronts, figure.Front{Series: m.series, Points: engine.NonDominated(points)})
			}
			return f.Draw(), nil
		},
	}
}

// smallestOfEachProblem maps a problem to its instance with the fewest variables,
// of those whose populations can be drawn.
func (p *planner) smallestOfEachProblem(instances []int) map[string]int {
	smallest := map[string]int{}
	for _, i := range instances {
		instance := p.Instances[i]
		if instance.Spec == nil || instance.Dimension < 2 || instance.Dimension > mostReplayedVariables {
			continue
		}
		if other, ok := smallest[instance.Problem]; !ok || instance.Dimension < p.Instances[other].Dimension {
			smallest[instance.Problem] = i
		}
	}
	return smallest
}

// paretoSquares has the least and greatest optimal value of the first two
// variables, for the problems whose Pareto set is a square in them.
var paretoSquares = map[string][2]float64{"mdmp-2d": {2, 6}, "mdmp": {1, 5}}

func paretoSet(problem string) [][]float64 {
	square, ok := paretoSquares[problem]
	if !ok {
		return nil
	}
	low, high := square[0], square[1]
	return [][]float64{{low, low}, {high, low}, {high, high}, {low, high}}
}

func (p *planner) populations(runs medianRuns) Figure {
	instance := runs.instance
	return Figure{
		Name:    p.name("populations", instance.Label),
		Caption: fmt.Sprintf("The population in decision space over the first generations of %s on %s.", runs.rule, instance.Label),
		Draw: func(ctx context.Context) (*canvas.Canvas, error) {
			f := figure.Populations{Heading: runs.heading, ParetoSet: paretoSet(instance.Problem)}
			if instance.Dimension > 2 {
				f.Note += fmt.Sprintf(" The first 2 of %d variables.", instance.Dimension)
			}
			for _, m := range runs.chosen {
				generations, err := p.firstGenerations(ctx, instance, m)
				if ctx.Err() != nil {
					return nil, ctx.Err()
				}
				if err != nil {
					return nil, Unavailable{err}
				}
				f.Runs = append(f.Runs, figure.Trajectory{Name: m.series.Name, Generations: generations})
			}
			return f.Draw(), nil
		},
	}
}

// firstGenerations replays a run, and keeps the first two variables of its first populations.
func (p *planner) firstGenerations(ctx context.Context, instance study.Instance, m medianRun) (generations [][][]float64, err error) {
	keep := func(search engine.Search) (more bool) {
		if len(generations) < figure.Generations && search.Evaluations() <= instance.Evaluations {
			var population [][]float64
			for _, variables := range search.Variables() {
				population = append(population, slices.Clone(variables[:2]))
			}
			generations = append(generations, population)
		}
		return search.Generation() < figure.Generations
	}
	if instance.Spec.GetVersion() != "" || uint64(instance.Dimension)*instance.Spec.GetEvaluations() > mostCheckedWork {
		err = p.replayer.Start(ctx, m.cell, m.run, keep)
		return generations, err
	}
	err = p.replayer.Whole(ctx, m.cell, m.run, func(search engine.Search) error {
		keep(search)
		return nil
	})
	return generations, err
}
