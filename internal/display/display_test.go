package display

import (
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestEverythingBuiltInHasACustomaryName(t *testing.T) {
	for _, problem := range benchmarks.NewCatalog().Problems() {
		if shown := Problem(problem.Name); shown == problem.Name || spelling.Fold(shown) != spelling.Fold(problem.Name) {
			t.Errorf("the problem %s is shown as %s", problem.Name, shown)
		}
	}
	for _, variant := range engine.Variants() {
		if Algorithm(variant.Name) == variant.Name {
			t.Errorf("the variant %s has no customary name", variant.Name)
		}
	}
}

func TestUsersNamesStayAsTyped(t *testing.T) {
	for name, want := range map[string]string{"c1-dtlz1": "C1-DTLZ1", "minus-dtlz2": "Minus-DTLZ2", "dtlz": "DTLZ", "Dtlz2": "Dtlz2", "my-dtlz2": "my-dtlz2"} {
		if got := Problem(name); got != want {
			t.Errorf("%s is shown as %s, want %s", name, got, want)
		}
	}
	if got := Instance(&v1.Instance{Problem: "mw1", Version: "1"}); got != "mw1" {
		t.Errorf("a user's own mw1 is shown as %s", got)
	}
	got := Variants([]*v1.Variant{
		{Name: "nsga3 population=92", Base: "nsga3"}, {Name: "nsga2", Base: "moead"}, {Name: "ibea at its best", Base: "ibea"},
		{Name: "moead", Base: "moead"}, {Name: "MOEA/D", Base: "moead-de"},
	})
	if want := []string{"NSGA-III population=92", "nsga2", "ibea at its best", "moead", "MOEA/D"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
