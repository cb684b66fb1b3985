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

// Evaluate returns a row of objectives, then constraint values, for each row of
// variables. The length of the rows is the problem's dimension. Sets stay apart.
func (p Problem) Evaluate(ctx context.Context, text textfile.File, columns []string) (Result, error) {
	file, err := pointfile.Options{Kind: pointfile.Variables, Columns: columns}.Read(text)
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
	values, evaluate := evaluation(problem)
	marks := setMarks{File: file}
	for i, row := range file.Rows {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		if err := evaluate(row.Values); err != nil {
			return result, fmt.Errorf("%s:%d: %w", text.Name, row.Line, err)
		}
		if slices.ContainsFunc(values, func(f float64) bool { return math.IsNaN(f) || math.IsInf(f, 0) }) {
			return result, text.Errorf(row.Line, "%s is not defined for these variables: it gives %v", p.definition.Name, values)
		}
		result.Rows = append(append(result.Rows, marks.before(i)...), everyDigit(values))
	}
	result.Rows = append(result.Rows, marks.upTo(file.SetCount-1)...)
	return result, nil
}

// setMarks makes the lines between the rows of different sets, so that score splits them as it would the input.
type setMarks struct {
	pointfile.File
	started int
}

func (m *setMarks) before(row int) [][]string {
	switch set := m.SetOf[row]; {
	case row > 0 && set == m.SetOf[row-1]:
		return nil
	case row > 0 && !m.Labelled && !m.Spaced:
		// A gap in a file with commas is left for --blank-lines to decide.
		return [][]string{nil}
	case set < m.started:
		return [][]string{{pointfile.Mark(set, true)}}
	default:
		return m.upTo(set)
	}
}

// upTo starts the sets that have not been, which may be empty.
func (m *setMarks) upTo(set int) (lines [][]string) {
	for ; m.started <= set && m.SetCount > 1 && (m.Labelled || m.Spaced); m.started++ {
		lines = append(lines, []string{pointfile.Mark(m.started, false)})
	}
	return lines
}

// evaluation returns a function that writes the objectives and then the constraints into values.
func evaluation(problem engine.Problem) (values []float64, evaluate func(x []float64) error) {
	objectives := problem.Shape().Objectives
	if constrained, ok := problem.(engine.ConstrainedProblem); ok && constrained.Constraints() > 0 {
		values = make([]float64, objectives+constrained.Constraints())
		return values, func(x []float64) error {
			return constrained.EvaluateConstrained(x, values[:objectives:objectives], values[objectives:])
		}
	}
	values = make([]float64, objectives)
	return values, func(x []float64) error { return problem.Evaluate(x, values) }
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
