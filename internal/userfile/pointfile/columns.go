package pointfile

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

func countNamed(cells []string) (count int) {
	for _, cell := range cells {
		if column.Parse(cell).Numbered() {
			count++
		}
	}
	return count
}

// defaultNames reports whether the names are those that R and MATLAB give to
// any columns: V1, X1 or Var1 and so on.
func defaultNames(names []string) bool {
	return slices.ContainsFunc([]string{"V", "X", "Var"}, func(stem string) bool {
		return len(names) > 0 && names[0] == stem+"1" && slices.Equal(names, column.Titles(stem, len(names)))
	})
}

// chooseColumns names the columns, and settles those of a point.
func (r *reader) chooseColumns() (err error) {
	r.layout, err = r.findLayout()
	r.names = column.Read(r.layout.Cells)
	if r.layout.Cells == nil {
		r.names = make(column.Header, len(r.matrix.Columns))
	}
	// IOHprofiler has a row for each evaluation of a run, and calls the first objective raw_y.
	if r.profiled = len(r.names) > 1 && r.names[0].Title == "evaluations" && r.names[1].Title == "raw_y"; r.profiled {
		r.names[1] = column.Parse("f1")
		r.names[1].Title = "raw_y"
	}
	if r.whole && r.names.Named(r.Columns) < len(r.Columns) || len(r.Columns) == 0 {
		r.Columns = nil
	}
	switch {
	case r.Columns != nil:
		r.chosen, err = r.names.Choose(r.Columns)
	case r.layout.Cells == nil && r.hasBareConstraints():
		r.chosen, r.file.Bare, err = r.columnsFromMargin()[:r.Objectives], true, nil
		for _, at := range r.columnsFromMargin()[r.Objectives:] {
			r.names[at].Role = column.Constraint
		}
	case err != nil:
	case r.layout.Cells == nil:
		r.chosen = r.columnsFromMargin()
	default:
		r.chosen, err = r.columnsByName()
	}
	for _, at := range r.chosen {
		if at >= len(r.matrix.Columns) {
			return fmt.Errorf("column %s is empty", textfile.Quote(r.names[at].Title))
		}
		if r.layout.maximise != nil {
			r.file.Maximise = append(r.file.Maximise, r.layout.maximise[at])
		}
	}
	return err
}

func (r *reader) hasBareConstraints() bool {
	return r.Constraints > 0 && len(r.columnsFromMargin()) == r.Objectives+r.Constraints
}

func (r *reader) columnsFromMargin() (all []int) {
	for at := marginOf(r.matrix.Columns); at < len(r.matrix.Columns); at++ {
		all = append(all, at)
	}
	return all
}

// sorting holds the columns of numbers that are not named as a point's own.
type sorting struct {
	// opposite has variables where objectives are wanted, or the reverse.
	opposite, unnamed, constraints []int
	// A counter or a limit has a loose name, such as "iteration" or "violations", which an objective may have too.
	counters, limits []int
}

func (r *reader) columnsByName() ([]int, error) {
	if numbered, err := r.names.Series(r.Kind); numbered != nil || err != nil {
		return numbered, err
	}
	s := r.sortColumns()
	opposite := r.names.Titles(s.opposite)
	switch {
	case len(s.unnamed) == 0 && defaultNames(opposite):
		if opposite[0] == "X1" {
			r.notef(r.layout.Line, "X1, X2 and so on are taken for R's default names, and not for variables")
		}
		return s.opposite, nil
	case len(opposite) == 0 && len(s.unnamed) > 0:
		return r.unnamedColumns(s)
	case len(opposite) == 0 && len(s.constraints) > 1:
		return s.constraints, nil
	}
	return nil, fmt.Errorf("the header has no columns %s1, %s2 and so on; rename them, or name them with --columns", r.Kind, r.Kind)
}

func (r *reader) unnamedColumns(s sorting) ([]int, error) {
	withLimits := slices.Sorted(slices.Values(slices.Concat(s.unnamed, s.limits)))
	switch {
	case len(withLimits) < 2:
		return slices.Sorted(slices.Values(slices.Concat(withLimits, s.counters))), nil
	case len(s.unnamed) < 2 || r.whole || len(withLimits) == r.Objectives:
		return withLimits, nil
	case len(s.limits) > 0 && r.Objectives == 0 && r.Kind == Objectives:
		return nil, fmt.Errorf("column %s may be an objective or a constraint; name the objectives with --columns", textfile.Quote(r.names[s.limits[0]].Title))
	}
	return s.unnamed, nil
}

func (r *reader) sortColumns() (s sorting) {
	margin := marginOf(r.matrix.Columns)
	for at := margin; at < len(r.matrix.Columns); at++ {
		name, content := r.names[at], r.matrix.Columns[at].Content
		isAside := name.Is(column.Remark, column.Step, column.Generation, column.Run, column.Seed, column.Set) || isCounter(name)
		switch {
		case name.Numbered() && name.Is(column.Constraint):
			s.constraints = append(s.constraints, at)
		case name.Numbered():
			s.opposite = append(s.opposite, at)
		case content < textfile.WholeNumbers, !name.Loose() && (isAside || name.SaysFeasibility()):
		case name.SaysFeasibility():
			s.limits = append(s.limits, at)
		case content == textfile.WholeNumbers && (isAside || name.Is(column.Variant, column.Problem)):
			s.counters = append(s.counters, at)
		case len(s.unnamed) > 0 || content != textfile.WholeNumbers || !isRowLabel(name.Title, at == margin):
			s.unnamed = append(s.unnamed, at)
		}
	}
	return s
}

// isCounter reports whether a column counts evaluations. Beside points, that is no budget.
func isCounter(name column.Name) bool { return name.Is(column.Evaluations) && !name.Loose() }

// isRowLabel is stricter than textfile.IsRowLabel, as a variable may be called X.
func isRowLabel(name string, first bool) bool {
	folded := spelling.Fold(name)
	return first && (folded == "point" || folded == "solution") || textfile.IsRowLabel(name) && (name != "X" || !first)
}
