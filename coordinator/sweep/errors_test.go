package sweep

import (
	"fmt"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func withVariants(list string) string { return "problems: dtlz2\nvariants: [" + list + "]" }
func withProblems(list string) string { return "variants: moead\nproblems: [" + list + "]" }

func numbers(from, to int) string {
	var list []string
	for n := from; n <= to; n++ {
		list = append(list, fmt.Sprint(n))
	}
	return "[" + strings.Join(list, ", ") + "]"
}

// wantRefusals checks that each text has one error, and no others that follow from it.
func wantRefusals(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		_, _, err := resolve(text)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.200s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestEveryErrorAtOnce(t *testing.T) {
	_, _, err := resolve(`runs: 5
variants:
  - type1-3
  - {base: moead, theta: -1}
problems:
  - {name: dtlz22, evalutions: 5000}
  - {name: dtlz1, population: 300, evaluations: 200}
runs: 6`)
	wantEqual(t, "error", fmt.Sprint(err), `s.yaml has 6 errors:
s.yaml:3:5: unknown variant "type1-3"; did you mean "type1-1"?
s.yaml:4:26: theta must be a number from 0 to 1000000, got -1
s.yaml:6:12: unknown problem "dtlz22"; did you mean "dtlz2"?
s.yaml:6:20: unknown key "evalutions"; did you mean "evaluations"?
s.yaml:7:49: evaluations must be at least the population, 300, got 200
s.yaml:8:1: runs is given twice; the first is on line 1`)
}

func TestBrokenFiles(t *testing.T) {
	wantRefusals(t, map[string]string{
		"# nothing\n":                          "s.yaml is empty",
		"- moead":                              `s.yaml:1: a sweep file has the keys "variants" and "problems"`,
		"My sweep\n" + clean:                   "s.yaml:1: not valid YAML or JSON: expected \"key: value\"; start a title or a comment with #",
		"variants:\n\t- moead":                 "s.yaml:2: not valid YAML or JSON: indent with spaces",
		"runs: 1\nvariants: [moead\nseed: 1":   "not valid YAML or JSON, here or just below",
		clean + "---\nruns: 3":                 "s.yaml:9: a second document",
		"variants: moead":                      `the key "problems" is missing`,
		"varients: moead\nproblems: dtlz2":     `did you mean "variants"?`,
		clean + "run: 3":                       `did you mean "runs"?`,
		clean + "population: 91":               "population belongs in an entry of problems",
		clean + "seed:":                        "seed has no value",
		clean + "seed: [1, 2]":                 "seed takes a single value",
		clean + "paired: maybe":                "paired must be true or false",
		clean + "scoreEvery: 0":                `scoreEvery must be "final" or`,
		clean + "baseline: moaed":              `unknown baseline "moaed"; did you mean "moead"?`,
		clean + "name: null":                   "name has no value",
		withVariants(""):                       "variants is empty",
		withVariants("{base: moead, theta:2}"): "put a space after the colon",
	})
}

func TestBadVariants(t *testing.T) {
	wantRefusals(t, map[string]string{
		withVariants("{base: moead, neighbours: 1}"):                   "2:38: neighbours must be a whole number of at least 2",
		withVariants("{base: moead, neighbours: 92}"):                  "2:38: neighbours must be at most the population, 91, got 92 (for dtlz2 on line 1)",
		withVariants("{base: moead, eta: 2}"):                          "2:26: eta has no effect",
		withVariants("{base: type1-1, alpha: [1, 2]}"):                 "alpha has no effect",
		withVariants("{base: moead-de, theta: 2}"):                     "theta has no effect",
		withVariants("{base: moead, operator: blend}"):                 `unknown operator "blend"`,
		withVariants("{base: moead, theta: .nan}"):                     "not a number",
		withVariants("{base: moead, theta: [1, 1.0]}"):                 "theta lists 1 twice",
		withVariants("{name: my-own, theta: 2}"):                       "needs a base",
		withVariants("{theta: 2}"):                                     `the key "base" is missing`,
		withVariants(`{name: "a\nb", base: moead}`):                    "name must be one line",
		withVariants("moead, {name: MOEAD, base: type1-1}"):            `line 2 already has a variant "MOEAD"`,
		withVariants("moead") + "\ndefaults: {eta: [1, 2]}":            "defaults take single values",
		withVariants("{base: moead, theta: 0,5}"):                      "a comma ends a value here",
		withVariants("{base: moead, theta: [0,5, 1]}"):                 "in a list, a comma ends a number",
		withVariants("moead") + "\ndefaults:\n  theta: 0,5":            `theta has a comma in "0,5"`,
		withVariants("{base: moead, scalarizer: chebyshef, theta: 1}"): "tchebycheff",
	})
}

func TestBadProblems(t *testing.T) {
	wantRefusals(t, map[string]string{
		withProblems("{name: zdt1, population: 2}"):                 "population must be a whole number from 3",
		withProblems("{name: dtlz2, objectives: 5, population: 4}"): "population must be at least 5 for 5 objectives, got 4",
		withProblems("{name: dtlz2, objectives: 5, dimensions: 2}"): "at least 5 variables",
		withProblems("{name: wfg2, objectives: 3, dimensions: 13}"): "12",
		withProblems("{name: zdt1, objectives: 3}"):                 "zdt1 has 2 objectives, got 3",
		withProblems("{name: dtlz2, dimensions: [10,000]}"):         "a comma ends a number",
		withProblems("{name: dtlz2, evaluations: 10.000}"):          "evaluations must be a whole number",
		withProblems("dtlz1-9"):                                     `unknown problem "dtlz9"`,
		withProblems("dtlz4-1"):                                     `unknown problem "dtlz4-1"`,
		withProblems("dtlz1-2, DTLZ2"):                              "line 2 already has dtlz2 with 3 objectives",
		withProblems("{name: dtlz2, bounds: [0, 2]}"):               "dtlz2 is built in",
		withProblems("dtlz2") + "\nindicators: [gd]":                "GD is not traced during a run",
		withProblems("dtlz2") + "\nindicators: [IGD+, igd_plus]":    "listed twice",
	})
}

func TestBadDeclarations(t *testing.T) {
	const sound, volume = truss + "bounds: [[0, 1]], front: front.csv, ", "}\nindicators: hv"
	wantRefusals(t, map[string]string{
		sound + "command: python3 truss.py}":                      "a sweep never names a command",
		sound + "run: ./truss}":                                   "a sweep never names a command",
		sound + "}\nexec: ./truss":                                "a sweep never names a command",
		sound + "n_ieq_constr: 2}":                                "write constraints: N",
		strings.Replace(sound, "Truss", "a=b", 1) + "}":           "a problem's name is",
		strings.Replace(sound, "ives: 2", "ives: 3", 1) + "}":     "truss with 3 objectives has a front with 2 numbers in each row",
		truss + "bounds: [0, 1]}":                                 `the key "dimensions" is missing`,
		truss + "bounds: [[0, 1], [3, 2]]}":                       "variable 2: bounds must be in order",
		truss + "bounds: [0, 1, 2], dimensions: 3}":               "bounds takes [lower, upper]",
		truss + "bounds: [[0, 1], [0, 1]], dimensions: 3}":        "has bounds for 2 variables, but dimensions is 3",
		truss + "bounds: [[0, 1]]}\nindicators: igd_plus":         "has no reference front, which igd_plus needs",
		truss + "bounds: [[0, 1]], front: bad.csv}":               `front: bad.csv:2: column 2: "x" is not a number`,
		truss + "bounds: [[0, 1]]" + volume:                       "hv needs a reference point",
		sound + "hypervolume: {normalise: false}" + volume:        "hv needs a reference point",
		sound + "hypervolume: {reference: [1, 2, 3]}" + volume:    "one for each of 2 objectives, got 3",
		sound + "hypervolume: {ideal: 9}" + volume:                "below its nadir",
		sound + "hypervolume: {normalise: no, ideal: 0}" + volume: "ideal and nadir have no effect",
	})
}

func TestAFrontMustHaveTheOrderOfTheObjectives(t *testing.T) {
	for header, refused := range map[string]bool{"mass,stress": false, "f1,f2": false, "stress,mass": true} {
		source := Source{
			Text:  []byte(truss + "bounds: [[0, 1]], objectiveNames: [mass, stress], front: f}"),
			Files: map[string][]byte{"f": []byte(header + "\n1,2\n2,1\n")},
		}
		if _, _, err := Resolve(source, benchmarks.NewCatalog(), Options{}); (err != nil) != refused || refused && !strings.Contains(err.Error(), "the same order") {
			t.Errorf("%s: got %v", header, err)
		}
	}
}

func TestLimits(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		laughs += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	many := numbers(3, 1000)
	wantRefusals(t, map[string]string{
		laughs:                                 "with its aliases expanded, it is past the limit of 16 MiB",
		"variants: &v [*v]":                    "with its aliases expanded",
		"defaults: &d {<<: *d}":                "with its aliases expanded",
		clean + strings.Repeat("#", 1<<20):     "larger than the limit of 1 MiB",
		withProblems("dtlz2") + "\nruns: 1e12": "runs must be a whole number from 1 to the limit of 1,000,000",

		withProblems("{name: dtlz2, dimensions: 1e9}"):                                "the limit of 1,000,000",
		withProblems("{name: dtlz2, objectives: 1000}"):                               "the limit of 50",
		withProblems("{name: dtlz2, dimensions: 1e6}"):                                "population × dimension is 91,000,000; the limit is 50,000,000",
		withProblems("{name: zdt1, evaluations: 1e9}"):                                "would score 10,000,000 generations; the limit is 1,000,000",
		withProblems("{name: dtlz2, dimensions: "+many+"}") + "\nruns: 1e6":           "are 998,000,000 runs; the limit is 10,000,000",
		withProblems("{name: zdt1, dimensions: &n " + many + ", population: *n}"):     "more problem instances than the limit of 10,000",
		withProblems("{name: [dtlz1-7, wfg4-9], objectives: " + numbers(2, 50) + "}"): "than the limit of 500",

		withVariants("{base: type3-2, eta: &n " + many + ", alpha: *n, theta: *n, etaShared: *n, alphaShared: *n, mutationIndex: *n, crossoverIndex: *n}"): "more variants than the limit of 5,000",
		"variants: {base: moead, theta: &n " + many + "}\nproblems: {name: dtlz2, dimensions: *n}":                                                         "996,004 cells; the limit is 100,000",
	})
	_, _, err := resolve(withVariants(strings.Repeat("nonsense, ", 5000)))
	if lines := strings.Count(fmt.Sprint(err), "\n"); lines != maxMessages+1 {
		t.Errorf("5000 errors take %d lines", lines)
	}
	large := Source{Text: []byte(truss + "bounds: [[0, 1]], front: f}"), Files: map[string][]byte{"f": []byte(strings.Repeat("1 2\n", 100_001))}}
	if _, _, err := Resolve(large, benchmarks.NewCatalog(), Options{}); !strings.Contains(fmt.Sprint(err), "limit of 200,000") {
		t.Errorf("a large front: got %v", err)
	}
}

func TestLargeSweepsAreAllowed(t *testing.T) {
	mustResolve(t, withProblems("dtlz2")+"\nruns: 1e6")
	mustResolve(t, withProblems("{name: dtlz2, dimensions: 100000, evaluations: 1e9}")+"\nscoreEvery: 11")
	sweep := mustResolve(t, "runs: 100\nvariants: {base: moead, theta: &n "+numbers(3, 102)+"}\nproblems: {name: dtlz2, dimensions: *n}")
	wantEqual(t, "runs", len(sweep.Cells)*int(sweep.Runs), 1_000_000)
}

func FuzzResolve(f *testing.F) {
	f.Add(clean)
	f.Add(truss + "bounds: [[0, 1], [5, 5]], front: front.csv, hypervolume: {reference: [1, 2]}}\nindicators: [hv, igd]")
	f.Add("paired: true\nvariants: [&v {base: type1-2, eta: [1, 2]}, {<<: *v, name: b}]\nproblems: [zdt1-2]")
	f.Add(`{"variants": ["moead-de"], "problems": [{"name": "mdmp", "population": 20}], "scoreEvery": "final"}`)
	f.Fuzz(func(t *testing.T, text string) {
		sweep, _, err := resolve(text)
		if err != nil {
			if !badinput.Is(err) {
				t.Fatalf("%v is not marked as bad input", err)
			}
			return
		}
		if len(sweep.Cells) == 0 || sweep.Runs == 0 || sweep.Baseline == "" || len(sweep.Scoring.Indicators) == 0 {
			t.Fatalf("resolved to %v", sweep)
		}
		for _, ref := range sweep.Cells {
			cell := Cell(sweep, ref)
			_, err := plainBase.Resolve(cell.Settings, 0)
			if i := cell.Instance; err != nil || i.Population < minPopulation || i.Evaluations < uint64(i.Population) || i.Dimension == 0 {
				t.Fatalf("no worker could run %v: %v", cell, err)
			}
		}
	})
}
