package benchmarks

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/paretogrid/paretogrid/engine"
)

// checkTable compares the rows under a header in the manual with those that rewrite makes of them.
func checkTable(t *testing.T, file, header string, rewrite func(rows []string) []string) {
	t.Helper()
	path := "../docs/" + file
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
	at := slices.Index(lines, header)
	if at < 0 {
		t.Fatalf("%s has no table %s", path, header)
	}
	first := at + 2
	end := first + slices.Index(lines[first:], "")
	switch want := rewrite(slices.Clone(lines[first:end])); {
	case slices.Equal(lines[first:end], want):
	case !*update:
		t.Errorf("%s: run go generate ./benchmarks, since the table %s should have the rows\n%s", path, header, strings.Join(want, "\n"))
	default:
		if err := os.WriteFile(path, []byte(strings.Join(slices.Replace(lines, first, end, want...), "\n")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |" }

// formula writes a problem's count as the number of objectives decides it.
func formula(d Definition, count func(objectives int) int) string {
	usual := count(d.Objectives)
	follows := func(rule func(objectives int) int) bool {
		return !slices.ContainsFunc(objectiveCounts(d, 2, 4, 7, 20), func(m int) bool { return count(m) != rule(m) })
	}
	switch more := usual - d.Objectives; {
	case !d.Scalable || follows(func(int) int { return usual }):
		return strconv.Itoa(usual)
	case follows(func(m int) int { return m }):
		return "M"
	case more > 0 && follows(func(m int) int { return m + more }):
		return fmt.Sprintf("M + %d", more)
	case follows(func(m int) int { return m * usual / d.Objectives }):
		return fmt.Sprintf("%d M", usual/d.Objectives)
	}
	return fmt.Sprintf("%d where M = %d", usual, d.Objectives)
}

// groupProblems returns each description once, with the names of the problems that have it. It leaves out the empty one.
func groupProblems(describe func(Definition) string) (descriptions []string, names map[string][]string) {
	names = map[string][]string{}
	for _, d := range builtIn() {
		if text := describe(d); text != "" {
			if names[text] == nil {
				descriptions = append(descriptions, text)
			}
			names[text] = append(names[text], d.Name)
		}
	}
	return descriptions, names
}

// nameList writes three or more names in a row as a range.
func nameList(names []string) string {
	next := func(name string) string {
		stem := strings.TrimRight(name, "0123456789")
		number, _ := strconv.Atoi(name[len(stem):])
		return stem + strconv.Itoa(number+1)
	}
	var items []string
	for i := 0; i < len(names); i++ {
		last := i
		for last+1 < len(names) && names[last+1] == next(names[last]) {
			last++
		}
		item := "`" + names[i] + "`"
		if last-i >= 2 {
			item, i = item+" to `"+names[last]+"`", last
		}
		items = append(items, item)
	}
	return strings.Join(items, ", ")
}

func TestManualHasEveryProblem(t *testing.T) {
	checkTable(t, "problems.md", "| Problems | Source | Default M | Default d | Least d |", func([]string) (rows []string) {
		descriptions, names := groupProblems(func(d Definition) string {
			objectives := strconv.Itoa(d.Objectives)
			if !d.Scalable {
				objectives += ", fixed"
			} else if slices.Contains(fromThree, d.Name) {
				objectives += "; from 3"
			}
			least := formula(d, func(m int) int {
				dimension := 1
				for d.Validate(Size{m, dimension}) != nil {
					dimension++
				}
				return dimension
			})
			return strings.Join([]string{d.Family + " (" + d.Citation + ")", objectives, formula(d, d.Dimension), least}, " | ")
		})
		for _, text := range descriptions {
			rows = append(rows, tableRow(nameList(names[text]), text))
		}
		return rows
	})
	checkTable(t, "problems.md", "| Constraints | Problems |", func([]string) (rows []string) {
		counts, names := groupProblems(func(d Definition) string {
			if d.Constraints == nil {
				return ""
			}
			if d.Name == "maf9" {
				return "1 from M = 5"
			}
			return formula(d, d.Constraints)
		})
		for _, count := range counts {
			rows = append(rows, tableRow(count, nameList(names[count])))
		}
		return rows
	})
}

// withRow adds a row, unless one starts with the same key cells. That one must have the
// same values in the checked columns, and its author may reword the others.
func withRow(rows, cells []string, keys int, checked ...int) []string {
	start := strings.TrimSuffix(tableRow(cells[:keys]...), "|")
	at := slices.IndexFunc(rows, func(row string) bool { return strings.HasPrefix(row, start) })
	if at < 0 {
		return append(rows, tableRow(cells...))
	}
	written := strings.Split(strings.Trim(rows[at], "| "), " | ")
	for _, column := range checked {
		written[column] = cells[column]
	}
	rows[at] = tableRow(written...)
	return rows
}

func TestManualHasEveryAlgorithm(t *testing.T) {
	number := func(value float64) string {
		if value >= 1000 {
			return message.NewPrinter(language.English).Sprint(int(value))
		}
		return fmt.Sprint(value)
	}
	either := func(condition bool, yes, no string) string { return map[bool]string{true: yes, false: no}[condition] }
	algorithms := NewCatalog().Algorithms()
	checkTable(t, "algorithms.md", "| Name | Source | Population | Largest N | Objectives' units matter |", func(rows []string) []string {
		for _, a := range algorithms {
			largest := either(a.MaxPopulation > 0, number(float64(a.MaxPopulation)), "2²⁰")
			rows = withRow(rows, []string{"`" + a.Name + "`", a.Citation, either(a.Lattice, "A lattice's size", "N"), largest, either(a.ScaleSensitive, "Yes", "No")}, 1, 3)
		}
		return rows
	})
	checkTable(t, "algorithms.md", "| Setting | Of | Default | Range | Meaning |", func(rows []string) []string {
		for _, a := range algorithms {
			for _, p := range a.Parameters {
				usual, valid := cmp.Or(p.Formula, number(p.Default)), either(p.Least == 0 && p.Most == 0, "Any number", number(p.Least)+" to "+number(p.Most))
				if p.Name == "referenceFactor" {
					usual = "1.5; in Go, " + usual // A sweep file has a default of its own.
				}
				if len(p.Choices) > 0 {
					usual, valid = "`"+p.Choices[0]+"`", "`"+strings.Join(p.Choices, "`, `")+"`"
				}
				rows = withRow(rows, []string{"`" + p.Name + "`", "`" + a.Name + "`", usual, valid, p.Summary}, 2, 2, 3)
			}
		}
		return rows
	})
}

func TestEveryMethodHasATitleAndAPaper(t *testing.T) {
	for _, a := range NewCatalog().Algorithms() {
		if a.Title == "" || a.Citation == "" {
			t.Errorf("%s has the title %q and the citation %q", a.Name, a.Title, a.Citation)
		}
	}
	for _, v := range engine.Variants() {
		if v.Title == "" || v.Citation == "" {
			t.Errorf("%s has the title %q and the citation %q", v.Name, v.Title, v.Citation)
		}
	}
}
