package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// PooledFront is the Options.Front that scores runs against each other.
const PooledFront = "pooled"

// referenceFront is what an instance is rescored against. Pooled points may be none.
type referenceFront struct {
	points [][]float64
	// extent maps the front to the unit cube.
	extent hypervolume.Config
}

// chooseFront settles an instance's front, and records the choice in the instance.
func (s *Scored) chooseFront(ctx context.Context, i int, cells []*CellRuns) (front referenceFront, err error) {
	instance := &s.Instances[i]
	switch s.Options.Front {
	case PooledFront:
	case "":
		if front.points, err = s.ownFront(*instance); err != nil {
			return front, badinput.Errorf("%s cannot be scored against its own front: %v; use the program that ran it, or give --front FILE or --front %s",
				instance.Label, err, PooledFront)
		}
	default:
		front.points = ours.WithoutDominated(instance.InUserSign(s.GivenFront))
		instance.front, instance.FrontFile = front.points, textfile.Name(filepath.Base(s.Options.Front))
	}
	if len(front.points) > 0 {
		front.extent = hypervolume.ForFront(front.points)
	} else {
		front, err = pool(ctx, cells)
		instance.front, instance.Pooled = front.points, true
	}
	instance.FrontSize = len(front.points)
	return front, err
}

// ownFront returns the problem's front, or nil. An imported problem has that of its namesake.
func (s *Selection) ownFront(instance Instance) ([][]float64, error) {
	if instance.Spec != nil && instance.Spec.GetFrontSize() == 0 {
		return nil, nil
	}
	if instance.Spec != nil {
		return s.runner.ReferenceFront(instance.Spec)
	}
	for _, problem := range s.Options.Catalog.Problems() {
		// Parameters leave the front as it is.
		if problemKey(problem.Name) != problemKey(display.PlainProblem(instance.Problem)) || instance.Objectives > mostObjectives {
			continue
		}
		size := benchmarks.Size{Objectives: cmp.Or(instance.Objectives, problem.Objectives), Dimension: instance.Dimension}
		if problem.SizedFront == nil || size.Dimension == 0 {
			size.Dimension = problem.Dimension(size.Objectives)
		}
		if problem.Validate(size) == nil && !slices.Contains(problem.Maximise, true) {
			return problem.ReferenceFront(size), nil
		}
	}
	return nil, nil
}

// mostObjectives is the limit of a sweep.
const mostObjectives = 50

// readFrontFile reads Options.Front, if that is a file.
func (s *Scored) readFrontFile() error {
	path := s.Options.Front
	if path == "" || path == PooledFront {
		return nil
	}
	_, missing := os.Stat(path)
	if nearest, near := spelling.Nearest(path, []string{PooledFront}); near && errors.Is(missing, os.ErrNotExist) {
		return badinput.Errorf("there is no file %s; did you mean --front %s?", textfile.Quote(path), nearest)
	}
	text, err := s.Options.Files.Open(path)
	if err != nil {
		return err
	}
	file, err := pointfile.Read(text, pointfile.Objectives, s.Options.Columns...)
	if err != nil {
		return err
	}
	for _, instance := range s.Instances {
		if first := s.Instances[0]; problemKey(instance.Problem) != problemKey(first.Problem) {
			return badinput.Errorf("the front in %s cannot be that of both %s and %s; choose one with --problems", text.Name, first.Problem, instance.Problem)
		}
		if instance.Objectives != 0 && instance.Objectives != file.Width() {
			return badinput.Errorf("the front in %s has %d objectives, but %s has %d", text.Name, file.Width(), instance.Label, instance.Objectives)
		}
	}
	var order []int
	if len(s.Instances) > 0 {
		order, err = s.Instances[0].orderOf(text.Name, file.Titles, &file.Notes)
	}
	s.GivenFront, s.FrontNotes = column.Reordered(file.Points(), order), file.Notes
	return err
}

// pool returns the non-dominated points of all final populations, in an order that
// does not depend on the runs'. It holds little more than those.
func pool(ctx context.Context, cells []*CellRuns) (referenceFront, error) {
	const leastBatch = 4096
	var pooled, corners [][]float64
	filtered := 0
	for _, cell := range cells {
		for _, run := range cell.Runs {
			if run.Front == nil {
				continue
			}
			points, err := cell.Front(run.Number)
			if err != nil || ctx.Err() != nil {
				return referenceFront{}, fmt.Errorf("pooling the runs: %w", cmp.Or(err, ctx.Err()))
			}
			corners = boundingCorners(append(corners, points...))
			for _, point := range points {
				pooled = append(pooled, slices.Clone(point))
			}
			if len(pooled) > 2*filtered+leastBatch {
				pooled = engine.NonDominated(pooled)
				filtered = len(pooled)
			}
		}
	}
	if pooled = engine.NonDominated(pooled); len(pooled) == 0 {
		return referenceFront{}, nil
	}
	slices.SortFunc(pooled, slices.Compare)
	extent, own := hypervolume.ForFront(pooled), boundingCorners(pooled)
	for m := range own[0] {
		// Where the front is flat, the runs' range keeps values free of the objective's unit.
		if own[0][m] == own[1][m] && corners[1][m] > own[1][m] {
			extent.Nadir[m] = corners[1][m]
		}
	}
	return referenceFront{pooled, extent}, nil
}

// boundingCorners returns the least and the greatest value of each objective, as two points.
func boundingCorners(points [][]float64) [][]float64 {
	if len(points) == 0 {
		return nil
	}
	least, most := slices.Clone(points[0]), slices.Clone(points[0])
	for _, point := range points {
		for m, value := range point {
			least[m], most[m] = min(least[m], value), max(most[m], value)
		}
	}
	return [][]float64{least, most}
}

// normalised maps points so that the front spans the unit cube.
func (f referenceFront) normalised(points [][]float64) [][]float64 {
	// Further out, a distance might not fit a number, and would pass for infeasible.
	const farthest = 1e150
	result := make([][]float64, len(points))
	for n, point := range points {
		result[n] = make([]float64, len(point))
		for m, value := range point {
			result[n][m] = math.Min((value-f.extent.Ideal[m])/(f.extent.Nadir[m]-f.extent.Ideal[m]), farthest)
		}
	}
	return result
}
