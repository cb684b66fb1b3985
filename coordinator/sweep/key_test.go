package sweep

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Users' stored runs hang on these values. If this test fails, mend the code.
func TestKeysAndSeedsNeverChange(t *testing.T) {
	const dtlz2 = "\nproblems: {name: dtlz2, dimensions: 500}"
	for _, c := range []struct {
		text, key     string
		seed1, seed31 uint64
	}{
		{"variants: moead" + dtlz2,
			"cc5dce69d238e142d1a864d32720e30c", 195742020416791, 208093555621680},
		{"paired: true\nvariants: {base: type1-2, eta: 0.5}" + dtlz2,
			"58b8ef8f1678b2f3c563cf283a6d53aa", 161783862546435, 211248245598668},
		{"indicators: hv\nscoreEvery: final\n" + truss + "bounds: [[0, 1], [5, 5]], front: front.csv}",
			"cd9865c44d6d08ba167edb518ddb623a", 438725425892, 180222182057257},
	} {
		sweep := mustResolve(t, c.text)
		sweep.EngineRevision = 1
		ref := cellRefs(sweep)[0]
		wantEqual(t, "key of "+c.text, ref.Key, c.key)
		wantEqual(t, "seeds of "+c.text, []uint64{Seed(ref, 1), Seed(ref, 31)}, []uint64{c.seed1, c.seed31})
	}
}

func TestWhatKeysAndSeedsDependOn(t *testing.T) {
	const original = `{name: a, runs: 31, seed: 1, paired: false, scoreEvery: 1, indicators: [igd, hv], hypervolume: {reference: 2},
  variants: [{name: v, base: type1-2, eta: 2}],
  problems: [{name: p, version: x, objectives: 2, dimensions: 2, bounds: [0, 1], front: front.csv, population: 50, evaluations: 900}]}`
	last := func(text string) *v1.CellRef {
		cells := mustResolve(t, text).Cells
		return cells[len(cells)-1]
	}
	before := last(original)
	check := func(sameKey, sameSeed bool, changes ...[2]string) {
		for _, change := range changes {
			if !strings.Contains(original, change[0]) {
				t.Fatalf("no %q to change", change[0])
			}
			after := last(strings.Replace(original, change[0], change[1], 1))
			wantEqual(t, "same key and seed with "+change[1],
				[]bool{after.Key == before.Key, Seed(after, 1) == Seed(before, 1)}, []bool{sameKey, sameSeed})
		}
	}
	check(true, true, [][2]string{
		{"name: a", "name: b"}, {"runs: 31", "runs: 51"}, {"name: v", "name: w"}, {"igd, hv", "hv, igd"},
		{"variants: [", "variants: [moead, "}, {"problems: [", "problems: [mdmp, "},
		{"eta: 2", "eta: [1, 2]"}, {"eta: 2", "eta: 2, neighbours: 5, probability: 0.5, theta: 5"},
		{"base: type1-2", "base: type1-1, memory: improved"}, {"[0, 1]", "[[-0.0, 1], [0, 1]]"},
	}...)
	check(false, true, [][2]string{
		{"scoreEvery: 1", "scoreEvery: final"}, {"igd, hv", "hv"}, {"reference: 2", "reference: 3"},
		{"reference: 2", "reference: 2, samples: 9"}, {"front.csv", "other.csv, hypervolume: {ideal: [0, 1], nadir: [2, 4]}"},
	}...)
	check(false, false, [][2]string{
		{"seed: 1", "seed: 2"}, {"paired: false", "paired: true"}, {"eta: 2", "eta: 3"}, {"name: p", "name: q"}, {"version: x", "version: y"},
		{"dimensions: 2", "dimensions: 3"}, {"[0, 1]", "[0, 2]"}, {"population: 50", "population: 49"}, {"900", "901"},
	}...)
}

func TestPairedVariantsShareSeedsButNotKeys(t *testing.T) {
	cells := mustResolve(t, "paired: true\nvariants: [moead, type1-1]\nproblems: dtlz1-2").Cells
	if Seed(cells[0], 7) != Seed(cells[1], 7) || cells[0].Key == cells[1].Key {
		t.Errorf("two variants on a problem: %v", cells[:2])
	}
	if Seed(cells[0], 7) == Seed(cells[2], 7) || Seed(cells[0], 7) == Seed(cells[0], 8) {
		t.Error("another problem or run has the same seed")
	}
}

func TestCellOfALaterReleaseCannotBeRun(t *testing.T) {
	sweep := mustResolve(t, clean)
	sweep.Variants[0].Settings["archive"] = "on"
	if _, err := plainBase.Resolve(Cell(sweep, sweep.Cells[0]).Settings, 0); err == nil {
		t.Error("the unknown setting was dropped, so the run would be another")
	}
}

func TestASearchKeyLeavesOutScoringAndFailurePolicyAlone(t *testing.T) {
	keys := func(top, problem string) [2]string {
		text := `{` + top + ` variants: [moead, nsga2], problems: [{name: zdt1, ` + problem + `}]}`
		resolved, _, err := Resolve(Source{Text: []byte(text)}, benchmarks.NewCatalog(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		return [2]string{SearchKey(resolved, resolved.Cells[0]), SearchKey(resolved, resolved.Cells[1])}
	}
	// Stores keep these.
	for top, want := range map[string][2]string{
		"":              {"74b9e6368f35dc5c773304369f13a371", "2dcf2e13656dc887a565949e8ae41a00"},
		"paired: true,": {"37e2b455ffb7fb8da3385ccc348c0532", "cb38d1412fa63b74c777beb67b33dbb8"},
	} {
		if got := keys(top, ""); got != want {
			t.Errorf("with %q, the keys are %q", top, got)
		}
		if got := keys(top+"indicators: [hv], scoreEvery: final, runs: 2,", "onFailure: reject"); got != want {
			t.Errorf("with %q, the scoring changes the keys", top)
		}
		if keys(top+"seed: 2,", "")[0] == want[0] || keys(top, "evaluations: 500")[0] == want[0] {
			t.Errorf("with %q, another search has the same key", top)
		}
	}
}
