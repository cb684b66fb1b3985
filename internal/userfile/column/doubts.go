package column

import (
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Doubts finds the columns that may say which rows count, in a way that a Judge cannot
// know: `failed` and `converged` are opposites, and `h1` may be a constraint or a height.
type Doubts struct {
	header Header
	// named are doubted for their names. The watched have held nothing but flags so far.
	named   []int
	watched []watchedColumn
}

type watchedColumn struct {
	at      int
	yes, no bool
}

var (
	outcomeWords = strings.Fields("fail fails failed failure failures crash crashed timeout aborted diverged converged unconverged " +
		"success successful succeeded ok passed satisfied valid invalid feas feasible feasibility infeasible penalty status exitflag")
	constraintTitle = regexp.MustCompile(`^((c|h|eq|ceq|ieq|ineq)[ _.\[(]?\d+[\])]?|(g|con|cons|constr|cv|eq|ineq)[ _.]\pL.*|g|ceq|maxcv)$`)
)

// MayJudge reports whether a name that is not in the vocabulary sounds like that of an outcome or a constraint.
func (n Name) MayJudge() bool {
	return n.Is(Unknown) && (hasWord(n.Title, outcomeWords...) || constraintTitle.MatchString(strings.ToLower(n.Title)))
}

// NewDoubts looks at the columns with a title, other than those taken.
func NewDoubts(h Header, taken []int) *Doubts {
	d, isTaken := &Doubts{header: h}, make([]bool, len(h))
	for _, at := range taken {
		isTaken[at] = true
	}
	for at, name := range h {
		switch {
		case isTaken[at] || name.Title == "" || textfile.IsRowLabel(name.Title):
		case name.MayJudge():
			d.named = append(d.named, at)
		case name.Is(Unknown), name.Is(Constraint) && !name.Numbered():
			d.watched = append(d.watched, watchedColumn{at: at})
		}
	}
	return d
}

// Settled reports whether no further row can change the Notes.
func (d *Doubts) Settled() bool { return len(d.watched) == 0 }

// See takes in a row.
func (d *Doubts) See(row textfile.Row) {
	kept := d.watched[:0]
	for _, w := range d.watched {
		cell := row.Cell(w.at)
		if set, isFlag := readFlag(cell); isFlag {
			w.yes, w.no = w.yes || set, w.no || !set
		} else if !textfile.IsMissing(cell) {
			continue
		}
		kept = append(kept, w)
	}
	d.watched = kept
}

// readFlag reads a word such as "true", or 1 or 0.
func readFlag(cell string) (set, isFlag bool) {
	if whole, fraction, _ := strings.Cut(strings.Replace(cell, ",", ".", 1), "."); (whole == "0" || whole == "1") && strings.Trim(fraction, "0") == "" {
		return whole == "1", true
	}
	set, isFlag = flags[strings.ToLower(cell)]
	return set, isFlag
}

// Notes names the doubtful columns, with the way on. line is the header's.
func (d *Doubts) Notes(text textfile.File, line int, remedy Remedy) (notes []string) {
	unread := slices.Clone(d.named)
	for _, w := range d.watched {
		switch name := d.header[w.at]; {
		case name.Is(Constraint) && w.yes:
			notes = append(notes, text.Notef(line, `column %s holds only 1 or 0, and as a constraint's value 1 is infeasible; name it "feasible" if 1 means that it is met`, textfile.Quote(name.Title)))
		case w.yes && w.no:
			unread = append(unread, w.at)
		}
	}
	if slices.Sort(unread); len(unread) > 0 {
		notes = append(notes, text.Notef(line, "rows count whatever they have in %s, which may tell of failure or constraints; %s",
			textfile.QuoteAll(d.header.Titles(unread)), remedy))
	}
	return notes
}

// Remedy says how to have a column read.
type Remedy string

// Points are judged by flags and constraints, but whole runs only by flags.
const (
	ByFlag             Remedy = `to go by a flag, name it "feasible" or "infeasible"`
	ByFlagOrConstraint Remedy = ByFlag + `, and name constraints that must be at most 0 "g1", "g2" and so on`
)
