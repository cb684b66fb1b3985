package column

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Standing says whether a row counts. Each outranks those before it.
type Standing int

// The standings.
const (
	Counts Standing = iota
	IsInfeasible
	HasFailed
)

// Judge reads the feasibility of one file's rows.
type Judge struct {
	// Columns decide on feasibility.
	Columns []int
	// Tolerance is the greatest violation that is taken for rounding.
	Tolerance float64
	// Met has the tests of constraints that do not simply hold up to zero, by column.
	Met map[int]func(value float64) bool

	header Header
	states []int
	// tiers hold the Columns, those that are believed most first.
	tiers [][]int
	// firstBy is the column that first showed a row to be infeasible, counted from 1.
	firstBy int
	// negativeLine is the first with a violation below zero.
	negativeLine int
	// blankLine is the first that counts for want of any value in the Columns.
	blankLine int
	// counted has the first state that counts in each column of states. mixed says where another came.
	counted map[int]string
	mixed   struct {
		line, at int
		state    string
	}
}

// NewJudge reads any column but those taken. A flag is believed before a violation, and that
// before the constraints, since it has the tolerance and the signs of the tool that wrote it.
func NewJudge(h Header, taken []int) *Judge {
	free := slices.Clone(h)
	for _, at := range taken {
		free[at].Role = Unknown
	}
	j := &Judge{header: h, states: free.All(State), counted: map[int]string{}}
	for _, roles := range [][]Role{{Feasible, Infeasible}, {Violation, Shortfall}, {Constraint}} {
		j.tiers = append(j.tiers, free.All(roles...))
	}
	j.Columns = slices.Concat(j.tiers...)
	return j
}

// Idle reports whether the file says nothing of feasibility or failure.
func (j *Judge) Idle() bool { return len(j.Columns)+len(j.states) == 0 }

var states = map[string]Standing{
	"fail": HasFailed, "failed": HasFailed, "failure": HasFailed, "error": HasFailed, "crashed": HasFailed, "pruned": HasFailed,
	"running": HasFailed, "waiting": HasFailed, "abandoned": HasFailed, "infeasible": IsInfeasible,
	"timeout": HasFailed, "timed out": HasFailed, "timed_out": HasFailed, "killed": HasFailed, "aborted": HasFailed, "cancelled": HasFailed, "canceled": HasFailed, "diverged": HasFailed,
}

// Of judges a row. Its error names the column, but not the line.
func (j *Judge) Of(row textfile.Row, numbers textfile.Numbers) (standing Standing, err error) {
	for _, at := range j.states {
		state := strings.TrimPrefix(strings.ToLower(row.Cell(at)), "trialstate.")
		if standing = max(standing, states[state]); standing == IsInfeasible {
			j.firstBy = cmp.Or(j.firstBy, at+1)
		}
		if states[state] == Counts && state != "" {
			j.countState(row.Line, at, state)
		}
	}
	settled, blank := standing != Counts, standing == Counts && len(j.tiers[0]) > 0
	for tier := 0; tier < len(j.tiers) && !settled; tier++ {
		for _, at := range j.tiers[tier] {
			// A problem without constraints leaves the cell empty in a file that it shares.
			if cell := row.Cell(at); textfile.IsMissing(cell) && !strings.EqualFold(cell, "nan") {
				continue
			}
			blank = false
			met, err := j.meets(at, row, numbers)
			if err != nil {
				return 0, fmt.Errorf("column %s: %w; rename the column if it does not say which rows are feasible", j.title(at), err)
			}
			if !met {
				j.firstBy = cmp.Or(j.firstBy, at+1)
				return IsInfeasible, nil
			}
			// A name that may mean something else overrules nothing.
			settled = settled || !j.header[at].Loose()
		}
	}
	if blank {
		j.blankLine = cmp.Or(j.blankLine, row.Line)
	}
	return standing, nil
}

// BlankNotes tells of rows whose flag is empty. It is for files of one problem, where that has no plain reason.
func (j *Judge) BlankNotes(text textfile.File) []string {
	if j.blankLine == 0 {
		return nil
	}
	return []string{text.Notef(j.blankLine, "rows with no value in column %s are taken as feasible; fill it in for those that are not", j.title(j.tiers[0][0]))}
}

// countState watches for a second state that counts, since one of the two may be a failure by another name.
func (j *Judge) countState(line, at int, state string) {
	if first, seen := j.counted[at]; !seen {
		j.counted[at] = strings.Clone(state)
	} else if state != first && j.mixed.line == 0 {
		j.mixed.line, j.mixed.at, j.mixed.state = line, at, strings.Clone(state)
	}
}

