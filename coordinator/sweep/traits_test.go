package sweep

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// declaring is a sweep of one outside problem with these further keys.
func declaring(keys string) string {
	return withProblems("{name: truss, version: 1, objectives: 2, bounds: [[0, 1], [-5, 5]], " + keys + "}")
}

// resolveWithFront gives the sweep a file front.csv.
func resolveWithFront(t *testing.T, text, front string) (*v1.Instance, string) {
	t.Helper()
	source := Source{Name: "s.yaml", Text: []byte(text), Files: map[string][]byte{"front.csv": []byte(front)}}
	sweep, warnings, err := Resolve(source, benchmarks.NewCatalog(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return sweep.Instances[0], strings.Join(warnings, "\n")
}

func TestAProblemWithoutAFrontIsPooledBesideBuiltInOnes(t *testing.T) {
	sweep := mustResolve(t, `
variants: [moead]
problems:
  - mw1-14
  - name: truss
    version: "1"
    objectives: 2
    objectiveNames: [mass (kg), stiffness (N/m)]
    maximise: [2]
    constraints: 3
    onFailure: reject
    bounds: [[0, 1], [-5, 5]]
`)
	wantEqual(t, "truss", sweep.Instances[14], &v1.Instance{
		Problem: "truss", Version: "1", Objectives: 2, Dimension: 2, Population: 100, Evaluations: 10_000,
		Declaration:    &v1.Declaration{Lower: []float64{0, -5}, Upper: []float64{1, 5}},
		ObjectiveNames: []string{"mass (kg)", "stiffness (N/m)"}, Maximise: []bool{false, true},
		Constraints: 3, RejectFailures: true, Pooled: true,
	})
	wantEqual(t, "truss's scoring", Cell(sweep, sweep.Cells[14]).Scoring, &v1.Scoring{Every: 1})
	wantEqual(t, "mw11's indicators", Cell(sweep, sweep.Cells[10]).Scoring.Indicators, []string{"igd_plus", "igd"})
	wantEqual(t, "mw11's constraints", sweep.Instances[10].Constraints, 4)
}

func TestWhichTraitsChangeKeysAndSeeds(t *testing.T) {
	plain := mustResolve(t, declaring("")).Cells[0]
	for keys, want := range map[string][2]bool{
		"objectiveNames: [a, b], constraints: 0, onFailure: fail": {false, false},
		"onFailure: reject":                   {true, false},
		"constraints: 1":                      {true, true},
		"maximise: 1":                         {true, true},
		"maximize: b, objectiveNames: [a, b]": {true, true},
	} {
		cell := mustResolve(t, declaring(keys)).Cells[0]
		wantEqual(t, keys, [2]bool{cell.Key != plain.Key, cell.SeedKey != plain.SeedKey}, want)
	}
}

func TestBadTraits(t *testing.T) {
	wantRefusals(t, map[string]string{
		declaring("maximise: [3]"):                                                       "there is no objective 3",
		declaring("maximise: [0]"):                                                       "by their numbers from 1",
		declaring("maximise: true"):                                                      "by their numbers from 1",
		declaring("objectiveNames: [a, b, c]"):                                           "objectiveNames lists 3",
		declaring("objectiveNames: [a, a]"):                                              `has "a" twice`,
		declaring("constraints: -1"):                                                     "constraints must be a whole number from 0",
		declaring("onFailure: skip"):                                                     "fail, reject",
		withProblems("{name: zdt1, maximise: 1}"):                                        "zdt1 is built in",
		withProblems("{name: mw3, constraints: 1}"):                                      "sets constraints to 2",
		withProblems("mw1, {name: mw1, version: 1, objectives: 2, bounds: [[0, 1]]}"):    "both a built-in problem and one of your own",
		declaring("maximise: 2, hypervolume: {ideal: 0, nadir: 1}") + "\nindicators: hv": "ideal must be above its nadir, got 0 and 1",
	})
}

func TestADeclaredProblemMayHaveTheNameOfALaterBuiltIn(t *testing.T) {
	instance := mustResolve(t, withProblems("{name: mw1, version: 1, objectives: 2, bounds: [[0, 1]]}")).Instances[0]
	if instance.Declaration == nil || instance.Constraints != 0 || instance.FrontSize != 0 {
		t.Errorf("got %v", instance)
	}
}

func TestFrontsAndReferencePointsAreInTheUsersSign(t *testing.T) {
	const front, hv = "1,10\n2,30\n3,20\n", "\nindicators: hv"
	instance, warnings := resolveWithFront(t, declaring("maximise: 2, front: front.csv")+hv, front)
	wantEqual(t, "the front", instance.Declaration.Front, []float64{1, -10, 2, -30})
	wantEqual(t, "the box", instance.Hypervolume, &v1.Hypervolume{Ideal: []float64{1, -30}, Nadir: []float64{2, -10}, Reference: []float64{1.1, 1.1}})
	if !strings.Contains(warnings, "1 of the 3 points") {
		t.Errorf("the warnings are %q", warnings)
	}
	instance, _ = resolveWithFront(t, declaring("maximise: 2, hypervolume: {reference: [4, 5]}")+hv, front)
	wantEqual(t, "the reference point", instance.Hypervolume.Reference, []float64{4, -5})
	instance, _ = resolveWithFront(t, declaring("maximise: 2, hypervolume: {ideal: [0, 50], nadir: [4, 5], reference: 2}")+hv, front)
	wantEqual(t, "the own box", instance.Hypervolume, &v1.Hypervolume{Ideal: []float64{0, -50}, Nadir: []float64{4, -5}, Reference: []float64{2, 2}})
}

func TestAFlatFrontSaysWhyHVDependsOnAUnit(t *testing.T) {
	for box, warns := range map[string]bool{"{}": true, "{ideal: 0, nadir: 9}": false, "{normalise: false, reference: 9}": false} {
		text := withProblems("{name: a, version: 1, objectives: 3, bounds: [[0, 1]], front: front.csv, hypervolume: "+box+"}") + "\nindicators: hv"
		if _, warnings := resolveWithFront(t, text, "0,5,1\n1,5,0\n"); strings.Contains(warnings, "flat in objective 2") != warns {
			t.Errorf("%s: the warnings are %q", box, warnings)
		}
	}
}

func TestALopsidedFrontNamesNormalise(t *testing.T) {
	for variant, warns := range map[string]bool{"moead": true, "{base: moead, normalise: true}": false, "nsga2": false} {
		text := strings.Replace(declaring("front: front.csv"), "moead", "["+variant+"]", 1)
		if _, warnings := resolveWithFront(t, text, "530,0.002\n1770,0.001\n"); strings.Contains(warnings, "normalise: true") != warns {
			t.Errorf("%s: the warnings are %q", variant, warnings)
		}
	}
}
