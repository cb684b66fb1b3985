package gallery

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/figure"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/replay"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// These keep replays a small part of a report's time.
const (
	mostReplayedVariables = 1000
	// mostCheckedWork is the variables times evaluations up to which a built-in
	// problem's run is replayed to its end, to be checked.
	mostCheckedWork = 200_000
)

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

// replayable reports whether a run is in a store, which has what it takes to repeat it.
func replayable(cell *study.CellRuns, run int) bool {
	_, stored := cell.Origin(run)
	return stored
}

func (p *planner) populations(runs medianRuns) Figure {
	instance := runs.instance
	return Figure{
		Name:    p.name("populations", instance.Label),
		Caption: fmt.Sprintf("The population in decision space over the first generations of %s on %s.", runs.rule, instance.Title),
		Draw: func(ctx context.Context) (*canvas.Canvas, error) {
			f := figure.Populations{Heading: runs.heading, ParetoSet: paretoSet(instance.Problem)}
			if instance.Dimension > 2 {
				f.Note += fmt.Sprintf(" The first 2 of %d variables.", instance.Dimension)
			}
			var failure error
			for _, m := range runs.chosen {
				generations, err := p.firstGenerations(ctx, instance, m)
				if ctx.Err() != nil {
					return nil, ctx.Err()
				}
				if sources.IsDamage(err) {
					return nil, err
				}
				origin, _ := m.cell.Origin(m.run.Number)
				switch failure = err; {
				case err == nil:
					f.Runs = append(f.Runs, figure.Trajectory{Name: m.series.Name, Generations: generations})
				case origin.Sweep == nil || !cell.Algorithm(origin.Sweep.GetVariants()[origin.Ref.GetVariant()]).Own():
					return nil, Unavailable{err}
				case errors.Is(err, replay.ErrDiffers):
					f.Note += fmt.Sprintf(" Left out: %s, which does not repeat itself from its seed.", m.series.Name)
				default:
					f.Note += fmt.Sprintf(" Left out: %s, which needs its program (report --algorithm).", m.series.Name)
				}
			}
			if len(f.Runs) == 0 && failure != nil {
				return nil, Unavailable{failure}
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
	if cell.Problem(instance.Spec).Own() || uint64(instance.Dimension)*instance.Spec.GetEvaluations() > mostCheckedWork {
		err = p.replayer.Start(ctx, m.cell, m.run, keep)
		return generations, err
	}
	err = p.replayer.Whole(ctx, m.cell, m.run, func(search engine.Search) error {
		keep(search)
		return nil
	})
	return generations, err
}
