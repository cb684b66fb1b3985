package sweep

import (
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestAnEditChangesTheKeysOfItsOwnCellsAndNoSeed(t *testing.T) {
	for _, top := range []string{"", "paired: true,"} {
		text := `{` + top + ` variants: [{algorithm: mine}, {algorithm: nsga2}], problems: [zdt1, {name: beam, objectives: 2, bounds: [[0, 1]]}]}`
		resolved, _, err := Resolve(Source{Text: []byte(text)}, benchmarks.NewCatalog(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := Unidentified(resolved); !slices.Equal(got, []string{"algorithm mine@#", "beam@#"}) || Identify(resolved, []string{"beam@#b", "algorithm mine@1"}) != resolved {
			t.Fatalf("the programs to identify are %q", got)
		}
		with := func(algorithm, problem string) *v1.Sweep {
			return Identify(resolved, []string{"beam@1", "beam@#" + problem, "algorithm mine@#" + algorithm})
		}
		first := with("a", "b")
		for edited, want := range map[*v1.Sweep][]bool{with("a", "b"): {false, false, false, false}, with("x", "b"): {true, false, true, false}, with("a", "x"): {false, false, true, true}} {
			for i, ref := range edited.Cells {
				before := first.Cells[i]
				if (ref.Key != before.Key) != want[i] || (SearchKey(edited, ref) != SearchKey(first, before)) != want[i] || ref.SeedKey != before.SeedKey {
					t.Errorf("%s: cell %d is %v, and was %v", top, i, ref, before)
				}
				if again := cellRefsIn(nil, edited)[i]; again.Key != ref.Key {
					t.Errorf("%s: the keys of an identified sweep cannot be made again", top)
				}
			}
		}
	}
}
