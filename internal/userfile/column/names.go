// Package column is the one vocabulary of column names, for files of points, of
// fronts, of traces and of runs. It also reads what a row says of its feasibility.
package column

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// Role is what a column holds, by the name that messages give it.
type Role string

// The roles.
const (
	Unknown Role = ""

	// These say which run a row belongs to.
	Variant     Role = "variant"
	Problem     Role = "problem"
	Run         Role = "run"
	Seed        Role = "seed"
	Set         Role = "set"
	Objectives  Role = "objectives"
	Dimension   Role = "dimension"
	Population  Role = "population"
	Evaluations Role = "evaluations"

	// These say when in the run. A Step may be a whole population, or a few more evaluations.
	Spent      Role = "spent"
	Generation Role = "generation"
	Step       Role = "step"

	// A long table has a row for each indicator of a run, with these two.
	Indicator Role = "indicator"
	Value     Role = "value"

	// These are the parts of a point, by the letter that their numbers follow.
	Objective  Role = "f"
	Variable   Role = "x"
	Constraint Role = "g"

	// These say whether a row counts. Deb's code and jMetal write a violation as a Shortfall, below zero.
	Violation  Role = "violation"
	Shortfall  Role = "shortfall"
	Feasible   Role = "feasible"
	Infeasible Role = "infeasible"
	State      Role = "state"

	// A Remark changes no result.
	Remark Role = "remark"
)

// vocabulary has folded names. Usual and other names are taken at their word. Loose
// ones may mean something else. Of several columns with one role, the earlier name wins.
var vocabulary = map[Role]struct{ usual, other, loose string }{
	Variant:     {"variant algorithm", "", "algorithmname method algo alg optimizer optimiser solver"},
	Problem:     {"problem", "instance", "problemname testproblem prob benchmark function"},
	Run:         {"run", "executionid", "runid runno runnumber trial rep repeat repetition replicate replication"},
	Seed:        {"seed", "", "randomseed"},
	Set:         {"set", "", ""},
	Objectives:  {"objectives m", "", "nobj"},
	Dimension:   {"dimension d", "dimensions variables", "nvar dim"},
	Population:  {"population n", "", "popsize populationsize"},
	Evaluations: {"evaluations", "", "maxfe maxevaluations"},
	Spent:       {"spent", "", ""},
	Generation:  {"generation", "", "gen ngen"},
	Step:        {"", "", "iteration iter epoch step nfe neval nevals evals evaluation"},
	Indicator:   {"indicator indicatorname metric metricname", "", ""},
	Value:       {"value indicatorvalue metricvalue", "", ""},
	Constraint:  {"constraint", "", "con cons constr"},
	Violation:   {"cv violation constraintviolation", "", ""},
	Shortfall:   {"constrviolation overallconstraintviolation", "", ""},
	Feasible:    {"feasible isfeasible feas", "", "feasibility valid isvalid"},
	Infeasible:  {"infeasible isinfeasible", "", ""},
	State:       {"state status trialstatus", "", ""},
	Remark:      {"rank crowding crowdingdistance", "", "number trialindex trialnumber"},
}

// stems are the words that a column's number may follow.
var stems = map[string]Role{
	"f": Objective, "obj": Objective, "objs": Objective, "objective": Objective, "objectives": Objective, "popobj": Objective, "values": Objective,
	"x": Variable, "var": Variable, "vars": Variable, "variable": Variable, "variables": Variable,
	"dec": Variable, "decs": Variable, "popdec": Variable,
	"g": Constraint, "con": Constraint, "cons": Constraint, "constr": Constraint, "constraint": Constraint, "constraints": Constraint, "popcon": Constraint,
}

// The ranks of names. Loose ones go on from looseRank.
const (
	usualRank = iota
	otherRank
	looseRank
)

var words = func() map[string]Name {
	all := map[string]Name{}
	for role, names := range vocabulary {
		for rank, list := range []string{usualRank: names.usual, otherRank: names.other} {
			for word := range strings.FieldsSeq(list) {
				all[word] = Name{Role: role, rank: rank}
			}
		}
		for n, word := range strings.Fields(names.loose) {
			all[word] = Name{Role: role, rank: looseRank + n}
		}
	}
	return all
}()

