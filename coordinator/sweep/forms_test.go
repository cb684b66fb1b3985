package sweep

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/benchmarks"
)

func TestCustomaryNamesLeadToTheirKeys(t *testing.T) {
	wantRefusals(t, map[string]string{
		withProblems("{name: dtlz2, M: 3}"):       `unknown key "M"; did you mean "objectives"?`,
		withProblems("{name: dtlz2, n_obj: 3}"):   `did you mean "objectives"?`,
		withProblems("{name: dtlz2, D: 30}"):      `did you mean "dimensions"?`,
		withProblems("{name: dtlz2, n_var: 30}"):  `did you mean "dimensions"?`,
		withProblems("{name: dtlz2, N: 91}"):      `did you mean "population"?`,
		withProblems("{name: dtlz2, maxFE: 1e4}"): `did you mean "evaluations"?`,
		withVariants("{base: moead, T: 20}"):      `did you mean "neighbours"?`,
		withVariants("moead") + "\nT: 20":         `did you mean "neighbours"? It belongs in defaults`,
		withVariants("moead") + "\nN: 91":         `did you mean "population"? It belongs in an entry of problems`,
	})
}

func TestNoOtherProblemOrIndicatorIsOffered(t *testing.T) {
	cases := map[string]string{
		withProblems("dtzl2"):                       `did you mean "dtlz2"?`,
		withVariants("moead") + "\nindicators: GD":  "report --rescore gd",
		withVariants("moead") + "\nindicators: idg": `did you mean "igd"?`,
	}
	for _, name := range []string{"IMOP1", "zdt5", "ZCAT1", "rdtlz1", "dtlz8", "wfg10", "-DTLZ2"} {
		cases[withProblems(name)] = `unknown problem "` + name + `"; the choices are`
	}
	for _, name := range []string{"IGDX", "NHV", "R2"} {
		cases[withVariants("moead")+"\nindicators: "+name] = `unknown indicator "` + name + `"; the choices are`
	}
	wantRefusals(t, cases)
}

func wantWarning(t *testing.T, text, want string, wanted bool) {
	t.Helper()
	_, warnings, err := resolve(text)
	if got := slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, want) }); err != nil || got != wanted {
		t.Errorf("%q: got %q, %v; want a warning with %q: %t", text, warnings, err, want, wanted)
	}
}

func TestCrossedListsSayHowToPair(t *testing.T) {
	_, _, err := resolve(withProblems("{name: dtlz2, objectives: [3, 5, 10], population: [91, 210, 275]}"))
	const want = "write an entry for each pair: {name: dtlz2, objectives: 3, population: 91}, {name: dtlz2, objectives: 5, population: 210}, ..."
	if err == nil || !strings.Contains(err.Error(), "lists are crossed") || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v, want one error that ends in %q", err, want)
	}
	wantWarning(t, withProblems("{name: dtlz2, objectives: [2, 3], population: [100, 300]}"), "lists are crossed", true)
	wantWarning(t, withProblems("{name: dtlz2, objectives: [2, 3], population: 105}"), "lists are crossed", false)
}

func TestListThatMayBeOneNumber(t *testing.T) {
	for text, warns := range map[string]bool{
		withVariants("{base: type1-2, eta: [0,5]}"):                                true,
		withProblems("{name: zdt1, dimensions: [2,500]}"):                          true,
		withProblems("{name: zdt1, dimensions: [2, 500]}"):                         false,
		withProblems("{name: dtlz2, objectives: [3,5]}"):                           false,
		`{"variants":["moead"],"problems":[{"name":"zdt1","dimensions":[2,500]}]}`: false,
	} {
		wantWarning(t, text, "is read as two values", warns)
	}
}

func TestSweepsThatProgramsWrite(t *testing.T) {
	want := mustResolve(t, "name: s\nruns: 5\nvariants: moead\nproblems: [{name: zdt1, dimensions: 40}, {name: dtlz2, evaluations: 100000}]")
	for tool, text := range map[string]string{
		"jsonlite": `{"name":["s"],"runs":[5],"variants":["moead"],"problems":[{"name":["zdt1"],"dimensions":[40]},{"name":["dtlz2"],"evaluations":[100000]}]}`,
		"pandas": `{"name":"s","runs":5,"variants":["moead"],"problems":[{"name":"zdt1","dimensions":40.0,"evaluations":null},` +
			`{"name":"dtlz2","dimensions":null,"evaluations":100000.0}]}`,
		"MATLAB": `{"name":"s","runs":5,"variants":"moead","problems":[{"name":"zdt1","dimensions":40,"evaluations":[]},` +
			`{"name":"dtlz2","dimensions":[],"evaluations":100000}]}`,
		"R's yaml": "name: s\nruns: 5.0\nvariants: moead\nproblems:\n- name: zdt1\n  dimensions: 40.0\n- name: dtlz2\n  evaluations: 1.0e+05\n",
	} {
		if got := mustResolve(t, text); !proto.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", tool, got, want)
		}
	}
	wantRefusals(t, map[string]string{
		withVariants("moead") + "\nruns: !!python/object/apply:numpy._core.multiarray.scalar\n- x\n- !!binary BQA=": "with .tolist()",
	})
}

func TestPackedFilesAreSentAsText(t *testing.T) {
	folder := t.TempDir()
	write := func(name, text string) string {
		var packed bytes.Buffer
		writer := gzip.NewWriter(&packed)
		_, _ = writer.Write([]byte(text))
		path := filepath.Join(folder, name)
		if writer.Close() != nil || os.WriteFile(path, packed.Bytes(), 0o600) != nil {
			t.Fatal("cannot write", path)
		}
		return path
	}
	path := write("s.gz", "# Gr\xf6\xdfe\n"+withProblems("{name: own, version: 1, objectives: 2, dimensions: 3, bounds: [0,1], front: f.gz}"))
	write("f.gz", "0.5 1\n1 0.5\n")
	source, warnings, err := ReadOptions{}.Read(path, nil)
	if err != nil || len(warnings) != 1 || !strings.HasPrefix(string(source.Text), "# Größe") || string(source.Files["f.gz"]) != "0.5 1\n1 0.5\n" {
		t.Fatalf("got %q with %q, %v", source, warnings, err)
	}
	if _, warnings, err := Resolve(source, benchmarks.NewCatalog(), Options{}); err != nil || len(warnings) > 0 {
		t.Errorf("got %q, %v", warnings, err)
	}
	write("f.gz", strings.Repeat("0.5 1\n", maxFileBytes/4))
	if _, _, err := (ReadOptions{}).Read(path, nil); err == nil || !strings.Contains(err.Error(), "unpacks to more than the limit of 8 MiB") {
		t.Errorf("got %v", err)
	}
}
