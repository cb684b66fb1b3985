package importer

import (
	"cmp"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// unnamedIndicator is the indicator of a table that does not say what it holds.
const unnamedIndicator = "value"

// chooseValues leaves in header.others the columns of values, and notes the rest.
func (r *reader) chooseValues() error {
	line := r.table.Header.Line
	var columns []int
	for _, column := range r.header.others {
		title, content := r.table.Header.Cells[column], r.header.contents[column]
		name, ours := indicatorName(title)
		switch {
		case title == "" && content == textfile.Nothing:
		case r.header.holdsRowNumbers(title, column):
			r.notef(line, "column %d holds row numbers, and is left out", column+1)
		case title == "":
			r.notef(line, "column %d has no name, and is left out", column+1)
		case r.header.has(valueRole):
			r.notef(line, "column %s is left out, since the values are in %s", textfile.Quote(title), textfile.Quote(r.title(valueRole)))
		case isTime(name) || !ours && content < textfile.WholeNumbers:
			r.notef(line, "column %s is not an indicator, and is left out", textfile.Quote(title))
		default:
			columns = append(columns, column)
		}
	}
	if r.header.has(valueRole) {
		columns = []int{r.header.columns[valueRole]}
	}
	if len(columns) == 0 {
		return r.table.Errorf(line, "the header has no column of indicator values, such as igd_plus")
	}
	r.header.others, r.numbers = columns, r.table.Numbers(columns)
	return nil
}

func isTime(name string) bool { return name == "time" || name == "runtime" }

func (r *reader) title(of role) string { return r.table.Header.Cells[r.header.columns[of]] }

// nameIndicators takes each column of values for an indicator.
func (r *reader) nameIndicators() error {
	for _, column := range r.header.others {
		name, _ := indicatorName(r.table.Header.Cells[column])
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
	for _, column := range r.header.others {
		name, err := r.spell(variantRole, r.table.Header.Cells[column], line)
		if err != nil {
			return r.table.Errorf(line, "column %d: %w", column+1, err)
		}
		if slices.Contains(r.variants, name) {
			return r.table.Errorf(line, "two columns hold %s", textfile.Quote(name))
		}
		r.variants = append(r.variants, name)
	}
	r.notef(line, "no column names the variant, so the columns %s are taken for variants", textfile.QuoteAll(r.variants))
	if r.header.has(indicatorRole) {
		return nil
	}
	stem, _, _ := strings.Cut(path.Base(filepath.ToSlash(r.Name)), ".")
	if _, known := indicator.Lookup(stem); known && !isTime(strings.ToLower(stem)) && stem != unnamedIndicator {
		r.onlyIndicator, _ = indicatorName(stem)
		r.notef(line, "the values are taken to be %s, from the file's name", r.onlyIndicator)
		return nil
	}
	r.onlyIndicator = unnamedIndicator
	r.notef(line, `the table does not name its indicator, so it is called "value" and is minimised, unless --maximise names it; `+
		`a column "indicator" or a file name such as igd.csv names it`)
	return nil
}

// numberRunsBySeed serves a file whose runs have seeds and no numbers. Seeds that
// are small enough are the numbers, so that runs pair up across files.
func (r *reader) numberRunsBySeed() {
	column := r.header.columns[seedRole]
	r.notef(r.table.Header.Line, "no column numbers the runs, so they are told apart by %s", textfile.Quote(r.title(seedRole)))
	numbers, small := map[string]int{}, true
	for row, err := range r.table.Rows() {
		if err != nil {
			break
		}
		seed := row.Cell(column)
		value, ok := r.numbers.Whole(seed)
		small = small && ok && value < math.MaxInt32
		numbers[seed] = cmp.Or(numbers[seed], len(numbers)+1)
	}
	if !small {
		r.runsBySeed = numbers
	}
	r.header.columns[runRole] = column
}

// keepHashedNames tells a name that starts with # from a row that was commented
// out. "#1" is a name, and so is any in our own runs.csv, unless other rows have
// the same without the mark.
func (r *reader) keepHashedNames() {
	startsWith := func(of role) bool { return r.header.has(of) && r.header.columns[of] == 0 }
	text := r.table.Text
	if !startsWith(variantRole) && !startsWith(problemRole) || !strings.Contains(text, "\n#") && !strings.Contains(text, "\n%") && !strings.Contains(text, "\n//") {
		return
	}
	names := map[string]bool{}
	for row, err := range r.table.Rows() {
		if err == nil {
			names[strings.ToLower(row.Cells[0])] = true
		}
	}
	run := r.header.columns[seedRole]
	if r.header.has(runRole) {
		run = r.header.columns[runRole]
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

func (h header) holdsRowNumbers(title string, column int) bool {
	return textfile.IsRowLabel(title) && h.contents[column] == textfile.WholeNumbers
}
