package column

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Header has a name for each column.
type Header []Name

// Read reads a header's titles.
func Read(titles []string) Header {
	h := make(Header, len(titles))
	for at, title := range titles {
		h[at] = Parse(title)
	}
	if len(h.withPrefix("values_")) >= 2 {
		h.readOptuna()
	}
	return h
}

func (h Header) withPrefix(prefix string) (columns []int) {
	for at, name := range h {
		if strings.HasPrefix(name.Title, prefix) {
			columns = append(columns, at)
		}
	}
	return columns
}

// readOptuna names the columns of trials_dataframe, which puts a prefix before the user's names.
func (h Header) readOptuna() {
	for _, prefix := range []string{"system_attrs_", "user_attrs_", "datetime_", "duration"} {
		for _, at := range h.withPrefix(prefix) {
			if !h[at].SaysFeasibility() {
				h[at].Role = Remark
			}
		}
	}
	for prefix, role := range map[string]Role{"values_": Objective, "params_": Variable} {
		// Optuna sorts by the alphabet, which puts x10 before x2.
		columns := h.withPrefix(prefix)
		slices.SortStableFunc(columns, func(a, b int) int {
			stemA, numberA := splitNumber(h[a].Title)
			stemB, numberB := splitNumber(h[b].Title)
			if stemA != stemB {
				return a - b
			}
			return numberA - numberB
		})
		for n, at := range columns {
			h[at] = Name{Title: h[at].Title, Role: role, stem: prefix, number: n}
		}
	}
}

// Titles returns the titles of some columns.
func (h Header) Titles(columns []int) []string {
	titles := make([]string, len(columns))
	for i, at := range columns {
		titles[i] = h[at].Title
	}
	return titles
}

// All returns the columns that have one of the roles.
func (h Header) All(roles ...Role) (columns []int) {
	for at, name := range h {
		if name.Is(roles...) {
			columns = append(columns, at)
		}
	}
	return columns
}

// Locate finds the one column of each role that the header has: that with the most
// usual name, and of equals the last. A size under an unusual name must hold numbers,
// unless contents is nil.
func (h Header) Locate(contents []textfile.Content, roles ...Role) map[Role]int {
	found := map[Role]int{}
	for _, at := range h.All(roles...) {
		name := h[at]
		if name.Is(Objectives, Dimension, Population, Evaluations) && name.rank > usualRank && contents != nil && contents[at] < textfile.WholeNumbers {
			continue
		}
		if rival, taken := found[name.Role]; !taken || name.rank <= h[rival].rank {
			found[name.Role] = at
		}
	}
	return found
}

// Series lists the numbered columns of a role by their numbers, which start at 0 or 1.
// The shortest stem is taken: beside x1, var1 may be a variance.
func (h Header) Series(role Role) ([]int, error) {
	byStem := map[string]map[int]int{}
	for at, name := range h {
		if name.Role != role || !name.Numbered() {
			continue
		}
		if byStem[name.stem] == nil {
			byStem[name.stem] = map[int]int{}
		}
		if _, twice := byStem[name.stem][name.number]; twice {
			return nil, fmt.Errorf("column %s is there twice", textfile.Quote(spelling.Fold(name.Title)))
		}
		byStem[name.stem][name.number] = at
	}
	if len(byStem) == 0 {
		return nil, nil
	}
	stem := slices.MinFunc(slices.Collect(maps.Keys(byStem)), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	numbers := slices.Sorted(maps.Keys(byStem[stem]))
	columns := make([]int, len(numbers))
	for i, number := range numbers {
		if expected := min(numbers[0], 1) + i; number != expected && stem == string(role) {
			return nil, fmt.Errorf("the header has no column %s%d", stem, expected)
		}
		columns[i] = byStem[stem][number]
	}
	return columns, nil
}

// Choose returns the columns that --columns names, in its order. Each entry is a title,
// a number from 1, or a range such as 3-5. A number is never a title, as pandas' are.
func (h Header) Choose(wanted []string) (columns []int, err error) {
	taken := make([]bool, len(h))
	for _, entry := range wanted {
		first, last, isRange := parseRange(entry)
		switch {
		case isRange && (first < 1 || last < first || last > len(h)):
			return nil, fmt.Errorf("--columns takes numbers from 1 to %d here, got %s", len(h), textfile.Quote(entry))
		case !isRange:
			if first, err = h.numberOf(entry); err != nil {
				return nil, err
			}
			last = first
		}
		for at := first - 1; at < last; at++ {
			if taken[at] {
				return nil, fmt.Errorf("--columns has column %d twice", at+1)
			}
			columns, taken[at] = append(columns, at), true
		}
	}
	return columns, nil
}

func parseRange(entry string) (first, last int, ok bool) {
	from, to, isRange := strings.Cut(strings.TrimSpace(entry), "-")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	return first, last, errFirst == nil && errLast == nil
}

// numberOf counts from 1.
func (h Header) numberOf(text string) (int, error) {
	var titles []string
	for _, name := range h {
		if name.Title != "" {
			titles = append(titles, name.Title)
		}
	}
	title, found := spelling.Find(strings.TrimSpace(text), titles)
	isIt := func(name Name) bool { return name.Title == title }
	at := slices.IndexFunc(h, isIt)
	switch {
	case titles == nil:
		return 0, fmt.Errorf("there is no header, so --columns takes numbers from 1 to %d, got %s", len(h), textfile.Quote(text))
	case !found:
		return 0, fmt.Errorf("--columns names %s, but the columns are %s", textfile.Quote(text), textfile.QuoteAll(titles))
	case slices.ContainsFunc(h[at+1:], isIt):
		return 0, fmt.Errorf("column %s is there twice; give --columns its number", textfile.Quote(title))
	}
	return at + 1, nil
}

// Named counts the entries of --columns that are titles of the header.
func (h Header) Named(wanted []string) (count int) {
	for _, entry := range wanted {
		if _, err := h.numberOf(entry); err == nil && !textfile.IsNumber(entry) {
			count++
		}
	}
	return count
}

// Request is what the user has said about the columns of files.
type Request struct {
	// Columns are the entries of --columns.
	Columns []string
	// Shared says that they are for several files, so that one may lack them.
	Shared bool
	// Indicators are those that any flag names. A time is an indicator only then.
	Indicators []string
}

// Choose is Header.Choose, but returns nil for a file that has none of the Shared names.
func (r Request) Choose(h Header) ([]int, error) {
	isNumber := func(entry string) bool { _, _, ok := parseRange(entry); return ok }
	if r.Shared && h.Named(r.Columns) == 0 && !slices.ContainsFunc(r.Columns, isNumber) {
		return nil, nil
	}
	return h.Choose(r.Columns)
}

// AsksFor reports whether the user has named an indicator.
func (r Request) AsksFor(title string) bool {
	_, found := spelling.Find(title, r.Indicators)
	return found
}
