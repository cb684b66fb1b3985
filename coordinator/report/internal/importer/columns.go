package importer

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Unnamed is the indicator of a table that does not say what it holds.
const Unnamed = "value"

// chooseValues leaves in header.others the columns of values, and notes the rest.
func (r *reader) chooseValues() error {
	line := r.table.Header.Line
	chosen, err := r.options.Choose(r.header.names)
	if err != nil {
		return r.table.Errorf(line, "%w", err)
	}
	if r.Chosen = chosen != nil; r.Chosen {
		return r.takeChosen(chosen)
	}
	var columns []int
	advice := ""
	for _, at := range r.header.others {
		title, content := r.table.Header.Cells[at], r.header.contents[at]
		name, ours := indicatorName(title)
		switch {
		case title == "" && content == textfile.Nothing:
		case r.header.holdsRowNumbers(title, at):
			r.notef(line, "column %d holds row numbers, and is left out", at+1)
		case title == "":
			r.notef(line, "column %d has no name, and is left out", at+1)
		case r.header.names[at].Is(column.Feasible, column.Infeasible) && !r.options.AsksFor(title):
			// The judge reads it.
		case r.header.has(column.Value):
			r.notef(line, "column %s is left out, since the values are in %s", textfile.Quote(title), textfile.Quote(r.title(column.Value)))
		case isTime(name) && !r.options.AsksFor(title):
			advice = "; --indicators " + name + " takes the time for one"
			r.notef(line, "column %s is a time, and is left out unless --indicators names it", textfile.Quote(title))
		case !ours && content < textfile.WholeNumbers:
			r.notef(line, "column %s is not an indicator, and is left out", textfile.Quote(title))
		default:
			columns = append(columns, at)
		}
	}
	if r.header.has(column.Value) {
		columns = []int{r.header.columns[column.Value]}
	}
	if len(columns) == 0 {
		return r.table.Errorf(line, "the header has no column of indicator values, such as igd_plus%s", advice)
	}
	r.header.others, r.numbers = columns, r.table.Numbers(columns)
	return nil
}

// takeChosen takes the columns that --columns names for those of values.
func (r *reader) takeChosen(columns []int) error {
	for _, at := range columns {
		name := r.header.names[at]
		if r.header.has(column.Value) != name.Is(column.Value) || !name.Is(column.Value) && !slices.Contains(r.header.others, at) {
			return r.table.Errorf(r.table.Header.Line, "--columns names %s, which is not a column of values here", textfile.Quote(name.Title))
		}
	}
	r.header.others, r.numbers = columns, r.table.Numbers(columns)
	return nil
}

// newJudge reads flags alone. Beside final values, a violation may be a whole population's mean.
func (r *reader) newJudge() *column.Judge {
	return column.NewJudge(r.header.names, slices.Concat(r.header.others, r.header.names.All(column.Constraint, column.Violation, column.Shortfall)))
}

// noteDoubts is for chosen columns. Otherwise each column is an indicator, or has its own note.
func (r *reader) noteDoubts() {
	if !r.Chosen {
		return
	}
	doubts := column.NewDoubts(r.header.names, slices.Concat(r.header.others, r.header.names.All(column.Constraint)))
	for row, err := range r.table.Rows() {
		if err != nil || doubts.Settled() {
			break
		}
		doubts.See(row)
	}
	r.Notes = append(r.Notes, doubts.Notes(r.table.File, r.table.Header.Line, column.ByFlag)...)
}

func isTime(name string) bool { return name == "time" || name == "runtime" }

func (r *reader) title(of column.Role) string { return r.table.Header.Cells[r.header.columns[of]] }

// nameIndicators takes each column of values for an indicator.
func (r *reader) nameIndicators() error {
	for _, at := range r.header.others {
		name, _ := indicatorName(r.table.Header.Cells[at])
		if slices.Contains(r.Indicators, name) {
			return r.table.Errorf(r.table.Header.Line, "two columns hold %s", textfile.Quote(name))
		}
		if _, err := r.indicatorIndex(name, r.table.Header.Line); err != nil {
			return err
		}
	}
	return nil
}

// nameVariants takes each column of values for a variant.
func (r *reader) nameVariants() error {
	line := r.table.Header.Line
	for _, at := range r.header.others {
		name, err := r.spell(column.Variant, r.table.Header.Cells[at], line)
		if err != nil {
			return r.table.Errorf(line, "column %d: %w", at+1, err)
		}
		if slices.Contains(r.variants, name) {
			return r.table.Errorf(line, "two columns hold %s", textfile.Quote(name))
		}
		r.variants = append(r.variants, name)
	}
	r.notef(line, "no column names the variant, so the columns %s are taken for variants", textfile.QuoteAll(r.variants))
	if r.header.has(column.Indicator) {
		return nil
	}
	if r.onlyIndicator = r.indicatorInName(); r.onlyIndicator != "" {
		r.notef(line, "the values are taken to be %s, from the file's name", r.onlyIndicator)
		return nil
	}
	r.onlyIndicator = Unnamed
	r.notef(line, `the table does not name its indicator, so it is called "value" and is minimised, unless --maximise names it; `+
		`a column "indicator" or a file name such as igd.csv names it`)
	return nil
}

// numberRunsBySeed serves a file whose runs have seeds and no numbers. Seeds that
// are small enough are the numbers, so that runs pair up across files.
func (r *reader) numberRunsBySeed() {
	at := r.header.columns[column.Seed]
	r.notef(r.table.Header.Line, "no column numbers the runs, so they are told apart by %s", textfile.Quote(r.title(column.Seed)))
	numbers, small := map[string]int{}, true
	for row, err := range r.table.Rows() {
		if err != nil {
			break
		}
		seed := row.Cell(at)
		value, ok := r.numbers.Whole(seed)
		small = small && ok && value < math.MaxInt32
		numbers[seed] = cmp.Or(numbers[seed], len(numbers)+1)
	}
	if !small {
		r.runsBySeed = numbers
	}
	r.header.columns[column.Run] = at
}

// keepHashedNames tells a name that starts with # from a row that was commented
// out. "#1" is a name, and so is any in our own runs.csv, unless other rows have
// the same without the mark.
func (r *reader) keepHashedNames() {
	startsWith := func(of column.Role) bool { return r.header.has(of) && r.header.columns[of] == 0 }
	text := r.table.Text
	if !startsWith(column.Variant) && !startsWith(column.Problem) || !strings.Contains(text, "\n#") && !strings.Contains(text, "\n%") && !strings.Contains(text, "\n//") {
		return
	}
	names := map[string]bool{}
	for row, err := range r.table.Rows() {
		if err == nil {
			names[strings.ToLower(row.Cells[0])] = true
		}
	}
	run := r.header.columns[column.Seed]
	if r.header.has(column.Run) {
		run = r.header.columns[column.Run]
	}
	r.table.IsData = func(row textfile.Row) bool {
		rest := strings.TrimLeft(row.Cells[0], "#%/")
		_, notNumbered := strconv.Atoi(rest)
		isName := (notNumbered == nil || r.Layout == Paretogrid) && !strings.HasPrefix(rest, " ") && !names[strings.ToLower(rest)]
		if isName = isName && textfile.IsNumber(row.Cell(run)); isName {
			r.hashedNameLine = cmp.Or(r.hashedNameLine, row.Line)
		}
		return isName
	}
}

func (h header) holdsRowNumbers(title string, at int) bool {
	return textfile.IsRowLabel(title) && h.contents[at] == textfile.WholeNumbers
}