// Name is a column's title, with what it means.
type Name struct {
	Title string
	Role  Role

	// stem is empty unless the title is numbered, as "f2", "obj_2" and "x[2] (mm)" are.
	stem         string
	number, rank int
	// onlyFlags refuses other numbers than 1 and 0: "constraints_met" may be a count.
	onlyFlags bool
}

// Numbered reports whether the name is one of a series such as f1, f2.
func (n Name) Numbered() bool { return n.stem != "" }

// Loose reports whether the name may mean something else than its role.
func (n Name) Loose() bool { return n.rank >= looseRank }

// Is reports whether the name has one of the roles.
func (n Name) Is(roles ...Role) bool { return slices.Contains(roles, n.Role) }

// SaysFeasibility reports whether the column tells feasible rows from others.
func (n Name) SaysFeasibility() bool {
	return n.Is(Constraint, Violation, Shortfall, Feasible, Infeasible)
}

// Parse reads one title.
func Parse(title string) Name {
	const longest = 100
	if len(title) > longest {
		return Name{Title: title}
	}
	if stem, number := splitNumber(title); stems[stem] != Unknown {
		return Name{Title: title, Role: stems[stem], stem: stem, number: number}
	}
	// R makes a dot of each space.
	folded := spelling.Fold(strings.ReplaceAll(title, ".", " "))
	name, known := words[folded]
	if !known {
		name = Name{Role: hintedRole(folded), rank: looseRank}
		if role := verdictRole(title, name.Role); role != Unknown {
			name.Role, name.onlyFlags = role, true
		}
	}
	name.Title = title
	return name
}

// hintedRole knows names such as "stress_constraint" by a part.
func hintedRole(folded string) Role {
	switch {
	case slices.Contains([]string{"nconstraints", "numconstraints", "numberofconstraints"}, folded):
		return Unknown
	case strings.Contains(folded, "violat"):
		return Violation
	case strings.Contains(folded, "constraint"):
		return Constraint
	case strings.HasSuffix(folded, "infeasible"), strings.HasSuffix(folded, "unfeasible"), strings.HasSuffix(folded, "notfeasible"):
		return Infeasible
	case strings.HasSuffix(strings.TrimSuffix(folded, "?"), "feasible"):
		return Feasible
	}
	return Unknown
}

// verdictRole knows the flags among names that speak of constraints, such as "constraints_ok" and "no_violation".
func verdictRole(title string, hinted Role) Role {
	negated := hasWord(title, "no", "not", "without")
	met := hasWord(title, "ok", "okay", "satisfied", "satisfies", "met", "meets", "fulfilled", "hold", "holds", "pass", "passed", "passes", "valid", "feasible", "respected")
	unmet := hasWord(title, "unsatisfied", "unmet", "infeasible")
	switch {
	case hinted == Violation && (negated && hasWord(title, "violation", "violated") || hasWord(title, "free")):
		return Feasible
	case hinted != Constraint || !met && !unmet:
		return Unknown
	case met != negated:
		return Feasible
	}
	return Infeasible
}

var titleWord = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)

// hasWord finds "ok" in "is_ok" and "isOK", but not in "stroke".
func hasWord(title string, wanted ...string) bool {
	return slices.ContainsFunc(titleWord.FindAllString(title, -1), func(word string) bool { return slices.Contains(wanted, strings.ToLower(word)) })
}

// splitNumber returns an empty stem for a title that is not a word and a number.
func splitNumber(title string) (stem string, number int) {
	at := strings.IndexFunc(title, unicode.IsNumber)
	if at <= 0 {
		return "", 0
	}
	rest := strings.TrimRight(title[at:], "])}")
	if unit := strings.IndexAny(rest, "(["); unit > 0 {
		rest = strings.TrimRight(rest[:unit], " ])}")
	}
	// MATLAB's "Var1_2" has two numbers.
	number, err := strconv.Atoi(spelling.Fold(strings.ReplaceAll(rest, "_", ".")))
	if err != nil {
		return "", 0
	}
	return spelling.Fold(strings.TrimRight(title[:at], ".[({")), number
}

// Titles returns f1, f2 and so on, for the stem "f".
func Titles[Stem ~string](stem Stem, count int) []string {
	titles := make([]string, count)
	for i := range titles {
		titles[i] = string(stem) + strconv.Itoa(i+1)
	}
	return titles
}
