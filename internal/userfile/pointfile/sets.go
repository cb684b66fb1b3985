package pointfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// passedOver is the set of a row from before its run's last generation.
const passedOver = -1

// Mark returns the comment that starts a set, counted from 0, or that goes on with it
// after rows of others. It keeps sets apart in a file with commas, where a gap does not.
func Mark(set int, continued bool) string {
	if continued {
		return fmt.Sprintf("# set %d continued", set+1)
	}
	return fmt.Sprintf("# set %d", set+1)
}

var mark = regexp.MustCompile(`^set (\d+)( continued)?$`)

// findSets returns the set of each row, and counts the sets.
func (r *reader) findSets() ([]int, error) {
	labels, generation, err := r.findLabels()
	if err != nil {
		return nil, err
	}
	sets := make([]int, len(r.matrix.Rows))
	switch {
	case len(labels) > 0:
		sets, r.file.SetCount = r.groupBy(labels...)
		r.file.Labelled = true
		if r.Kind == Objectives {
			r.notef(r.layout.Line, "split into %d sets by %s, in the order of their first rows", r.file.SetCount, textfile.QuoteAll(r.names.Titles(labels)))
		}
	case !r.splitAtComments(sets):
		r.splitAtGaps(sets, generation)
	}
	if generation >= 0 {
		err = r.keepLastGenerations(sets, generation)
	}
	return sets, err
}

// findLabels returns the columns that tell sets apart, and that of the generation or −1.
func (r *reader) findLabels() (labels []int, generation int, err error) {
	generation = -1
	hasGeneration := len(r.names.All(column.Generation)) > 0
	for at, name := range r.names[:len(r.matrix.Columns)] {
		isLabel := name.Is(column.Variant, column.Problem, column.Run, column.Seed, column.Set)
		isClock := name.Is(column.Step) || isCounter(name)
		if !isLabel && !isClock && !name.Is(column.Generation) || isClock && (hasGeneration || r.profiled || r.Columns != nil) || slices.Contains(r.chosen, at) {
			continue
		}
		_, groups := r.groupBy(at)
		perRow, title := groups == len(r.matrix.Rows), textfile.Quote(spelling.Fold(name.Title))
		switch {
		case groups == 1:
		case r.Kind == Variables && (perRow || isClock):
		case r.Kind == Variables:
			labels = append(labels, at)
		case name.Is(column.Problem) && !name.Loose() && !perRow:
			return nil, 0, r.text.Errorf(r.layout.Line, "column %s has several problems; give each a file of its own, or add the columns variant and run", title)
		case r.whole && (name.Loose() || name.Is(column.Variant, column.Problem)):
			// A front may well say where each of its points was found.
		case r.whole:
			return nil, 0, r.text.Errorf(r.layout.Line, "column %s is not part of a point; remove it, and give each set a file of its own", title)
		case perRow && (name.Loose() || r.Columns != nil && isLabel || name.Is(column.Variant, column.Problem)):
		case name.Is(column.Generation):
			generation, r.used = at, append(r.used, at)
		case isClock || perRow:
			return nil, 0, r.text.Errorf(r.layout.Line, "%s", column.MayPool(name))
		default:
			labels = append(labels, at)
		}
	}
	r.used = append(r.used, labels...)
	return labels, generation, nil
}

// groupBy numbers the rows by their cells in some columns, in the order of first appearance.
func (r *reader) groupBy(columns ...int) (groups []int, count int) {
	numbers, cellsOf := map[string]int{}, r.matrix.Cells()
	for _, row := range r.matrix.Rows {
		var key strings.Builder
		cells := cellsOf(row)
		for _, at := range columns {
			if value := row.Values[at]; math.Abs(value) < 1<<53 {
				key.WriteString(strconv.FormatFloat(value, 'g', -1, 64) + "\n")
			} else {
				key.WriteString(strings.ToLower(cells.Cell(at)) + "\n")
			}
		}
		if _, seen := numbers[key.String()]; !seen {
			numbers[key.String()] = len(numbers)
		}
		groups = append(groups, numbers[key.String()])
	}
	return groups, len(numbers)
}

// splitAtGaps does not split where a gap only leads to the next generation.
func (r *reader) splitAtGaps(sets []int, generation int) {
	rows := r.matrix.Rows
	for i := 1; i < len(rows); i++ {
		sets[i] = sets[i-1]
		if rows[i].AfterGap && (generation < 0 || rows[i].Values[generation] < rows[i-1].Values[generation]) {
			sets[i]++
		}
	}
	r.file.SetCount = sets[len(sets)-1] + 1
	r.file.Labelled = generation >= 0
}

// splitAtComments follows the comments that end the MOEA Framework's entries, or start
// those of evaluate. It reports whether the file has any.
func (r *reader) splitAtComments(sets []int) bool {
	if r.matrix.Spaced && !r.layout.hasEntries {
		return false
	}
	rows, next := r.matrix.Rows, 0
	// current is the set that rows join, or −1 if they start a new one.
	current, count, found := -1, 0, false
	assignUpTo := func(line int) {
		for ; next < len(rows) && rows[next].Line < line; next++ {
			if current < 0 {
				current, count = count, count+1
			}
			sets[next] = current
		}
	}
	marked := map[string]int{}
	for comment := range r.text.Comments() {
		assignUpTo(comment.Line)
		match := mark.FindStringSubmatch(comment.Text)
		switch {
		case r.layout.hasEntries && comment.Text == "" && comment.Line > r.layout.Line:
			if current < 0 {
				count++
			}
			current, found = -1, true
		case r.layout.hasEntries || match == nil:
		default:
			if _, seen := marked[match[1]]; !seen || match[2] == "" {
				marked[match[1]], count = count, count+1
			}
			current, found = marked[match[1]], true
		}
	}
	assignUpTo(math.MaxInt)
	r.file.SetCount, r.file.Labelled = count, found && !r.layout.hasEntries
	return found
}

func (r *reader) keepLastGenerations(sets []int, at int) error {
	if err := r.matrix.Check([]int{at}); err != nil {
		return err
	}
	last := slices.Repeat([]float64{math.Inf(-1)}, r.file.SetCount)
	for i, row := range r.matrix.Rows {
		if row.Values[at] < last[sets[i]] {
			return r.text.Errorf(row.Line, "%s", column.FallsBack(r.names[at]))
		}
		last[sets[i]] = row.Values[at]
	}
	earlier := 0
	for i, row := range r.matrix.Rows {
		if row.Values[at] < last[sets[i]] {
			sets[i], earlier = passedOver, earlier+1
		}
	}
	if earlier > 0 {
		r.notef(r.layout.Line, "%s", column.OnlyLast(r.names[at], earlier))
	}
	return nil
}
