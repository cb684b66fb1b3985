package measure

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Evaluate returns a row of objectives for each row of variables. The length
// of the rows is the problem's dimension.
func (p Problem) Evaluate(ctx context.Context, text textfile.File) (Result, error) {
	file, err := pointfile.Read(text, pointfile.Variables)
	if err != nil {
		return Result{}, err
	}
	problem, err := p.definition.Problem(benchmarks.Size{Objectives: p.objectives, Dimension: file.Width()})
	if err != nil {
		return Result{}, text.Errorf(file.Rows[0].Line, "%w", err)
	}
	result := Result{Notes: file.Notes}
	if note := outsideBounds(file, problem.Shape()); note != "" {
		result.Notes = append(result.Notes, text.Name+":"+note)
	}
	objectives := make([]float64, p.objectives)
	for _, row := range file.Rows {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		if err := problem.Evaluate(row.Values, objectives); err != nil {
			return result, fmt.Errorf("%s:%d: %w", text.Name, row.Line, err)
		}
		if slices.ContainsFunc(objectives, func(f float64) bool { return math.IsNaN(f) || math.IsInf(f, 0) }) {
			return result, text.Errorf(row.Line, "%s is not defined for these variables: it gives %v", p.definition.Name, objectives)
		}
		result.Rows = append(result.Rows, everyDigit(objectives))
	}
	return result, nil
}

// outsideBounds describes the first variable that is, starting with its line.
func outsideBounds(file pointfile.File, shape engine.Shape) string {
	for _, row := range file.Rows {
		for i, x := range row.Values {
			if x < shape.Lower[i] || x > shape.Upper[i] {
				return fmt.Sprintf("%d: variable %d of %d is %g, outside its bounds [%g, %g]",
					row.Line, i+1, len(row.Values), x, shape.Lower[i], shape.Upper[i])
			}
		}
	}
	return ""
}
