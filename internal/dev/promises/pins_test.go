package promises

import (
	"crypto/sha256"
	"database/sql"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/version"
)

// Each sweep in testdata/pins/RELEASE has a .txt file beside it, with a line for
// each cell: its name, its key, and a digest of its runs' seeds, traces and final
// objectives. A cell depends on no other, so an addition changes no line.

var addPins = flag.Bool("add-pins", false, "write the pins that are missing; none is ever changed")

func pinnedSweeps(t *testing.T, release string) []string {
	paths, err := filepath.Glob(filepath.Join("testdata", "pins", release, "*.yaml"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pinned sweeps: %v", err)
	}
	return paths
}

// inTodaysWords returns a pinned sweep that asks for what its release did by default, where that has since been corrected.
func inTodaysWords(t *testing.T, path string) string {
	text := testenv.Read(t, path)
	if release := filepath.Base(filepath.Dir(path)); release != "0.1.0" && release != "0.2.0" {
		return text
	}
	return strings.ReplaceAll(text, "- sms-emoa\n", "- {name: sms-emoa, referenceFactor: 1.1}\n") + "hypervolume: {estimate: legacy}\n"
}

// Where the history is at hand, this test is also what writes a release's pins.
func TestReleasesMadeTheirPins(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		for _, path := range pinnedSweeps(t, r.name) {
			comparePins(t, r.in(""), path, testenv.Read(t, path))
		}
	})
}

func TestResultsArePinned(t *testing.T) {
	if *addPins {
		writePinSweeps(t, filepath.Join("testdata", "pins", version.Release), unpinned(t, pinnedSweeps(t, "*")))
	}
	for _, path := range pinnedSweeps(t, "*") {
		t.Run(filepath.Base(path), func(t *testing.T) { comparePins(t, current(t, ""), path, inTodaysWords(t, path)) })
	}
}

func TestEverythingBuiltInHasAPin(t *testing.T) {
	if missing := unpinned(t, pinnedSweeps(t, "*")); len(missing) > 0 {
		t.Errorf("no sweep in testdata/pins uses %q: run go generate ./benchmarks", missing)
	}
}

// unpinned lists the built-in things that none of the sweeps uses.
func unpinned(t *testing.T, paths []string) []string {
	missing := slices.DeleteFunc(feature.Known(), feature.IsField)
	for _, path := range paths {
		used, err := featuresOf(inTodaysWords(t, path))
		check(t, err)
		missing = feature.Lacking(missing, used)
	}
	return missing
}

func comparePins(t *testing.T, paretogrid testenv.Program, sweepPath, sweep string) {
	t.Helper()
	out, pinsPath := t.TempDir(), strings.TrimSuffix(sweepPath, ".yaml")+".txt"
	testenv.Write(t, out, "pins.yaml", sweep)
	paretogrid.Must(t, "run", filepath.Join(out, "pins.yaml"), "--out", out, "--tables-only")
	got := digestCells(t, out)
	text, _ := os.ReadFile(pinsPath) // Without it, every cell is reported below.
	for line := range strings.Lines(string(text)) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if got[name] != want {
			t.Errorf("%s: %s has the key and results %q, pinned as %q", pinsPath, name, got[name], want)
		}
		delete(got, name)
	}
	for _, name := range slices.Sorted(maps.Keys(got)) {
		if !*addPins {
			t.Errorf("%s has no pin for %s: run go generate ./benchmarks", pinsPath, name)
		}
		text = fmt.Appendf(text, "%s\t%s\n", name, got[name])
	}
	if *addPins && len(got) > 0 {
		check(t, os.WriteFile(pinsPath, text, 0o666))
	}
}

func digestCells(t *testing.T, folder string) map[string]string {
	keys, runs := map[string]string{}, map[string][]byte{}
	query(t, folder, `SELECT format('%s on %s M=%d d=%d', variant, results.problem, results.objectives, results.dimension), key,
			json_array(results.run, results.seed, hex(trace), hex(run_data.objectives))
		FROM results JOIN runs ON runs.id = results.run_id JOIN cells ON cells.id = runs.cell
		JOIN run_data ON run_data.run_id = runs.id ORDER BY results.run, part`,
		func(rows *sql.Rows) {
			var name, key, run string
			check(t, rows.Scan(&name, &key, &run))
			keys[name], runs[name] = key, append(runs[name], run...)
		})
	for name, all := range runs {
		sum := sha256.Sum256(all)
		keys[name] += fmt.Sprintf(" %x", sum[:8])
	}
	return keys
}

// query reads a folder's store as docs/store.md tells users to.
func query(t *testing.T, folder, text string, visit func(*sql.Rows)) {
	t.Helper()
	db, err := sql.Open("sqlite", "file:"+filepath.ToSlash(filepath.Join(folder, "results.db"))+"?mode=ro")
	check(t, err)
	defer db.Close()
	rows, err := db.Query(text)
	check(t, err)
	defer rows.Close()
	for rows.Next() {
		visit(rows)
	}
	check(t, rows.Err())
}
