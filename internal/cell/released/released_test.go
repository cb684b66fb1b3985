package released_test

import (
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/released"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// asIfAddedLater makes built-in names like those that a later release adds, which no list has.
func asIfAddedLater(t *testing.T, list *[]string, names ...string) {
	before := *list
	*list = slices.DeleteFunc(slices.Clone(before), func(name string) bool { return slices.Contains(names, name) })
	t.Cleanup(func() { *list = before })
}

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func resolve(t *testing.T, catalog *benchmarks.Catalog, variants, problems string) *v1.Sweep {
	t.Helper()
	text := "{runs: 1, variants: [" + variants + "], problems: [{name: " + problems + ", population: 10, evaluations: 60}]}"
	resolved, _, err := sweep.Resolve(sweep.Source{Name: "s.yaml", Text: []byte(text)}, catalog, sweep.Options{})
	return must[*v1.Sweep](t)(resolved, err)
}

// score runs a sweep's first cell with a fixed seed, so that names do not matter.
func score(t *testing.T, catalog *benchmarks.Catalog, s *v1.Sweep) float64 {
	t.Helper()
	return must[runner.Outcome](t)(runner.New(catalog, runner.Options{}).Run(t.Context(), sweep.Cell(s, s.Cells[0]), 1, nil)).Values[0]
}

// withOwnIBEA returns a catalog in which the user has added IBEA under a name of theirs.
func withOwnIBEA(t *testing.T, name string) *benchmarks.Catalog {
	t.Helper()
	catalog := benchmarks.NewCatalog()
	own, _ := catalog.Algorithm("ibea")
	own.Name, own.Version = name, "7"
	if err := catalog.AddAlgorithm(own); err != nil {
		t.Fatal(err)
	}
	return catalog
}

func TestAUsersAlgorithmOutranksALaterBuiltInOne(t *testing.T) {
	plain := benchmarks.NewCatalog()
	want := score(t, plain, resolve(t, plain, "{base: ibea, kappa: 0.5}", "zdt1"))
	asIfAddedLater(t, &released.Methods, "nsga2", "sms-emoa", "moead-de")
	for _, c := range []struct{ own, written, builtIn string }{
		{"nsga2", "nsga2", "nsga2"},
		{"moead-de", "moead-de", "moead-de"},
		{"sms_emoa", "sms-emoa", "sms-emoa"},
		{"nsga-ii", "NSGA-II", "nsga2"},
	} {
		catalog := withOwnIBEA(t, c.own)
		s := resolve(t, catalog, "{base: "+c.written+", kappa: 0.5}", "zdt1")
		if got := cell.Algorithm(s.Variants[0]).String(); got != c.own+"@7" {
			t.Fatalf("%s is %s", c.written, got)
		}
		if got := score(t, catalog, s); got != want {
			t.Errorf("%s scores %v, and %v under another name", c.own, got, want)
		}
		// A program that lacks the user's algorithm reads the stored sweep.
		if title := display.Variants(s.Variants)[0]; title != c.own+" kappa=0.5" || len(cell.VariantSettings(s.Variants[0])) != 1 {
			t.Errorf("%s is shown as %q, with %v", c.own, title, cell.VariantSettings(s.Variants[0]))
		}
		if _, err := runner.New(plain, runner.Options{}).Run(t.Context(), sweep.Cell(s, s.Cells[0]), 1, nil); err == nil {
			t.Errorf("a built-in algorithm was run in place of %s", c.own)
		}

		// The key is that of name and version alone, as an outside program's is.
		inGo, outside := resolve(t, catalog, c.written, "zdt1"), resolve(t, plain, "{algorithm: "+c.own+", version: '7'}", "zdt1")
		builtIn := resolve(t, plain, c.builtIn, "zdt1")
		if key := inGo.Cells[0].Key; key != outside.Cells[0].Key || key == builtIn.Cells[0].Key {
			t.Errorf("%s has the key %s; outside, %s; built in, %s", c.own, key, outside.Cells[0].Key, builtIn.Cells[0].Key)
		}
		// The user's worker can still be sent someone else's runs of the built-in one.
		if got, want := score(t, catalog, builtIn), score(t, plain, builtIn); got != want {
			t.Errorf("the built-in %s scores %v beside the user's, and %v alone", c.builtIn, got, want)
		}
	}
}

func TestAUsersProblemOutranksALaterBuiltInOne(t *testing.T) {
	asIfAddedLater(t, &released.Problems, "mw1", "mw2", "mw3", "c1-dtlz1")
	plain, catalog := benchmarks.NewCatalog(), benchmarks.NewCatalog()
	for _, name := range []string{"mw1", "mw3", "c1_dtlz1"} {
		own, _ := catalog.Problem("zdt2")
		own.Name, own.Version = name, "7"
		if err := catalog.AddProblem(own); err != nil {
			t.Fatal(err)
		}
	}
	for written, want := range map[string][]string{
		"mw1": {"mw1@7"}, "C1-DTLZ1": {"c1_dtlz1@7"}, "mw1-3": {"mw1@7", "mw3@7"}, "mw2": {"mw2"}, "mw2-4": {"mw2", "mw3@7", "mw4"},
		"mw2, version: '7', objectives: 2, bounds: [[0, 1]]": {"mw2@7"},
	} {
		var got []string
		for _, instance := range resolve(t, catalog, "moead", written).Instances {
			got = append(got, cell.Problem(instance).String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s is %q, want %q", written, got, want)
		}
	}
	s := resolve(t, catalog, "moead", "mw1")
	if got, want := score(t, catalog, s), score(t, plain, resolve(t, plain, "moead", "zdt2")); got != want || display.Instance(s.Instances[0]) != "mw1" {
		t.Errorf("%s scores %v, and %v under another name", display.Instance(s.Instances[0]), got, want)
	}
}

func TestAUsersProblemKeepsANameThatIsBuiltInSinceRelease020(t *testing.T) {
	plain, catalog := benchmarks.NewCatalog(), benchmarks.NewCatalog()
	for _, name := range []string{"uf1", "uf3", "lir-cmop1", "re21"} {
		own, _ := catalog.Problem("zdt2")
		own.Name, own.Version = name, "7"
		if err := catalog.AddProblem(own); err != nil {
			t.Fatal(err)
		}
	}
	for written, want := range map[string][]string{
		"uf1-3": {"uf1@7", "uf3@7"}, "LIRCMOP1": {"lir-cmop1@7"}, "RE21": {"re21@7"}, "uf2": {"uf2"},
		"maf1, version: '7', objectives: 2, bounds: [[0, 1]]": {"maf1@7"},
	} {
		var got []string
		for _, instance := range resolve(t, catalog, "moead", written).Instances {
			got = append(got, cell.Problem(instance).String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s is %q, want %q", written, got, want)
		}
	}
	s := resolve(t, catalog, "moead", "re21")
	got, want := score(t, catalog, s), score(t, plain, resolve(t, plain, "moead", "zdt2"))
	if instance := s.Instances[0]; got != want || display.Instance(instance) != "re21" || instance.ObjectiveNames != nil {
		t.Errorf("%v scores %v, and %v under another name", instance, got, want)
	}
}

func TestReleasedNamesAreBuiltInAndTaken(t *testing.T) {
	catalog := benchmarks.NewCatalog()
	for _, name := range released.Problems {
		if _, found := catalog.Problem(name); !found || catalog.Reserves(name) != slices.Contains(released.ReservedProblems, name) {
			t.Errorf("problem %s: found %v, reserved %v", name, found, catalog.Reserves(name))
		}
	}
	own, _ := catalog.Algorithm("ibea")
	for _, name := range released.Methods {
		own.Name, own.Version = name, "7"
		if got := resolve(t, catalog, name, "zdt1").Variants[0].Base; got != name || catalog.AddAlgorithm(own) == nil {
			t.Errorf("%s is %s, or can be added again", name, got)
		}
	}
	for _, name := range released.Operators {
		if catalog.AddOperator(benchmarks.OperatorDefinition{Name: name, Version: "7", New: func() engine.Operator { return nil }}) == nil {
			t.Errorf("the operator %s can be added again", name)
		}
	}
}
