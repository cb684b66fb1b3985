package sweep

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
)

const mine = `{algorithm: my-de, version: "1"`

func TestBadAlgorithms(t *testing.T) {
	wantRefusals(t, map[string]string{
		withVariants("{base: nsga2, eta: 1}"):                                                "eta has no effect on nsga2, which takes operator, crossoverIndex",
		withVariants("{base: nsga2, crossoverIndex: -1}"):                                    "crossoverIndex must be a number from 0 to 1000, got -1",
		withVariants("{base: nsga2, operator: de}"):                                          "operator must be sbx or an operator of your own",
		withVariants("{base: nsga2, parameters: {a: 1}}"):                                    "parameters is for an algorithm of your own",
		withVariants("{base: nsga2, algorithm: nsga2}"):                                      "either a base or an algorithm",
		withVariants("{base: nsga2, population: 2}"):                                         "population must be a whole number from 3",
		withVariants("{base: moead, population: 10, neighbours: 11}"):                        "at most the population, 10",
		withVariants(mine + ", eta: 1}"):                                                     "write parameters: {eta: ...}",
		withVariants(mine + ", parameters: 3}"):                                              "parameters takes keys and values",
		withVariants(mine + ", parameters: {a: 1, a: 2}}"):                                   "a is given twice",
		withVariants(mine + ", parameters: {a: 0,5}}"):                                       "a comma ends a value",
		withVariants(mine + ", parameters: {population: 5}}"):                                "population belongs beside parameters",
		withVariants(mine + ", parameters: {a: " + strings.Repeat("x", 5000) + "}}"):         "the limit is 4,096",
		"variants: {base: nsga2, population: 200}\nproblems: {name: zdt1, evaluations: 150}": "at most the evaluations, 150, got 200",
	})
}

func TestParametersBecomeJSONAndListsMakeGrids(t *testing.T) {
	sweep := mustResolve(t, withVariants(mine+`, name: m, parameters: {n: 1e3, f: 2.0, t: "7", deep: [[1, {b: true}]], kind: [a, 0.5]}}`))
	wantEqual(t, "name", sweep.Variants[0].Name, `m deep=[1,{"b":true}] kind=a`)
	wantEqual(t, "parameters", Cell(sweep, sweep.Cells[1]).Parameters,
		map[string]string{"n": "1000", "f": "2.0", "t": `"7"`, "deep": `[1,{"b":true}]`, "kind": "0.5"})
}

func TestOwnPopulationsAreExactUnlessALatticeIsNeeded(t *testing.T) {
	sweep := mustResolve(t, withVariants("NSGA-II, {base: nsga2, population: 100}, {base: moead, population: 30}, {base: nsga3, population: 30}"))
	for i, want := range []uint32{91, 100, 28, 28} {
		wantEqual(t, sweep.Variants[i].Name, Cell(sweep, sweep.Cells[i]).Instance.Population, want)
	}
	wantEqual(t, "the row's population", sweep.Instances[0].Population, 91)
}

func TestDefaultsKeepTheirMeaningForMOEAD(t *testing.T) {
	sweep := mustResolve(t, "defaults: {alpha: 0.5, operator: de, mutationIndex: 5}\n"+withVariants("rvea"))
	wantEqual(t, "settings", sweep.Variants[0].Settings, map[string]string{"mutationIndex": "5"})
}

func TestWhatTheKeysOfAlgorithmsDependOn(t *testing.T) {
	catalog := benchmarks.NewCatalog()
	if err := catalog.AddAlgorithm(engine.Algorithm{
		Name: "added", Version: "1", Parameters: []engine.Parameter{{Name: "step", Default: 2}},
		New: func(*engine.Run) (engine.Strategy, error) { return nil, nil },
	}); err != nil {
		t.Fatal(err)
	}
	groups := map[string]int{}
	for group, entries := range [][]string{
		{"moead", "{name: nsga2, base: moead}", "{base: moead, population: 91}"},
		{"nsga2", "{algorithm: nsga2}", "{base: nsga2, crossoverIndex: 20, population: 91}"},
		{"{base: nsga2, population: 92}"},
		{`{algorithm: nsga2, version: "1"}`},
		{mine + "}", mine + ", name: other, parameters: {}}"},
		{`{algorithm: my-de, version: "2"}`},
		{mine + ", parameters: {a: 1, b: 0.5}}", mine + ", parameters: {b: [5e-1], a: 1}}"},
		{mine + ", parameters: {a: 2, b: 0.5}}"},
		{"added", "{base: added, step: 2}"},
		{"{base: added, step: 3}", `{algorithm: added, version: "1", parameters: {step: 3}}`},
	} {
		for i, entry := range entries {
			sweep, _, err := Resolve(Source{Name: "s.yaml", Text: []byte(withVariants(entry))}, catalog, Options{})
			if err != nil {
				t.Fatal(err)
			}
			key := sweep.Cells[0].Key
			if earlier, seen := groups[key]; seen != (i > 0) || seen && earlier != group {
				t.Errorf("%s has the key %s", entry, key)
			}
			groups[key] = group
		}
	}
}
