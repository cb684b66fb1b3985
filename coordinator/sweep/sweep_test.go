package sweep

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/testing/protocmp"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/texttest"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

var testFronts = map[string][]byte{
	"front.csv": []byte("0,4\n2,1\n"),
	"other.csv": []byte("0,4\n3,1\n"),
	"bad.csv":   []byte("0,4\n2,x\n"),
}

func resolve(text string) (*v1.Sweep, []string, error) {
	return Resolve(Source{Name: "s.yaml", Text: []byte(text), Files: testFronts}, benchmarks.NewCatalog(), Options{})
}

func mustResolve(t *testing.T, text string) *v1.Sweep {
	t.Helper()
	sweep, _, err := resolve(text)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return sweep
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, protocmp.Transform()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

const clean = `
runs: 10
indicators: [igd_plus, igd]
defaults:
  scalarizer: pbi-platemo
variants: [moead, type1-2*, {base: type3-2, etaShared: 0.5}]
problems:
  - {name: dtlz2, dimensions: [500], evaluations: 10000}
`

func TestDefaults(t *testing.T) {
	sweep := mustResolve(t, "variants: [type1-1, type1-2]\nproblems: [dtlz2]")
	sweep.Cells, sweep.ToolVersion = nil, ""
	wantEqual(t, "sweep", sweep, &v1.Sweep{
		Name: "s", Runs: 31, Seed: 1, Baseline: "type1-2", EngineRevision: engine.Revision,
		Scoring:   &v1.Scoring{Indicators: []string{"igd_plus", "igd"}, Every: 1},
		Variants:  []*v1.Variant{{Name: "type1-1", Base: "type1-1"}, {Name: "type1-2", Base: "type1-2"}},
		Instances: []*v1.Instance{{Problem: "dtlz2", Objectives: 3, Dimension: 12, Population: 91, Evaluations: 10000, FrontSize: 9870}},
	})
	wantEqual(t, "baseline", mustResolve(t, clean).Baseline, "moead")
}

func TestOtherSpellingsAreTheSameSweep(t *testing.T) {
	want := mustResolve(t, clean)
	for _, pair := range [][2]string{
		{"dtlz2", "DTLZ2"}, {"moead", "MOEA/D"}, {"type1-2*", "Type1-2*"}, {"igd_plus, igd", "IGD, IGD+"},
		{"10000", "1e4"}, {"10000", "10_000"}, {"10000", `"10000.0"`}, {"[500]", "500"}, {"runs: 10", "Runs: 010"},
		{"etaShared: 0.5", "eta_shared: 5E-1"}, {"pbi-platemo", "PBI PlatEMO"}, {"  scalarizer", "\u00a0 scalarizer"},
		{"\nruns", "# A title\n---\n\t\nruns"}, {"evaluations: 10000", "<<: {evaluations: 1e4, name: mdmp}"},
	} {
		wantEqual(t, pair[1], mustResolve(t, strings.Replace(clean, pair[0], pair[1], 1)), want)
	}
	for name, data := range texttest.Encodings(clean) {
		wantEqual(t, name, mustResolve(t, string(data)), want)
	}
	wantEqual(t, "JSON", mustResolve(t, "{\n\t\"runs\":10,\"defaults\":{\"scalarizer\":\"pbi-platemo\"},\n\t"+
		`"variants":["MOEA\/D","type1-2*",{"base":"type3-2","etaShared":0.5}],"problems":[{"name":"dtlz2","dimensions":[500]}]}`), want)
}

func TestAwkwardNamesAreKept(t *testing.T) {
	for _, name := range []string{"a_b & 50% #1", "<script>", "=SUM(A1)", "a|b", "../x", "变体", "null", `a"b\`} {
		quoted, _ := json.Marshal(name)
		sweep := mustResolve(t, "variants: [{base: moead, name: "+string(quoted)+"}, type1-1]\nproblems: mdmp-2d\nbaseline: "+string(quoted))
		wantEqual(t, "names", []string{sweep.Variants[0].Name, sweep.Baseline}, []string{name, name})
	}
	sweep := mustResolve(t, `{"variants": [{"base": "moead", "name": "\ud83d\ude00"}], "problems": ["mdmp-2d"]}`)
	wantEqual(t, "an accent", mustResolve(t, withVariants("{base: moead, name: e\u0301}")).Variants[0].Name, "\u00e9")
	wantEqual(t, "a surrogate pair", sweep.Variants[0].Name, "😀")
}

func TestSweepNamesBecomePlain(t *testing.T) {
	for name, want := range map[string]string{"step-size_2.b": "step-size_2.b", "../My study (2)": "My-study-2", "'?'": "sweep"} {
		sweep, warnings, _ := resolve(clean + "name: " + name)
		if sweep.GetName() != want || (len(warnings) == 0) != (name == want) {
			t.Errorf("%s: got %q and the warnings %q", name, sweep.GetName(), warnings)
		}
	}
	long := strings.Repeat("a", 70)
	for _, pair := range [][2]string{{"变体", "实验"}, {long + "1", long + "2"}} {
		if a, b := plainName(pair[0]), plainName(pair[1]); a == b || len(a) > maxPlainName || notPlain.MatchString(a) {
			t.Errorf("%q became %q and %q", pair, a, b)
		}
	}
}

func TestListsMakeFamilies(t *testing.T) {
	sweep := mustResolve(t, `
defaults: {alpha: 3, theta: 2}
variants:
  - moead
  - {base: type1-2, probability: 1, eta: [0.25, 2], alpha: [0, 1]}
problems: mdmp-2d`)
	var names []string
	for _, variant := range sweep.Variants {
		names = append(names, variant.Name)
	}
	const family = "type1-2 probability=1"
	wantEqual(t, "names", names, []string{
		"moead", family + " eta=0.25 alpha=0", family + " eta=0.25 alpha=1", family + " eta=2 alpha=0", family + " eta=2 alpha=1",
	})
	wantEqual(t, "a default with no effect", sweep.Variants[0].Settings, map[string]string{"theta": "2"})
	wantEqual(t, "member", sweep.Variants[3], &v1.Variant{
		Name: names[3], Base: "type1-2", Family: family, Swept: []string{"eta", "alpha"},
		Settings: map[string]string{"theta": "2", "probability": "1", "eta": "2", "alpha": "0"},
	})
	wantEqual(t, "what a worker gets", Cell(sweep, sweep.Cells[3]).Settings, map[string]string{
		"theta": "2", "probability": "1", "eta": "2", "alpha": "0",
		"scope": "self", "memory": "improved", "neighbours": "12", "mutationProbability": "0.5",
	})
}

func TestRangesAndListsOfProblems(t *testing.T) {
	sweep := mustResolve(t, "variants: moead\nproblems: [ZDT3-6, {name: [dtlz1-dtlz2], objectives: [2, 5]}]")
	var got [][4]any
	for _, i := range sweep.Instances {
		got = append(got, [4]any{i.Problem, int(i.Objectives), int(i.Population), int(i.Evaluations)})
	}
	wantEqual(t, "instances", got, [][4]any{
		{"zdt3", 2, 100, 10000}, {"zdt4", 2, 100, 10000}, {"zdt6", 2, 100, 10000},
		{"dtlz1", 2, 100, 10000}, {"dtlz1", 5, 210, 21000}, {"dtlz2", 2, 100, 10000}, {"dtlz2", 5, 210, 21000},
	})
}

func TestPopulationBecomesALatticeWithOneWarning(t *testing.T) {
	sweep, warnings, err := resolve("variants: moead\nproblems:\n- {name: dtlz1-2, population: 100}\n- {name: dtlz3, population: 100}")
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "population", sweep.Instances[2].Population, 91)
	wantEqual(t, "warnings", warnings, []string{
		"s.yaml:3:31: no weight lattice for 3 objectives has 100 points, so the population is 91; the next size up is 105",
	})
}

const truss = "variants: moead\nproblems:\n- {name: Truss, version: 1.10, objectives: 2, "

func TestDeclaredProblem(t *testing.T) {
	sweep := mustResolve(t, truss+"bounds: [[0, 1], [5, 5]], front: front.csv}")
	wantEqual(t, "instance", sweep.Instances[0], &v1.Instance{
		Problem: "truss", Version: "1.10", Objectives: 2, Dimension: 2, Population: 100, Evaluations: 10000, FrontSize: 2,
		Declaration: &v1.Declaration{Lower: []float64{0, 5}, Upper: []float64{1, 5}, Front: []float64{0, 4, 2, 1}},
	})
}

func TestHypervolumeBecomesPlainNumbers(t *testing.T) {
	const start = "indicators: hv\n" + truss + "dimensions: 3, bounds: [0, 1], "
	for rest, want := range map[string]*v1.Hypervolume{
		"front: front.csv}": {Ideal: []float64{0, 1}, Nadir: []float64{2, 4}, Reference: []float64{1.1, 1.1}},
		"front: front.csv, hypervolume: {nadir: 9}}\nhypervolume: {reference: 2, nadir: 5, samples: 7}": {
			Ideal: []float64{0, 1}, Nadir: []float64{9, 9}, Reference: []float64{2, 2}, Samples: 7, Corrected: true},
		"front: front.csv, hypervolume: {normalize: no, reference: [3, 5]}}": {Reference: []float64{3, 5}},
		"hypervolume: {reference: 8}}":                                       {Reference: []float64{8, 8}},
		"hypervolume: {ideal: 0, nadir: [2, 3]}}":                            {Ideal: []float64{0, 0}, Nadir: []float64{2, 3}, Reference: []float64{1.1, 1.1}},
	} {
		wantEqual(t, rest, mustResolve(t, start+rest).Instances[0].Hypervolume, want)
	}
	sweep := mustResolve(t, "indicators: hv\nvariants: moead\nproblems: {name: dtlz2, objectives: [6, 7]}")
	if exact, estimated := sweep.Instances[0].Hypervolume.Samples, sweep.Instances[1].Hypervolume.Samples; exact != 0 || estimated == 0 {
		t.Errorf("6 and 7 objectives have %d and %d samples", exact, estimated)
	}
}

func TestPartsFromTheCatalog(t *testing.T) {
	catalog, fronts := benchmarks.NewCatalog(), 0
	mine, _ := catalog.Problem("dtlz2")
	mine.Name, mine.Version = "mine", "3"
	mine.Front = func(objectives int) [][]float64 {
		fronts++
		return engine.Weights(objectives, 10)
	}
	if err := catalog.AddProblem(mine); err != nil {
		t.Fatal(err)
	}
	if err := catalog.AddOperator(benchmarks.OperatorDefinition{Name: "blend", Version: "7", New: func() engine.Operator { return nil }}); err != nil {
		t.Fatal(err)
	}
	text := "indicators: [igd, hv]\nvariants: {base: moead, operator: Blend}\nproblems: [{name: mine, objectives: [2, 3], dimensions: [5, 6]}, mine]"
	sweep, _, err := Resolve(Source{Text: []byte(text)}, catalog, Options{Runs: 5})
	if err != nil {
		t.Fatal(err)
	}
	cell := Cell(sweep, sweep.Cells[0])
	wantEqual(t, "parts", []string{cell.Settings["operator"], cell.OperatorVersion, cell.Instance.Version}, []string{"blend", "7", "3"})
	wantEqual(t, "runs", sweep.Runs, 5)
	wantEqual(t, "fronts made", fronts, 2)
}

func TestBuiltInSweeps(t *testing.T) {
	resolved := map[string]*v1.Sweep{}
	for _, name := range sweeps.Names() {
		source, err := Read(name, nil)
		if err != nil {
			t.Fatal(err)
		}
		sweep, warnings, err := Resolve(source, benchmarks.NewCatalog(), Options{})
		if err != nil || len(warnings) > 0 || sweep.Name != name {
			t.Fatalf("%s: %v, %q, named %q", name, err, warnings, sweep.GetName())
		}
		resolved[name] = sweep
	}
	paper, asWritten := resolved["paper"], resolved["paper-as-written"]
	wantEqual(t, "runs of the paper", len(paper.Cells)*int(paper.Runs), 3224)
	wantEqual(t, "instances", asWritten.Instances, paper.Instances)
	if !slices.EqualFunc(paper.Variants, asWritten.Variants, func(a, b *v1.Variant) bool { return a.Name == b.Name && !proto.Equal(a, b) }) {
		t.Errorf("the paper's two sweeps should differ in settings alone:\n%v\n%v", paper.Variants, asWritten.Variants)
	}
}

func TestReadGathersFrontsAndPrefersFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	text := truss + "bounds: [[0, 1]], front: ../front.csv}\n"
	for path, content := range map[string]string{"quick/my study.yaml": text, "front.csv": "0,1\n", "paper": "mine"} {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	quick, _ := sweeps.Text("quick")
	for path, want := range map[string]Source{
		"quick/my study.yaml": {"quick/my study.yaml", []byte(text), map[string][]byte{"../front.csv": []byte("0,1\n")}},
		"paper":               {Name: "paper", Text: []byte("mine")},
		"quick":               {Name: "quick", Text: quick},
		"-":                   {Name: "stdin", Text: []byte("piped")},
	} {
		got, err := Read(path, strings.NewReader("piped"))
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, path, got, want)
	}
	if _, err := Read("quik", nil); err == nil || !strings.Contains(err.Error(), `did you mean "quick"?`) {
		t.Errorf("got %v", err)
	}
	// The front is on disk, but only the source counts.
	_, _, err := Resolve(Source{Text: []byte(strings.Replace(text, "../", "", 1))}, benchmarks.NewCatalog(), Options{})
	if err == nil || !strings.Contains(err.Error(), `no file "front.csv" came with the sweep`) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkResolvePaper(b *testing.B) {
	text, _ := sweeps.Text("paper")
	for b.Loop() {
		if _, _, err := resolve(string(text)); err != nil {
			b.Fatal(err)
		}
	}
}