// flags has the words of programs, and of spreadsheets in several languages.
var flags = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "wahr": true, "vrai": true, "verdadero": true, "vero": true,
	"false": false, "f": false, "no": false, "n": false, "falsch": false, "faux": false, "falso": false,
	"feasible": true, "infeasible": false,
}

func (j *Judge) meets(at int, row textfile.Row, numbers textfile.Numbers) (bool, error) {
	name, cell := j.header[at], row.Cell(at)
	cells := []string{cell}
	if list := strings.Trim(cell, "[]()"); list != cell && (cell[0] == '[' || strings.Contains(cell, ",")) {
		// Optuna has all constraints in one cell, and pymoo's values are arrays of one. "(1)" is an accountant's −1.
		cells, numbers = strings.Fields(strings.ReplaceAll(list, ",", " ")), textfile.Numbers{}
	}
	for _, cell := range cells {
		if set, isFlag := flags[strings.ToLower(cell)]; isFlag && !name.Is(Constraint) {
			return set == name.Is(Feasible), nil
		} else if strings.EqualFold(cell, "nan") {
			return false, nil
		}
		value, err := numbers.ParseInfinite(cell)
		if err != nil {
			return false, err
		}
		if name.onlyFlags && value != 0 && value != 1 {
			return false, fmt.Errorf("expected true, false, 1 or 0, got %s", textfile.Quote(cell))
		}
		if name.Is(Violation) && value < -j.Tolerance {
			j.negativeLine = cmp.Or(j.negativeLine, row.Line)
		}
		if !j.allows(at, value) {
			return false, nil
		}
	}
	return true, nil
}

func (j *Judge) allows(at int, value float64) bool {
	switch name := j.header[at]; {
	case j.Met[at] != nil:
		return j.Met[at](value)
	case name.Is(Feasible):
		return value > 0
	case name.Is(Shortfall):
		return math.Abs(value) <= j.Tolerance
	}
	return value <= j.Tolerance
}

func (j *Judge) title(at int) string {
	if title := j.header[at].Title; title != "" {
		return textfile.Quote(title)
	}
	return strconv.Itoa(at + 1)
}

// Failed reports whether a row's objectives are those of a failed evaluation: one is
// infinite or marked as missing, or all are empty. One empty cell is more likely a slip.
func Failed(row textfile.Row, objectives []int) bool {
	empty := 0
	for _, at := range objectives {
		cell := row.Cell(at)
		value, err := strconv.ParseFloat(cell, 64)
		if cell == "" {
			empty++
		} else if textfile.IsMissing(cell) || err == nil && (math.IsInf(value, 0) || math.IsNaN(value)) {
			return true
		}
	}
	return empty == len(objectives)
}

// Tally counts rows by their standing.
type Tally [HasFailed + 1]struct{ rows, firstLine int }

// Add counts a row.
func (t *Tally) Add(standing Standing, line int) {
	t[standing].rows++
	t[standing].firstLine = cmp.Or(t[standing].firstLine, line)
}

// Fail takes all rows so far for failed ones, from a line on.
func (t *Tally) Fail(line int) {
	failed := t[HasFailed]
	failed.rows += t[Counts].rows + t[IsInfeasible].rows
	failed.firstLine = cmp.Or(failed.firstLine, line)
	*t = Tally{HasFailed: failed}
}

// Merge adds another tally.
func (t *Tally) Merge(other Tally) {
	for standing, count := range other {
		t[standing].rows += count.rows
		t[standing].firstLine = cmp.Or(t[standing].firstLine, count.firstLine)
	}
}

// Notes says which rows do not count, and why.
func (j *Judge) Notes(text textfile.File, tally Tally) (notes []string) {
	all := tally[Counts].rows + tally[IsInfeasible].rows + tally[HasFailed].rows
	if count := tally[IsInfeasible]; count.rows > 0 {
		notes = append(notes, text.Notef(count.firstLine, "rows that are infeasible, as by column %s, are left out (such rows: %d of %d)", j.title(j.firstBy-1), count.rows, all))
	}
	if count := tally[HasFailed]; count.rows > 0 {
		notes = append(notes, text.Notef(count.firstLine, "this row has failed or has no finite objectives, and is left out (such rows: %d of %d)", count.rows, all))
	}
	if m := j.mixed; m.line > 0 {
		notes = append(notes, text.Notef(m.line, `rows count whether column %s has %s or %s; write "failed" in those that should not`,
			j.title(m.at), textfile.Quote(j.counted[m.at]), textfile.Quote(m.state)))
	}
	if j.negativeLine > 0 {
		notes = append(notes, text.Notef(j.negativeLine, `a violation below zero is taken as feasible; name the column "constr_violation" if only zero is`))
	}
	return notes
}
