package sweep

import (
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func resolvePresented(top, label string) (*v1.Sweep, error) {
	text := top + "problems: [zdt1]\nvariants:\n  - base: type1-1\n    eta: [1, 2]\n" + label
	resolved, _, err := Resolve(Source{Name: "s.yaml", Text: []byte(text)}, benchmarks.NewCatalog(), Options{})
	return resolved, err
}

func TestPresentationChangesNoKeyAndNeedsNoFeature(t *testing.T) {
	plain, err := resolvePresented("", "")
	if err != nil {
		t.Fatal(err)
	}
	styled, err := resolvePresented("style: IEEE\ncurves: generations\n", `    latex: '$\alpha$-\textsc{de}, 5\%'`)
	if err != nil {
		t.Fatal(err)
	}
	second := styled.GetVariants()[1]
	if styled.GetStyle() != "ieee" || !slices.Equal(styled.GetCurves(), []string{"generations"}) || second.GetLatex() != `$\alpha$-\textsc{de}, 5\%` {
		t.Errorf("got %v", styled)
	}
	if second.GetName() != "type1-1 eta=2" || styled.GetCells()[1].GetKey() != plain.GetCells()[1].GetKey() || len(feature.Needed(styled)) > 0 {
		t.Errorf("a name or key changed, or %q are needed", feature.Needed(styled))
	}
}

func TestBrokenLaTeXIsRefusedAtItsLine(t *testing.T) {
	for label, want := range map[string]string{
		`'$\alpha'`: "leaves a $ open", `'a{b'`: "leaves a brace open", `'a}{'`: "did not open", `'5%'`: `write \%`,
		`'$\\alpha$'`: "one backslash", `'a\'`: "ends in a backslash", `"$\alpha$"`: "single quotes",
	} {
		if _, err := resolvePresented("", "    latex: "+label); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "s.yaml:5") {
			t.Errorf("%s: got %v, want %q", label, err, want)
		}
	}
}
