package evaluator

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

func agreedWith(pool *Pool, k kind, name string) []string { return pool.find(k, name).idle[0].agreed }

func TestALaterProgramGetsOnlyWhatBothSidesCan(t *testing.T) {
	pool := startPool(t, spec("later"))
	if got := agreedWith(pool, problemKind, "toy"); !slices.Equal(got, []string{"hex"}) {
		t.Errorf("agreed on %q", got)
	}
	wantEveryBitBack(t, pool)
	if printed := pool.find(problemKind, "toy").idle[0].stdout.quote("stdout"); !strings.Contains(printed, "loading") || strings.Contains(printed, "paretogrid") {
		t.Errorf("want the program's printing without its remarks, got %q", printed)
	}
}

func TestAnUnknownOptionIsRefused(t *testing.T) {
	_, err := runOnce(t.Context(), startPool(t, spec("unknown-option")), 0.5)
	wantError(t, err, `"ready 2 1 negated"`)
}

func TestThePythonHelperUnderALaterWorker(t *testing.T) {
	python := testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	for program, opening := range map[string]string{
		"problem":   "open 2 3\n",
		"algorithm": "start 2 1 0 3 3 1\nlower 0\nupper 1\nparameters {\"manner\": \"plain\"}\n",
	} {
		command := exec.Command(python, "testdata/walker.py", program)
		command.Stdin = strings.NewReader("can hex teleport\nteleport 1 00\n" + opening)
		out, _ := command.Output() // The algorithm exits when no values come.
		lines := strings.Split(string(out), "\n")
		for len(lines) > 0 && !strings.HasPrefix(lines[0], remarkMarker+"can ") {
			lines = lines[1:]
		}
		if len(lines) < 4 ||
			!strings.HasSuffix(lines[2], "does not know the request teleport") || !strings.HasPrefix(lines[3], marker+"ready") {
			t.Errorf("%s: got %q", program, lines)
		}
	}
}

// releasedHelper returns a folder with a release's Python helper, as users have copied it.
func releasedHelper(t *testing.T, release rig.Release) string {
	t.Helper()
	if !release.InHistory() {
		testenv.Missing(t, "git, and the history back to release "+release.Name)
	}
	folder := filepath.Join(t.TempDir(), "helper")
	if err := rig.Extract(release.Commit+":worker/python", folder); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestReleasedHelpersStillWork(t *testing.T) {
	python := testenv.Need(t, "python3")
	releases, err := rig.Releases()
	if err != nil {
		t.Fatal(err)
	}
	want, _ := walk(t, startWalker(t, 0), walkerCell("plain"))
	for _, release := range releases {
		t.Run(release.Name, func(t *testing.T) {
			t.Setenv("PYTHONPATH", releasedHelper(t, release))
			wantEveryBitBack(t, startPool(t, fmt.Sprintf(`toy="%s" testdata/echo.py`, python)))
			if release.Name == "0.1.0" { // It had no outside algorithms.
				return
			}
			pool, err := Start(t.Context(), nil, Options{Algorithms: []string{fmt.Sprintf(`walker="%s" testdata/walker.py algorithm`, python)}})
			if err != nil {
				t.Fatal(err)
			}
			defer pool.Close()
			got, _ := walk(t, runner.New(benchmarks.NewCatalog(), runner.Options{ExternalAlgorithm: pool.OpenAlgorithm}), walkerCell("plain"))
			if !slices.EqualFunc(got.Objectives, want.Objectives, slices.Equal) {
				t.Errorf("got %v, want %v", got.Objectives, want.Objectives)
			}
		})
	}
}
