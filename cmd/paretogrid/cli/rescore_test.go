package cli

import (
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

// rod has no front, real units, and a second objective that is maximised.
type rod struct {
	engine.Problem
	calls *atomic.Int64
}

func (r rod) Evaluate(x, f []float64) error {
	r.calls.Add(1)
	err := r.Problem.Evaluate(x, f)
	f[0], f[1] = 1000*f[0], 20-f[1]
	return err
}

// rodShop runs commands in a program that has the problem rod.
type rodShop struct {
	*testing.T
	catalog *benchmarks.Catalog
	calls   atomic.Int64
	dir     string
}

func newRodShop(t *testing.T) *rodShop {
	s := &rodShop{T: t, catalog: benchmarks.NewCatalog(), dir: t.TempDir()}
	zdt, _ := s.catalog.Problem("zdt1")
	err := s.catalog.AddProblem(benchmarks.Definition{
		Name: "rod", Version: "1", Objectives: 2, Dimension: zdt.Dimension, Maximise: []bool{false, true},
		New: func(size benchmarks.Size) engine.Problem { return rod{zdt.New(size), &s.calls} },
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// do runs a command line, in which @ stands for the test's folder.
func (s *rodShop) do(stdin, line string) piped {
	s.Helper()
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "@", s.dir+string(filepath.Separator))
	}
	var stdout, stderr strings.Builder
	a := &app{catalog: s.catalog, stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}
	if code := a.execute(s.Context(), args); code != 0 {
		s.Fatalf("%s exits with %d: %s", line, code, &stderr)
	}
	return piped{0, stdout.String(), stderr.String()}
}

func (s *rodShop) file(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil {
		s.Fatal(err)
	}
	return string(data)
}

func (s *rodShop) sameFiles(a, b string, names ...string) {
	s.Helper()
	for _, name := range names {
		if x, y := s.file(a+"/"+name), s.file(b+"/"+name); x != y {
			s.Errorf("%s differs between %s and %s:\n%.3000s\n%.3000s", name, a, b, x, y)
		}
	}
}

func (s *rodShop) has(text, part string) {
	s.Helper()
	if !strings.Contains(text, part) {
		s.Errorf("want %q in: %.2000s", part, text)
	}
}

const (
	rodEntry   = "{name: rod, dimensions: 4, population: 10, evaluations: 60}"
	mixedSweep = "runs: 4\npaired: true\nbaseline: type1-2\nvariants: [type1-2, nsga2, moead]\n" +
		"problems: [{name: zdt1, population: 10, evaluations: 100}, " + rodEntry + ", {name: mw1, population: 10, evaluations: 30}]\n"
)

func TestAnExportAndARescoringGiveTheFoldersReport(t *testing.T) {
	s := newRodShop(t)
	s.has(s.do(mixedSweep, "run - --out @a --tables-only").stdout, "pooled")
	s.has(s.file("a/runs.csv"), ",Inf,Inf\n")
	calls := s.calls.Load()

	s.do("", "export @a --out @exported")
	s.do("", "report @exported --out @b --tables-only")
	s.sameFiles("a", "b", "runs.csv", "comparisons.csv", "convergence.csv", "tables.md")
	for line := range strings.Lines(s.file("exported/fronts.csv")) {
		if strings.Contains(line, ",rod,") && strings.Contains(line, ",-") {
			t.Fatalf("a maximised objective is exported negated: %s", line)
		}
	}
	s.do("", "report @a --rescore igd_plus,igd --out @c --tables-only")
	s.sameFiles("a", "c", "runs.csv", "comparisons.csv", "convergence.csv")
	s.do("", "report @exported/fronts.csv --out @d --tables-only")
	s.do("", "report @a/runs.csv --out @e --tables-only")
	s.sameFiles("a", "d", "runs.csv")
	s.sameFiles("a", "e", "runs.csv")
	if s.calls.Load() != calls {
		t.Error("rescoring called the problem")
	}

	for _, problem := range []string{"zdt1", "mw1"} {
		rows := strings.Fields(s.do("", "score "+problem+" @exported/fronts.csv").stdout)
		last := strings.Split(rows[len(rows)-1], ",")
		if len(rows) != 13 {
			t.Errorf("score gives %d rows for %s", len(rows), problem)
		}
		s.has(s.file("a/runs.csv"), ","+strings.Join(last[len(last)-2:], ",")+"\n")
	}
}

func TestAddingAnIndicatorKeepsResultsInView(t *testing.T) {
	const sweep = "runs: 2\nvariants: [moead]\nproblems: [" + rodEntry + "]\n"
	const withVolume = "indicators: [hv]\nhypervolume: {reference: [2000, 0]}\n"
	s := newRodShop(t)
	s.do(sweep+withVolume+"scoreEvery: final", "run - --out @fresh --tables-only")
	s.do(sweep, "run - --out @a --tables-only")
	calls := s.calls.Load()
	s.has(s.do(sweep+withVolume+"scoreEvery: final", "run - --out @a --tables-only").stderr, "not made again")
	s.sameFiles("a", "fresh", "runs.csv")
	if s.calls.Load() != calls {
		t.Error("final values took a run")
	}
	s.has(s.do(sweep+withVolume, "run - --out @a --tables-only").stderr, "a trace needs every generation")
}

func TestEverySweepOfAFolderStaysInReach(t *testing.T) {
	sweep := func(name, problem string) string {
		return "name: " + name + "\nruns: 1\nvariants: [moead]\nproblems: [{name: " + problem + ", population: 10, evaluations: 20}]"
	}
	s := newRodShop(t)
	s.do(sweep("first", "zdt1"), "run - --out @a --tables-only")
	s.has(s.do(sweep("second", "zdt2"), "run - --out @a --tables-only").stderr, "also holds first")
	s.has(s.do(sweep("second", "zdt3"), "run - --out @a --tables-only").stderr, "kept as second-v1")
	both := s.do("", "report @a --sweep first --sweep second-v1 --format csv").stdout
	s.has(both, "zdt1")
	s.has(both, "zdt2")
	s.has(s.do("", "replay @a moead zdt1 --sweep first").stdout, "f1,f2")
	s.has(pipeThrough(t, "", "report", filepath.Join(s.dir, "a"), "--sweep", "frist").stderr, `did you mean "first"`)
}

func TestScoreOfOwnProblemsAndChosenIndicators(t *testing.T) {
	s := newRodShop(t)
	s.has(s.do("1,2\n2,1\n", "score truss --reference 3 -").stdout, "hv\n3\n")
	s.has(s.do("1,2\n", "score truss --reference 3,0 --maximise 2 -").stdout, "hv\n4\n")
	s.has(s.do("0,1\n", "score zdt1 --indicators Epsilon,GD+ -").stdout, "epsilon,gd_plus\n1,0\n")
	if err := os.WriteFile(filepath.Join(s.dir, "front"), []byte("0,1\n1,0\n3,3\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	best := s.do("0,1\n1,0\n", "score truss --front @front -")
	s.has(best.stdout, "\n0,0\n")
	s.has(best.stderr, "dropped 1 of the front's 3 points")
	s.has(pipeThrough(t, "1,2", "score", "truss", "-").stderr, "--reference for hv alone")
}
