package sweep

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestAFolderGoesOnWithItsEstimates(t *testing.T) {
	with := func(five, six string) *v1.Sweep {
		text := `{indicators: [hv], variants: [moead, nsga2], problems: [
			{name: dtlz2, objectives: 5, hypervolume: {` + five + `}}, {name: dtlz2, objectives: 6, hypervolume: {` + six + `}}]}`
		sweep, _, err := Resolve(Source{Text: []byte(text)}, benchmarks.NewCatalog(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		return sweep
	}
	const estimate = "samples: 10000, estimate: legacy"
	plain, estimated, onRequest := with("", ""), with(estimate, "samples: 9"), with("samples: exact", "")
	for name, c := range map[string]struct {
		sweep, want *v1.Sweep
		stored      []*v1.Sweep
	}{
		"a new folder":      {plain, plain, nil},
		"estimates":         {plain, with(estimate, ""), []*v1.Sweep{estimated}},
		"exact values too":  {plain, plain, []*v1.Sweep{estimated, onRequest}},
		"exact, on request": {onRequest, onRequest, []*v1.Sweep{estimated}},
	} {
		got, err := KeepEstimates(c.sweep, func() ([]*v1.Sweep, error) { return c.stored, nil })
		if err != nil || !proto.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v\nwant %v", name, got, err, c.want)
		}
	}
}

// The algorithm in Go is given a setting at its default, and a population off its lattice.
func TestAFolderGoesOnWithItsLegacyEstimates(t *testing.T) {
	catalog := benchmarks.NewCatalog()
	own, _ := catalog.Algorithm("rvea")
	own.Name, own.Version = "mine", "1"
	if err := catalog.AddAlgorithm(own); err != nil {
		t.Fatal(err)
	}
	with := func(settings string) *v1.Sweep {
		text := `{indicators: [hv], hypervolume: {` + settings + `}, problems: [{name: dtlz2, objectives: [3, 8]}],
			variants: [moead, {base: mine, penaltyRate: 2, adaptEvery: 0.3, population: 40}]}`
		sweep, _, err := Resolve(Source{Text: []byte(text)}, catalog, Options{})
		if err != nil {
			t.Fatal(err)
		}
		return sweep
	}
	plain, legacy, onRequest, sampled := with(""), with("estimate: legacy"), with("estimate: corrected"), with("samples: 9, estimate: legacy")
	if plain.Cells[2].Key == legacy.Cells[2].Key || plain.Cells[2].SeedKey != legacy.Cells[2].SeedKey || plain.Cells[2].Key != onRequest.Cells[2].Key {
		t.Errorf("the keys are %v, %v and %v", plain.Cells[2], legacy.Cells[2], onRequest.Cells[2])
	}
	for name, c := range map[string]struct {
		sweep, want *v1.Sweep
		stored      []*v1.Sweep
	}{
		"a new folder":  {plain, plain, nil},
		"by default":    {plain, legacy, []*v1.Sweep{legacy}},
		"by samples":    {with("samples: 9"), sampled, []*v1.Sweep{sampled}},
		"other samples": {plain, plain, []*v1.Sweep{sampled}},
		"corrected too": {plain, plain, []*v1.Sweep{legacy, onRequest}},
		"on request":    {onRequest, onRequest, []*v1.Sweep{legacy}},
	} {
		got, err := KeepLegacyEstimates(c.sweep, func() ([]*v1.Sweep, error) { return c.stored, nil })
		if err != nil || !proto.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v\nwant %v", name, got, err, c.want)
		}
	}
}

func TestPlatEMOsConventionHasItsOwnKeyAndBox(t *testing.T) {
	const text = "{indicators: [hv], variants: moead, problems: zdt1, hypervolume: {convention: PlatEMO}}"
	got, usual := mustResolve(t, text), mustResolve(t, strings.Replace(text, "PlatEMO", "paretogrid", 1))
	want := &v1.Hypervolume{Nadir: []float64{1, 1}, Reference: []float64{1, 1}, Platemo: true}
	if !proto.Equal(got.Instances[0].Hypervolume, want) || got.Cells[0].Key == usual.Cells[0].Key {
		t.Errorf("got %v", got)
	}
	wantRefusals(t, map[string]string{
		strings.Replace(text, "PlatEMO", "platemo, reference: 2", 1): "has its own reference point",
		strings.Replace(text, "PlatEMO", "pymoo", 1):                 "platemo",
	})
}

func TestTheWarningOnUnitsNamesNSGA3(t *testing.T) {
	const text = "{variants: [nsga2, nsga3], problems: [{name: sdtlz1, objectives: 8}]}"
	wantWarning(t, text, "so nsga3 may do far worse", true)
	wantWarning(t, strings.Replace(text, "sdtlz1", "dtlz1", 1), "far worse", false)
}
