package pointfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

var (
	// stems are the words that a column's number may follow.
	stems = map[string]Kind{
		"f": Objectives, "obj": Objectives, "objs": Objectives, "objective": Objectives, "objectives": Objectives, "popobj": Objectives,
		"x": Variables, "var": Variables, "vars": Variables, "variable": Variables, "variables": Variables,
		"dec": Variables, "decs": Variables, "popdec": Variables,
		"g": constraints, "con": constraints, "cons": constraints, "constr": constraints, "constraint": constraints, "popcon": constraints,
	}
	// setLabels head a column that would mix several sets into one.
	setLabels = []string{"run", "set", "seed", "generation", "evaluations"}
	// remarkLabels head a column of numbers about a point.
	remarkLabels = []string{"cv", "feasible", "rank", "crowding", "crowdingdistance"}
)

// columnName is a name such as "f2", "obj_2" or "x[2] (mm)", taken apart. The
// kind is empty for other names.
type columnName struct {
	kind   Kind
	stem   string
	number int
}

func splitName(name string) columnName {
	const longest = 100
	at := strings.IndexFunc(name, unicode.IsNumber)
	if at <= 0 || len(name) > longest {
		return columnName{}
	}
	stem, rest := spelling.Fold(strings.TrimRight(name[:at], ".[({")), strings.TrimRight(name[at:], "])}")
	if unit := strings.IndexAny(rest, "(["); unit > 0 {
		rest = strings.TrimRight(rest[:unit], " ])}")
	}
	// MATLAB's "Var1_2" has two numbers.
	number, err := strconv.Atoi(spelling.Fold(strings.ReplaceAll(rest, "_", ".")))
	if err != nil {
		return columnName{}
	}
	return columnName{stems[stem], stem, number}
}

func countNamed(cells []string) (count int) {
	for _, cell := range cells {
		if splitName(cell).kind != "" {
			count++
		}
	}
	return count
}

// defaultNames reports whether the names are those that R and MATLAB give to
// any columns: V1, X1 or Var1 and so on.
func defaultNames(names []string) bool {
	return slices.ContainsFunc([]Kind{"V", "X", "Var"}, func(stem Kind) bool {
		return len(names) > 0 && names[0] == string(stem)+"1" && slices.Equal(names, numberedNames(stem, len(names)))
	})
}

// choice is the columns of a point, in order.
type choice struct {
	columns []int
	// doubt is a note on names that were not taken at their word.
	doubt string
}

// sorting holds a header's columns by what their names say.
type sorting struct {
	// wanted has the columns of the wanted kind, by stem and then by number.
	wanted map[string]map[int]int
	// opposite has variables where objectives are wanted, or the reverse.
	opposite, unnamed, remarks []int
}

func chooseColumns(header []string, columns []textfile.Column, kind Kind) (choice, error) {
	margin := marginOf(columns)
	if header == nil {
		var all []int
		for column := margin; column < len(columns); column++ {
			all = append(all, column)
		}
		return choice{columns: all}, nil
	}
	s, err := sortColumns(header, columns, margin, kind)
	if err != nil {
		return choice{}, err
	}
	var opposite []string
	for _, column := range s.opposite {
		opposite = append(opposite, header[column])
	}
	switch {
	case len(s.wanted) > 0:
		chosen, err := s.inOrder(kind)
		return choice{columns: chosen}, err
	case len(s.unnamed) == 0 && defaultNames(opposite) && opposite[0] == "X1":
		return choice{s.opposite, "X1, X2 and so on are taken for R's default names, and not for variables"}, nil
	case len(s.unnamed) == 0 && defaultNames(opposite):
		return choice{columns: s.opposite}, nil
	case len(opposite) == 0 && len(s.unnamed) > 0:
		return choice{columns: s.unnamed}, nil
	case len(opposite) == 0 && len(s.remarks) > 1:
		return choice{columns: s.remarks}, nil
	}
	return choice{}, fmt.Errorf("the header has no columns %s1, %s2 and so on", kind, kind)
}

func sortColumns(header []string, columns []textfile.Column, margin int, kind Kind) (sorting, error) {
	s := sorting{wanted: map[string]map[int]int{}}
	// IOHprofiler has a row for each evaluation of a run, and calls the first objective raw_y.
	profiled := len(header) > 1 && header[0] == "evaluations" && header[1] == "raw_y"
	for column := margin; column < len(header); column++ {
		name, folded := splitName(header[column]), spelling.Fold(header[column])
		if profiled && column == 1 {
			name = columnName{Objectives, "f", 1}
		}
		content := textfile.Nothing
		if column < len(columns) {
			content = columns[column].Content
		}
		_, twice := s.wanted[name.stem][name.number]
		switch isSet := slices.Contains(setLabels, folded); {
		case isSet && (kind == Variables || profiled):
			// Variables are taken row by row, so their sets do not matter.
		case isSet:
			return s, fmt.Errorf("column %q is not part of a point; remove it, and give each set a file of its own", folded)
		case name.kind == kind && twice:
			return s, fmt.Errorf("column %s is there twice", textfile.Quote(folded))
		case name.kind == kind && column >= len(columns):
			return s, fmt.Errorf("column %s is empty", textfile.Quote(header[column]))
		case name.kind == kind:
			if s.wanted[name.stem] == nil {
				s.wanted[name.stem] = map[int]int{}
			}
			s.wanted[name.stem][name.number] = column
		case content < textfile.WholeNumbers && name.kind == "":
		case name.kind == constraints || slices.Contains(remarkLabels, folded):
			s.remarks = append(s.remarks, column)
		case name.kind != "":
			s.opposite = append(s.opposite, column)
		case len(s.unnamed) > 0 || content != textfile.WholeNumbers || !isRowLabel(header[column], column == margin):
			s.unnamed = append(s.unnamed, column)
		}
	}
	s.opposite = slices.DeleteFunc(s.opposite, func(column int) bool { return column >= len(columns) })
	s.remarks = slices.DeleteFunc(s.remarks, func(column int) bool { return column >= len(columns) })
	return s, nil
}

// isRowLabel is stricter than textfile.IsRowLabel, as a variable may be called X.
func isRowLabel(name string, first bool) bool {
	folded := spelling.Fold(name)
	return first && (folded == "point" || folded == "solution") || textfile.IsRowLabel(name) && (name != "X" || !first)
}

// inOrder lists the columns of one stem by their numbers, which start at 0 or 1.
// The kind's own letter comes first: beside x1, var1 may be a variance.
func (s sorting) inOrder(kind Kind) ([]int, error) {
	stem := slices.MinFunc(slices.Collect(maps.Keys(s.wanted)), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	named := s.wanted[stem]
	numbers := slices.Sorted(maps.Keys(named))
	columns := make([]int, len(numbers))
	for i, number := range numbers {
		if expected := min(numbers[0], 1) + i; number != expected && stem == string(kind) {
			return nil, fmt.Errorf("the header has no column %s%d", stem, expected)
		}
		columns[i] = named[number]
	}
	return columns, nil
}
