package promises

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/dev/samples"
)

// pinSweep is a generated sweep. It ends in a list, so it grows by a line for each addition.
type pinSweep struct{ file, head string }

const pinnedProblems = `problems:
  - {name: zdt1, dimensions: 37, population: 20, evaluations: 600}
  - {name: dtlz2, objectives: 5, population: 15, evaluations: 300}
  - {name: mw3, dimensions: 4, population: 20, evaluations: 600}
`

var (
	problemPins = pinSweep{"added-problems.yaml", "runs: 2\nindicators: [igd_plus, hv]\nscoreEvery: 4\nvariants: [moead]\nproblems:\n"}
	methodPins  = pinSweep{"added-methods.yaml", "runs: 2\nindicators: [igd_plus]\nscoreEvery: 4\n" + pinnedProblems + "variants:\n"}
)

// indicatorPins is a file for each indicator, since another in the list would change the keys.
func indicatorPins(name string) pinSweep {
	return pinSweep{"added-" + name + ".yaml", "runs: 2\nscoreEvery: 4\nvariants: [moead]\n" + pinnedProblems + "indicators:\n"}
}

func featuresOf(text string) ([]string, error) {
	resolved, _, err := sweep.Resolve(sweep.Source{Name: "pins.yaml", Text: []byte(text)}, benchmarks.NewCatalog(), sweep.Options{})
	if err != nil {
		return nil, err
	}
	return feature.Used(resolved), nil
}

// writePinSweeps adds entries that use the missing features to the generated sweeps in a folder.
func writePinSweeps(t *testing.T, folder string, missing []string) {
	// add tries an entry, unless the feature that it is for is pinned.
	add := func(to pinSweep, entry string, isFor ...string) {
		if len(feature.Lacking(isFor, missing)) == len(isFor) {
			return
		}
		line := "  - " + entry + "\n"
		used, err := featuresOf(to.head + line)
		if err != nil { // The setting has no effect on this base, or the value is out of range.
			return
		}
		left := feature.Lacking(missing, used)
		if len(left) == len(missing) {
			return
		}
		missing = left
		path := filepath.Join(folder, to.file)
		text, err := os.ReadFile(path)
		if os.IsNotExist(err) {
			text, err = []byte(to.head), os.MkdirAll(folder, 0o777)
		}
		check(t, err)
		check(t, os.WriteFile(path, append(text, line...), 0o666))
	}
	catalog := benchmarks.NewCatalog()
	for _, method := range cell.Methods(catalog) {
		name := method.Traits().Name()
		add(methodPins, name, "variant "+name, "algorithm "+name)
	}
	for _, method := range cell.Methods(catalog) {
		name := method.Traits().Name()
		defaults, err := method.Resolve(nil, 0)
		check(t, err)
		for _, setting := range method.Settings() {
			for _, value := range valuesToPin(setting, defaults[setting.Name]) {
				shared, own := "setting "+setting.Name, "setting "+name+"."+setting.Name
				add(methodPins, fmt.Sprintf("{base: %s, %s: %s}", name, setting.Name, value), shared, own, shared+"="+value, own+"="+value)
			}
		}
	}
	for _, problem := range catalog.Problems() {
		add(problemPins, samples.Problem(problem), "problem "+problem.Name)
		for _, name := range slices.Sorted(maps.Keys(problem.Parameters())) {
			for value := 2; value <= 6; value++ { // One should be valid, and not the default.
				entry := fmt.Sprintf("%s, parameters: {%s: %d}}", strings.TrimSuffix(samples.Problem(problem), "}"), name, value)
				add(problemPins, entry, "parameter "+problem.Name+"."+name)
			}
		}
	}
	for _, name := range indicator.Names() {
		add(indicatorPins(name), name, "indicator "+name)
	}
}

// valuesToPin returns a setting's choices, or numbers other than its default, of which one should be valid.
func valuesToPin(setting engine.Setting, byDefault string) (values []string) {
	if setting.Name == "operator" && !setting.Numeric && len(setting.Choices) == 0 {
		return []string{engine.SBX, engine.DE}
	}
	if !setting.Numeric {
		return setting.Choices
	}
	usual, _ := strconv.ParseFloat(byDefault, 64) // One that depends on the size counts as 0.
	for _, value := range []float64{usual / 2, math.Floor(usual / 2), 0.25, usual + 1, 3} {
		if value != usual {
			values = append(values, fmt.Sprint(value))
		}
	}
	return values
}

func TestPinsCanBeGeneratedForEverythingBuiltIn(t *testing.T) {
	folder := t.TempDir()
	generated := func() []string {
		paths, err := filepath.Glob(filepath.Join(folder, "*.yaml"))
		check(t, err)
		return paths
	}
	// In two goes, so that the second adds to the files of the first.
	writePinSweeps(t, folder, []string{"algorithm ibea", "problem wfg2"})
	writePinSweeps(t, folder, unpinned(t, generated()))
	if missing := unpinned(t, generated()); len(missing) > 0 {
		t.Errorf("no entry was generated for %q", missing)
	}
}
